"""Counted cycles as a histogram, a matrix and an exceedance curve. Bins are for display; damage never uses them."""

import math

import numpy as np
from numpy.typing import NDArray

from offshore_risk_gui.analyses.fatigue_history.result import Bin, CountedRange, Spectrum
from offshore_risk_gui.methods.fatigue.sn_curve import SNCurve

Floats = NDArray[np.float64]

_RANGE_BINS, _MEAN_BINS, _LISTED_RANGES, _PLOTTED = 20, 8, 30, 150


def spectrum_of(ranges: Floats, means: Floats, counts: Floats, curve: SNCurve, factor: float) -> Spectrum:
    range_edges, by_range = _binned(ranges, 0.0, _RANGE_BINS)
    mean_edges, by_mean = _binned(means, float(means.min()), _MEAN_BINS)
    rows, columns = len(range_edges) - 1, len(mean_edges) - 1
    matrix = np.bincount(by_range * columns + by_mean, counts, rows * columns).reshape(rows, columns)
    damage = np.bincount(by_range, counts * curve.damage_per_cycle(ranges * factor), rows)
    # Ranges that differ only by the rounding of a subtraction are listed as one.
    distinct, which = np.unique(np.round(ranges / range_edges[-1], 12) * range_edges[-1], return_inverse=True)
    distinct, totals = distinct[::-1], np.bincount(which, counts)[::-1]
    top, each = distinct[:_LISTED_RANGES], totals[:_LISTED_RANGES]
    working = (top, each, curve.cycles(top * factor), each * curve.damage_per_cycle(top * factor))
    reached = np.cumsum(totals)
    spread = np.r_[np.geomspace(1, len(distinct), _PLOTTED), np.linspace(1, len(distinct), _PLOTTED)]
    plotted = np.unique(spread.round().astype(int)) - 1
    return Spectrum(
        ranges=tuple(CountedRange(*row) for row in np.column_stack(working).tolist()),
        range_count=len(distinct),
        bins=tuple(map(Bin, range_edges, range_edges[1:], matrix.sum(axis=1).tolist(), damage.tolist())),
        mean_edges=mean_edges,
        matrix=tuple(map(tuple, matrix.tolist())),
        exceedance=tuple(zip(reached[plotted].tolist(), distinct[plotted].tolist(), strict=True)),
    )


def _binned(values: Floats, lowest: float, most: int) -> tuple[tuple[float, ...], NDArray[np.intp]]:
    """Round edges, and the bin of each value."""
    highest = float(values.max())
    rough = max((highest - lowest) / most, 1e-4 * max(abs(highest), abs(lowest)), 1e-12)
    decade = 10.0 ** math.floor(math.log10(rough))
    width = decade * next(step for step in (1, 2, 5, 10) if step * decade >= rough * (1 - 1e-9))
    first = math.floor(lowest / width)
    position = np.maximum(np.ceil(values / width - 1e-9).astype(np.intp) - first - 1, 0)
    return tuple(float(f"{(first + step) * width:.12g}") for step in range(int(position.max()) + 2)), position
