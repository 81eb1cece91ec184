"""From a fault tree's job to its result."""

from collections.abc import Iterable, Sequence

from offshore_risk_gui.analyses.fault_tree.gathering import event_probability
from offshore_risk_gui.analyses.fault_tree.job import FaultTreeJob
from offshore_risk_gui.analyses.fault_tree.results import CutSetSummary, FaultTreeResult, ListedCutSet
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import Id, resolved
from offshore_risk_gui.methods.logic import solver
from offshore_risk_gui.methods.logic.importance_measures import Importance
from offshore_risk_gui.methods.logic.structure import Logic, TooLarge

LISTED_CUT_SETS = 1000
SMALL_TREE = 60
"""Up to this many gates, all are quantified with the top."""

# Kept so that a change of event data only requantifies. One is enough, and a large one fills much memory.
_last_solved: dict[Logic, solver.Solution] = {}


def evaluate(job: FaultTreeJob, progress: Progress) -> FaultTreeResult:
    known = _event_probabilities(job)
    q = [value for value in known if value is not None] if None not in known else None
    solution = _solved(job.logic, progress)
    probability = None if q is None else solution.probability(q)

    cut_sets, warnings = None, []
    if job.cut_sets:
        try:
            cut_sets = _cut_sets(job, solution.cut_sets(progress), q)
        except TooLarge:
            text = "The minimal cut sets do not fit in memory and are left out. The other figures are exact."
            warnings.append(Problem.warning(text, field="cut_sets"))

    wanted = job.gate_ids[:-1] if len(job.gate_ids) <= SMALL_TREE else job.derived_events
    gates = gate_probabilities(job, wanted, progress)
    if probability is not None:
        gates[job.gate_ids[-1]] = probability
    events = {event.id: value for event, value in zip(job.events, known, strict=True) if value is not None}
    events.update({event: gates.pop(event) for event in job.derived_events if event in gates})
    return FaultTreeResult(
        probability=probability,
        event_probabilities=events,
        gate_probabilities=gates,
        mission_time=resolved(job.mission_time) if any(event.follows_mission_time for event in job.events) else None,
        coherent=solution.coherent,
        cut_sets=cut_sets,
        importance=_importance(job, solution, q) if job.importance and q else {},
        warnings=tuple(warnings),
    )


def gate_probabilities(job: FaultTreeJob, gates: Iterable[Id], progress: Progress) -> dict[Id, float]:
    """Leaves out the gates that the top does not depend on, and those above an event with no data."""
    q = _event_probabilities(job)
    has_data = [value is not None for value in q]
    for node in job.logic.gates:
        has_data.append(all(has_data[child] for child in node.inputs))
    wanted = set(gates)
    ids = {index: gate for index, gate in enumerate(job.gate_ids, len(q)) if gate in wanted and has_data[index]}
    if not ids:
        return {}
    # The zeros reach none of the gates asked for.
    found = solver.gate_probabilities(job.logic, list(ids), [value or 0.0 for value in q], progress)
    return {ids[index]: probability for index, probability in found.items()}


def _event_probabilities(job: FaultTreeJob) -> list[float | None]:
    time = resolved(job.mission_time) or 0.0
    return [event_probability(event, time) for event in job.events]


def _solved(logic: Logic, progress: Progress) -> solver.Solution:
    solution = _last_solved.get(logic)
    if solution is None:
        _last_solved.clear()
        try:
            solution = solver.solve(logic, logic.event_count + len(logic.gates) - 1, progress)
        except TooLarge:
            raise Refusal(
                "This tree is too large to solve exactly: its decision diagram does not fit in the memory allowed. "
                "Analyse its main branches as trees of their own, or simplify it."
            ) from None
        _last_solved[logic] = solution
    return solution


def _cut_sets(job: FaultTreeJob, sets: solver.CutSets, q: Sequence[float] | None) -> CutSetSummary:
    listed = tuple(
        ListedCutSet(tuple(job.events[index].id for index in found.events), None if q is None else found.probability)
        for found in sets.most_probable(q, LISTED_CUT_SETS)
    )
    return CutSetSummary(sets.count, dict(sets.count_by_order), None if q is None else sets.rare_event_sum(q), listed)


def _importance(job: FaultTreeJob, solution: solver.Solution, q: Sequence[float]) -> dict[Id, Importance]:
    given = solution.conditional(q)
    measures = {
        event.id: Importance.of(q[i], given.probability, given.birnbaum[i], given.failed[i], given.working[i])
        for i, event in enumerate(job.events)
    }
    # Rounded, so that events that are alike stay in the order of their tags.
    return dict(sorted(measures.items(), key=lambda item: -float(f"{item[1].criticality or 0:.9e}")))
