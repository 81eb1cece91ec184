"""Probability laws. Constructors take the mean m and standard deviation s of the variable itself; V is s/m.

Each docstring gives the standard form y, of which the variable is x = location + scale·y.
"""

import math
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Self

import numpy as np
from scipy import special

from offshore_risk_gui.methods.reliability.law import Array, Law, ScaledLaw, Values
from offshore_risk_gui.methods.reliability.quantile_table import WORTH_A_TABLE, QuantileTable

__all__ = [
    "Array",
    "Beta",
    "Exponential",
    "Frechet",
    "Gamma",
    "Gev",
    "Gumbel",
    "GumbelMinima",
    "Law",
    "Lognormal",
    "Normal",
    "Rayleigh",
    "Triangular",
    "Uniform",
    "Weibull",
]

_ROOT_TWO_PI = math.sqrt(2 * math.pi)
_GUMBEL_STD = math.pi / math.sqrt(6)


class _FixedShape(ScaledLaw):
    def __init__(self, mean: Values, std: Values) -> None:
        self._set_moments(mean, std)


class Normal(_FixedShape):
    def _quantile(self, z: Array) -> Array:
        return z

    def _tails(self, y: Array) -> tuple[Array, Array]:
        return special.ndtr(y), special.ndtr(-y)

    def _density(self, y: Array) -> Array:
        return np.exp(-(y**2) / 2) / _ROOT_TWO_PI

    def _moments(self) -> tuple[Values, Values]:
        return 0.0, 1.0


class Lognormal(ScaledLaw):
    """y = exp(ζz), with ζ² = ln(1 + V²). The scale is exp(λ), λ being the mean of the logarithm."""

    lowest = 0.0

    def __init__(self, mean: Values, std: Values, start: Values = 0.0) -> None:
        self._set_above(start, mean, std, np.sqrt(np.log1p(np.divide(std, mean - start) ** 2)))

    def _quantile(self, z: Array) -> Array:
        return np.exp(self.shapes[0] * z)

    def _tails(self, y: Array) -> tuple[Array, Array]:
        z = np.log(y) / self.shapes[0]
        return special.ndtr(z), special.ndtr(-z)

    def _density(self, y: Array) -> Array:
        return np.exp(-((np.log(y) / self.shapes[0]) ** 2) / 2) / (_ROOT_TWO_PI * self.shapes[0] * y)

    def _moments(self) -> tuple[Values, Values]:
        mean = np.exp(np.square(self.shapes[0]) / 2)
        return mean, mean * np.sqrt(np.expm1(np.square(self.shapes[0])))


class Gumbel(_FixedShape):
    """Maxima: F = exp(−exp(−y))."""

    def _quantile(self, z: Array) -> Array:
        return -_log_minus_log_cdf(z)

    def _tails(self, y: Array) -> tuple[Array, Array]:
        return _from_hazard(np.exp(-y))[::-1]

    def _density(self, y: Array) -> Array:
        return np.exp(-y - np.exp(-y))

    def _moments(self) -> tuple[Values, Values]:
        return np.euler_gamma, _GUMBEL_STD


class GumbelMinima(_FixedShape):
    """F = 1 − exp(−exp(y))."""

    def _quantile(self, z: Array) -> Array:
        return _log_minus_log_cdf(-z)

    def _tails(self, y: Array) -> tuple[Array, Array]:
        return _from_hazard(np.exp(y))

    def _density(self, y: Array) -> Array:
        return np.exp(y - np.exp(y))

    def _moments(self) -> tuple[Values, Values]:
        return -np.euler_gamma, _GUMBEL_STD


class Weibull(ScaledLaw):
    """F = 1 − exp(−y^k), with Γ(1 + 2/k)/Γ(1 + 1/k)² = 1 + V². Needs V ≤ 1000."""

    lowest = 0.0

    def __init__(self, mean: Values, std: Values, start: Values = 0.0) -> None:
        self._set_above(start, mean, std, 1 / _power_for(np.divide(std, mean - start), 1))

    def _quantile(self, z: Array) -> Array:
        return np.exp(_log_minus_log_cdf(-z) / self.shapes[0])

    def _tails(self, y: Array) -> tuple[Array, Array]:
        return _from_hazard(y ** self.shapes[0])

    def _density(self, y: Array) -> Array:
        [k] = self.shapes
        return k * np.exp(special.xlogy(k - 1, y) - y**k)

    def _moments(self) -> tuple[Values, Values]:
        return _power_moments(1 / self.shapes[0])


class Frechet(ScaledLaw):
    """F = exp(−y^−k), with Γ(1 − 2/k)/Γ(1 − 1/k)² = 1 + V². The mean needs k > 1 and the deviation k > 2."""

    lowest = 0.0

    def __init__(self, mean: Values, std: Values, start: Values = 0.0) -> None:
        self._set_above(start, mean, std, -1 / _power_for(np.divide(std, mean - start), -1))

    def _quantile(self, z: Array) -> Array:
        return np.exp(-_log_minus_log_cdf(z) / self.shapes[0])

    def _tails(self, y: Array) -> tuple[Array, Array]:
        return _from_hazard(y ** -self.shapes[0])[::-1]

    def _density(self, y: Array) -> Array:
        [k] = self.shapes
        return k * np.exp(-(k + 1) * np.log(y) - y**-k)

    def _moments(self) -> tuple[Values, Values]:
        return _power_moments(-1 / self.shapes[0])


class Gev(ScaledLaw):
    """F = exp(−(1 + ξy)^(−1/ξ)). ξ > 0 is a heavy upper tail, 0 is Gumbel. The deviation needs ξ < 1/2."""

    def __init__(self, mean: Values, std: Values, xi: Values) -> None:
        self._set_moments(mean, std, xi)

    def _has_valid_shapes(self) -> Values:
        return np.isfinite(self.shapes[0])

    def _quantile(self, z: Array) -> Array:
        gumbel = -_log_minus_log_cdf(z)
        return gumbel * special.exprel(self.shapes[0] * gumbel)

    def _as_gumbel(self, y: Array) -> Array:
        [xi] = self.shapes
        return np.where(xi == 0, y, np.log1p(np.maximum(xi * y, -1)) / xi)

    def _tails(self, y: Array) -> tuple[Array, Array]:
        return _from_hazard(np.exp(-self._as_gumbel(y)))[::-1]

    def _density(self, y: Array) -> Array:
        gumbel = self._as_gumbel(y)
        return np.where(np.isinf(gumbel), 0, np.exp(-(1 + self.shapes[0]) * gumbel - np.exp(-gumbel)))

    def _moments(self) -> tuple[Values, Values]:
        is_gumbel = np.abs(self.shapes[0]) < 1e-8
        xi = np.where(is_gumbel, 0.1, self.shapes[0])
        mean, std = _power_moments(-xi)
        return np.where(is_gumbel, np.euler_gamma, (mean - 1) / xi), np.where(is_gumbel, _GUMBEL_STD, std / np.abs(xi))


class Exponential(_FixedShape):
    """F = 1 − exp(−y), so that x starts at m − s."""

    lowest = 0.0

    def _quantile(self, z: Array) -> Array:
        return -special.log_ndtr(-z)

    def _tails(self, y: Array) -> tuple[Array, Array]:
        return _from_hazard(y)

    def _density(self, y: Array) -> Array:
        return np.exp(-y)

    def _moments(self) -> tuple[Values, Values]:
        return 1.0, 1.0


class Rayleigh(_FixedShape):
    """F = 1 − exp(−y²/2), so that x starts at m − 1.913 s."""

    lowest = 0.0

    def _quantile(self, z: Array) -> Array:
        return np.sqrt(-2 * special.log_ndtr(-z))

    def _tails(self, y: Array) -> tuple[Array, Array]:
        return _from_hazard(y**2 / 2)

    def _density(self, y: Array) -> Array:
        return y * np.exp(-(y**2) / 2)

    def _moments(self) -> tuple[Values, Values]:
        return math.sqrt(math.pi / 2), math.sqrt(2 - math.pi / 2)


class Gamma(ScaledLaw):
    """f = y^(k − 1) exp(−y)/Γ(k), with k = 1/V²."""

    lowest = 0.0

    def __init__(self, mean: Values, std: Values, start: Values = 0.0) -> None:
        self._set_above(start, mean, std, np.divide(mean - start, std) ** 2)

    def _quantile(self, z: Array) -> Array:
        return np.exp(_tabulated(_log_gamma_quantile, self.shapes, z))

    def _tails(self, y: Array) -> tuple[Array, Array]:
        return special.gammainc(self.shapes[0], y), special.gammaincc(self.shapes[0], y)

    def _density(self, y: Array) -> Array:
        [k] = self.shapes
        return np.exp(special.xlogy(k - 1, y) - y - special.gammaln(k))

    def _moments(self) -> tuple[Values, Values]:
        return self.shapes[0], np.sqrt(self.shapes[0])


class _Bounded(ScaledLaw):
    lowest, highest = 0.0, 1.0

    @classmethod
    def between(cls, lower: Values, upper: Values, *shapes: Values) -> Self:
        return cls.of(lower, upper - lower, *shapes)


class Uniform(_Bounded, _FixedShape):
    def _quantile(self, z: Array) -> Array:
        return special.ndtr(z)

    def _tails(self, y: Array) -> tuple[Array, Array]:
        return y, 1 - y

    def _density(self, y: Array) -> Array:
        return np.ones_like(y)

    def _moments(self) -> tuple[Values, Values]:
        return 0.5, math.sqrt(1 / 12)


class Beta(_Bounded):
    """f ∝ y^(a − 1) (1 − y)^(b − 1). Needs s² < (m − lower)(upper − m)."""

    def __init__(self, mean: Values, std: Values, lower: Values, upper: Values) -> None:
        share = np.divide(mean - lower, upper - lower)
        total = np.where(std > 0, (mean - lower) * (upper - mean) / np.square(std) - 1, np.nan)
        self._set(lower, upper - lower, share * total, (1 - share) * total)

    def _quantile(self, z: Array) -> Array:
        return special.expit(_tabulated(_logit_beta_quantile, self.shapes, z))

    def _tails(self, y: Array) -> tuple[Array, Array]:
        a, b = self.shapes
        return special.betainc(a, b, y), special.betaincc(a, b, y)

    def _density(self, y: Array) -> Array:
        a, b = self.shapes
        return np.exp(special.xlogy(a - 1, y) + special.xlog1py(b - 1, -y) - special.betaln(a, b))

    def _moments(self) -> tuple[Values, Values]:
        a, b = self.shapes
        return a / (a + b), np.sqrt(a * b / (a + b + 1)) / (a + b)


class Triangular(_Bounded):
    """The density rises to its peak at y = c and falls again. Made from its three points."""

    def __init__(self, lower: Values, mode: Values, upper: Values) -> None:
        self._set(lower, upper - lower, np.divide(mode - lower, upper - lower))

    def _has_valid_shapes(self) -> Values:
        return (self.shapes[0] >= 0) & (self.shapes[0] <= 1)

    def _quantile(self, z: Array) -> Array:
        [c], below, above = self.shapes, special.ndtr(z), special.ndtr(-z)
        # 1 − √((1 − c)·above), in a form that keeps its precision near 0.
        falling = (below + c * above) / (1 + np.sqrt((1 - c) * above))
        return np.where(below < c, np.sqrt(c * below), falling)

    def _tails(self, y: Array) -> tuple[Array, Array]:
        [c] = self.shapes
        rising, falling, is_left = y**2 / c, (1 - y) ** 2 / (1 - c), (y < c) | (c == 1)
        return np.where(is_left, rising, 1 - falling), np.where(is_left, 1 - rising, falling)

    def _density(self, y: Array) -> Array:
        [c] = self.shapes
        return 2 * np.where((y < c) | (c == 1), y / c, (1 - y) / (1 - c))

    def _moments(self) -> tuple[Values, Values]:
        [c] = self.shapes
        return (1 + c) / 3, np.sqrt((1 - c + c**2) / 18)


def _from_hazard(hazard: Array) -> tuple[Array, Array]:
    return -np.expm1(-hazard), np.exp(-hazard)


def _log_minus_log_cdf(z: Array) -> Array:
    """ln(−ln Φ(z)). Far out, −ln Φ(z) equals Φ(−z), whose logarithm does not underflow."""
    result = np.log(-special.log_ndtr(np.minimum(z, 30)))
    far = z > 30
    result[far] = special.log_ndtr(-z[far])
    return result


_ORDERS = np.arange(16, 1, -1)
_SERIES = np.append((-1.0) ** _ORDERS * special.zeta(_ORDERS) * (2.0**_ORDERS - 2) / _ORDERS, [0, 0])


def _log_moment_ratio(t: Values) -> Values:
    """ln(Γ(1 + 2t)/Γ(1 + t)²), by its series where the two terms would cancel."""
    direct = special.gammaln(1 + 2 * t) - 2 * special.gammaln(1 + t)
    return np.where(np.abs(t) < 0.02, np.polyval(_SERIES, t), direct)


def _power_moments(t: Values) -> tuple[Values, Values]:
    """The mean and the deviation of Eᵗ, for a standard exponential E."""
    with np.errstate(all="ignore"):
        mean = np.where(t > -1, special.gamma(1 + t), np.inf)
        return mean, np.where(t > -0.5, mean * np.sqrt(np.expm1(_log_moment_ratio(t))), np.inf)


@cache
def _power_guesses(sign: int) -> tuple[Array, Array]:
    sizes = np.append(np.geomspace(1e-20, 1e-3, 20), np.geomspace(2e-3, 16, 400))
    powers = sizes if sign > 0 else np.expm1(-sizes) / 2
    return np.log(_log_moment_ratio(powers)), np.log(np.abs(powers))


def _power_for(cov: Values, sign: int) -> Values:
    """The t of this sign that gives Eᵗ the COV, by Newton's method from a table."""
    with np.errstate(all="ignore"):
        wanted = np.log1p(np.square(cov))
        t = sign * np.exp(np.interp(np.log(wanted), *_power_guesses(sign), left=np.nan, right=np.nan))
        for _ in range(3):
            ratio = _log_moment_ratio(t)
            slope = np.where(np.abs(t) < 1e-5, 2 * ratio / t, 2 * (special.psi(1 + 2 * t) - special.psi(1 + t)))
            t = t - (ratio - wanted) / slope
    return t


def _log_gamma_quantile(z: Array, k: Values) -> Array:
    tail, low, k = special.ndtr(-np.abs(z)), z < 0, np.broadcast_to(k, z.shape)
    y = np.empty_like(tail)
    y[low] = special.gammaincinv(k[low], tail[low])
    y[~low] = special.gammainccinv(k[~low], tail[~low])
    with np.errstate(divide="ignore"):
        return np.log(y)


def _logit_beta_quantile(z: Array, a: Values, b: Values) -> Array:
    """Found from the nearer tail and from the nearer bound, so that neither loses digits."""
    tail, low = special.ndtr(-np.abs(z)), z < 0
    near, far = np.where(low, np.asarray(a), b), np.where(low, np.asarray(b), a)
    inset = special.betaincinv(near, far, tail)
    # Very far out the search can fail; there the leading term of the series is exact.
    inset = np.where(np.isnan(inset), (tail * near * special.beta(near, far)) ** (1 / near), inset)
    logit, across = special.logit(inset), inset > 0.999
    logit[across] = -special.logit(special.betainccinv(far[across], near[across], tail[across]))
    return np.where(low, logit, -logit)


def _tabulated(exact: Callable[..., Array], shapes: tuple[Values, ...], z: Array) -> Array:
    if z.size < WORTH_A_TABLE or any(map(np.ndim, shapes)):
        return exact(z, *shapes)
    return _table(exact, *map(float, shapes))(z)


@lru_cache(maxsize=128)
def _table(exact: Callable[..., Array], *shapes: float) -> QuantileTable:
    return QuantileTable(lambda z: exact(z, *shapes))
