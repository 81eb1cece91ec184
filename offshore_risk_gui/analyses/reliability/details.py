"""All of a variable that has no column of its own, as one text that can be typed, copied and pasted."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

from offshore_risk_gui.analyses.reliability.shown import listed, short_title
from offshore_risk_gui.analyses.reliability.variables import MOMENTS, NUMERIC_FIELDS, Variable
from offshore_risk_gui.core.fields import SpecField, fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import shorten

NUMBER_COLUMNS = (*MOMENTS, "lower", "upper", "value")
DETAIL_FIELDS = tuple(field for field in NUMERIC_FIELDS if field not in NUMBER_COLUMNS)

_FIELDS_BY_WORD = {word: field for field in DETAIL_FIELDS for word in (field, short_title(field))}
_FORMULA = re.compile(r"(?:^|[;\n])\s*formula:", re.IGNORECASE)
# A semicolon may also stand in the name of a link's source.
_SEPARATOR = re.compile(r"[;\n](?=[^;=\n]*=)")


def details_text(numbers: Mapping[str, str], conditional: str) -> str:
    formula = conditional.strip() and f"formula: {conditional.strip()}"
    return "; ".join(filter(None, (listed(numbers), formula)))


def with_details(variable: Variable, text: str, read: Callable[[str, SpecField], Any]) -> Variable:
    """With these details in place of its own, and entered in the way that they imply. Raises Refusal."""
    head, *formula = _FORMULA.split(text, maxsplit=1)
    numbers = {}
    for part in filter(str.strip, _SEPARATOR.split(head.strip("; \n"))):
        word, _, entry = part.partition("=")
        field = _FIELDS_BY_WORD.get(word.strip().casefold())
        if field is None or not entry.strip() or field in numbers:
            example = "shape = 2; truncated below = 0; formula: scale = 0.5 * Hs"
            raise Refusal(f"“{shorten(part.strip())}” cannot be read. Name each parameter once, as in “{example}”.")
        numbers[field] = read(entry.strip(), fields_of(Variable)[field])
    given = {**dict.fromkeys(DETAIL_FIELDS), **numbers, "conditional": "".join(formula).strip()}
    changed = _entered_by(variable.replace(**given), numbers)
    for field, value in given.items():
        if value not in (None, "") and not changed.uses(field):
            raise Refusal(f"This variable does not use {fields_of(Variable)[field].title}.")
    return changed


def _entered_by(variable: Variable, numbers: Collection[str]) -> Variable:
    """Nothing is converted: the numbers of the old way of entry give way to the new ones."""
    law, formula = variable.distribution, variable.formula
    given = {*numbers, *(formula.definitions if formula else ())} - {"fractile"}
    entry = max((variable.entry, *law.entries), key=lambda each: len(given.intersection(law.fields(each))))
    if entry is variable.entry:
        return variable
    unused = [field for field in NUMBER_COLUMNS if field not in law.fields(entry)]
    return variable.model_copy(update={"entry": entry, **dict.fromkeys(unused)})
