"""Long-term stress ranges as a mixture of Weibull laws or of constant ranges, and the Weibull closed form."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq
from scipy.special import gamma, gammainc, gammaincc

from offshore_risk_gui.methods.fatigue.sn_curve import SNCurve

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class RangeMix:
    """Terms of `cycles` ranges each, which exceed s with probability exp(−(s/scale)^shape).

    An infinite shape is a constant range. `parts` says which row, sea state or direction a term belongs to.
    """

    cycles: Floats
    scale: Floats
    shape: Floats
    parts: NDArray[np.intp]

    @classmethod
    def of(cls, cycles: ArrayLike, scale: ArrayLike, shape: ArrayLike = math.inf, parts: ArrayLike = 0) -> "RangeMix":
        n, q, h, part = (each.ravel() for each in np.broadcast_arrays(cycles, scale, shape, parts))
        return cls(n.astype(float), q.astype(float), h.astype(float), part.astype(np.intp))

    @classmethod
    def joined(cls, mixes: "list[RangeMix]") -> "RangeMix":
        return cls.of(*(np.concatenate([getattr(mix, name) for mix in mixes]) for name in cls.__dataclass_fields__))

    @cached_property
    def _spread(self) -> NDArray[np.bool_]:
        return np.isfinite(self.shape)

    def damage(self, curve: SNCurve, factor: float) -> Floats:
        """Of each term, with its ranges multiplied by `factor`."""
        spread, scale, damage = self._spread, self.scale * factor, np.empty_like(self.scale)
        damage[spread] = curve.weibull_damage(1.0, scale[spread], self.shape[spread])
        damage[~spread] = curve.damage_per_cycle(scale[~spread])
        return np.where(self.cycles == 0, 0.0, damage * self.cycles)

    def equivalent_range(self, slope: float) -> float:
        """(Σ n E[S^m] / Σ n)^(1/m), with E[S^m] = q^m Γ(1 + m/h)."""
        total = float(self.cycles.sum())
        moment = float(np.sum(self.cycles * self.scale**slope * gamma(1 + slope / self.shape)))
        return math.pow(moment / total, 1 / slope) if total else 0.0

    def exceeding(self, stress: float) -> float:
        """How many ranges reach `stress`."""
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            shares = np.where(self._spread, np.exp(-((stress / self.scale) ** self.shape)), self.scale >= stress)
        return float(np.nansum(self.cycles * shares))

    def range_exceeded(self, count: float) -> float:
        """The range that `count` cycles reach; 0 if there are not so many."""
        low, high = 0.0, float(np.max(self.scale * 50 ** (1 / self.shape)))
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (middle, high) if self.exceeding(middle) >= count else (low, middle)
        return low


def weibull_scale(largest_range: float, reference_cycles: float, shape: float) -> float:
    """q = S0/(ln n0)^(1/h), where S0 is exceeded once in n0 cycles."""
    return largest_range / math.pow(math.log(reference_cycles), 1 / shape)


def allowable_scale(curve: SNCurve, cycles: float, shape: float, damage: float) -> float:
    """The scale q at which W(n, q, h) is `damage`."""

    def excess(log_scale: float) -> float:
        return math.log(max(float(curve.weibull_damage(cycles, math.exp(log_scale), shape)), 1e-300) / damage)

    # On the first slope alone the answer is in closed form, and the second slope moves it by a modest factor.
    start = (math.log(damage / cycles) + curve.log_a1 * math.log(10) - math.lgamma(1 + curve.m1 / shape)) / curve.m1
    step = 1.0
    while excess(start - step) * excess(start + step) > 0 and step < 200:
        step *= 2
    return math.exp(brentq(excess, start - step, start + step, xtol=1e-12))


def gamma_terms(curve: SNCurve, scale: float, shape: float) -> tuple[float, float, float]:
    """z = (knee range/q)^h, Γ(1 + m1/h, z) and γ(1 + m2/h, z), for following W by hand. Not regularised."""
    first = 1 + curve.m1 / shape
    if curve.second is None:
        return 0.0, float(gamma(first)), 0.0
    with np.errstate(divide="ignore", over="ignore"):
        z, second = float((curve.knee_range / np.float64(scale)) ** shape), 1 + curve.second[1] / shape
    return z, float(gamma(first) * gammaincc(first, z)), float(gamma(second) * gammainc(second, z))
