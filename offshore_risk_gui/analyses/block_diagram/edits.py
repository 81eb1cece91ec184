"""Changes to the structure of a block diagram. They raise Refusal."""

from collections.abc import Iterable, Sequence

from offshore_risk_gui.analyses.block_diagram.places import Place, places_of
from offshore_risk_gui.analyses.block_diagram.spec import IN, OUT, BlockDiagram, Connection, Group, Structure
from offshore_risk_gui.analyses.fault_tree.edits import has_data
from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.analyses.fault_tree.spec import Gate
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.records import references_in
from offshore_risk_gui.model.study import Study

_GONE = "\ngone"
"""Holds a removed member's place until the edit is finished, so that positions stay true."""
_BRIDGE = ((IN, "J1"), (IN, "J2"), ("J1", "J2"), ("J1", OUT), ("J2", OUT))


def junction_name(text: str, network: Group) -> str:
    """As the network already spells it, since a change of case would make another junction."""
    known = (IN, OUT, *(name for each in network.connections for name in (each.start, each.end)))
    return next((name for name in known if name.casefold() == text.strip().casefold()), text.strip())


def tagged(study: Study, text: str) -> Event | Gate | None:
    """The event or fault-tree gate with a tag; its case matters only if that tells two apart."""
    index, tag = logic_index(study), text.strip()
    records: list[Event | Gate] = [*index.events.values(), *index.gates.values()]
    near = [record for record in records if tag and record.name.casefold() == tag.casefold()]
    found = [record for record in near if record.name == tag] or near
    if len(found) > 1:
        raise Refusal(f"Several events or gates have the tag “{shorten(tag)}”. Rename one of them first.")
    return found[0] if found else None


class Draft:
    """A diagram while one edit is made to it. Places are those of the diagram as it was."""

    def __init__(self, study: Study, diagram: BlockDiagram) -> None:
        self.study, self.diagram, self.top = study, diagram, diagram.top
        self.groups = {group.id: group for group in diagram.groups}
        self.events: list[Event] = []
        self._tags = logic_index(study).free_tags("B")
        self._thinned: set[Id] = set()

    def new_block(self) -> Id:
        self.events.append(Event(name=next(self._tags)))
        return self.events[-1].id

    def keep(self, group: Group) -> Id:
        self.groups[group.id] = group
        return group.id

    def new_bridge(self) -> Id:
        connections = (
            Connection(start=start, end=end, two_way=(start, end) == ("J1", "J2"), block=self.new_block())
            for start, end in _BRIDGE
        )
        return self.keep(Group(structure=Structure.NETWORK, connections=tuple(connections)))

    def put(self, place: Place, member: Id) -> None:
        if place.parent is None:
            self.top = member
            return
        group, at = self.groups[place.parent], place.position
        if group.is_network:
            changed = group.connections[at].replace(block=member, wire=False)
            self.keep(group.replace(connections=(*group.connections[:at], changed, *group.connections[at + 1 :])))
        else:
            self.keep(group.replace(blocks=(*group.blocks[:at], member, *group.blocks[at + 1 :])))

    def insert(self, group_id: Id, members: Sequence[Id], position: int | None = None) -> Id:
        group = self.groups[group_id]
        if group.is_network:
            raise Refusal("A block in a network stands between two junctions. Connect them (C), then choose it (R).")
        at = len(group.blocks) if position is None else position
        return self.keep(group.replace(blocks=(*group.blocks[:at], *members, *group.blocks[at:])))

    def wrap(self, place: Place, group: Group) -> Id:
        self.put(place, self.keep(group))
        return group.id

    def add(self, place: Place, members: Sequence[Id], structure: Structure, *, before: bool = False) -> Id:
        """Put members in series or in parallel with a place, and give the group that then holds them."""
        alike = (structure,) if structure is Structure.SERIES else (Structure.PARALLEL, Structure.VOTE)
        own, parent = place.group, self.groups.get(place.parent or "")
        if own and not own.is_network and (own.structure in alike or not own.blocks):
            return self.insert(own.id, members, 0 if before else None)
        if parent and parent.structure in alike:
            return self.insert(parent.id, members, place.position + (not before))
        held = [place.record] if place.record and (own or parent) else []
        blocks = (*members, *held) if before else (*held, *members)
        if parent and parent.structure in (Structure.SERIES, Structure.PARALLEL) and len(parent.blocks) == 1:
            return self.keep(parent.replace(structure=structure, blocks=blocks))
        return self.wrap(place, Group(structure=structure, blocks=blocks))

    def take_out(self, places: Iterable[Place]) -> None:
        for place in places:
            if place.parent is None:
                raise Refusal("The outermost group is the whole system. Select blocks or groups inside it.")
            self.put(place, _GONE)
            self._thinned.add(place.parent)

    def finish(self) -> Study:
        """Drops the groups that were cut off, and the events left unused that have only a tag."""
        self._close_gaps()
        diagram = self.diagram.replace(top=self.top, groups=tuple(self.groups.values()))
        cut_off = places_of(self.diagram).members.keys() - places_of(diagram).members.keys()
        diagram = diagram.replace(groups=tuple(group for group in diagram.groups if group.id not in cut_off))
        study = self.study.with_analysis(diagram)
        unused = set(references_in(self.diagram)).difference(references_in(diagram))
        if unused:
            unused.difference_update(references_in(study))
        events = tuple(event for event in (*study.events, *self.events) if event.id not in unused or has_data(event))
        return study if events == study.events else study.replace(events=events)

    def _close_gaps(self) -> None:
        """From the inside out, an unnamed group that has lost all its members goes, and one of one gives way to it."""
        stands_for: dict[Id, Id] = {}
        for group in (self.groups[each] for each in reversed(list(places_of(self.diagram).members))):
            if group.id not in self._thinned and stands_for.keys().isdisjoint(group.members):
                continue
            blocks = tuple(kept for each in group.blocks if (kept := stands_for.get(each, each)) != _GONE)
            renewed = (each.replace(block=stands_for.get(each.block or "", each.block)) for each in group.connections)
            group = group.replace(blocks=blocks, connections=tuple(each for each in renewed if each.block != _GONE))
            self.keep(group)
            if group.id == self.top or group.name or group.description:
                continue
            if not group.members:
                stands_for[group.id] = _GONE
            elif len(blocks) == 1 and group.structure is not Structure.VOTE:
                stands_for[group.id] = blocks[0]
