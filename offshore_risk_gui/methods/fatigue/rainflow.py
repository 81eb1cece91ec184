"""Rainflow counting by the three-point rule of ASTM E1049, in linear time. Ranges are never binned or gated."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from offshore_risk_gui.methods.fatigue.sn_curve import SNCurve

Floats = NDArray[np.float64]

_BLOCK = 1 << 16
_COMPILED_FROM = 400_000
"""Fewer reversals than this are counted sooner than the compiler loads."""


class Batch(NamedTuple):
    ranges: Floats
    means: Floats
    weight: float
    """What each of them counts: 1 or 0.5."""


@dataclass(frozen=True)
class Cycles:
    full_ranges: Floats
    full_means: Floats
    residue: Floats
    """The reversals that close no cycle. Each step from one to the next is a half cycle."""

    @property
    def total(self) -> float:
        return len(self.full_ranges) + max(len(self.residue) - 1, 0) / 2

    def batches(self) -> Iterator[Batch]:
        """Every cycle, a few at a time, so that working on them needs little memory."""
        for start in range(0, len(self.full_ranges), _BLOCK):
            yield Batch(self.full_ranges[start : start + _BLOCK], self.full_means[start : start + _BLOCK], 1.0)
        for start in range(0, len(self.residue) - 1, _BLOCK):
            points = self.residue[start : start + _BLOCK + 1]
            yield Batch(np.abs(np.diff(points)), (points[1:] + points[:-1]) / 2, 0.5)

    def damage(self, curve: SNCurve, factor: float = 1.0) -> float:
        """Miner's sum, with every range multiplied by `factor`."""
        return sum((curve.damage(batch.ranges * factor, batch.weight) for batch in self.batches()), 0.0)


def listed(*counted: Cycles) -> tuple[Floats, Floats, Floats]:
    """The range, the mean and the count of every cycle and half cycle."""
    batches = [Batch(np.empty(0), np.empty(0), 0.0), *(batch for cycles in counted for batch in cycles.batches())]
    return (
        np.concatenate([batch.ranges for batch in batches]),
        np.concatenate([batch.means for batch in batches]),
        np.repeat([batch.weight for batch in batches], [len(batch.ranges) for batch in batches]),
    )


def reversals(series: Floats) -> Floats:
    """A new array of the first point, each change of direction, and the last point. A plateau is one point."""
    moves = series[1:] != series[:-1]
    if not moves.all():
        series = series[np.concatenate(([True], moves))]
    rising = series[1:] > series[:-1]
    turns = np.ones(len(series), dtype=bool)
    np.not_equal(rising[1:], rising[:-1], out=turns[1:-1])
    return series[turns]


def rainflow(series: ArrayLike, repeating: bool = False) -> Cycles:
    """Count a series of finite numbers.

    A history that is `repeating` is made to begin and end at its maximum, so that its half cycles come in pairs.
    """
    values = np.asarray(series, dtype=np.float64)
    if not np.isfinite(values).all():
        raise ValueError("a series with gaps must be split or joined before it is counted")
    points = reversals(values)
    if repeating and len(points):
        top = int(points.argmax())
        points = reversals(np.concatenate((points[top:], points[: top + 1])))
    ranges, means = np.empty(len(points) // 2), np.empty(len(points) // 2)
    if len(points) >= _COMPILED_FROM:
        closed, left = _compiled()(points, ranges, means)
    else:
        closed, left = _close_cycles(points.data, ranges.data, means.data)
    return Cycles(ranges[:closed], means[:closed], points[:left])


def _close_cycles(points: Any, ranges: Any, means: Any) -> tuple[int, int]:
    """The stack is the front of `points`, where the residue is left. Gives the numbers of cycles and of its points."""
    closed = start = top = 0
    for position in range(len(points)):
        point = points[position]
        while top - start >= 2:
            first, second = points[top - 2], points[top - 1]
            # Comparing values, not their differences, cannot be upset by rounding.
            if (point > first) if second > first else (point < first):
                break
            if top - start == 2:
                start += 1
            else:
                ranges[closed], means[closed] = abs(second - first), (first + second) / 2
                closed += 1
                top -= 2
        points[top] = point
        top += 1
    return closed, top


@cache
def _compiled() -> Callable[[Floats, Floats, Floats], tuple[int, int]]:
    from numba import njit

    signature = "UniTuple(int64, 2)(float64[::1], float64[::1], float64[::1])"
    try:
        return njit(signature, cache=True)(_close_cycles)
    except Exception:  # A cache that is damaged, or cannot be written, can raise anything.
        return njit(signature)(_close_cycles)
