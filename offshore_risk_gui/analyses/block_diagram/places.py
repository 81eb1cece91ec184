"""Where each block and group of a diagram stands."""

from collections.abc import Mapping
from typing import NamedTuple

from offshore_risk_gui.analyses.block_diagram.spec import BlockDiagram, Group
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id


class Place(NamedTuple):
    record: Id | None
    parent: Id | None = None
    position: int = 0
    group: Group | None = None
    """The group that is drawn here. A block has none, and nor has a group's second use."""

    @property
    def key(self) -> str:
        return self.group.id if self.group else f"{self.parent}\n{self.position}"


class Places(NamedTuple):
    by_key: Mapping[str, Place]
    """In reading order, so each group comes before its members."""
    members: Mapping[Id, list[Place]]
    groups: Mapping[Id, Group]
    """All of them, also those that are not under the top."""


@by_identity(size=32)
def places_of(diagram: BlockDiagram) -> Places:
    groups = {group.id: group for group in diagram.groups}
    by_key: dict[str, Place] = {}
    members: dict[Id, list[Place]] = {}
    waiting = [Place(diagram.top)] if diagram.top in groups else []
    while waiting:
        place = waiting.pop()
        if (group := groups.get(place.record or "")) and group.id not in members:
            place, members[group.id] = place._replace(group=group), []
            waiting.extend(reversed([Place(member, group.id, at) for at, member in enumerate(group.members)]))
        if place.parent is not None:
            members[place.parent].append(place)
        by_key[place.key] = place
    return Places(by_key, members, groups)
