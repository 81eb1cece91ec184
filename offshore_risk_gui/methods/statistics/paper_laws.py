"""The laws that are a location and a scale on probability paper, in x or in ln x."""

import math
from typing import Any

import numpy as np
from scipy import special

from offshore_risk_gui.methods.statistics.family import Family, Moments, Native, log_complement
from offshore_risk_gui.methods.statistics.solvers import Array, rising_root

LOCATION, SCALE = Native("location", 0), Native("scale", 1, np.exp)
_SHAPE_AND_SCALE = (Native("shape", 1, lambda entry: np.exp(-entry)), Native("scale", 0, np.exp))
_GUMBEL_STD = math.pi / math.sqrt(6)


class _Located(Family):
    def _reduced(self, x: Any, theta: Array) -> Array:
        return (self.on_paper(x) - theta[0]) / np.exp(theta[1])

    def _value(self, z: Array, theta: Array) -> Array:
        on_paper = theta[0] + np.exp(theta[1]) * z
        return np.exp(on_paper) if self.logarithmic else on_paper

    def _density(self, log_standard: Array, x: Any, theta: Array) -> Array:
        if self.logarithmic:
            return np.where(x > 0, log_standard - theta[1] - self.on_paper(x), -np.inf)
        return log_standard - theta[1]


class Normal(_Located):
    natives = (Native("mean", 0), Native("std", 1, np.exp))
    variate_name = "Φ⁻¹(F)"

    def log_pdf(self, x: Any, theta: Array) -> Array:
        return self._density(-(self._reduced(x, theta) ** 2 + math.log(2 * math.pi)) / 2, x, theta)

    def log_cdf(self, x: Any, theta: Array) -> Array:
        return special.log_ndtr(self._reduced(x, theta))

    def log_sf(self, x: Any, theta: Array) -> Array:
        return special.log_ndtr(-self._reduced(x, theta))

    def level(self, log_f: Any, theta: Array) -> Array:
        return self._value(special.ndtri_exp(log_f), theta)

    def moments(self, theta: Array) -> tuple[Array, Array]:
        return theta[0], np.exp(theta[1])

    def matching(self, moments: Moments) -> Array:
        return np.array([moments.mean, np.log(moments.std)])

    def likeliest(self, x: Array) -> Array:
        on_paper = self.on_paper(x)
        return np.array([on_paper.mean(axis=1), np.log(on_paper.std(axis=1))])


class Lognormal(Normal):
    natives = (Native("log_mean", 0), Native("log_std", 1, np.exp))
    positive = logarithmic = True

    def moments(self, theta: Array) -> tuple[Array, Array]:
        variance = np.exp(2 * theta[1])
        mean = np.exp(theta[0] + variance / 2)
        return mean, mean * np.sqrt(np.expm1(variance))

    def matching(self, moments: Moments) -> Array:
        variance = np.log1p((moments.std / moments.mean) ** 2)
        return np.array([np.log(moments.mean) - variance / 2, np.log(variance) / 2])


def _likeliest_gumbel(x: Array) -> Array:
    """Solves b = m − Σ x e^(−x/b) / Σ e^(−x/b) by Newton's method within a bracket, on data scaled to their range."""
    least = x.min(axis=1)
    reach = x.mean(axis=1) - least
    scaled = (x - least[:, None]) / reach[:, None]
    low, high = np.zeros(len(x)), np.ones(len(x))
    scale = np.minimum(scaled.std(axis=1) / _GUMBEL_STD, 0.9)
    for _ in range(100):
        weights = np.exp(-scaled / scale[:, None])
        total = weights.sum(axis=1)
        centre = np.einsum("ij,ij->i", weights, scaled) / total
        excess = scale - 1 + centre
        if not (np.abs(excess) > 1e-12 * scale).any():
            break
        spread = np.einsum("ij,ij,ij->i", weights, scaled, scaled) / total - centre**2
        low, high = np.where(excess < 0, scale, low), np.where(excess > 0, scale, high)
        newton = scale - excess / (1 + spread / scale**2)
        scale = np.where((low <= newton) & (newton <= high), newton, (low + high) / 2)
    return np.array([least - reach * scale * np.log(total / x.shape[1]), np.log(reach * scale)])


def _inverse_shape(cov: Array, sign: int, most: float) -> Array:
    """The b for which Γ(1 ± 2b)/Γ(1 ± b)² = 1 + V². For a tiny V rounding swamps that, and its limit is better."""
    solved = rising_root(
        lambda b: special.gammaln(1 + 2 * sign * b) - 2 * special.gammaln(1 + sign * b), np.log1p(cov**2), 1e-6, most
    )
    return np.where(cov < 1e-5, cov / _GUMBEL_STD, solved)


def _power_moments(theta: Array, sign: int) -> tuple[Array, Array]:
    """Of c·E^(±b), where E is a standard exponential."""
    power = sign * np.exp(theta[1])
    mean = np.where(power > -1, np.exp(theta[0] + special.gammaln(1 + power)), np.inf)
    cov = np.sqrt(np.expm1(special.gammaln(1 + 2 * power) - 2 * special.gammaln(1 + power)))
    return mean, np.where(power > -0.5, mean * np.where(abs(power) < 1e-5, abs(power) * _GUMBEL_STD, cov), np.inf)


class Gumbel(_Located):
    natives = (LOCATION, SCALE)
    variate_name = "−ln(−ln F)"

    def log_pdf(self, x: Any, theta: Array) -> Array:
        z = self._reduced(x, theta)
        return self._density(-z - np.exp(-z), x, theta)

    def log_cdf(self, x: Any, theta: Array) -> Array:
        return -np.exp(-self._reduced(x, theta))

    def level(self, log_f: Any, theta: Array) -> Array:
        return self._value(-np.log(-log_f), theta)

    def moments(self, theta: Array) -> tuple[Array, Array]:
        return theta[0] + np.euler_gamma * np.exp(theta[1]), _GUMBEL_STD * np.exp(theta[1])

    def matching(self, moments: Moments) -> Array:
        scale = moments.std / _GUMBEL_STD
        return np.array([moments.mean - np.euler_gamma * scale, np.log(scale)])

    def likeliest(self, x: Array) -> Array:
        return _likeliest_gumbel(self.on_paper(x))


class Frechet(Gumbel):
    natives = _SHAPE_AND_SCALE
    positive = logarithmic = True

    def moments(self, theta: Array) -> tuple[Array, Array]:
        return _power_moments(theta, -1)

    def matching(self, moments: Moments) -> Array:
        inverse = _inverse_shape(moments.std / moments.mean, -1, 0.5 - 1e-12)
        return np.array([np.log(moments.mean) - special.gammaln(1 - inverse), np.log(inverse)])


class Weibull(_Located):
    natives = _SHAPE_AND_SCALE
    positive = logarithmic = True
    variate_name = "ln(−ln(1 − F))"

    def log_pdf(self, x: Any, theta: Array) -> Array:
        z = self._reduced(x, theta)
        return self._density(z - np.exp(z), x, theta)

    def log_cdf(self, x: Any, theta: Array) -> Array:
        return log_complement(self.log_sf(x, theta))

    def log_sf(self, x: Any, theta: Array) -> Array:
        return -np.exp(self._reduced(x, theta))

    def level(self, log_f: Any, theta: Array) -> Array:
        return self._value(np.log(-log_complement(log_f)), theta)

    def moments(self, theta: Array) -> tuple[Array, Array]:
        return _power_moments(theta, 1)

    def matching(self, moments: Moments) -> Array:
        inverse = _inverse_shape(moments.std / moments.mean, 1, 20)
        return np.array([np.log(moments.mean) - special.gammaln(1 + inverse), np.log(inverse)])

    def likeliest(self, x: Array) -> Array:
        return _likeliest_gumbel(-np.log(x)) * [[-1], [1]]


class Uniform(_Located):
    """`theta` is the lower bound and the logarithm of the width."""

    natives = (Native("lower", 0), Native("width", 1, np.exp))
    regular = False
    variate_name = "F"

    def parameters(self, theta: Array) -> dict[str, float]:
        return {"lower": float(theta[0]), "upper": float(theta[0] + np.exp(theta[1]))}

    def log_pdf(self, x: Any, theta: Array) -> Array:
        # The allowance keeps the largest value inside a width that has been through a logarithm.
        return np.where(np.abs(self._reduced(x, theta) - 0.5) <= 0.5 + 1e-12, -theta[1], -np.inf)

    def log_cdf(self, x: Any, theta: Array) -> Array:
        return np.log(np.clip(self._reduced(x, theta), 0, 1))

    def level(self, log_f: Any, theta: Array) -> Array:
        return self._value(np.exp(log_f), theta)

    def moments(self, theta: Array) -> tuple[Array, Array]:
        return theta[0] + np.exp(theta[1]) / 2, np.exp(theta[1]) / math.sqrt(12)

    def matching(self, moments: Moments) -> Array:
        return np.array([moments.mean - math.sqrt(3) * moments.std, np.log(math.sqrt(12) * moments.std)])

    def likeliest(self, x: Array) -> Array:
        return np.array([x.min(axis=1), np.log(np.ptp(x, axis=1))])


class FixedShape(Family):
    """F = 1 − exp(−(x/s)^k / k): the exponential law for k = 1, and Rayleigh's for k = 2."""

    natives = (Native("scale", 0, np.exp),)
    positive, located = True, False

    def __init__(self, power: int, variate_name: str) -> None:
        self._power, self.variate_name = power, variate_name

    def log_pdf(self, x: Any, theta: Array) -> Array:
        rise = special.xlogy(self._power - 1, x / np.exp(theta[0]))
        return np.where(x >= 0, rise - theta[0] + self.log_sf(x, theta), -np.inf)

    def log_cdf(self, x: Any, theta: Array) -> Array:
        return log_complement(self.log_sf(x, theta))

    def log_sf(self, x: Any, theta: Array) -> Array:
        return -((np.maximum(x, 0) / np.exp(theta[0])) ** self._power) / self._power

    def level(self, log_f: Any, theta: Array) -> Array:
        return np.exp(theta[0]) * (-self._power * log_complement(log_f)) ** (1 / self._power)

    def moments(self, theta: Array) -> tuple[Array, Array]:
        return _power_moments(np.array([theta[0] + math.log(self._power) / self._power, -math.log(self._power)]), 1)

    def matching(self, moments: Moments) -> Array:
        return np.array([np.log(moments.mean / self.moments(np.zeros(1))[0])])

    def likeliest(self, x: Array) -> Array:
        return np.array([np.log((x**self._power).mean(axis=1) / self._power) / self._power])
