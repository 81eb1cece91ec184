"""The labels of a scatter diagram's rows and columns: a midpoint, a pair of edges, or an open class."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from offshore_risk_gui.exchange.data.numbers import tidied

_NUMBER = r"(\d{1,3}(?:[.,]\d+)?(?:[eE][+-]?0?\d)?|[.,]\d+|\d[.,]\d+[eE][+-]\d\d)\.?\s*(?:m|s|sec)?"
_SINGLE = re.compile(rf"\+?{_NUMBER}")
_EDGES = re.compile(rf"[\[(]?{_NUMBER}\s*(?:[-–—‑]|to|\.\.+|…|[<≤]=?\s*[A-Za-z]\w*\s*[<≤]=?)\s*<?{_NUMBER}[\])]?")
_INTERVAL = re.compile(rf"[\[(\]]{_NUMBER}\s*(?:;|, )\s*{_NUMBER}[\])\[]")
_BELOW = re.compile(rf"(?:<=?|≤)\s*{_NUMBER}")
_ABOVE = re.compile(rf"(?:>=?|≥)\s*{_NUMBER}|{_NUMBER}\s*(?:\+|[-–]|<)")


class Class(NamedTuple):
    """A midpoint has equal edges; an open class lacks one."""

    low: float | None
    high: float | None

    @property
    def is_open(self) -> bool:
        return self.low is None or self.high is None

    @property
    def order(self) -> float:
        if self.low is None or self.high is None:
            return (self.high or 0) - 1e-6 if self.low is None else self.low + 1e-6
        return (self.low + self.high) / 2


def class_of(text: str) -> Class | None:
    plain = text.strip() if text.strip().endswith("-") else tidied(text)
    for pattern in (_SINGLE, _EDGES, _INTERVAL, _BELOW, _ABOVE):
        if match := pattern.fullmatch(plain):
            edges = [float(edge.replace(",", ".")) for edge in match.groups() if edge]
            if edges[0] > edges[-1]:
                return None
            return Class(None if pattern is _BELOW else edges[0], None if pattern is _ABOVE else edges[-1])
    return None


def in_order(classes: Sequence[Class]) -> bool:
    steps = [after.order - before.order for before, after in pairwise(classes)]
    return all(step > 0 for step in steps) or all(step < 0 for step in steps)


def paired(first: Sequence[Class | None], second: Sequence[Class | None]) -> list[Class] | None:
    """The classes whose lower and upper edges stand in two rows or columns, if that is what they hold."""
    edges = [sorted((one.order, other.order)) for one, other in zip(first, second, strict=True) if one and other]
    if len(edges) < max(len(first), 2) or any(low == high for low, high in edges):
        return None
    meet = all(0 <= after[0] - before[1] <= 0.11 for before, after in pairwise(sorted(edges)))
    return [Class(*pair) for pair in edges] if meet else None


def midpoints(classes: Sequence[Class]) -> list[float]:
    """An open class is taken to be as wide as the nearest closed one, and not to go below zero."""
    closed = sorted((each for each in classes if not each.is_open), key=lambda each: each.order)

    def midpoint(each: Class) -> float:
        if not each.is_open:
            return each.order
        near = closed[:2] if each.low is None else closed[:-3:-1]
        width = ((near[0].high or 0) - (near[0].low or 0) or abs(near[0].order - near[-1].order)) if near else 0
        return each.low + width / 2 if each.low is not None else (each.high or 0) - min(width, each.high or 0) / 2

    return [round(midpoint(each), 9) for each in classes]
