"""Whether two texts say the same, after a spreadsheet program has had them."""

import contextlib
import math

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import parse_number
from offshore_risk_gui.report.wording import printable
from offshore_risk_gui.report.workbook.baseline import CONTINUED

_LINK = "← "


def plain(text: str) -> str:
    return "\n".join(line.rstrip() for line in printable(text).replace("\ufffd", "").strip().split("\n"))


def same(one: str, other: str, numeric: bool = False) -> bool:
    """Numbers are compared to Excel's 15 digits, and links by their source."""
    if one == other or plain(one) == plain(other):
        return True
    if numeric and _LINK in one and _LINK in other:
        return one.partition(_LINK)[2] == other.partition(_LINK)[2]
    if numeric:
        with contextlib.suppress(Refusal):
            return math.isclose(parse_number(one), parse_number(other), rel_tol=2e-14)
    return False


def untouched(text: str, shown: str, numeric: bool) -> bool:
    """Whether a cell is as it was written, which for a very long text is only its beginning."""
    if text.endswith(CONTINUED) and plain(shown).startswith(plain(text.removesuffix(CONTINUED))):
        return True
    return plain(text) == plain(shown) if _LINK in shown else same(text, shown, numeric)


def without_trimmings(text: str, shown: str, typed: str) -> str:
    """An edited cell without what the grid shows round the value, such as a row's number."""
    before, found, after = shown.partition(typed) if typed else ("", "", "")
    return text.removeprefix(before).removesuffix(after) if found else text
