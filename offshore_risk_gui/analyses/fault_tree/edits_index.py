"""Looking up and walking the gates and events of a whole study, since a tree may use those of any other."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count

from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.study import Study


@dataclass(frozen=True, eq=False)
class LogicIndex:
    events: dict[Id, Event]
    gates: dict[Id, Gate]
    trees: dict[Id, FaultTree]
    """The tree of each gate."""
    linked_trees: dict[Id, FaultTree]
    """By event: the tree whose logic takes its place."""

    def record(self, record: Id) -> Gate | Event | None:
        return self.gates.get(record) or self.events.get(record)

    def caption(self, record: Id) -> str:
        found = self.record(record)
        return found.caption if found else "the undefined input"

    def inputs(self, record: Id, *, links: bool = False) -> tuple[Id, ...]:
        if gate := self.gates.get(record):
            return gate.inputs
        tree = self.linked_trees.get(record) if links else None
        return (tree.top,) if tree and tree.top else ()

    def below(self, starts: Iterable[Id], *, links: bool = False) -> list[Id]:
        """The records and all that they lead to, each once, inputs before their gate. A loop is cut."""
        order: list[Id] = []
        seen: set[Id] = set()
        waiting = [(start, False) for start in reversed(list(starts))]
        while waiting:
            record, finished = waiting.pop()
            if finished:
                order.append(record)
            elif record not in seen:
                seen.add(record)
                waiting.append((record, True))
                waiting.extend((entry, False) for entry in reversed(self.inputs(record, links=links)))
        return order

    def path(self, start: Id, end: Id) -> list[Id]:
        """The shortest way down from one record to another, links included; empty if there is none."""
        reached = self.below([start], links=True)
        if end not in reached:
            return []
        import networkx

        graph = networkx.DiGraph({record: self.inputs(record, links=True) for record in reached})
        return networkx.shortest_path(graph, start, end)

    def tags(self) -> set[str]:
        return {event.name for event in self.events.values()} | {gate.name for gate in self.gates.values()}

    def free_tags(self, prefix: str) -> Iterator[str]:
        """`G7`, `G8` and so on, after the highest in the study."""
        numbered = re.compile(rf"{prefix}(\d{{1,9}})", re.IGNORECASE)
        highest = max((int(found[1]) for tag in self.tags() if (found := numbered.fullmatch(tag))), default=0)
        return (f"{prefix}{number}" for number in count(highest + 1))


@by_identity(size=4)
def logic_index(study: Study) -> LogicIndex:
    trees = {tree.id: tree for tree in study.analyses_of(FaultTree)}
    return LogicIndex(
        {event.id: event for event in study.events},
        {gate.id: gate for tree in trees.values() for gate in tree.gates},
        {gate.id: tree for tree in trees.values() for gate in tree.gates},
        {
            event.id: trees[link.source]
            for event in study.events
            if isinstance(link := event.probability, Link)
            and link.source in trees
            and event.applies("probability")
            and (output := study.link_output(link))
            and output.unit is Unit.PROBABILITY
        },
    )
