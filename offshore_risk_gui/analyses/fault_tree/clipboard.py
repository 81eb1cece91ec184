"""Branches on the clipboard, complete enough to be pasted into another study."""

from collections.abc import Sequence
from typing import NamedTuple

from pydantic import ValidationError

from offshore_risk_gui.analyses.fault_tree.edits import connect, with_records
from offshore_risk_gui.analyses.fault_tree.edits_index import LogicIndex, logic_index
from offshore_risk_gui.analyses.fault_tree.spec import Gate
from offshore_risk_gui.core.files import MEGABYTE
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Spec, new_id
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.records import records_in
from offshore_risk_gui.model.study import Study

MEDIA_TYPE = "application/x-offshore-risk-fault-tree+json"
_LIMIT = 50 * MEGABYTE


class Clip(Spec):
    study: Id
    heads: tuple[Id, ...]
    gates: tuple[Gate, ...]
    """Inputs before their gate."""
    events: tuple[Event, ...]


class Pasted(NamedTuple):
    study: Study
    heads: Sequence[Id]
    matched: Sequence[str]
    """The tags of events that were taken to be ones that the study already had."""
    renamed: Sequence[tuple[str, str]]
    """The old and new tag of each event that met a different event of the same tag."""


def copy_branches(study: Study, heads: Sequence[Id]) -> bytes:
    index = logic_index(study)
    records = index.below(heads)
    clip = Clip(
        study=study.id,
        heads=tuple(heads),
        gates=tuple(index.gates[record] for record in records if record in index.gates),
        events=tuple(index.events[record] for record in records if record in index.events),
    )
    return clip.model_dump_json().encode()


def _read(content: bytes) -> Clip:
    if len(content) > _LIMIT:
        raise Refusal(f"The clipboard holds more than the limit of {_LIMIT // MEGABYTE} MB.")
    try:
        return Clip.model_validate_json(content)
    except ValidationError:
        raise Refusal("The clipboard holds no gates or events that this version can read.") from None


def _free_tag(wanted: str, taken: set[str]) -> str:
    """Takes `wanted`, or `wanted-2` and so on: a tag has no spaces, so that it can be exported."""
    number, tag = 1, wanted
    while tag and tag in taken:
        number += 1
        tag = f"{wanted}-{number}"
    taken.add(tag)
    return tag


def _same_event(event: Event, index: LogicIndex, by_tag: dict[str, Event], *, at_home: bool) -> Event | None:
    """The study's event that is the same failure: the very one that was copied, or one with its tag and data."""
    known, namesake = index.events.get(event.id), by_tag.get(event.name)
    if at_home and known and (known.name == event.name or not namesake):
        return known
    return namesake if namesake and namesake == event.replace(id=namesake.id) else None


def paste_branches(study: Study, content: bytes, gate_id: Id, *, independent: bool = False) -> Pasted:
    """Add the clipboard's branches to a gate.

    Events and gates that the study has, as they were copied, are used again, so that logic stays shared; the rest are
    made. With `independent`, everything is made anew under new tags.
    """
    clip, index = _read(content), logic_index(study)
    by_tag = {event.name: event for event in study.events if event.name}
    taken = index.tags()
    made: list[Gate | Event] = []
    matched, renamed = [], []
    in_use = {record.id for record in records_in(study)}

    def id_for(old: Id) -> Id:
        # What was cut keeps its id when it is pasted.
        return old if not independent and clip.study == study.id and old not in in_use else new_id()

    ids: dict[Id, Id] = {}
    for event in clip.events:
        same = None if independent else _same_event(event, index, by_tag, at_home=clip.study == study.id)
        if same is None:
            made.append(same := event.replace(id=id_for(event.id), name=_free_tag(event.name, taken)))
            if same.name != event.name and not independent:
                renamed.append((event.name, same.name))
        elif same.id != event.id:
            matched.append(same.name)
        ids[event.id] = same.id
    for gate in clip.gates:
        inputs = tuple(ids.get(entry, entry) for entry in gate.inputs)
        known = None if independent else index.gates.get(gate.id)
        if known is None or (known.logic, known.k, known.inputs) != (gate.logic, gate.k, inputs):
            made.append(known := gate.replace(id=id_for(gate.id), name=_free_tag(gate.name, taken), inputs=inputs))
        ids[gate.id] = known.id
    heads = [ids.get(head, head) for head in clip.heads]
    study = connect(with_records(study, index.trees[gate_id].id, made), gate_id, heads)
    return Pasted(study, heads, matched, renamed)
