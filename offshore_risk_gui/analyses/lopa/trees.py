"""The probability that all the fault trees of a scenario are failed at once."""

import math
from collections import Counter
from typing import NamedTuple

from offshore_risk_gui.analyses.fault_tree.gathering import GatheredLogic, event_probability
from offshore_risk_gui.analyses.lopa.job import LinkedTree
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import Id, resolved
from offshore_risk_gui.methods.logic.structure import Logic, Node, Operator, TooLarge
from offshore_risk_gui.model.events import Event


class TreeFigure(NamedTuple):
    name: str
    probability: float | None
    """None if it cannot be found; `doubt` then says why."""
    mission_time: float | None
    """In hours; None if no event depends on it."""
    tested: bool
    doubt: str


class Joint(NamedTuple):
    probability: float
    shared: tuple[str, ...]
    """The tags of the events that are in more than one of the trees."""
    doubt: str = ""


class TreeSolver:
    def __init__(self, gathered: GatheredLogic, trees: tuple[LinkedTree, ...], progress: Progress) -> None:
        self._gathered, self._progress = gathered, progress
        self._trees = {tree.id: tree for tree in trees}
        self._q: dict[Id, dict[int, float]] = {}
        self._joints: dict[frozenset[Id], Joint] = {}
        self.figures = {tree.id: self._figure(tree) for tree in trees}

    def _figure(self, tree: LinkedTree) -> TreeFigure:
        time = resolved(tree.mission_time) or 0.0
        events = {index: self._gathered.events[index] for index in sorted(tree.events)}
        tested = [event for event in events.values() if event.applies("test_interval")]
        shown_time = time if any(event.follows_mission_time for event in events.values()) else None
        try:
            q = {index: event_probability(event, time) for index, event in events.items()}
            self._q[tree.id] = {index: 1.0 if value is None else value for index, value in q.items()}
            probability = self._all_failed([tree], self._q[tree.id])
        except (Refusal, TooLarge):
            return TreeFigure(tree.name, None, shown_time, bool(tested), f"“{tree.name}” cannot be computed")
        early = next((event for event in tested if not _is_due_for_test(event, time)), None)
        doubt = (
            f"“{tree.name}” is taken between two tests of {early.caption}, where it may be below its average"
            if early
            else ""
        )
        return TreeFigure(tree.name, probability, shown_time, bool(tested), doubt)

    def joint(self, ids: frozenset[Id]) -> Joint:
        """For trees that each have a probability. Every event is taken at the mission time of its tree."""
        if ids not in self._joints:
            self._joints[ids] = self._joint([tree for tree in self._trees.values() if tree.id in ids])
        return self._joints[ids]

    def _joint(self, trees: list[LinkedTree]) -> Joint:
        alone = [self.figures[tree.id].probability or 0.0 for tree in trees]
        uses = Counter(index for tree in trees for index in tree.events)
        shared = tuple(self._gathered.events[index].caption for index in sorted(uses) if uses[index] > 1)
        if not shared:
            return Joint(math.prod(alone), ())
        values = {index: {self._q[tree.id][index] for tree in trees if index in tree.events} for index in uses}
        # No more can fail together than fail alone, so the least of them is a bound that needs no assumption.
        bound = "so only the best of them is credited"
        if any(len(found) > 1 for found in values.values()):
            return Joint(min(alone), shared, f"its fault trees share events but differ in mission time, {bound}")
        try:
            together = self._all_failed(trees, {index: found.pop() for index, found in values.items()})
        except TooLarge:
            return Joint(min(alone), shared, f"its fault trees are too large to solve together, {bound}")
        if together == 0:
            return Joint(min(alone), shared, f"by their logic its fault trees never fail together, {bound}")
        return Joint(together, shared)

    def _all_failed(self, trees: list[LinkedTree], q: dict[int, float]) -> float:
        from offshore_risk_gui.methods.logic import solver

        count, gates = self._gathered.logic.event_count, self._gathered.logic.gates
        logic = Logic(count, (*gates, Node(Operator.AND, tuple(tree.top for tree in trees))))
        solution = solver.solve(logic, count + len(gates), self._progress)
        # The zeros are for the events of other trees.
        return solution.probability([q.get(index, 0.0) for index in range(count)])


def _is_due_for_test(event: Event, mission_time: float) -> bool:
    """Whether a tested event is at the end of a whole interval, and so at the top of its sawtooth."""
    time = resolved(event.exposure_time)
    if time is None:
        time = mission_time * (resolved(event.time_factor) or 0.0)
    intervals = (time - (resolved(event.first_test) or 0.0)) / (resolved(event.test_interval) or math.inf)
    return math.isfinite(intervals) and round(intervals) >= 1 and math.isclose(intervals, round(intervals))
