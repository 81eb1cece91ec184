"""Turning any gates of the study into one `Logic`, so that the events that they share count once."""

import math
import re
from collections.abc import Iterable

from pydantic import SkipValidation

from offshore_risk_gui.analyses.fault_tree.network import network_of
from offshore_risk_gui.analyses.fault_tree.spec import GateLogic
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Spec, resolved
from offshore_risk_gui.core.text import format_input
from offshore_risk_gui.methods.logic.structure import FALSE, TRUE, Logic, Node, Operator
from offshore_risk_gui.model.common_cause_groups import groups_of
from offshore_risk_gui.model.events import Event, EventType
from offshore_risk_gui.model.study import Study

_OPERATORS = {logic: Operator.AND if logic is GateLogic.INHIBIT else Operator(logic.value) for logic in GateLogic}


class GatheredLogic(Spec):
    """Part of a job. The gates of the logic come after their inputs."""

    gate_ids: tuple[Id, ...]
    """The record behind each gate of the logic."""
    logic: SkipValidation[Logic]
    events: tuple[Event, ...]
    """The independent events, by index in the logic."""
    derived_events: tuple[Id, ...]
    """Those of `gate_ids` that are events: house events, members of common-cause groups, links to other trees."""

    @property
    def initiators(self) -> list[Event]:
        """Events with a frequency and q = 0. Give a frequency for them, or say that they are left out."""
        return [event for event in self.events if event.is_initiator]

    def indices(self) -> dict[Id, int]:
        """Where each gate and event stands in the logic."""
        return {node: index for index, node in enumerate((*(event.id for event in self.events), *self.gate_ids))}


def gather(study: Study, tops: Iterable[Id | None]) -> GatheredLogic:
    """For gates or events with no errors below them. Transfers and links to other trees are replaced by their logic.

    A member of a common-cause group becomes the OR of new events. Raises Refusal if its group has an error.
    """
    network = network_of(study)
    nodes = dict.fromkeys(node for top in tops for node in network.below(top))
    derived: list[Id] = []
    events: list[Event] = []
    causes = groups_of(study).expanded(nodes)
    for event in (network.events[node] for node in nodes if node in network.events):
        if event.type is EventType.HOUSE or event.id in network.linked_trees or event.id in causes:
            derived.append(event.id)
        else:
            events.append(_bare(event))
    events += {cause.id: cause for of_member in causes.values() for cause in of_member}.values()
    # The solver breaks ties between cut sets by index.
    events.sort(key=_tag_order)
    index = {event.id: position for position, event in enumerate(events)}
    gate_ids = [node for node in nodes if node not in index]
    index.update((node, position) for position, node in enumerate(gate_ids, len(events)))

    def logic_of(node: Id) -> Node:
        if gate := network.gates.get(node):
            k = gate.k if gate.applies("k") else None
            return Node(_OPERATORS[gate.logic], tuple(index[child] for child in gate.inputs), k or 0)
        if node in causes:
            return Node(Operator.OR, tuple(index[cause.id] for cause in causes[node]))
        if (source := network.linked_trees.get(node)) and source.top:
            return Node(Operator.OR, (index[source.top],))
        return TRUE if network.events[node].state else FALSE

    return GatheredLogic(
        logic=Logic(len(events), tuple(map(logic_of, gate_ids))),
        events=tuple(events),
        gate_ids=tuple(gate_ids),
        derived_events=tuple(derived),
    )


def event_probability(event: Event, time: float) -> float | None:
    """Of an event whose links are resolved, at a mission time in hours; None if data is missing. Raises Refusal."""
    if event.valid_for is not None and not math.isclose(event.valid_for, time):
        raise Refusal(
            f"The probability of {event.caption} holds only for a mission time of {format_input(event.valid_for)} "
            f"h, not {format_input(time)} h. Enter it for this mission time, or choose another model.",
            event.study_events[0],
            "valid_for",
        )
    try:
        value = event.probability_at(time)
    except Refusal:
        raise
    except (ArithmeticError, ValueError):
        value = math.nan
    if value is not None and not 0 <= value <= 1:
        raise Refusal(f"The data of {event.caption} is too extreme to give a probability.", event.study_events[0])
    return value


def is_due_for_test(event: Event, mission_time: float) -> bool:
    """Whether a tested event is taken at the end of a whole interval, and so at the top of its sawtooth."""
    time = resolved(event.exposure_time)
    if time is None:
        time = mission_time * (resolved(event.time_factor) or 0.0)
    intervals = (time - (resolved(event.first_test) or 0.0)) / (resolved(event.test_interval) or math.inf)
    return math.isfinite(intervals) and round(intervals) >= 1 and math.isclose(intervals, round(intervals))


@by_identity(size=20_000)
def _bare(event: Event) -> Event:
    """Without its texts, and without the numbers and links that its model does not use."""
    return Event(id=event.id, name=event.name, **{field: getattr(event, field) for field in event.data_fields})


def _tag_order(event: Event) -> str:
    """E2 before E10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), event.name)
