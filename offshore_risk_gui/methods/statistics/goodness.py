"""How far a sample lies from a law."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from offshore_risk_gui.methods.statistics.family import Family
from offshore_risk_gui.methods.statistics.samples import Sample
from offshore_risk_gui.methods.statistics.solvers import Array

LEAST_EXPECTED = 5
_MOST_CLASSES = 50


class ChiSquare(NamedTuple):
    edges: Array
    """Between the classes; the end classes are open."""
    observed: Array
    expected: Array
    statistic: float
    dof: int
    p_value: float
    """NaN if no degree of freedom is left."""


def distances(family: Family, theta: Array, x: Array) -> Array:
    """Kolmogorov-Smirnov's D and Anderson-Darling's A² for each row of sorted values, as (2, rows).

    D = max(i/n − Fᵢ, Fᵢ − (i − 1)/n), and A² = −n − Σ (2i − 1)(ln Fᵢ + ln(1 − Fₙ₊₁₋ᵢ))/n.
    """
    n = x.shape[1]
    middles = (np.arange(n) + 0.5) / n
    log_cdf, log_sf = family.log_cdf(x, theta[..., None]), family.log_sf(x, theta[..., None])
    ks = np.abs(np.exp(log_cdf) - middles).max(axis=1) + 0.5 / n
    return np.array([ks, -n - 2 * ((log_cdf + log_sf[:, ::-1]) * middles).sum(axis=1)])


def chi_square(family: Family, theta: Array, sample: Sample) -> ChiSquare:
    """Σ(O − E)²/E, with classes − 1 − parameters degrees of freedom.

    Given classes are merged until each expects five values. Exact values go into equally likely classes.
    """
    n = sample.size
    if sample.edges is None:
        count = max(1, min(n // LEAST_EXPECTED, math.ceil(2 * n**0.4), _MOST_CLASSES))
        edges = family.level(np.log(np.arange(1, count) / count), theta)
        observed = np.diff(np.r_[0, np.searchsorted(sample.exact[0], edges, side="right"), n]).astype(float)
        expected = np.full(count, n / count)
    else:
        expected = n * np.exp(sample.log_shares(family, theta))
        starts = _merged(expected)
        edges = sample.edges[starts[1:]]
        observed, expected = np.add.reduceat(sample.counts[0], starts), np.add.reduceat(expected, starts)
    statistic, dof = float(((observed - expected) ** 2 / expected).sum()), len(expected) - 1 - family.size
    p_value = float(special.chdtrc(dof, statistic)) if dof > 0 else math.nan
    return ChiSquare(edges, observed, expected, statistic, dof, p_value)


def _merged(expected: Array) -> list[int]:
    """The first of the given classes in each merged one."""
    starts, gathered = [0], 0.0
    for position, count in enumerate(expected):
        if gathered >= LEAST_EXPECTED:
            starts.append(position)
            gathered = 0.0
        gathered += count
    return starts if gathered >= LEAST_EXPECTED or len(starts) == 1 else starts[:-1]
