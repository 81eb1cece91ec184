"""What a barrier, a branch or the initiating event takes, and that value as it is typed."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from offshore_risk_gui.analyses.event_tree.paths import Shape
from offshore_risk_gui.analyses.event_tree.spec import Barrier, Branch, Condition, SequenceModel, Takes
from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.text import format_input, parse_number, shorten
from offshore_risk_gui.core.units import Unit, convertible
from offshore_risk_gui.model.logic_models import logic_view
from offshore_risk_gui.model.study import Study


class Value(NamedTuple):
    number: float | Link | None = None
    conditions: tuple[Condition, ...] = ()

    @property
    def is_empty(self) -> bool:
        return self.number is None and not self.conditions

    @property
    def logic(self) -> Id | None:
        """For what takes one piece of logic at most. Raises Refusal."""
        if len(self.conditions) + (self.number is not None) > 1 or any(part.negated for part in self.conditions):
            raise Refusal("Give one number, link, fault tree, gate or event here. Only a branch takes “and” or “not”.")
        return self.conditions[0].logic if self.conditions else None


def barrier_value(barrier: Barrier) -> Value:
    return Value(None, (Condition(logic=barrier.logic),)) if barrier.logic else Value(barrier.probability)


def initiator_value(tree: SequenceModel) -> Value:
    return Value(None, (Condition(logic=tree.initiating_logic),)) if tree.initiating_logic else Value(tree.frequency)


def branch_value(branch: Branch, shape: Shape) -> Value:
    """Its own, or else the one that it inherits. Empty for the rest."""
    if branch.takes in (Takes.REST, Takes.ALWAYS):
        return Value()
    own = Value(branch.probability if branch.parent else None, branch.conditions)
    barrier = shape.barriers.get(branch.barrier or "")
    return barrier_value(barrier) if own.is_empty and barrier and branch.takes is Takes.FAILURE else own


class Sources:
    """The study's logic and linkable numbers, by the names that people type."""

    def __init__(self, study: Study) -> None:
        self.study, self.index = study, logic_index(logic_view(study))
        self.trees = {tree.id: tree for tree in logic_view(study).analyses_of(FaultTree)}

    def top(self, logic: Id) -> Id | None:
        """The gate or event that a reference stands for, if there is one."""
        node = self.trees[logic].top if logic in self.trees else logic
        return node if node and self.index.record(node) else None

    def as_logic(self, value: Value, unit: Unit = Unit.PROBABILITY) -> Value:
        """With a link to a fault tree's top event replaced by the tree, so that shared events count once."""
        link = value.number
        if isinstance(link, Link) and link.source in self.trees and (output := self.study.link_output(link)):
            is_top = link.output == "probability" or unit is not Unit.PROBABILITY
            if is_top and convertible(output.unit, unit):
                return Value(None, (Condition(logic=link.source), *value.conditions))
        return value

    @cached_property
    def names(self) -> Mapping[Id, str]:
        """A name that several have is followed by what it is."""
        plain = {record.id: record.caption for record in (*self.trees.values(), *self.study.events)}
        plain |= {gate.id: gate.caption for tree in self.study.analyses_of(FaultTree) for gate in tree.gates}
        holders: dict[str, list[Id]] = {}
        for logic, name in plain.items():
            holders.setdefault(name, []).append(logic)
        return {
            logic: name if len(holders[name]) == 1 else f"{name} ({self._what(logic)})" for logic, name in plain.items()
        }

    def _what(self, logic: Id) -> str:
        if logic in self.index.gates:
            return f"gate in {self.index.trees[logic].caption}"
        return "fault tree" if logic in self.trees else "event"

    def logic_options(self) -> dict[str, str]:
        return {name: self._what(logic) for logic, name in self.names.items()}

    def links(self, unit: Unit) -> list[tuple[str, Link]]:
        usable = (link for link, output in self.study.link_sources() if convertible(output.unit, unit))
        return [(self.study.link_text(link), link) for link in usable]

    def text(self, value: Value) -> str:
        """What `read` reads back."""
        parts = [("not " if c.negated else "") + self.names.get(c.logic, "missing logic") for c in value.conditions]
        if isinstance(value.number, Link):
            parts.append(f"← {self.study.link_text(value.number)}")
        elif value.number is not None:
            parts.append(format_input(value.number))
        return " and ".join(parts)

    def read(self, text: str, unit: Unit) -> Value:
        """A number, a percentage, a link, or logic such as `A and not B`. Raises Refusal."""
        typed = text.strip()
        if not typed:
            return Value()
        if whole := self._term(typed, unit):
            return whole
        terms = [self._term(part, unit) for part in re.split(r"\s+and\s+", typed, flags=re.IGNORECASE)]
        numbers = [term.number for term in terms if term and term.number is not None]
        if None in terms or len(numbers) > 1:
            if re.fullmatch(r"[-+\d.,eE]+", typed):
                parse_number(typed)
            raise Refusal(
                f"“{shorten(typed)}” is not a number, nor the name of a fault tree, gate or event, nor a parameter or "
                f"result that is {unit.dimension}."
            )
        return Value(numbers[0] if numbers else None, tuple(c for term in terms if term for c in term.conditions))

    def _term(self, typed: str, unit: Unit) -> Value | None:
        percent = typed.endswith("%") and unit is Unit.PROBABILITY
        try:
            return Value(parse_number(typed[:-1]) / 100 if percent else parse_number(typed))
        except Refusal:
            pass
        for fold in (str, str.casefold):
            wanted = fold(typed)
            found = [
                Value(None, (Condition(logic=logic, negated=bool(prefix)),))
                for logic, name in self.names.items()
                for prefix in ("", "not ")
                if fold(prefix + name) == wanted
            ]
            wanted = wanted.removeprefix("←").strip()
            found += [Value(link) for name, link in self.links(unit) if fold(name) == wanted and not found]
            if len(found) > 1:
                raise Refusal(f"The study has several things called “{shorten(typed)}”. Rename one of them.")
            if found:
                return found[0]
        return None


@by_identity(size=4)
def sources_of(study: Study) -> Sources:
    return Sources(study)
