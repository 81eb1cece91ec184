"""Probabilities of jointly normal events, to a relative accuracy however small they are."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import integrate, optimize, special

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability.law import Array

_REPLICATES = 8
_POWERS = (8, 11, 14)
_TOLERANCE = 1e-4
_POINT_BUDGET = 3e7
_DEPENDENT = 1e-6
"""A unit normal that is this near the span of others adds no dimension."""


class Integral(NamedTuple):
    value: float
    error: float
    """One standard error."""


class Region(NamedTuple):
    """All u with normals·u ≥ offsets, row by row. The normals have unit length and may be linearly dependent."""

    normals: Array
    offsets: Array


def bivariate(h: float, k: float, rho: float) -> float:
    """Φ₂(h, k; ρ), by Plackett's identity ∂Φ₂/∂ρ = φ₂ with ρ = sin θ.

    It is integrated from ρ = 0 if ρ is positive and from ρ = −1 if not, so that nothing is subtracted.
    """
    low, high = sorted((h, k))
    if rho >= 1:
        return float(special.ndtr(low))
    if rho >= 0:
        start, base = 0.0, special.ndtr(h) * special.ndtr(k)
    else:
        start, base = -math.pi / 2, max(special.ndtr(low) - special.ndtr(-high), 0)

    def density(angle: float) -> float:
        return math.exp(-(((h - k * math.sin(angle)) / math.cos(angle)) ** 2 + k * k) / 2) / (2 * math.pi)

    area = integrate.quad(density, start, math.asin(max(rho, -1)), epsabs=0, epsrel=1e-10, full_output=True)[0]
    return float(min(base + area, special.ndtr(low)))


def total_probability(regions: Sequence[Region], progress: Progress = no_progress) -> Integral:
    """The sum over disjoint regions of standard normal space. Those whose error matters get more points."""
    parts = [_Polyhedron(region) for region in regions]
    values, errors = np.zeros(len(parts)), np.full(len(parts), np.inf)
    spent = 0
    for power in _POWERS:
        allowed = _TOLERANCE * values.sum() / math.sqrt(max(len(parts), 1))
        for index in np.argsort(-errors):
            if errors[index] > allowed and (power == _POWERS[0] or spent < _POINT_BUDGET):
                progress(None, "Multinormal integral")
                values[index], errors[index] = parts[index].integral(power)
                spent += _REPLICATES * 2**power * len(regions[index].offsets)
    return Integral(min(float(values.sum()), 1.0), float(np.hypot.reduce(errors, initial=0)))


class _Polyhedron:
    """Genz's separation of variables on scrambled Sobol points, with each variable shifted towards the likeliest point.

    A plane that adds no dimension bounds the last variable that it involves, which handles a singular correlation.
    """

    def __init__(self, region: Region) -> None:
        self._region = region
        self._rows = _triangular(region)
        self._last = np.array([np.flatnonzero(np.abs(row) > _DEPENDENT / 100)[-1] for row in self._rows])

    def integral(self, power: int) -> Integral:
        normals, offsets = self._region
        if len(offsets) == 1:
            return Integral(float(special.ndtr(-offsets[0])), 0.0)
        if len(offsets) == 2:
            return Integral(bivariate(-offsets[0], -offsets[1], float(normals[0] @ normals[1])), 0.0)
        uniform = _sobol(self._rows.shape[1], power)
        y, logs = np.zeros_like(uniform), np.zeros(uniform.shape[1])
        for column, shift in enumerate(self._shifts()):
            own = self._last == column
            slopes = self._rows[own, column]
            limits = (offsets[own, None] - self._rows[own, :column] @ y[:column]) / slopes[:, None] - shift
            lower = limits[slopes > 0].max(axis=0, initial=-np.inf)
            upper = limits[slopes < 0].min(axis=0, initial=np.inf)
            mass, drawn = _truncated(lower, upper, uniform[column])
            y[column] = drawn + shift
            with np.errstate(divide="ignore"):
                logs += np.log(mass) + shift * (shift / 2 - y[column])
        means = np.exp(logs).reshape(_REPLICATES, -1).mean(axis=1)
        value = float(means.mean())
        return Integral(value, value * float(np.std(means / value, ddof=1)) / _REPLICATES**0.5 if value else 0.0)

    def _shifts(self) -> Array:
        """What later planes ask of each variable, from the multipliers of the least-distance problem."""
        size = self._rows.shape[1]
        matrix = np.vstack([self._rows.T, self._region.offsets])
        weights, residual = optimize.nnls(matrix, np.eye(size + 1)[-1], maxiter=100 * len(self._rows))
        if residual < 1e-3:
            return np.zeros(size)
        later = self._last[:, None] > np.arange(size)
        return np.asarray((weights / residual**2) @ (self._rows * later))


def _triangular(region: Region) -> Array:
    """The normals in a basis built from them, the plane that is least likely to hold first."""
    rest, needed = region.normals.astype(float), region.offsets.astype(float)
    columns = []
    while (free := (lengths := np.linalg.norm(rest, axis=1)) > _DEPENDENT).any():
        limits = np.where(free, needed / np.maximum(lengths, _DEPENDENT), -np.inf)
        pivot = int(np.argmax(limits))
        axis = rest[pivot] / lengths[pivot]
        column = np.where(free, rest @ axis, 0)
        rest = rest - np.outer(column, axis)
        needed = needed - column * math.sqrt(2 / math.pi) / special.erfcx(limits[pivot] / math.sqrt(2))
        columns.append(column)
    return np.column_stack(columns)


def _truncated(lower: Array, upper: Array, uniform: Array) -> tuple[Array, Array]:
    """The normal probability of each interval and a point in it, worked in the lower tail to keep the digits."""
    flipped = lower > -upper
    start, stop = special.ndtr(np.where(flipped, -upper, lower)), special.ndtr(np.where(flipped, -lower, upper))
    mass = np.maximum(stop - start, 0)
    drawn = np.clip(special.ndtri(start + mass * np.where(flipped, 1 - uniform, uniform)), -40, 40)
    return mass, np.where(flipped, -drawn, drawn)


@lru_cache(maxsize=6)
def _sobol(size: int, power: int) -> Array:
    """A row a dimension; the replicates follow one another."""
    from scipy.stats import qmc

    sets = [qmc.Sobol(size, seed=seed).random_base2(power) for seed in range(_REPLICATES)]
    return np.ascontiguousarray(np.vstack(sets).T) + 2.0**-31
