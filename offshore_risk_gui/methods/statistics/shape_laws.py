"""The laws whose probability paper depends on a shape parameter."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from offshore_risk_gui.methods.statistics.family import Family, Moments, Native, log_complement
from offshore_risk_gui.methods.statistics.paper_laws import LOCATION, SCALE, Gumbel
from offshore_risk_gui.methods.statistics.solvers import Array, rising_root

_NEAR_ZERO = 1e-3
_NEAR_UNBOUNDED = -0.97


class Gamma(Family):
    natives = (Native("shape", 1, np.exp), Native("scale", 0, np.exp))
    positive, located = True, False
    shapes = np.linspace(-4, 16, 401)
    variate_name = "Gamma fractile of unit scale"

    def log_pdf(self, x: Any, theta: Array) -> Array:
        shape, z = np.exp(theta[1]), x / np.exp(theta[0])
        return np.where(x > 0, (shape - 1) * np.log(z) - z - special.gammaln(shape) - theta[0], -np.inf)

    def log_cdf(self, x: Any, theta: Array) -> Array:
        return np.log(special.gammainc(np.exp(theta[1]), np.maximum(x, 0) / np.exp(theta[0])))

    def log_sf(self, x: Any, theta: Array) -> Array:
        return np.log(special.gammaincc(np.exp(theta[1]), np.maximum(x, 0) / np.exp(theta[0])))

    def level(self, log_f: Any, theta: Array) -> Array:
        shape, log_f = np.broadcast_arrays(np.exp(theta[1]), log_f)
        z, low = np.empty(shape.shape), log_f < -1
        z[low] = special.gammaincinv(shape[low], np.exp(log_f[low]))
        z[~low] = special.gammainccinv(shape[~low], -np.expm1(log_f[~low]))
        return np.exp(theta[0]) * z

    def draw(self, theta: Array, shape: tuple[int, int], random: np.random.Generator) -> Array:
        return random.gamma(np.exp(theta[1]), np.exp(theta[0]), shape)

    def moments(self, theta: Array) -> tuple[Array, Array]:
        return np.exp(theta[0] + theta[1]), np.exp(theta[0] + theta[1] / 2)

    def matching(self, moments: Moments) -> Array:
        return np.log([moments.std**2 / moments.mean, (moments.mean / moments.std) ** 2])

    def likeliest(self, x: Array) -> Array:
        """Solves ln k − ψ(k) = ln m − mean(ln x). For a large k rounding swamps the left side, which is then 1/2k."""
        mean = x.mean(axis=1)
        ratio = x / mean[:, None]
        target = (ratio - 1 - np.log(ratio)).mean(axis=1)
        solved = rising_root(lambda log_k: special.digamma(np.exp(log_k)) - log_k, -target, -10, 18)
        log_shape = np.where(target < 1e-7, -np.log(2 * target), solved)
        return np.array([np.log(mean) - log_shape, log_shape])


def _straightened(z: Array, xi: Array) -> Array:
    """ln(1 + ξz)/ξ, which is z at ξ = 0, and infinite beyond the law's bound."""
    xi = np.where(xi == 0, 1e-100, xi)
    return np.log1p(np.maximum(xi * z, -1)) / xi


def _bent(y: Array, xi: Array) -> Array:
    xi = np.where(xi == 0, 1e-100, xi)
    return np.expm1(xi * y) / xi


def _through_zero(function: Callable[[Array], Array], xi: Array) -> Array:
    """A formula that is 0/0 at ξ = 0, bridged there by a straight line."""
    left, right = function(np.array([-_NEAR_ZERO, _NEAR_ZERO]))
    return np.where(np.abs(xi) < _NEAR_ZERO, left + (right - left) * (xi / _NEAR_ZERO + 1) / 2, function(xi))


def _gev_mean(xi: Array) -> Array:
    return (special.gamma(1 - xi) - 1) / xi


def _gev_std(xi: Array) -> Array:
    return np.sqrt(special.gamma(1 - 2 * xi) - special.gamma(1 - xi) ** 2) / np.abs(xi)


def _gev_skewness(xi: Array) -> Array:
    first, second, third = (special.gamma(1 - order * xi) for order in (1, 2, 3))
    return np.sign(xi) * (third - 3 * first * second + 2 * first**3) / (second - first**2) ** 1.5


class Gev(Family):
    """F = exp(−(1 + ξz)^(−1/ξ)): Gumbel's law at ξ = 0, heavier above it, and bounded below it."""

    natives = (LOCATION, SCALE, Native("xi", 2))
    shapes = np.linspace(-2, 2, 401)
    variate_name = "((−ln F)^−ξ − 1)/ξ"

    def log_pdf(self, x: Any, theta: Array) -> Array:
        y = _straightened((x - theta[0]) / np.exp(theta[1]), theta[2])
        return np.where(np.isfinite(y), -(1 + theta[2]) * y - np.exp(-y) - theta[1], -np.inf)

    def log_cdf(self, x: Any, theta: Array) -> Array:
        return -np.exp(-_straightened((x - theta[0]) / np.exp(theta[1]), theta[2]))

    def level(self, log_f: Any, theta: Array) -> Array:
        return theta[0] + np.exp(theta[1]) * _bent(-np.log(-log_f), theta[2])

    def moments(self, theta: Array) -> tuple[Array, Array]:
        scale, xi = np.exp(theta[1]), theta[2]
        mean, std = theta[0] + scale * _through_zero(_gev_mean, xi), scale * _through_zero(_gev_std, xi)
        return np.where(xi < 1, mean, np.inf), np.where(xi < 0.5, std, np.inf)

    def matching(self, moments: Moments) -> Array:
        xi = rising_root(lambda xi: _through_zero(_gev_skewness, xi), moments.skewness, -5, 1 / 3 - 1e-9)
        scale = moments.std / _through_zero(_gev_std, xi)
        return np.array([moments.mean - scale * _through_zero(_gev_mean, xi), np.log(scale), xi])

    def start(self, x: Array) -> Array:
        return np.vstack([Gumbel().likeliest(x), np.zeros(len(x))])

    def is_unbounded(self, theta: Array) -> Any:
        return theta[2] < _NEAR_UNBOUNDED


class Pareto(Family):
    """The generalised Pareto law of excesses over a threshold: F = 1 − (1 + ξx/b)^(−1/ξ)."""

    natives = (Native("scale", 0, np.exp), Native("xi", 1))
    positive, located = True, False

    def log_pdf(self, x: Any, theta: Array) -> Array:
        y = -self.log_sf(x, theta)
        return np.where(np.isfinite(y), -(1 + theta[1]) * y - theta[0], -np.inf)

    def log_cdf(self, x: Any, theta: Array) -> Array:
        return log_complement(self.log_sf(x, theta))

    def log_sf(self, x: Any, theta: Array) -> Array:
        return -_straightened(np.maximum(x, 0) / np.exp(theta[0]), theta[1])

    def level(self, log_f: Any, theta: Array) -> Array:
        return np.exp(theta[0]) * _bent(-log_complement(log_f), theta[1])

    def moments(self, theta: Array) -> tuple[Array, Array]:
        xi = theta[1]
        mean = np.where(xi < 1, np.exp(theta[0]) / (1 - xi), np.inf)
        return mean, np.where(xi < 0.5, mean / np.sqrt(1 - 2 * xi), np.inf)

    def matching(self, moments: Moments) -> Array:
        xi = (1 - (moments.mean / moments.std) ** 2) / 2
        return np.array([np.log(moments.mean * (1 - xi)), xi])

    def start(self, x: Array) -> Array:
        return np.array([np.log(x.mean(axis=1)), np.zeros(len(x))])

    def is_unbounded(self, theta: Array) -> Any:
        return theta[1] < _NEAR_UNBOUNDED
