"""The branches of a formula, each as a limit state of its own.

In min(a, b), a mode b that is much steeper than a, as it is in other units, shows only where it has nearly failed, so
no search of g is led there. A search of b alone is. The branches only suggest where to look: g decides what fails.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from offshore_risk_gui.core.formula.program import COMPARISONS, Action, Formula, Step
from offshore_risk_gui.methods.reliability.law import Array

Mode = Callable[[Mapping[str, Array]], Any]

_MOST_MODES = 40
_STEP_BUDGET = 12_000


class _Term(NamedTuple):
    """A value on the formula's stack: the steps that make it, and those of the values that it chooses between."""

    steps: slice
    operation: str = ""
    choices: tuple[slice, ...] = ()


def formula_modes(formula: Formula, constants: Mapping[str, float]) -> list[Mode]:
    """The formula with one min, max or if replaced by one of its choices, and each comparison as a difference.

    The outermost come first, and a long formula gives fewer.
    """
    steps, stack, choosers = formula.steps, list[_Term](), dict[int, _Term]()
    differences = []
    for at, step in enumerate(steps):
        if step.action is Action.STORE:
            stack.pop()
        elif step.action is not Action.APPLY:
            stack.append(_Term(slice(at, at + 1)))
        else:
            arguments = stack[-step.arguments :]
            choices: list[slice] = []
            if step.name in ("minimum", "maximum"):
                for each in arguments:
                    choices += choosers.pop(each.steps.stop).choices if each.operation == step.name else [each.steps]
            elif step.name == "where":
                choices = [each.steps for each in arguments[1:]]
            elif step.name in COMPARISONS.values():
                differences.append(at)
            term = choosers[at + 1] = _Term(slice(arguments[0].steps.start, at + 1), step.name, tuple(choices))
            stack[-step.arguments :] = [term]
    most = min(_MOST_MODES, _STEP_BUDGET // len(steps))
    branches = [(term.steps, choice) for term in reversed(choosers.values()) for choice in term.choices][:most]
    programs = [(*steps[:at], Step(Action.APPLY, "subtract", arguments=2)) for at in differences[::-1][: most // 2]]
    programs += [steps[: whole.start] + steps[choice] + steps[whole.stop :] for whole, choice in branches]
    return [partial(_evaluate, replace(formula, steps=program), constants) for program in programs[:most]]


def _evaluate(formula: Formula, constants: Mapping[str, float], random: Mapping[str, Array]) -> Any:
    return formula.evaluate({**constants, **random})
