"""Tornado, one-way and two-way analysis. The tree is optimised anew at every point."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from offshore_risk_gui.analyses.decision_tree.sensitivity.inputs import ranges_of
from offshore_risk_gui.analyses.decision_tree.sensitivity.result import (
    Bar,
    OneWay,
    Policy,
    SensitivityResult,
    Stretch,
    TwoWay,
)
from offshore_risk_gui.analyses.decision_tree.sensitivity.simulation import options_of, simulate, solved
from offshore_risk_gui.analyses.decision_tree.solving import Solution
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.decision.rollback import Rule
from offshore_risk_gui.methods.decision.sensitivity import Array, Probe, policy_windows

WORK = 500_000
"""Nodes × points for each kind of plot. Larger trees get fewer points."""

Chosen = tuple[int, ...]


class Varier:
    def __init__(self, base: Solution, progress: Progress) -> None:
        self.base, self.tree, self.progress = base, base.tree, progress
        self.ranges = ranges_of(self.tree.spec)
        self.points = WORK // len(self.tree.nodes)
        self.warnings: list[Problem] = []

    def result(self) -> SensitivityResult:
        wanted, ranges = self.tree.spec.sensitivity, self.ranges
        steps = 11 if 11 * len(ranges) <= self.points else 2
        bars = sorted(self._bars(steps), key=lambda bar: -bar.swing)
        up = wanted.against.strip()
        across = wanted.variable.strip() or next((bar.variable for bar in bars if bar.variable != up), "")
        return SensitivityResult(
            self.base.value,
            bars,
            steps,
            self._one_way(across) if across in ranges else None,
            self._two_way(across, up) if across in ranges and up in ranges and across != up else None,
            simulate(self.base, self.progress, self.warnings),
            tuple(self.warnings),
        )

    def _solved(self, overrides: Mapping[str, Array]) -> Iterator[Solution | None]:
        return solved(self.tree, overrides, self.progress, "Sensitivity")

    def _warn(self, name: str, text: str) -> None:
        variable = next(each for each in self.tree.spec.variables if each.name == name)
        self.warnings.append(Problem.warning(text, variable.id, "low"))

    def _reached(self, solution: Solution) -> list[int]:
        """The decisions that the best policy can lead to."""
        rollback, any_branch = solution.rollback, self.tree.criterion.rule in (Rule.WORST, Rule.BEST)
        return [node for node, reach in rollback.followed() if node in rollback.best and (reach > 0 or any_branch)]

    def _chosen(self, solution: Solution) -> Chosen:
        return tuple(solution.rollback.best[node][0] for node in self._reached(solution))

    def _policy(self, chosen: Chosen) -> Policy:
        structure, options = self.tree.structure, [self.tree.nodes[node] for node in chosen]
        choices = {structure.path_text(structure.parents[node.id]): structure.label(node) for node in options}
        return Policy(structure.label(options[0]) if options else "No decision", choices)

    def _bars(self, steps: int) -> Iterator[Bar]:
        names, most = list(self.ranges), max(self.points // steps, 10)
        if len(names) > most:
            self._warn(names[most], f"For a tree of this size, the tornado takes only the first {most} variables.")
        usual = self._chosen(self.base)
        for name in names[:most]:
            (low, high), base = self.ranges[name], self.tree.variables[name]
            values: list[float | None] = []
            changes = False
            for solution in self._solved({name: np.linspace(low, high, steps)}):
                values.append(solution.value if solution else None)
                changes |= solution is not None and not self._is_still_best(usual, solution)
            valid = [value for value in values if value is not None]
            if len(valid) < steps:
                self._warn(
                    name,
                    f"Over some or all of the range of “{name}” the tree is not valid, which shows as gaps. A varied "
                    "probability must stay from 0 to 1, with # or a formula on another branch to absorb the change.",
                )
            if low <= base <= high:
                valid.append(self.base.value)
            else:
                self._warn(name, f"The value of “{name}” is outside its low and high values.")
            yield Bar(
                name,
                low,
                base,
                high,
                values[0],
                values[-1],
                min(valid, default=None),
                max(valid, default=None),
                changes,
            )

    def _is_still_best(self, chosen: Chosen, solution: Solution) -> bool:
        """A tie with another policy is no change."""
        reached, parents = set(self._reached(solution)), self.tree.shape.parents
        return all(node in solution.rollback.best[parents[node]] for node in chosen if parents[node] in reached)

    def _one_way(self, name: str) -> OneWay:
        shape = self.tree.shape
        options = [child for node in self.base.rollback.best for child in shape.children[node]]

        def probe(points: Array) -> Probe:
            policies, shortfalls = [], np.full((len(options), len(points)), np.nan)
            for column, solution in enumerate(self._solved({name: points})):
                policies.append(self._chosen(solution) if solution else None)
                if solution:
                    values, best = solution.rollback.values, solution.rollback.best
                    shortfalls[:, column] = [
                        0 if node in best[shape.parents[node]] else abs(values[node] - values[shape.parents[node]])
                        for node in options
                    ]
            return Probe(policies, shortfalls)

        scan = np.linspace(*self.ranges[name], min(max(self.points // 4, 11), 201))
        windows, complete = policy_windows(probe, scan, min(max(self.points, 200), 5000))
        if not complete:
            self._warn(
                name,
                f"The search along “{name}” stopped at its work limit, so the switch points are approximate and some "
                "may be missing. Narrow the range.",
            )
        starts = [window.start for window in windows]
        points = np.union1d(scan, starts)
        rows = {
            point: (solution.value, [solution.rollback.values[node] for node in options_of(self.tree)])
            for point, solution in zip(points.tolist(), self._solved({name: points}), strict=True)
            if solution
        }
        stretches = [
            Stretch(
                start,
                end,
                self._policy(policy) if isinstance(policy, tuple) else None,
                rows[start][0] if policy is not None and start in rows else None,
            )
            for start, end, policy in windows
        ]
        curves = [
            (label, [rows[point][1][place] if point in rows else None for point in points.tolist()])
            for place, label in enumerate(options_of(self.tree).values())
        ]
        switches = [after.start for before, after in pairwise(stretches) if before.policy and after.policy]
        return OneWay(name, points.tolist(), curves, stretches, switches, len(scan))

    def _two_way(self, across: str, up: str) -> TwoWay:
        columns, rows = (31, 19) if self.points >= 31 * 19 else (11, 7)
        x, y = np.linspace(*self.ranges[across], columns), np.linspace(*self.ranges[up], rows)
        places: dict[Chosen, int] = {}
        best: list[int | None] = []
        values: list[float | None] = []
        for solution in self._solved({across: np.repeat(x, rows), up: np.tile(y, columns)}):
            best.append(places.setdefault(self._chosen(solution), len(places)) if solution else None)
            values.append(solution.value if solution else None)
        starts: Sequence[int] = range(0, len(best), rows)
        return TwoWay(
            across,
            up,
            x.tolist(),
            y.tolist(),
            [self._policy(chosen) for chosen in places],
            [best[start : start + rows] for start in starts],
            [values[start : start + rows] for start in starts],
        )
