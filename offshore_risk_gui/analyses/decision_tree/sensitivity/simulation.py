"""Latin hypercube simulation over the variables that have a distribution."""

from collections.abc import Iterator, Mapping

import numpy as np

from offshore_risk_gui.analyses.decision_tree.sensitivity.inputs import uncertain_in
from offshore_risk_gui.analyses.decision_tree.sensitivity.result import Simulation, Spread
from offshore_risk_gui.analyses.decision_tree.solving import CompiledTree, Solution
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.methods.decision.sensitivity import Array
from offshore_risk_gui.model.uncertainty import deviate_of

WORK = 200_000_000
"""Nodes × trials."""
_NODES_A_BLOCK = 50_000


def options_of(tree: CompiledTree) -> dict[int, str]:
    """The options of the root, or the root itself if it is no decision."""
    if tree.shape.is_chance[0]:
        return {0: "Best policy"}
    return {node: tree.structure.label(tree.nodes[node]) for node in tree.shape.children[0]}


def solved(tree: CompiledTree, points: Mapping[str, Array], progress: Progress, step: str) -> Iterator[Solution | None]:
    """A block at a time, so that memory stays small and an edit can interrupt."""
    count, size = len(next(iter(points.values()))), max(_NODES_A_BLOCK // len(tree.nodes), 10)
    for first in range(0, count, size):
        progress(first / count, step)
        yield from tree.solve_each({name: array[first : first + size] for name, array in points.items()})


def simulate(base: Solution, progress: Progress, warnings: list[Problem]) -> Simulation | None:
    tree, wanted = base.tree, base.tree.spec.sensitivity
    trials = min(wanted.trials, WORK // len(tree.nodes))
    draws = _draws(tree, trials, warnings)
    if not draws:
        return None
    if trials < wanted.trials:
        text = f"For a tree of this size, the simulation is limited to {format_number(trials)} trials."
        warnings.append(Problem.warning(text, tree.spec.id))
    options = options_of(tree)
    values, wins, valid = np.empty((trials, len(options))), dict.fromkeys(options, 0.0), 0
    for solution in filter(None, solved(tree, draws, progress, "Simulation")):
        values[valid] = [solution.rollback.values[node] for node in options]
        valid += 1
        tied = solution.rollback.best.get(0, (0,))
        for node in tied:
            wins[node] += 1 / len(tied)
    if valid < trials:
        text = (
            f"{format_number(trials - valid)} of {format_number(trials)} trials made the tree invalid and are left "
            "out, which biases the simulation. Give a probability a beta distribution, with # on another branch."
        )
        warnings.append(Problem.warning(text, tree.spec.id))
    if valid < 2:
        return None
    spreads = [
        Spread(
            label,
            float(column.mean()),
            float(column.std(ddof=1)) if np.ptp(column) else 0.0,
            np.percentile(column, range(1, 100)).tolist(),
            wins[node] / valid,
        )
        for (node, label), column in zip(options.items(), values[:valid].T, strict=True)
    ]
    return Simulation(list(draws), trials, valid, wanted.seed, spreads)


def _draws(tree: CompiledTree, trials: int, warnings: list[Problem]) -> dict[str, Array]:
    """None at all if a distribution is faulty, since the spread would be understated."""
    draws, variables = {}, uncertain_in(tree.spec)
    generator = np.random.default_rng(tree.spec.sensitivity.seed)
    for variable in variables:
        from offshore_risk_gui.methods.logic.uncertainty import QUANTILES, stratified

        deviate = deviate_of(variable, tree.variables[variable.name])
        assert deviate
        if deviate.fault:
            text = f"There is no simulation: the uncertainty of “{variable.name}” {deviate.fault}."
            warnings.append(Problem.warning(text, variable.id, "distribution"))
            return {}
        if isinstance(variable.value, str):
            others = {each.name: tree.variables[each.name] for each in variables if each is not variable}
            if tree.amounts.variables[variable.name] in tree.amounts.changed(others):
                text = f"“{variable.name}” is drawn about its own value, and does not follow the draws in its formula."
                warnings.append(Problem.warning(text, variable.id, "distribution"))
        quantile = QUANTILES[deviate.distribution]
        draws[variable.name] = quantile(stratified(generator, trials), deviate.mean, *deviate.spread)
    return draws
