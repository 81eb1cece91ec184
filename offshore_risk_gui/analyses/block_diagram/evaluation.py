"""From a block diagram's job to its result."""

from collections.abc import Callable, Sequence

import numpy as np

from offshore_risk_gui.analyses.block_diagram.results import BlockDiagramJob, BlockDiagramResult, Sets
from offshore_risk_gui.analyses.fault_tree.gathering import event_probability
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import Id, resolved
from offshore_risk_gui.methods.logic import solver
from offshore_risk_gui.methods.logic.importance_measures import Importance
from offshore_risk_gui.methods.logic.kernels import Floats
from offshore_risk_gui.methods.logic.over_time import time_profile
from offshore_risk_gui.methods.logic.sil_bands import TimeProfile
from offshore_risk_gui.methods.logic.structure import Logic, Node, Operator, TooLarge

LISTED_SETS = 1000
_EVENT_EVALUATIONS = 200_000
_NODE_EVALUATIONS = 200_000_000


def evaluate(job: BlockDiagramJob, progress: Progress) -> BlockDiagramResult:
    time = resolved(job.mission_time) or 0.0
    known = [event_probability(event, time) for event in job.events]
    q = None if None in known else [value for value in known if value is not None]
    top = job.logic.event_count + len(job.logic.gates) - 1
    # Working is solved for itself, since 1 − Q would lose a small reliability.
    logic = Logic(job.logic.event_count, (*job.logic.gates, Node(Operator.NOT, (top,))))
    try:
        fails, works = solver.solve_many(logic, [top, top + 1], progress)
    except TooLarge:
        raise Refusal(
            "This diagram is too large to solve exactly: its decision diagram does not fit in the memory allowed. "
            "Analyse its main parts as diagrams of their own, or simplify its networks."
        ) from None
    warnings = []

    def sets(noun: str, find: Callable[[Progress], solver.CutSets]) -> Sets | None:
        try:
            found = find(progress)
        except TooLarge:
            text = f"The minimal {noun} do not fit in memory and are left out. The other figures are exact."
            warnings.append(Problem.warning(text))
            return None
        listed = (
            (tuple(job.events[index].id for index in each.events), None if q is None else each.probability)
            for each in found.most_probable(q, LISTED_SETS, progress)
        )
        return Sets(found.count, tuple(listed))

    is_timed = any(event.follows_mission_time for event in job.events)
    return BlockDiagramResult(
        probability=None if q is None else fails.probability(q),
        reliability=None if q is None else works.probability(q),
        probabilities=_probabilities(job, known, progress),
        mission_time=time if is_timed else None,
        coherent=fails.coherent,
        cut_sets=sets("cut sets", fails.cut_sets),
        path_sets=sets("path sets", fails.path_sets) if fails.coherent else None,
        importance=_importance(job, fails, q) if q else {},
        profile=_profile(job, fails, q, time, progress) if q and is_timed and time else None,
        warnings=tuple(warnings),
    )


def _probabilities(job: BlockDiagramJob, known: Sequence[float | None], progress: Progress) -> dict[Id, float]:
    has_data = [value is not None for value in known]
    for node in job.logic.gates:
        has_data.append(all(has_data[child] for child in node.inputs))
    drawn = set(job.drawn)
    ids = {index: gate for index, gate in enumerate(job.gate_ids, len(known)) if gate in drawn and has_data[index]}
    # The zeros reach none of the gates asked for.
    gates = solver.gate_probabilities(job.logic, list(ids), [value or 0.0 for value in known], progress)
    events = {event.id: value for event, value in zip(job.events, known, strict=True) if value is not None}
    return events | {ids[index]: value for index, value in gates.items()}


def _importance(job: BlockDiagramJob, fails: solver.Solution, q: Sequence[float]) -> dict[Id, Importance]:
    given = fails.conditional(q)
    measures = {
        event.id: Importance.of(q[i], given.probability, given.birnbaum[i], given.failed[i], given.working[i])
        for i, event in enumerate(job.events)
    }
    # Rounded, so that blocks that are alike stay in the order of their tags.
    return dict(sorted(measures.items(), key=lambda item: -float(f"{item[1].criticality or 0:.9e}")))


def _profile(
    job: BlockDiagramJob, fails: solver.Solution, q: Sequence[float], end: float, progress: Progress
) -> TimeProfile:
    timed = {index: event for index, event in enumerate(job.events) if event.follows_mission_time}
    most = max(200, min(_EVENT_EVALUATIONS // len(timed), _NODE_EVALUATIONS // (fails.size + 20 * len(q))))

    def curves(times: Floats) -> Floats:
        rows = np.tile(q, (len(times), 1))
        for index, event in timed.items():
            rows[:, index] = [event_probability(event, time) for time in times.tolist()]
        return np.array([fails.probabilities(rows, progress)])

    tests = {
        ((resolved(event.first_test) or 0.0) / factor, interval / factor)
        for event in timed.values()
        if event.applies("test_interval")
        and (factor := resolved(event.time_factor))
        and (interval := resolved(event.test_interval))
    }
    if sum(end / interval for _, interval in tests) > most:
        return time_profile(curves, None, end, most)
    jumps = np.concatenate([[], *(np.arange(first, end, interval) for first, interval in tests if first < end)])
    return time_profile(curves, jumps, end, most)
