"""A fault tree reduced to what its figures depend on."""

import re
from typing import Annotated

from pydantic import SkipValidation

from offshore_risk_gui.analyses.fault_tree.network import network_of
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, GateLogic
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id, Number, Quantity, Spec
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.methods.logic.structure import FALSE, TRUE, Logic, Node, Operator
from offshore_risk_gui.model.events import Event, EventType
from offshore_risk_gui.model.study import Study

_OPERATORS = {logic: Operator.AND if logic is GateLogic.INHIBIT else Operator(logic.value) for logic in GateLogic}


class FaultTreeJob(Spec):
    """The gates of the logic come after their inputs, so the last is the top."""

    gate_ids: tuple[Id, ...]
    """The record behind each gate of the logic."""
    logic: SkipValidation[Logic]
    events: tuple[Event, ...]
    """The independent events, by index in the logic."""
    derived_events: tuple[Id, ...]
    """Those of `gate_ids` that are events: house events, and events that stand for another tree."""
    mission_time: Annotated[Number, Quantity("Mission time", Unit.HOUR, minimum=0)]
    cut_sets: bool
    importance: bool


def job_of(tree: FaultTree, study: Study) -> FaultTreeJob:
    """For a tree without errors. Transfers and links to other trees are replaced by their logic."""
    network = network_of(study)
    derived: list[Id] = []
    events: list[Event] = []
    for event in network.events_below(tree.top):
        if event.type is EventType.HOUSE or event.id in network.linked_trees:
            derived.append(event.id)
        else:
            events.append(_bare(event))
    # The solver breaks ties between cut sets by index.
    events.sort(key=_tag_order)
    index = {event.id: position for position, event in enumerate(events)}
    gate_ids = [node for node in network.below(tree.top) if node not in index]
    index.update((node, position) for position, node in enumerate(gate_ids, len(events)))

    def logic_of(node: Id) -> Node:
        if gate := network.gates.get(node):
            k = gate.k if gate.applies("k") else None
            return Node(_OPERATORS[gate.logic], tuple(index[child] for child in gate.inputs), k or 0)
        if (source := network.linked_trees.get(node)) and source.top:
            return Node(Operator.OR, (index[source.top],))
        return TRUE if network.events[node].state else FALSE

    return FaultTreeJob(
        logic=Logic(len(events), tuple(map(logic_of, gate_ids))),
        events=tuple(events),
        gate_ids=tuple(gate_ids),
        derived_events=tuple(derived),
        mission_time=tree.mission_time,
        cut_sets=tree.cut_sets,
        importance=tree.importance,
    )


@by_identity(size=20_000)
def _bare(event: Event) -> Event:
    """Without its texts, and without the numbers and links that its model does not use."""
    return Event(id=event.id, name=event.name, **{field: getattr(event, field) for field in event.data_fields})


def _tag_order(event: Event) -> str:
    """E2 before E10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), event.name)
