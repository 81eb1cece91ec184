"""Where each part of a bow-tie stands, what it is called, and which parts are one safeguard."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from graphlib import TopologicalSorter
from typing import NamedTuple

from offshore_risk_gui.analyses.bow_tie.spec import (
    Barrier,
    BowTie,
    Chance,
    Consequence,
    Control,
    EscalationFactor,
    Lane,
    Part,
    Threat,
)
from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.logic_models import logic_view
from offshore_risk_gui.model.ranking import code_of, ranker
from offshore_risk_gui.model.register_lines import by_id
from offshore_risk_gui.model.registers import Safeguard
from offshore_risk_gui.model.study import Study

Source = float | Link | Id | None
"""Where a number comes from. An id is that of an event or a gate."""

CHILD_FIELDS: dict[type[Part], str] = {
    Threat: "barriers",
    Consequence: "barriers",
    Barrier: "factors",
    EscalationFactor: "controls",
}


class Place(NamedTuple):
    part: Part
    label: str
    """T2 is the second threat, T2.1 its first barrier, T2.1.E1 an escalation factor and T2.1.E1.1 a control."""
    parent: Id
    lane: Lane


def children_of(part: Part) -> tuple[Part, ...]:
    return getattr(part, CHILD_FIELDS[type(part)]) if type(part) in CHILD_FIELDS else ()


def own_source(part: Chance) -> Source:
    return part.event or part.probability


class Places:
    def __init__(self, bow_tie: BowTie, study: Study) -> None:
        self.bow_tie, self.study = bow_tie, study
        self.by_id: dict[Id, Place] = {}
        """In reading order."""
        for number, threat in enumerate(bow_tie.threats, 1):
            self._add(Place(threat, f"T{number}", bow_tie.id, threat))
        for consequence in bow_tie.consequences:
            self._add(Place(consequence, f"C{consequence.number}", bow_tie.id, consequence))

    def _add(self, place: Place) -> None:
        self.by_id[place.part.id] = place
        prefix = "E" if isinstance(place.part, Barrier) else ""
        for number, child in enumerate(children_of(place.part), 1):
            self._add(Place(child, f"{place.label}.{prefix}{number}", place.part.id, place.lane))

    @cached_property
    def defences(self) -> list[Control]:
        """The barriers and controls."""
        return [place.part for place in self.by_id.values() if isinstance(place.part, Control)]

    @cached_property
    def _by_safeguard(self) -> dict[Id, list[Control]]:
        found: dict[Id, list[Control]] = {}
        for part in self.defences:
            if part.safeguard:
                found.setdefault(part.safeguard, []).append(part)
        return found

    def twins(self, part: Chance) -> Sequence[Chance]:
        """Every place of the same safeguard. The first stands for them all in the logic."""
        return self._by_safeguard[part.safeguard] if isinstance(part, Control) and part.safeguard else (part,)

    def identity(self, part: Chance) -> Id:
        return self.twins(part)[0].id

    def factors(self, part: Chance) -> list[EscalationFactor]:
        """What defeats a safeguard in one place defeats it in all."""
        return [factor for twin in self.twins(part) if isinstance(twin, Barrier) for factor in twin.factors]

    def needs(self, parts: Sequence[Chance]) -> list[Chance]:
        """The parts, each safeguard once, and the factors and controls that their failure depends on."""
        found: dict[Id, Chance] = {}
        waiting = list(reversed(parts))
        while waiting:
            part = self.twins(waiting.pop())[0]
            if part.id not in found:
                found[part.id] = part
                waiting.extend(each for factor in self.factors(part) for each in (*factor.controls, factor))
        return list(found.values())

    def in_order(self) -> list[Chance]:
        """Every part with a probability, after those that it depends on. Raises graphlib.CycleError."""
        chances = self.needs([place.part for place in self.by_id.values() if isinstance(place.part, Chance)])
        parts = {part.id: part for part in chances}
        below = {
            part.id: [self.identity(each) for factor in self.factors(part) for each in (factor, *factor.controls)]
            for part in chances
        }
        return [parts[key] for key in TopologicalSorter(below).static_order()]

    def safeguard(self, part: Part) -> Safeguard | None:
        return by_id(self.study.safeguards).get(part.safeguard or "") if isinstance(part, Control) else None

    def label(self, part: Part) -> str:
        return self.by_id[part.id].label

    def words(self, part: Part) -> str:
        return (self.safeguard(part) or part).text

    def name(self, part: Part) -> str:
        """For messages."""
        words = shorten(self.words(part), 40)
        return f"{self.label(part)} “{words}”" if words else self.label(part)

    def own_sources(self, part: Chance) -> Iterator[Source]:
        return (source for twin in self.twins(part) if (source := own_source(twin)) is not None)

    def source(self, part: Part) -> Source:
        if not isinstance(part, Chance):
            return part.frequency if isinstance(part, Threat) else None
        safeguard = self.safeguard(part)
        return next(self.own_sources(part), safeguard.pfd if safeguard else None)

    def tree(self, part: Part) -> FaultTree | None:
        """The fault tree, or the block diagram as one, whose logic a part's link carries."""
        link = self.source(part)
        if isinstance(part, Chance) and isinstance(link, Link) and link.output == "probability":
            tree = logic_view(self.study).link_source(link)
            return tree if isinstance(tree, FaultTree) else None
        return None

    def node(self, part: Part) -> Id | None:
        """The event or gate that a part stands for."""
        source, tree = self.source(part), self.tree(part)
        return source if isinstance(source, str) else tree.top if tree else None

    def origin(self, part: Part) -> str:
        """The name of what gives its number, unless that was typed."""
        source = self.source(part)
        if isinstance(source, Link):
            return tree.caption if (tree := self.tree(part)) else self.study.link_text(source)
        if isinstance(source, str):
            record = logic_index(self.study).record(source)
            return record.caption if record else "missing event"
        return ""

    def rank(self, consequence: Consequence) -> str:
        """Category, severity, likelihood and class, as far as they are given."""
        ranks, rating = ranker(self.study.risk_matrix), consequence.rating
        levels = (ranks.severities.text(rating.severity), ranks.likelihoods.text(rating.likelihood))
        rated = f"{ranks.categories.text(consequence.category)} {'/'.join(filter(None, levels))}".strip()
        risk = ranks.risk(rating, consequence.category)
        return f"{rated}: {risk.name or code_of(risk)}" if risk else rated
