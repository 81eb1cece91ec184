"""The figures of a tree's inner gates, and the same tree with some events failed or secured."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from offshore_risk_gui.analyses.fault_tree.gathering import event_probability
from offshore_risk_gui.analyses.fault_tree.job import FaultTreeJob
from offshore_risk_gui.analyses.fault_tree.quantified import MOMENT, momentary
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.methods.logic import solver
from offshore_risk_gui.methods.logic.structure import FALSE, TRUE
from offshore_risk_gui.model.events import Event


def _at_or_above(job: FaultTreeJob, events: Iterable[bool]) -> list[bool]:
    """By index in the logic: whether it is, or depends on, one of some events."""
    found = list(events)
    if not any(found):
        return [False] * (job.top + 1)
    for node in job.logic.gates:
        found.append(any(found[child] for child in node.inputs))
    return found


def initiated(job: FaultTreeJob) -> frozenset[Id]:
    """The initiators, and the gates above them."""
    above = _at_or_above(job, (event.is_initiator for event in job.events))
    return frozenset(node for node, index in job.indices().items() if above[index]) if any(above) else frozenset()


def gate_figures(job: FaultTreeJob, gates: Iterable[Id], progress: Progress) -> dict[Id, float]:
    """Probabilities, and above an initiator frequencies per year.

    Leaves out the gates that the top does not depend on, those above an event with no data, and frequencies that
    change with time or do not come from initiators alone.
    """
    wanted = set(gates)
    if not wanted:
        return {}
    known = [event_probability(event, job.hours) for event in job.events]
    lacking = _at_or_above(job, (value is None for value in known))
    above = _at_or_above(job, (event.is_initiator for event in job.events))
    timed = _at_or_above(job, (event.follows_mission_time for event in job.events))
    ids = {
        index: gate
        for index, gate in enumerate(job.gate_ids, len(known))
        if gate in wanted and not lacking[index] and not (above[index] and timed[index])
    }
    # The zeros reach none of the gates asked for.
    q = [value or 0.0 for value in known]
    found = solver.gate_probabilities(job.logic, list(ids), q, progress) if ids else {}
    figures = {ids[index]: probability for index, probability in found.items() if not above[index]}
    if started := [index for index, probability in found.items() if above[index] and not probability]:
        found = solver.gate_probabilities(job.logic, started, momentary(job.events, q), progress)
        figures.update((ids[index], probability / MOMENT) for index, probability in found.items())
    return figures


def supposing(job: FaultTreeJob, states: Mapping[Id, bool]) -> FaultTreeJob:
    """With some events certain (True) or impossible. An initiator can only be made impossible.

    A member of a common-cause group is set alone: what the group does to its other members stays.
    """

    def event_of(event: Event) -> Event:
        if event.id not in states:
            return event
        if event.is_initiator:
            return event.replace(frequency=0.0)
        return Event(id=event.id, name=event.name, probability=float(states[event.id]))

    gates = zip(job.gate_ids, job.logic.gates, strict=True)
    nodes = tuple((TRUE if states[gate] else FALSE) if gate in states else node for gate, node in gates)
    return job.model_copy(update={"events": tuple(map(event_of, job.events)), "logic": replace(job.logic, gates=nodes)})
