"""Formulas made from the named lines of the limit state: one line alone, and the g of a system."""

from collections.abc import Sequence
from dataclasses import replace

from offshore_risk_gui.analyses.reliability.systems.spec import Arrangement, System
from offshore_risk_gui.core.formula import Formula
from offshore_risk_gui.core.formula.program import COMPARISONS, Action, Step
from offshore_risk_gui.core.formula.tokens import Token, TokenType

_LEAST, _GREATEST = Step(Action.APPLY, "minimum", arguments=2), Step(Action.APPLY, "maximum", arguments=2)


def line(formula: Formula, name: str) -> Formula:
    """One named line, or one variable, with only the lines and inputs that it needs."""
    alone = _ending(formula, [Step(Action.LOAD, name)])
    operation = alone.steps[-3:][0]  # Before the line is stored and loaded again.
    return replace(alone, is_comparison=operation.action is Action.APPLY and operation.name in COMPARISONS.values())


def failures_needed(system: System) -> int:
    """How many modes must fail, in a system that is not given by cut sets."""
    count = len(system.names)
    survivors = {Arrangement.PARALLEL: 1, Arrangement.K_OF_N: system.must_survive or count}
    return count - survivors.get(system.arrangement, count) + 1


def assessed(formula: Formula, system: System) -> Formula:
    """The g of the system if modes are listed, else the formula itself. The system must have no errors."""
    names = system.names
    if not names:
        return formula
    if system.arrangement is Arrangement.CUT_SETS:
        sets = [_fold(_loads(each.names), _GREATEST) for each in system.cut_sets if each.names]
        return _ending(formula, _fold(sets, _LEAST))
    failures = failures_needed(system)
    if failures in (1, len(names)):
        return _ending(formula, _fold(_loads(names), _LEAST if failures == 1 else _GREATEST))
    return _ending(formula, _order_statistic(names, failures))


def _loads(names: Sequence[str]) -> list[list[Step]]:
    return [[Step(Action.LOAD, name)] for name in names]


def _fold(operands: Sequence[list[Step]], operation: Step) -> list[Step]:
    return [*operands[0], *(step for operand in operands[1:] for step in (*operand, operation))]


def _order_statistic(names: Sequence[str], rank: int) -> list[Step]:
    """The j-th least of the first i is min(the j-th of the first i − 1, max(their (j − 1)-th, the i-th))."""
    steps = []
    for count, name in enumerate(names, 1):
        for place in range(min(count, rank), 0, -1):
            # No line can have a name with a space.
            steps.append(Step(Action.LOAD, name))
            if place > 1:
                steps += [Step(Action.LOAD, f"least {place - 1}"), _GREATEST]
            if place < count:
                steps += [Step(Action.LOAD, f"least {place}"), _LEAST]
            steps.append(Step(Action.STORE, f"least {place}"))
    return [*steps, Step(Action.LOAD, f"least {rank}")]


def _ending(formula: Formula, result: Sequence[Step]) -> Formula:
    """The formula with another result, less the lines that this does not need."""
    statements: list[list[Step]] = [[]]
    for step in (*formula.steps, Step(Action.STORE, formula.result_name or "last line")):
        statements[-1].append(step)
        if step.action is Action.STORE:
            statements.append([])
    steps = list(result)
    needed = {step.name for step in steps if step.action is Action.LOAD}
    for statement in reversed(statements[:-1]):
        if statement[-1].name in needed:
            steps[:0] = statement
            needed |= {step.name for step in statement if step.action is Action.LOAD}
    needed -= {step.name for step in steps if step.action is Action.STORE}
    inputs = {name: token for name, token in formula.inputs.items() if name in needed}
    inputs |= {name: Token(TokenType.NAME, name, 1, 1) for name in sorted(needed - inputs.keys())}
    return replace(formula, steps=tuple(steps), inputs=inputs, unused=(), is_comparison=False, result_name="")
