"""pydantic's errors in the user's words: names, labels and rows counted from 1."""

import difflib
import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from offshore_risk_gui.core.fields import SpecField, ValueType, fields_of
from offshore_risk_gui.core.spec import Link, Spec
from offshore_risk_gui.core.text import shorten

_EXPECTED = {
    ValueType.TEXT: "text",
    ValueType.WHOLE: "a whole number",
    ValueType.REAL: "a finite number",
    ValueType.FLAG: "true or false",
    ValueType.DATE: "a date written as year-month-day",
}


class Fault(NamedTuple):
    place: str
    field: str | None
    cause: str


def explain(spec: type[Spec], given: Any, error: ValidationError) -> list[Fault]:
    """One fault for each bad field; a union reports once for each of its members, and the first will do."""
    faults: dict[tuple[str, str | None], Fault] = {}
    for detail in error.errors(include_url=False):
        fault = _explain_one(spec, given, detail)
        faults.setdefault((fault.place, fault.field), fault)
    return list(faults.values())


def _explain_one(spec: type[Spec], given: Any, detail: ErrorDetails) -> Fault:
    place: list[str] = []
    field: SpecField | None = None
    name = None
    for step in detail["loc"]:
        if isinstance(step, int) and field and isinstance(given, list | tuple) and step < len(given):
            given = given[step]
            called = given.get("name") if isinstance(given, Mapping) else None
            noun = getattr(field.child, "noun", f"{field.title} entry")
            place.append(f"{noun} “{shorten(called)}”" if called and isinstance(called, str) else f"{noun} {step + 1}")
        elif isinstance(given, Mapping) and (field is None or field.child):
            spec = field.child if field and field.child else spec
            name, field, given = str(step), fields_of(spec).get(str(step)), given.get(step)
            if field is None:
                break
    return Fault(", ".join(place), name, _cause(spec, name, field, given, detail))


def _cause(spec: type[Spec], name: str | None, field: SpecField | None, given: Any, detail: ErrorDetails) -> str:
    if detail["type"] == "value_error":
        return str(detail["ctx"]["error"])
    if field is None:
        if name is None:
            return "A set of named fields is expected here."
        near = difflib.get_close_matches(name, fields_of(spec), n=1)
        return f"There is no field “{shorten(name)}”." + (f" Did you mean “{near[0]}”?" if near else "")
    if field.linkable and isinstance(given, Mapping):
        return f"{field.title} is not a valid link: it takes {' and '.join(Link.model_fields)}, both as text."
    if detail["type"] == "missing":
        return f"The field “{name}” is missing or incomplete."
    shown = shorten(json.dumps(given, default=str, ensure_ascii=False))
    if field.choices:
        return f"{field.title} must be one of {', '.join(field.choices)}; not {shown}."
    if field.type in _EXPECTED:
        return f"{field.title} must be {_EXPECTED[field.type]}, not {shown}."
    return f"“{name}” cannot hold {shown}."
