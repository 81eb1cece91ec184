"""Latin hypercube samples of distributions that are given by their mean.

Each function takes cumulative probabilities strictly between 0 and 1, and gives the quantiles.
"""

import math
from collections.abc import Callable, Mapping

import numpy as np
from scipy import special

from offshore_risk_gui.methods.logic.event_curves import Array


def stratified(generator: np.random.Generator, count: int) -> Array:
    """One column of a Latin hypercube: a point in each of `count` equal strata, in random order."""
    return np.clip((generator.permutation(count) + generator.random(count)) / count, 1e-16, 1 - 1e-16)


def lognormal(u: Array, mean: float, error_factor: float) -> Array:
    """σ = ln(EF) / z(0.95) and μ = ln(mean) − σ² / 2."""
    sigma = math.log(error_factor) / special.ndtri(0.95)
    return mean * np.exp(sigma * special.ndtri(u) - sigma**2 / 2)


def normal(u: Array, mean: float, deviation: float) -> Array:
    return mean + deviation * special.ndtri(u)


def uniform(u: Array, mean: float, half_width: float) -> Array:
    return mean + half_width * (2 * u - 1)


def gamma(u: Array, mean: float, deviation: float) -> Array:
    """Shape (mean / deviation)², and scale mean / shape."""
    if deviation == 0:
        return np.full_like(u, mean)
    shape = (mean / deviation) ** 2
    return special.gammaincinv(shape, u) * mean / shape


def beta(u: Array, mean: float, deviation: float) -> Array:
    """a = mean ν and b = (1 − mean) ν, with ν = mean (1 − mean) / deviation² − 1."""
    if deviation == 0:
        return np.full_like(u, mean)
    size = mean * (1 - mean) / deviation**2 - 1
    return special.betaincinv(mean * size, (1 - mean) * size, u)


def triangular(u: Array, mean: float, low: float, high: float) -> Array:
    """The mode is 3 mean − low − high."""
    peak = min(max(3 * (mean - low) / (high - low) - 1, 0.0), 1.0)
    return low + (high - low) * np.where(u < peak, np.sqrt(u * peak), 1 - np.sqrt((1 - u) * (1 - peak)))


QUANTILES: Mapping[str, Callable[..., Array]] = {
    function.__name__: function for function in (lognormal, normal, uniform, gamma, beta, triangular)
}
