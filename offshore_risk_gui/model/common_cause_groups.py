"""A study's common-cause groups: what is wrong with them, and their expansion into independent events."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.common_cause import CommonCauseEvent, CommonCauseGroup
from offshore_risk_gui.model.events import Event, EventType
from offshore_risk_gui.model.study import Study


class EventIdentity(NamedTuple):
    name: str
    description: str
    events: tuple[Id, ...]
    """The study's events that fail when it occurs."""


def event_identity(study: Study, event_id: Id) -> EventIdentity:
    """What any event of a gathered logic is, whether the study's own or made for a common-cause group."""
    return groups_of(study).identity(event_id)


class Groups:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._by_id = {group.id: group for group in study.common_causes}
        self.events = {event.id: event for event in study.events}
        self.of_member: dict[Id, list[CommonCauseGroup]] = defaultdict(list)
        for group in study.common_causes:
            for member in dict.fromkeys(group.members):
                self.of_member[member].append(group)

    def used_by(self, nodes: Collection[Id]) -> list[CommonCauseGroup]:
        return [group for group in self._study.common_causes if any(member in nodes for member in group.members)]

    def tag(self, member: Id) -> str:
        return self.events[member].caption if member in self.events else "(missing)"

    def identity(self, event_id: Id) -> EventIdentity:
        if event := self.events.get(event_id):
            return EventIdentity(event.caption, event.description, (event.id,))
        group_id, _, places = event_id.rpartition("#")
        if (group := self._by_id.get(group_id)) is None:
            return EventIdentity("(missing)", "", ())
        members = tuple(member for place, member in enumerate(group.members) if str(place) in places.split("+"))
        tags = [self.tag(member) for member in members]
        if len(members) == 1 and members[0] in self.events:
            description = f"{self.events[members[0]].description or tags[0]} (independent failure)"
        else:
            description = f"Common-cause failure of {', '.join(tags)} ({group.caption})"
        return EventIdentity(f"[{' '.join(tags)}]", description, members)

    def problems_for(self, nodes: Collection[Id]) -> Iterator[Problem]:
        """The errors of the groups that have a member among the nodes."""
        return self.problems(self.used_by(nodes))

    def problems(self, groups: Iterable[CommonCauseGroup]) -> Iterator[Problem]:
        for group in groups:
            try:
                self.check(group)
            except Refusal as refusal:
                yield refusal.problem

    def check(self, group: CommonCauseGroup) -> None:
        """Raises Refusal for the first thing that is wrong."""
        if fault := self._member_fault(group) or self._data_fault(group):
            raise Refusal(f"Common-cause group {group.caption}: {fault}.", group.id, "members")
        group.check_factors(group.used_factors)
        for name, factor in zip(group.factor_names, group.used_factors, strict=True):
            if isinstance(factor, Link) and (fault := self._link_fault(factor)):
                raise Refusal(f"Common-cause group {group.caption}: {name} {fault}.", group.id, "factors")

    def _link_fault(self, link: Link) -> str | None:
        output = self._study.link_output(link)
        if output is None:
            return "is linked to a source that is not in the study"
        if output.unit not in (Unit.NUMBER, Unit.PROBABILITY):
            return f"is a fraction, but is linked to “{self._study.link_text(link)}”, which is {output.unit.dimension}"
        return None

    def _member_fault(self, group: CommonCauseGroup) -> str | None:
        if len(group.members) < 2:
            return "it needs two or more members"
        if len(group.members) > group.most_members:
            return f"it has {len(group.members)} members, and this model takes at most {group.most_members}"
        for member in group.members:
            if member not in self.events:
                return f"its member “{member}” is no event of this study"
            event = self.events[member]
            if group.members.count(member) > 1:
                return f"{event.caption} is listed twice"
            if others := [other for other in self.of_member[member] if other.id != group.id]:
                return f"{event.caption} is also in {others[0].caption}, and an event can be in one group only"
            if event.type is EventType.HOUSE:
                return f"{event.caption} is a house event, which cannot be a member"
            for link in event.links.values():
                # Logic models are the analyses with a mission time. A link to one carries its logic, not a number.
                if hasattr(self._study.link_source(link), "mission_time"):
                    return f"{event.caption} stands for another logic model. Group that model's own events instead"
        return None

    def _data_fault(self, group: CommonCauseGroup) -> str | None:
        first, *others = (self.events[member] for member in group.members)
        for other in others:
            for field in (*first.data_fields, *first.uncertainty_fields):
                if getattr(first, field) != getattr(other, field):
                    return (
                        f"its members must have the same data, but {first.caption} and {other.caption} differ in "
                        f"“{fields_of(Event)[field].title}”"
                    )
        return None

    def expanded(self, nodes: Collection[Id]) -> dict[Id, list[CommonCauseEvent]]:
        """For each member among the nodes, the events that fail it. Raises Refusal.

        Sets that also hold members from outside the nodes are among them, since they fail it all the same.
        """
        causes: dict[Id, list[CommonCauseEvent]] = defaultdict(list)
        for group in self.used_by(nodes):
            self.check(group)
            for event in self._events_of(group):
                for member in event.members:
                    if member in nodes:
                        causes[member].append(event)
        return dict(causes)

    def _events_of(self, group: CommonCauseGroup) -> Iterator[CommonCauseEvent]:
        factors, first = group.used_factors, self.events[group.members[0]]
        bare = group.replace(description="", source="", factors=factors)
        data = {field: getattr(first, field) for field in first.data_fields}
        # A linked factor may be anything, so it rules out no level.
        shares = group.shares([0.5 if isinstance(factor, Link) else factor for factor in factors])
        for level in (level for level, share in enumerate(shares, 1) if share):
            for places in combinations(range(len(group.members)), level):
                members = tuple(group.members[place] for place in places)
                yield CommonCauseEvent(
                    id=f"{group.id}#{'+'.join(map(str, places))}",
                    name=f"[{' '.join(map(self.tag, members))}]",
                    group=bare,
                    members=members,
                    **data,
                )


@by_identity(size=4)
def groups_of(study: Study) -> Groups:
    return Groups(study)
