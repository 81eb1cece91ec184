"""Changes to the structure of a fault tree, each a function from study to study. They raise Refusal."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Record
from offshore_risk_gui.model.diagrams import LoopRefusal
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.records import references_in
from offshore_risk_gui.model.study import Study


class Use(NamedTuple):
    """One input of one gate. With no gate, the record itself, standing at the head of a branch."""

    record: Id
    gate: Id | None = None
    position: int = 0


def tree_of(study: Study, tree_id: Id) -> FaultTree:
    return next(tree for tree in study.analyses_of(FaultTree) if tree.id == tree_id)


def with_records(study: Study, tree_id: Id, records: Sequence[Gate | Event]) -> Study:
    """With new gates in the tree and new events in the study, as yet the inputs of nothing."""
    if events := [record for record in records if isinstance(record, Event)]:
        study = study.replace(events=(*study.events, *events))
    if gates := [record for record in records if isinstance(record, Gate)]:
        tree = tree_of(study, tree_id)
        study = study.with_analysis(tree.replace(gates=(*tree.gates, *gates)))
    return study


def _with_inputs(study: Study, gate_id: Id, inputs: Iterable[Id]) -> Study:
    index = logic_index(study)
    tree, changed = index.trees[gate_id], index.gates[gate_id].replace(inputs=tuple(inputs))
    return study.with_analysis(tree.replace(gates=tuple(changed if g.id == gate_id else g for g in tree.gates)))


def connect(study: Study, gate_id: Id, records: Sequence[Id], position: int | None = None) -> Study:
    """Make records inputs of a gate, last or from `position` on."""
    index = logic_index(study)
    gate, records = index.gates[gate_id], list(dict.fromkeys(records))
    for record in records:
        if record in gate.inputs:
            raise Refusal(f"{index.caption(record)} is already an input of {gate.caption}.", gate_id)
        if path := index.path(record, gate_id):
            names = [index.caption(step) for step in (gate_id, *path)]
            route = " → ".join(names if len(names) <= 12 else [*names[:6], "…", *names[-5:]])
            raise LoopRefusal(f"{names[1]} cannot be an input of {names[0]}: that makes the cycle {route}.", path)
    at = len(gate.inputs) if position is None else position
    return _with_inputs(study, gate_id, (*gate.inputs[:at], *records, *gate.inputs[at:]))


def add(study: Study, gate_id: Id, new: Gate | Event, position: int | None = None) -> Study:
    tree = logic_index(study).trees[gate_id]
    return connect(with_records(study, tree.id, [new]), gate_id, [new.id], position)


def _disconnect(study: Study, uses: Sequence[Use]) -> Study:
    gates = logic_index(study).gates
    for gate_id in dict.fromkeys(use.gate for use in uses if use.gate is not None):
        gone = {use.position for use in uses if use.gate == gate_id}
        study = _with_inputs(study, gate_id, (ref for at, ref in enumerate(gates[gate_id].inputs) if at not in gone))
    return study


def move(study: Study, uses: Sequence[Use], gate_id: Id, position: int | None = None) -> Study:
    """`position` counts the gate's inputs as they are before the move."""
    if position is not None:
        position -= sum(use.gate == gate_id and use.position < position for use in uses)
    return connect(_disconnect(study, uses), gate_id, [use.record for use in uses], position)


def swap(study: Study, gate_id: Id, first: int, second: int) -> Study:
    inputs = list(logic_index(study).gates[gate_id].inputs)
    inputs[first], inputs[second] = inputs[second], inputs[first]
    return _with_inputs(study, gate_id, inputs)


def set_top(study: Study, tree_id: Id, gate_id: Id) -> Study:
    return study.with_analysis(tree_of(study, tree_id).replace(top=gate_id))


def insert_above(study: Study, tree_id: Id, use: Use, new: Gate) -> Study:
    """Put a gate in the place of a record, which becomes its only input."""
    study = with_records(study, tree_id, [new.replace(inputs=(use.record,))])
    if use.gate is not None:
        inputs = logic_index(study).gates[use.gate].inputs
        return _with_inputs(study, use.gate, (*inputs[: use.position], new.id, *inputs[use.position + 1 :]))
    return set_top(study, tree_id, new.id) if tree_of(study, tree_id).top == use.record else study


def has_data(event: Event) -> bool:
    """Whether more than its tag and type has been entered."""
    return event != Event(id=event.id, name=event.name, type=event.type)


def remove(study: Study, tree_id: Id, uses: Sequence[Use]) -> Study:
    """Take inputs off their gates.

    The tree's gates below them go too, unless something else uses them. An event that is left unused stays in the
    study if it has any data. Gates of other trees are never touched.
    """
    tree = tree_of(study, tree_id)
    own = {gate.id for gate in tree.gates}
    if any(use.gate is None and use.record == tree.top and use.record in own for use in uses):
        raise Refusal("The top gate cannot be removed. Make another gate the top first.", tree.top)
    study = _disconnect(study, uses)
    index, tree = logic_index(study), tree_of(study, tree_id)
    if any(use.gate is None and use.record == tree.top for use in uses):
        tree = tree.replace(top=None)

    cut_off = set(index.below(use.record for use in uses))
    others: list[Record] = [*(analysis for analysis in study.analyses if analysis.id != tree_id), *study.common_causes]
    held = [*(own - cut_off), *filter(None, [tree.top]), *(ref for other in others for ref in references_in(other))]
    gone = cut_off - set(index.below(held))
    for use in uses:
        if use.gate is None and use.record in own - gone:
            user = next((other.caption for other in others if use.record in references_in(other)), tree.caption)
            raise Refusal(f"{index.caption(use.record)} is used in “{user}”. Remove it there first.", use.record)
    events = tuple(event for event in study.events if event.id not in gone or has_data(event))
    if len(events) < len(study.events):
        study = study.replace(events=events)
    return study.with_analysis(tree.replace(gates=tuple(gate for gate in tree.gates if gate.id not in gone)))


def set_text(study: Study, record: Gate | Event, field: str, text: str) -> Study:
    """Set a field from typed text. A tag must be free among the events and among the gates of the same tree."""
    value = fields_of(type(record))[field].parse(text)
    if field == "name":
        if not value:
            raise Refusal(f"Give the {record.noun} a tag.", record.id, field)
        tree = logic_index(study).trees.get(record.id)
        rivals: tuple[Gate | Event, ...] = (*study.events, *(tree.gates if tree else logic_index(study).gates.values()))
        if rival := next((other for other in rivals if other.name == value and other.id != record.id), None):
            raise Refusal(
                f"Another {rival.noun} has the tag {value}. To use that one here, choose Add existing (R).",
                record.id,
                field,
            )
    return study.with_record(record.replace(**{field: value}))
