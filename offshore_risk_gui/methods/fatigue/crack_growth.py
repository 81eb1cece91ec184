"""Paris' law, da/dN = C ΔK^m with ΔK = Y(a) S sqrt(π a), in mm and MPa, with no threshold.

With G(a) = ∫ dx/(Y sqrt(π x))^m from a to the critical depth, a crack fails after N = G(a0)/(C E[S^m]) cycles.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri_exp

from offshore_risk_gui.methods.fatigue.life_reliability import Floats, log_sd

_SMALLEST_SHARE = 1e-9
"""Of the critical depth. Smaller cracks are taken as this deep."""
_NODES = 8000
_TINY = 1e-300


def metre_to_millimetre_factor(slope: float) -> float:
    """C(mm, MPa) = C(m, MPa) × 1000^(1 − m/2)."""
    return math.pow(1000, 1 - slope / 2)


def weibull_equivalent_range(scale: float, shape: float, slope: float) -> float:
    """E[S^m]^(1/m) = q Γ(1 + m/h)^(1/m)."""
    return scale * math.exp(math.lgamma(1 + slope / shape) / slope)


class Geometry(Protocol):
    def integral(self, depth: ArrayLike) -> Floats:
        """G(a); 0 for a crack that has failed."""

    def depth(self, integral: ArrayLike) -> Floats:
        """The inverse of G; the critical depth where nothing is left of the integral."""


class ConstantGeometry:
    """G(a) = (a_c^e − a^e)/(e (Y sqrt π)^m) with e = 1 − m/2, which for m = 2 is ln(a_c/a)/(π Y²)."""

    def __init__(self, factor: float, slope: float, critical: float) -> None:
        self._critical, self._e = critical, 1 - slope / 2
        self._unit = math.pow(critical, self._e) / math.pow(factor * math.sqrt(math.pi), slope)

    def integral(self, depth: ArrayLike) -> Floats:
        logs = np.log(np.clip(np.asarray(depth) / self._critical, _SMALLEST_SHARE, 1.0))
        return self._unit * np.abs(np.expm1(self._e * logs) / self._e if self._e else logs)

    def depth(self, integral: ArrayLike) -> Floats:
        left = np.clip(integral, 0.0, self.integral(0.0)) / self._unit
        return self._critical * np.exp(np.log1p(-self._e * left) / self._e if self._e else -left)


class TabulatedGeometry:
    """Y is linear between the depths, which rise, and constant beyond them. G is by Simpson's rule in ln a."""

    def __init__(self, depths: Sequence[float], factors: Sequence[float], slope: float, critical: float) -> None:
        def integrand(logs: Floats) -> Floats:
            depth = np.exp(logs)
            return depth / (np.interp(depth, depths, factors) * np.sqrt(np.pi * depth)) ** slope

        self._ends = critical * _SMALLEST_SHARE, critical
        knots = np.log([depth for depth in depths if self._ends[0] < depth < critical])
        logs = np.union1d(np.linspace(math.log(self._ends[0]), math.log(critical), _NODES), knots)
        ends, middles = integrand(logs), integrand((logs[1:] + logs[:-1]) / 2)
        parts = np.diff(logs) * (ends[1:] + 4 * middles + ends[:-1]) / 6
        self._logs, self._integrals = logs, np.append(np.cumsum(parts[::-1])[::-1], 0.0)

    def integral(self, depth: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.log(np.clip(depth, *self._ends)), self._logs, self._integrals))

    def depth(self, integral: ArrayLike) -> Floats:
        return np.asarray(np.exp(np.interp(np.asarray(integral, float), self._integrals[::-1], self._logs[::-1])))


class Variable(Protocol):
    """A positive random variable as a rising function of a standard normal one."""

    def value(self, u: ArrayLike) -> Floats: ...

    def standard(self, value: Floats) -> Floats: ...


@dataclass(frozen=True)
class Lognormal:
    log_median: float
    log_sd: float

    @classmethod
    def of(cls, mean: float, cov: float) -> "Lognormal":
        return cls(math.log(mean) - log_sd(cov) ** 2 / 2, log_sd(cov))

    def value(self, u: ArrayLike) -> Floats:
        return np.exp(np.clip(self.log_median + self.log_sd * np.asarray(u), -300, 300))

    def standard(self, value: Floats) -> Floats:
        return (np.log(np.maximum(value, _TINY)) - self.log_median) / self.log_sd


@dataclass(frozen=True)
class Normal:
    """Values below zero count as nearly zero."""

    mean: float
    sd: float

    def value(self, u: ArrayLike) -> Floats:
        return np.maximum(self.mean + self.sd * np.asarray(u), 1e-9 * self.mean)

    def standard(self, value: Floats) -> Floats:
        return (value - self.mean) / self.sd


@dataclass(frozen=True)
class Exponential:
    mean: float

    def value(self, u: ArrayLike) -> Floats:
        return -self.mean * log_ndtr(-np.asarray(u))

    def standard(self, value: Floats) -> Floats:
        return -ndtri_exp(-value / self.mean)


@dataclass(frozen=True)
class CrackModel:
    """Each variable is drawn once for a joint. `c` is in mm and MPa, and `stress` is the equivalent range."""

    geometry: Geometry
    slope: float
    cycles_per_year: float
    initial_depth: Variable
    c: Lognormal
    geometry_error: Lognormal
    stress: Lognormal | Normal

    @property
    def rate_factors(self) -> tuple[Lognormal, Variable]:
        """L and S such that G falls by L S^m a year. L gathers every lognormal factor."""
        m, error, stress = self.slope, self.geometry_error, self.stress
        log_median = self.c.log_median + m * error.log_median + math.log(self.cycles_per_year)
        spread = math.hypot(self.c.log_sd, m * error.log_sd)
        if isinstance(stress, Normal):
            return Lognormal(log_median, spread), stress
        return Lognormal(log_median + m * stress.log_median, math.hypot(spread, m * stress.log_sd)), Lognormal(0, 0)

    @property
    def influences(self) -> tuple[float, float, float]:
        """How far ln(life) moves between the medians and +2 standard deviations of L, of S and of a0."""
        lognormal, stress = self.rate_factors
        usual, high = stress.value([0.0, 2.0])
        long, short = np.maximum(self.geometry.integral(self.initial_depth.value([0.0, 2.0])), _TINY)
        return 2 * lognormal.log_sd, self.slope * math.log(high / usual), math.log(long) - math.log(short)

    @property
    def is_random(self) -> bool:
        return max(self.influences) > 1e-9

    @property
    def median_rate(self) -> float:
        """By how much G falls in a year, with every variable at its median."""
        lognormal, stress = self.rate_factors
        return float(lognormal.value(0.0) * stress.value(0.0) ** self.slope)

    @property
    def median_integral(self) -> float:
        return float(self.geometry.integral(self.initial_depth.value(0.0)))

    def median_depths(self, years: ArrayLike) -> Floats:
        """The deterministic growth curve. It stays at the critical depth once it is there."""
        return self.geometry.depth(self.median_integral - self.median_rate * np.asarray(years))
