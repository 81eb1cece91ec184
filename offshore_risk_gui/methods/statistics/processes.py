"""Records at a uniform step, and what a stationary Gaussian process would do. `h` is (level − mean)/deviation."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import fft, special

from offshore_risk_gui.methods.statistics.solvers import Array

SEGMENTS = 10


def autocorrelation(x: Array, lags: int) -> Array:
    """C(k)/C(0) for k = 0 to `lags`, where C(k) = Σ (xᵢ − m)(xᵢ₊ₖ − m)/n."""
    size = fft.next_fast_len(len(x) + lags, real=True)
    covariance = fft.irfft(np.abs(fft.rfft(x - x.mean(), size)) ** 2, size)[: lags + 1]
    return covariance / covariance[0]


def upcrossings(x: Array, levels: Array) -> Array:
    """For each level r, how often xᵢ < r ≤ xᵢ₊₁."""
    rising = x[1:] > x[:-1]
    starts, ends = np.sort(x[:-1][rising]), np.sort(x[1:][rising])
    return (np.searchsorted(starts, levels) - np.searchsorted(ends, levels)).astype(float)


def cycle_peaks(x: Array, level: float) -> Array:
    """The largest value between each up-crossing of the level and the next."""
    starts = np.flatnonzero((x[:-1] < level) & (x[1:] >= level)) + 1
    return np.maximum.reduceat(x, starts)[:-1] if len(starts) else x[:0]


def local_maxima(x: Array) -> Array:
    """A flat top counts once."""
    x = x[np.r_[True, x[1:] != x[:-1]]]
    return x[1:-1][(x[1:-1] > x[:-2]) & (x[1:-1] > x[2:])]


def segment_moments(x: Array) -> tuple[Array, Array]:
    """The means and the deviations of ten consecutive parts of a record, of two values or more each."""
    parts = np.array_split(x, SEGMENTS)
    return np.array([part.mean() for part in parts]), np.array([part.std(ddof=1) for part in parts])


def trend_p_value(values: Array, size: float) -> float:
    """Student's two-sided test of the slope against position. Differences far below `size` are only rounding."""
    steps, deviations = np.arange(len(values)) - (len(values) - 1) / 2, values - values.mean()
    if np.ptp(values) <= 1e-9 * size:
        return 1.0
    explained = (steps @ deviations) ** 2 / (steps @ steps) / (deviations @ deviations)
    return float(special.betainc((len(values) - 2) / 2, 0.5, max(0.0, 1 - explained)))


def same_level_p_value(groups: Sequence[Array], size: float) -> float:
    """One-way analysis of variance, for groups of equal size."""
    table = np.array(groups)
    if np.ptp(table) <= 1e-9 * size:
        return 1.0
    within = table.var(axis=1).mean() / table.var()
    return float(special.betainc((table.size - len(table)) / 2, (len(table) - 1) / 2, min(1.0, within)))


def rayleigh_exceedance(h: Any) -> Array:
    """The share of narrow-band peaks above h."""
    return np.exp(-(np.maximum(h, 0) ** 2) / 2)


def rice_rate(h: Any, mean_rate: float) -> Array:
    """Up-crossings of h in unit time, given those of the mean."""
    return mean_rate * np.exp(-np.square(h) / 2)


def rice_exceedance(h: Any, bandwidth: float) -> Array:
    """The share of all local maxima above h: Φ(−h/ε) + c exp(−h²/2) Φ(hc/ε), where c = √(1 − ε²)."""
    if bandwidth == 0:
        return rayleigh_exceedance(h)
    c = math.sqrt(1 - bandwidth**2)
    return special.ndtr(-h / bandwidth) + rice_rate(h, c) * special.ndtr(h * c / bandwidth)


def largest_of_cycles(cycles: float) -> tuple[float, float, float]:
    """The h of the largest value in N > 3 cycles, from F = exp(−N exp(−h²/2)): its mode, its mean, its 90% fractile."""
    mode = math.sqrt(2 * math.log(cycles))
    return mode, mode + np.euler_gamma / mode, math.sqrt(2 * math.log(cycles / -math.log(0.9)))
