"""A diagram's text, measured and wrapped in the drawing's units. Tags may break after a hyphen."""

import re
from functools import lru_cache

from offshore_risk_gui.report.typeface import ems

_BREAKS = re.compile(r"[^ \-_/]*[\-_/]* *")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def text_width(text: str, size: float, bold: bool = False) -> float:
    return size * ems(text, bold)


def size_to_fit(text: str, width: float, size: float, bold: bool = False) -> float:
    """A figure is set smaller, since cutting it short would change it."""
    return min(size, width / (ems(text, bold) or 1))


@lru_cache(maxsize=32_768)
def wrap(text: str, width: float, size: float, bold: bool = False, most: int = 99) -> tuple[str, ...]:
    """At most `most` lines, none wider than `width`; the last ends in an ellipsis if there was more."""
    lines: list[str] = []
    for paragraph in text.strip()[: 200 * most].splitlines():
        line = ""
        for word in _BREAKS.findall(_UNPRINTABLE.sub(" ", paragraph)):
            too_long = text_width(word.rstrip(), size, bold) > width
            for piece in word if too_long else (word,):
                if line and text_width((line + piece).rstrip(), size, bold) > width:
                    lines.append(line.rstrip())
                    line = ""
                line += piece
        lines.append(line.rstrip())
    if len(lines) <= most:
        return tuple(lines)
    last = lines[most - 1]
    while last and text_width(last + "…", size, bold) > width:
        last = last[:-1]
    return (*lines[: most - 1], last + "…")
