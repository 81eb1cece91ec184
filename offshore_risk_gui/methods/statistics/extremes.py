"""Return periods, for `rate` independent values a year from one law. Annual maxima have a rate of 1."""

import math

import numpy as np
from scipy import special

from offshore_risk_gui.methods.statistics.family import Family
from offshore_risk_gui.methods.statistics.solvers import Array


def return_log_f(period: float, rate: float) -> float:
    """ln F at the return level, where F = 1 − 1/(rate × period)."""
    return math.log1p(-1 / (rate * period))


def encounter_probability(period: float, years: float, rate: float = 1.0) -> float:
    """The chance that the return level is exceeded at least once in so many years."""
    return -math.expm1(rate * years * return_log_f(period, rate))


def moments_of_largest(family: Family, theta: Array, count: float) -> tuple[float, float]:
    """The mean and standard deviation of Fⁿ, by quadrature over a normal variate; infinite where those of F are."""
    z = np.linspace(-8, 35, 861)
    weights, x = np.exp(-z * z / 2), family.level(special.log_ndtr(z) / count, theta)
    weights /= weights.sum()
    mean = float(weights @ x)
    std = float(np.linalg.norm(np.sqrt(weights) * (x - mean)))
    has_mean, has_std = np.isfinite(family.moments(theta))
    return mean if has_mean else math.inf, std if has_std else math.inf


def gumbel_standard_error(scale: float, n: int, log_f: float) -> float:
    """Of a Gumbel fractile fitted by maximum likelihood to n exact values, from the expected information."""
    return scale * math.sqrt((1 + 6 * (1 - np.euler_gamma - math.log(-log_f)) ** 2 / math.pi**2) / n)
