"""All the numbers and formulas of a tree as one list of slots, each computed from earlier ones."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from math import nan
from typing import Any

from offshore_risk_gui.analyses.decision_tree.spec import Amount, Variable
from offshore_risk_gui.core.formula import Formula, FormulaError, name_fault, parse_formula
from offshore_risk_gui.core.formula.tokens import statements
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.text import shorten

Slot = int


@lru_cache(maxsize=20_000)
def formula_of(text: str) -> Formula:
    """A large tree has far more formulas than the parser remembers."""
    return parse_formula(text)


def definitions_in(text: str) -> Iterator[tuple[str, str]]:
    """Each local variable's name and formula. One may use the earlier value of its own name. Raises Refusal."""
    for name, *rest in statements(text):
        if rest[0].text != "=":
            raise name.error("Write each local variable as “name = formula”.")
        if fault := name_fault(name.text):
            raise name.error(fault)
        yield name.text, " ".join(token.text for token in rest[1:]).strip()


class Amounts:
    """Equal formulas of equal inputs share a slot, so a copied subtree costs nothing more."""

    def __init__(self, variables: Sequence[Variable]) -> None:
        self.values: list[float] = []
        self.unknown: set[Slot] = set()
        """Those that wait for a link, or whose fault has been reported."""
        self.links: dict[Slot, Link] = {}
        self.formulas: dict[Slot, tuple[Formula, Mapping[str, Slot]]] = {}
        self.problems: list[Problem] = []
        self._shared: dict[object, Slot] = {}
        self.scope: dict[str, Slot] = {}
        """The names that the next formula may use."""
        self._define(variables)
        self.variables = dict(self.scope)

    def _define(self, variables: Sequence[Variable]) -> None:
        named: dict[str, Variable] = {}
        for variable in variables:
            fault = name_fault(variable.name) if variable.name else "A variable has no name."
            if fault or variable.name in named:
                fault = fault or f"Two variables are called “{variable.name}”. Rename one."
                self.problems.append(Problem.error(fault, variable.id, "name"))
            else:
                named[variable.name] = variable
        uses = {name: [each for each in _inputs(variable.value) if each in named] for name, variable in named.items()}
        try:
            order = list(TopologicalSorter(uses).static_order())
        except CycleError as error:
            loop = error.args[1][::-1]
            text = f"Variables are defined by each other in a circle: {shorten(' → '.join(loop), 120)}."
            self.problems.append(Problem.error(text, named[loop[0]].id, "value"))
            self.scope = {name: self.missing() for name in named}
            return
        for name in order:
            try:
                self.scope[name] = self.add(named[name].value, own=True)
            except Refusal as refusal:
                self.problems.append(Problem.error(f"Variable “{name}”: {refusal}", named[name].id, "value"))
                self.scope[name] = self.missing()

    def missing(self) -> Slot:
        self.unknown.add(slot := self._new(nan))
        return slot

    def _new(self, value: float) -> Slot:
        self.values.append(value)
        return len(self.values) - 1

    def add(self, amount: Amount | None, *, own: bool = False) -> Slot:
        """`own` gives a slot that can be overridden without touching others. Raises Refusal."""
        if isinstance(amount, float):
            if own:
                return self._new(amount)
            if amount not in self._shared:
                self._shared[amount] = self._new(amount)
            return self._shared[amount]
        if isinstance(amount, Link):
            self.links[slot := self.missing()] = amount
            return slot
        if amount is None:
            raise Refusal("Enter a number, a formula or a link.")
        try:
            formula = formula_of(amount)
        except FormulaError as error:
            raise Refusal(f"“{shorten(amount)}” cannot be read. {error.cause}") from None
        if not formula.inputs.keys() <= self.scope.keys():
            raise Refusal(formula.name_errors(self.scope)[-1].cause)
        inputs = {name: self.scope[name] for name in formula.inputs}
        key = amount, *inputs.values()
        if own or key not in self._shared:
            known = self.unknown.isdisjoint(inputs.values())
            slot = self._new(float(_evaluate(formula, inputs, self.values))) if known else self.missing()
            self.formulas[slot] = formula, inputs
            if own:
                return slot
            self._shared[key] = slot
        return self._shared[key]

    def changed(self, overrides: Mapping[str, Any]) -> dict[Slot, Any]:
        """The slots that differ when variables are given other numbers or arrays, with their new values."""
        changed = {self.variables[name]: value for name, value in overrides.items()}
        values: list[Any] = list(self.values)
        for slot, value in changed.items():
            values[slot] = value
        for slot, (formula, inputs) in self.formulas.items():
            if slot not in changed and not changed.keys().isdisjoint(inputs.values()):
                changed[slot] = values[slot] = _evaluate(formula, inputs, values)
        return changed

    def links_behind(self, slot: Slot) -> Iterator[Link]:
        """The links that a slot depends on other than through exp, which is how a frequency becomes a probability."""
        waiting, seen = [slot], {slot}
        while waiting:
            slot = waiting.pop()
            if slot in self.links:
                yield self.links[slot]
            elif slot in self.formulas and all(step.name != "exp" for step in self.formulas[slot][0].steps):
                waiting += (fresh := set(self.formulas[slot][1].values()) - seen)
                seen |= fresh

    def link_of(self, slot: Slot) -> Link | None:
        """The link, if a slot is one or merely another name for one."""
        while slot in self.formulas and len(self.formulas[slot][0].steps) == len(self.formulas[slot][1]) == 1:
            (slot,) = self.formulas[slot][1].values()
        return self.links.get(slot)


def _evaluate(formula: Formula, inputs: Mapping[str, Slot], values: Sequence[Any]) -> Any:
    return formula.evaluate({name: values[slot] for name, slot in inputs.items()})


def _inputs(amount: Amount | None) -> list[str]:
    try:
        return list(formula_of(amount).inputs) if isinstance(amount, str) else []
    except FormulaError:
        return []
