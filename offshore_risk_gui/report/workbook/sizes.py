"""Row heights that fit their text. Excel does not fit merged cells, and other viewers fit none."""

from collections.abc import Iterable
from functools import lru_cache

from offshore_risk_gui.report.typeface import ems, wrap
from offshore_risk_gui.report.wording import printable

TALLEST_ROW = 409.0
"""Excel's limit, in points."""

_POINTS_PER_CHARACTER = 5.25
"""A unit of column width: one digit of the workbook's default font."""


def column_points(characters: float) -> float:
    return characters * _POINTS_PER_CHARACTER + 3.75


def characters_needed(text: str, bold: bool = False) -> float:
    """The column width that holds the text on one line."""
    return ems(text, bold) * _narrowing(text, bold) * 10 / _POINTS_PER_CHARACTER


def text_height(text: str, characters: float, size: float = 10, bold: bool = False) -> float:
    """In points."""
    width = characters * _POINTS_PER_CHARACTER / size / _narrowing(text, bold)
    return 1.3 * size * _line_count(text, width, bold) + 3


def row_height(heights: Iterable[float]) -> float:
    return min(max(heights, default=16), TALLEST_ROW)


def _narrowing(text: str, bold: bool) -> float:
    """Arial's width over that of DejaVu Sans, in which text is measured; rounded up, as viewers wrap differently."""
    return 1.0 if text.isupper() else 0.88 if bold else 0.95


@lru_cache(maxsize=4096)
def _line_count(text: str, width: float, bold: bool) -> int:
    if "\n" not in text and ems(text, bold) <= width:
        return 1
    return len(wrap(printable(text), width, bold))
