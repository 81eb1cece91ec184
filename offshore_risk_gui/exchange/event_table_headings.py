"""What the headings of an event table mean. A unit is read from the heading, and never guessed."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from offshore_risk_gui.core.fields import editable_fields, fields_of
from offshore_risk_gui.core.units import HOURS_PER_YEAR, Unit
from offshore_risk_gui.model.event_sheet import COMPUTED, USED_IN
from offshore_risk_gui.model.events import Event

IGNORED = "ignored"

_WORDINGS = {
    "name": ("event", "event tag", "event name", "event id", "basic event", "tag no", "tag number", "name", "id"),
    "description": ("label", "event description"),
    "model": ("failure model",),
    "probability": ("failure probability", "probability of failure", "prob", "p", "q", "pfd", "unavailability"),
    "failure_rate": ("rate", "lambda", "λ", "lambda du", "λdu", "λ du"),
    "repair_time": ("mean time to repair", "repair time"),
    "test_interval": ("proof test interval",),
    "exposure_time": ("exposure time", "mission time"),
    "distribution": ("distribution",),
    "error_factor": ("ef",),
    "source": ("source", "reference"),
    IGNORED: (COMPUTED.title, USED_IN.title),
}
_TIMES = {
    1.0: "h hr hrs hour hours",
    24.0: "d day days",
    168.0: "week weeks",
    HOURS_PER_YEAR / 12: "month months",
    HOURS_PER_YEAR: "y yr yrs year years annum",
}
_HOURS = {word: hours for hours, words in _TIMES.items() for word in words.split()}
_PER = re.compile(r"(?:failures )?(?:1 ?/|/|per) ?(?:(million)|(?:10 ?\^?|1e\+?0?)([69]))? ?([a-z]+)|([a-z]+) ?\^?-1")


def _plain(text: str) -> str:
    folded = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace("–", "-")
    return " ".join(re.sub(r"[()\[\]_,.:*]", " ", folded).split())


_FIELDS = {_plain(wording): field for field, wordings in _WORDINGS.items() for wording in wordings}
_FIELDS.update((_plain(field.title), field.name) for field in editable_fields(Event))
_LONGEST_FIRST = sorted(_FIELDS, key=len, reverse=True)


class Heading(NamedTuple):
    field: str
    scale: float | None = 1.0
    """To the field's own unit; None if the heading needs a unit and has none that is known."""


def read_heading(text: str) -> Heading | None:
    plain = _plain(text)
    for wording in _LONGEST_FIRST:
        if found := re.fullmatch(rf"{re.escape(wording)}(?!\w) ?(?:in )?(.*)", plain):
            field, rest = _FIELDS[wording], found[1]
            unit = None if field == IGNORED else fields_of(Event)[field].unit
            if unit in (Unit.PER_HOUR, Unit.PER_YEAR, Unit.HOUR):
                return Heading(field, _HOURS.get(rest) if unit is Unit.HOUR else _rate_scale(rest, unit))
            if unit is Unit.PROBABILITY and (rest in _PROBABILITIES or len(wording) > 1):
                return Heading(field, _PROBABILITIES.get(rest))
            if rest in ("", "-") or field == IGNORED:
                return Heading(field)
    return None


_PROBABILITIES: Mapping[str, float] = {"": 1.0, "-": 1.0, "0-1": 1.0, "per demand": 1.0, "on demand": 1.0, "%": 0.01}


def _rate_scale(text: str, unit: Unit | None) -> float | None:
    text = {"fit": "per 1e9 h", "fits": "per 1e9 h", "fpmh": "per 1e6 h"}.get(text, text)
    found = _PER.fullmatch(text)
    if not found or (hours := _HOURS.get(found[3] or found[4])) is None:
        return None
    many = 10.0 ** (6 if found[1] else int(found[2] or 0))
    return (HOURS_PER_YEAR if unit is Unit.PER_YEAR else 1.0) / (hours * many)


def unit_examples(field: str) -> str:
    unit = fields_of(Event)[field].unit
    if unit is Unit.PROBABILITY:
        return "(0–1) or (%)"
    return "(h), (days), (months) or (years)" if unit is Unit.HOUR else "(per hour), (per year) or (FIT)"
