"""Which variables are varied, and what is wrong with their ranges. No fault here stops the roll-back."""

from collections.abc import Iterator

from offshore_risk_gui.analyses.decision_tree.spec import DecisionTree, Variable
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.text import shorten

_TRIALS_WHILE_TYPING = 2_000_000
_NODES_WHILE_TYPING = 2000
_WIDEST = 1e150


def ranges_of(tree: DecisionTree) -> dict[str, tuple[float, float]]:
    return {
        v.name: (v.low, v.high)
        for v in tree.variables
        if v.low is not None and v.high is not None and 0 < v.high - v.low < _WIDEST
    }


def uncertain_in(tree: DecisionTree) -> list[Variable]:
    return [variable for variable in tree.variables if variable.distribution]


def is_long(tree: DecisionTree) -> bool:
    if len(tree.nodes) > _NODES_WHILE_TYPING and ranges_of(tree):
        return True
    return bool(uncertain_in(tree)) and tree.sensitivity.trials * len(tree.nodes) > _TRIALS_WHILE_TYPING


def problems(tree: DecisionTree) -> Iterator[Problem]:
    ranges, wanted = ranges_of(tree), tree.sensitivity
    for variable in tree.variables:
        if variable.name not in ranges and (variable.low, variable.high) != (None, None):
            text = f"“{variable.caption}” is not varied: it needs a low value below a high value, within 1e150."
            yield Problem.warning(text, variable.id, "low" if variable.low is None else "high")
    for name in dict.fromkeys((wanted.variable.strip(), wanted.against.strip())):
        if name and name not in ranges:
            text = f"Sensitivity: “{shorten(name)}” is not plotted, as it is no variable with a low and a high value."
            yield Problem.warning(text, tree.id)
    if wanted.against.strip() and (len(ranges) == 1 or wanted.against.strip() == wanted.variable.strip()):
        yield Problem.warning("Strategy regions need two different variables with a low and a high value.", tree.id)
