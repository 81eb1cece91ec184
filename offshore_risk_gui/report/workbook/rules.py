"""What guides typing in a workbook: drop-down lists, input help, and colours that follow a cell's text."""

from collections.abc import Sequence
from typing import Any

from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.report.blocks import Cell, Column, Shade, value_text
from offshore_risk_gui.report.wording import one_line

Scale = Sequence[tuple[str, str]]

_LONGEST = 255
"""Excel's limit for a list of choices, for input help, and for a text in a formula."""
_MOST_SHADES = 20


def validation(column: Column, scale: Scale) -> dict[str, Any] | None:
    rule = _allowed(column, scale)
    if rule is None and not scale:
        return None
    rule = rule or {"validate": "any"}
    if text := _input_help(column, scale):
        rule.update(input_title=shorten(one_line(column.heading), 30), input_message=text)
    return rule


def _input_help(column: Column, scale: Scale) -> str:
    """The scale, a line for each meaning, shortened evenly until it fits."""
    steps: dict[str, list[str]] = {}
    for text, meaning in scale:
        steps.setdefault(one_line(meaning), []).append(one_line(text))
    lines = [f"{', '.join(texts)}: {meaning}" for meaning, texts in steps.items() if meaning]
    for length in range(_LONGEST, 7, -1) if lines else ():
        if len(text := "\n".join(shorten(line, length) for line in lines)) <= _LONGEST:
            return text
    return shorten(one_line(column.help), _LONGEST)


def _allowed(column: Column, scale: Scale) -> dict[str, Any] | None:
    choices = ("yes", "no") if column.type is ValueType.FLAG else column.choices
    if not choices and column.type is not ValueType.WHOLE:
        choices = tuple(text for text, _ in scale)
    # Excel holds such a list as one text, with commas between the entries.
    if choices and len(",".join(choices)) <= _LONGEST and not any(sign in text for text in choices for sign in ',"'):
        return {"validate": "list", "source": list(choices)}
    if column.type is not ValueType.WHOLE or (column.minimum is None and column.maximum is None):
        return None
    if column.minimum is None or column.maximum is None:
        bound, sign, words = (
            (column.maximum, "<=", "less") if column.minimum is None else (column.minimum, ">=", "more")
        )
        message = f"Type a whole number, {value_text(bound, None)} or {words}."
        return {"validate": "integer", "criteria": sign, "value": bound, "error_message": message}
    low, high = int(column.minimum), int(column.maximum)
    message = f"Type a whole number from {low} to {high}."
    if high - low <= 20:
        return {"validate": "list", "source": list(range(low, high + 1)), "error_message": message}
    return {"validate": "integer", "criteria": "between", "minimum": low, "maximum": high, "error_message": message}


def shades_by_text(column: Column, cells: Sequence[Cell]) -> tuple[Shade, ...]:
    """Rules for a column of texts that change in the workbook, if each text has one colour, as a rank has."""
    if not (column.formula or column.choices):
        return ()
    looks = dict.fromkeys((cell.value, cell.tone, cell.colour) for cell in cells if cell.value not in (None, ""))
    texts = {value for value, _, _ in looks if isinstance(value, str) and value.isprintable() and len(value) < 100}
    if len(texts) != len(looks) or len(looks) > _MOST_SHADES or any(sign in t for t in texts for sign in '{"'):
        return ()
    return tuple(
        Shade(f'EXACT({{{column.key}}},"{text}")', tone, colour) for text, tone, colour in looks if tone or colour
    )
