"""Packing subtrees side by side as closely as their contours allow, after Reingold and Tilford.

It knows only levels and positions across them, so it serves a tree that grows in any direction.
"""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(slots=True)
class Contour:
    """A subtree's two edges on each level, deepest first, each to be moved by `shift`.

    In that order a parent is an append, and joining costs only the lower of two heights: linear time in all.
    """

    low: list[float]
    high: list[float]
    shift: float = 0.0

    def crown(self, low: float, high: float) -> None:
        """Add a level on top."""
        self.low.append(low - self.shift)
        self.high.append(high - self.shift)


def pack(contours: Sequence[Contour], gap: float) -> tuple[Contour, list[float]]:
    """The contour of subtrees set in a row, and how far each was moved. Uses up the contours given."""
    whole, offsets = contours[0], [0.0]
    for added in contours[1:]:
        common = range(-min(len(whole.low), len(added.low)), 0)
        offset = max(whole.high[level] - added.low[level] for level in common) + whole.shift - added.shift + gap
        offsets.append(offset)
        added.shift += offset
        if len(added.low) > len(whole.low):
            for level in common:
                added.low[level] = whole.low[level] + whole.shift - added.shift
            whole = added
        else:
            for level in common:
                whole.high[level] = added.high[level] + added.shift - whole.shift
    return whole, offsets
