"""The fields of a bow-tie's parts as typed text, for the diagram and the barrier register alike."""

import re
from collections import Counter
from typing import Any

from offshore_risk_gui.analyses.bow_tie.places import Places, own_source
from offshore_risk_gui.analyses.bow_tie.spec import Chance, Consequence, Control, Part, Threat
from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.text import format_input, shorten
from offshore_risk_gui.core.units import Unit, convertible
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.matrix_uses import LISTS, scale_of
from offshore_risk_gui.model.ranking import ranker
from offshore_risk_gui.model.register_lines import RegisterEdit
from offshore_risk_gui.model.registers import Safeguard
from offshore_risk_gui.model.study import Study

NUMBERS = ("probability", "frequency")
_SAME_IN_EVERY_PLACE = ("probability", "type", "owner")
_SAFEGUARD = re.compile(r"(SG\d{1,9})\s*(?::.*)?", re.IGNORECASE | re.DOTALL)


def number_field(part: Part) -> str:
    return "frequency" if isinstance(part, Threat) else "probability"


def named_sources(places: Places, unit: Unit) -> dict[str, tuple[Link | Id, str]]:
    """What can give a number, by a name that is its alone, each with words that say what it is."""
    study = places.study
    found: list[tuple[str, Link | Id, str]] = []
    for link, output in study.link_sources():
        source = study.link_source(link)
        if source is not None and link.source != places.bow_tie.id and convertible(output.unit, unit):
            if isinstance(source, FaultTree) and link.output == "probability":
                found.append((source.caption, link, "fault tree"))
            else:
                found.append((study.link_text(link), link, source.noun))
    if unit is Unit.PROBABILITY:
        index = logic_index(study)
        records: list[Event | Gate] = [*index.events.values(), *index.gates.values()]
        for record in records:
            found.append((record.caption, record.id, f"{shorten(record.description)} ({record.noun})".strip()))
    counts = Counter(name for name, _, _ in found)
    return {
        name if counts[name] == 1 else f"{name} ({number})": (source, words)
        for number, (name, source, words) in enumerate(found, 1)
    }


def text_of(places: Places, part: Part, field: str) -> str:
    if field == "text":
        return places.words(part)
    if field == "safeguard":
        return safeguard.caption if (safeguard := places.safeguard(part)) else ""
    if field in NUMBERS:
        source = places.source(part)
        return (
            format_input(source) if isinstance(source, float) else "" if source is None else f"← {places.origin(part)}"
        )
    if isinstance(part, Consequence) and field in LISTS:
        value = getattr(part if field == "category" else part.rating, field)
        return scale_of(ranker(places.study.risk_matrix), field).text(value)
    return fields_of(type(part))[field].format(getattr(part, field))


def with_entry(places: Places, part: Part, field: str, entry: str | Link) -> Study:
    study = places.study
    if isinstance(entry, Link):
        return _changed(places, part, field, _number(part, entry))
    if entry == text_of(places, part, field):
        return study
    text = entry.strip()
    if field in NUMBERS:
        return _changed(places, part, field, _number(part, _parse_source(places, part, text)))
    if isinstance(part, Control) and (field == "safeguard" or (field == "text" and _SAFEGUARD.fullmatch(text))):
        return as_safeguard(places, part, text) if text else study.with_record(detached(places, part))
    if field == "text" and (safeguard := places.safeguard(part)):
        return study.with_record(safeguard.replace(text=text))
    if isinstance(part, Consequence) and field in LISTS:
        level = {field: scale_of(ranker(study.risk_matrix), field).parse(text)}
        return study.with_record(
            part.replace(**level if field == "category" else {"rating": part.rating.replace(**level)})
        )
    return _changed(places, part, field, {field: fields_of(type(part))[field].parse(text)})


def _changed(places: Places, part: Part, field: str, changes: dict[str, Any]) -> Study:
    study = places.study
    for each in places.twins(part) if isinstance(part, Chance) and field in _SAME_IN_EVERY_PLACE else (part,):
        study = study.with_record(each.replace(**changes))
    return study


def _number(part: Part, source: float | Link | Id | None) -> dict[str, Any]:
    if isinstance(part, Threat):
        return {"frequency": source}
    return {"event": source, "probability": None} if isinstance(source, str) else {"event": None, "probability": source}


def _parse_source(places: Places, part: Part, text: str) -> float | Link | Id | None:
    """A number, or the name of an event, a gate, a fault tree, a parameter or a result."""
    field = fields_of(type(part))[number_field(part)]
    try:
        return field.parse(text)
    except Refusal:
        name, sources = text.removeprefix("←").strip(), named_sources(places, field.unit or Unit.NUMBER)
        near = [name] if name in sources else [each for each in sources if each.casefold() == name.casefold()]
        if len(near) == 1:
            return sources[near[0]][0]
        if not re.search(r"[^\W\deE]", name):
            raise
        raise Refusal(f"“{shorten(name)}” is neither a number nor the name of one thing that gives it.") from None


def as_safeguard(places: Places, part: Control, text: str) -> Study:
    """Make a barrier the safeguard with this number or these words, which is added if the study has none."""
    register = RegisterEdit(places.study, Safeguard)
    if numbered := _SAFEGUARD.fullmatch(text):
        safeguard = next((each for each in places.study.safeguards if each.caption == numbered[1].upper()), None)
        if safeguard is None:
            raise Refusal(f"The study has no safeguard {numbered[1].upper()}.")
    elif text:
        safeguard = register.with_text(text)
    else:
        raise Refusal("Describe the barrier first, or choose a safeguard from the list.")
    changes: dict[str, Any] = {"safeguard": safeguard.id, "text": ""}
    if twin := next((each for each in places.defences if each.safeguard == safeguard.id), None):
        changes |= _number(part, next(places.own_sources(twin), None)) | {"type": twin.type, "owner": twin.owner}
    elif safeguard.pfd is not None or part.safeguard:
        changes |= _number(part, None)
    return register.applied_to(places.study).with_record(part.replace(**changes))


def detached(places: Places, part: Control) -> Control:
    """With the safeguard's words and number as its own."""
    source = own_source(part) if part.safeguard is None else places.source(part)
    return part.replace(safeguard=None, text=places.words(part), **_number(part, source))
