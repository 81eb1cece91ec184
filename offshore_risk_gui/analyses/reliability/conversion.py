"""The numbers that a variable keeps when its distribution or its way of entry changes."""

import math
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from offshore_risk_gui.analyses.reliability.variables import (
    DEFINING_FIELDS,
    NUMERIC_FIELDS,
    TRUNCATION,
    Distribution,
    Entry,
    Variable,
)
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link

_USUAL_FRACTILE = 0.95


def carried_over(old: Variable, new: Variable, changed: Collection[str]) -> dict[str, Any]:
    """The further changes that an edit brings. Raises Refusal if a finished variable cannot be entered that way."""
    law, entry = new.distribution, new.entry
    if "entry" in changed and entry not in law.entries:
        raise Refusal(f"The distribution “{law.label}” cannot be entered by {entry.label.lower()}.", new.id, "entry")
    if "entry" not in changed and (entry not in law.entries or entry is old.distribution.entries[0]):
        entry = law.entries[0]
    new = new.model_copy(update={"entry": entry})
    update: dict[str, Any] = {field: None for field in NUMERIC_FIELDS if not new.uses(field)}
    update["entry"] = entry
    if not new.uses("conditional"):
        update["conditional"] = ""
    if old.fit or new.fit or any(field in changed for field in DEFINING_FIELDS):
        return update
    if law is old.distribution:
        return update | _converted(old, new)
    if entry is old.entry and entry is not Entry.PARAMETERS:
        return update
    # One law's shape or scale means something else in another.
    update |= dict.fromkeys(field for field in DEFINING_FIELDS if field not in ("lower", "upper"))
    with suppress(Refusal):
        update |= _with_same_moments(old, new)
    return update


def _is_plain(variable: Variable) -> bool:
    return not variable.conditional and not any(isinstance(getattr(variable, f), Link) for f in variable.fields)


def _bare(variable: Variable) -> Variable:
    unlinked = {"fractile": None} if isinstance(variable.fractile, Link) else {}
    return variable.model_copy(update=dict.fromkeys(TRUNCATION) | unlinked)


def _converted(old: Variable, new: Variable) -> dict[str, Any]:
    if all(getattr(old, field) is None for field in DEFINING_FIELDS):
        return {}
    if not _is_plain(old) or isinstance(old.fractile, Link):
        raise Refusal("Linked and conditional parameters cannot be converted. Remove them first.", old.id, "entry")
    from offshore_risk_gui.analyses.reliability.laws import parent_of

    try:
        before = parent_of(_bare(old))
    except Refusal:
        return {}
    if isinstance(before, int | float):
        return {}
    numbers = _numbers(new, before)
    with suppress(Refusal):
        after: Any = parent_of(_bare(new).model_copy(update=numbers))
        fractiles = [0.001, 0.5, 0.999]
        wanted = before.ppf(fractiles)
        if not isinstance(after, float) and abs(after.ppf(fractiles) - wanted).max() <= 1e-6 * (wanted[2] - wanted[0]):
            return numbers
    cause = "It needs a finite deviation; a characteristic value also needs a start of 0 and the sign of the mean."
    raise Refusal(f"This variable cannot be entered by {new.entry.label.lower()}. {cause}", old.id, "entry")


def _with_same_moments(old: Variable, new: Variable) -> dict[str, Any]:
    if not _is_plain(old) or all(getattr(old, field) is None for field in DEFINING_FIELDS):
        return {}
    from offshore_risk_gui.analyses.reliability.laws import parent_of

    before = parent_of(_bare(old))
    mean, std = (before, None) if isinstance(before, int | float) else before.moments
    if new.distribution is Distribution.CONSTANT:
        return {"value": _rounded(mean)}
    if new.entry is Entry.MOMENTS:
        return {"mean": _rounded(mean), "std": _rounded(std)}
    if Entry.MOMENTS not in new.distribution.entries:
        return {}
    after = parent_of(Variable(distribution=new.distribution, mean=_rounded(mean), std=_rounded(std)))
    return {} if isinstance(after, int | float) else _numbers(new, after)


def _numbers(variable: Variable, law: Any) -> dict[str, Any]:
    """Every defining field, for this law entered in the variable's way."""
    from offshore_risk_gui.analyses.reliability.laws import native_parameters

    known = {"mean": law.mean, "std": law.std, **native_parameters(variable.distribution, law)}
    fields: tuple[str, ...] = DEFINING_FIELDS
    if variable.entry is Entry.CHARACTERISTIC:
        fractile = variable.fractile if isinstance(variable.fractile, float) else _USUAL_FRACTILE
        known |= {"characteristic": law.ppf(fractile), "fractile": fractile, "cov": law.cov if law.mean else None}
        fields = (*fields, "fractile")
    return {field: _rounded(known.get(field)) if field in variable.fields else None for field in fields}


def _rounded(number: float | None) -> float | None:
    """To 10 figures, which is far below any engineering difference."""
    return float(f"{number:.10g}") if number is not None and math.isfinite(number) else None
