"""Walking every path of a job, and collecting its logic and its numbers."""

from collections.abc import Iterator, Mapping, Sequence
from math import fsum, prod
from typing import NamedTuple

from offshore_risk_gui.analyses.event_tree.job import SequenceJob, Step, sum_fault
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.spec import resolved
from offshore_risk_gui.methods.logic.sequences import Formulas
from offshore_risk_gui.methods.logic.structure import Node, Operator


class Visit(NamedTuple):
    """One way to reach the end of a branch."""

    step: Step
    before: int | None
    """The position of the visit that led here."""
    formula: int
    factor: float | None
    """The product of the numbers on the way; None if one is missing."""
    houses: Mapping[int, bool]


class Unfolding:
    """`visits` run from the top of the drawing down. Raises Refusal if linked numbers do not sum to 1."""

    def __init__(self, job: SequenceJob) -> None:
        self.formulas = Formulas(job.logic)
        self.visits: list[Visit] = []
        self.doubts: list[tuple[int, Problem]] = []
        """Each warning holds if its formula can be true."""
        steps = {step.id: step for step in job.steps}
        waiting = list(self._fork(job.steps[:1], Visit(job.steps[0], None, self.formulas.true, 1.0, {}), None))
        while waiting:
            self.visits.append(visit := waiting.pop())
            if fork := [steps[following] for following in visit.step.following]:
                waiting.extend(reversed(list(self._fork(fork, visit, len(self.visits) - 1))))

    def path(self, visit: Visit) -> list[Step]:
        steps = [visit.step]
        while visit.before is not None:
            steps.append((visit := self.visits[visit.before]).step)
        return steps[::-1]

    def _fork(self, fork: Sequence[Step], start: Visit, position: int | None) -> Iterator[Visit]:
        formulas = self.formulas
        houses = {step.id: {**start.houses, **dict(step.settings)} for step in fork}
        stated = [step for step in fork if not step.rest]
        logic = {step.id: self._condition(step, houses[step.id]) for step in stated}
        numbers = {step.id: 1.0 if (given := resolved(step.probability)) is None else given for step in stated}
        has_rest, complete = len(stated) < len(fork), not any(step.missing for step in stated)
        numeric = any(step.probability is not None for step in stated)
        if fork[0].fork and complete and not numeric:
            self._doubt(fork[0], start.formula, list(logic.values()), has_rest=has_rest)
        elif fork[0].fork and complete and not any(step.conditions for step in stated):
            fault = sum_fault(fork[0].fork, list(numbers.values()), has_rest=has_rest)
            if fault:
                raise Refusal(fault, fork[0].id, "probability")
        for step in fork:
            number: float | None
            if not step.rest:
                formula, number = logic[step.id], None if step.missing else numbers[step.id]
            elif numeric or not complete:
                left = max(0.0, fsum([1.0, *(-number for number in numbers.values())]))
                # Decimals that add up to 1 leave rounding error, which is no probability.
                formula, number = formulas.true, (left if left > 2e-16 else 0.0) if complete else None
            else:
                formula, number = formulas.none_of(logic.values()), 1.0
            factors = prod(resolved(factor.value) or 0.0 for factor in step.factors)
            factor = None if number is None or start.factor is None else start.factor * number * factors
            yield Visit(step, position, formulas.all_of((start.formula, formula)), factor, houses[step.id])

    def _condition(self, step: Step, houses: Mapping[int, bool]) -> int:
        parts = ((self.formulas.given(index, houses), state) for index, state in step.conditions)
        return self.formulas.all_of(part if state else self.formulas.negation(part) for part, state in parts)

    def _doubt(self, first: Step, path: int, branches: Sequence[int], *, has_rest: bool) -> None:
        formulas = self.formulas
        if len(branches) == 2 and formulas.negation(branches[0]) == branches[1]:
            return
        if not has_rest:
            text = f"The branches of {first.fork} do not cover all cases, so some frequency reaches no end state."
            self.doubts.append((formulas.all_of((path, formulas.none_of(branches))), Problem.warning(text, first.id)))
        if len(branches) > 1:
            text = f"The branches of {first.fork} overlap, so some cases are counted more than once."
            several = formulas.add(Node(Operator.ATLEAST, tuple(branches), 2))
            self.doubts.append((formulas.all_of((path, several)), Problem.warning(text, first.id)))
