"""Fitting by moments, maximum likelihood and least squares. Each gives `theta` (k, samples), NaN where it fails."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from offshore_risk_gui.methods.statistics.family import Family
from offshore_risk_gui.methods.statistics.paper_laws import (
    FixedShape,
    Frechet,
    Gumbel,
    Lognormal,
    Normal,
    Uniform,
    Weibull,
)
from offshore_risk_gui.methods.statistics.samples import Sample
from offshore_risk_gui.methods.statistics.shape_laws import Gamma, Gev
from offshore_risk_gui.methods.statistics.solvers import Array, maximise

Estimate = Callable[[Family, Sample], Array]

FAMILIES: dict[str, Family] = {
    "normal": Normal(),
    "lognormal": Lognormal(),
    "gumbel": Gumbel(),
    "frechet": Frechet(),
    "weibull": Weibull(),
    "exponential": FixedShape(1, "−ln(1 − F)"),
    "gamma": Gamma(),
    "rayleigh": FixedShape(2, "√(−2 ln(1 − F))"),
    "uniform": Uniform(),
    "gev": Gev(),
}
_STARTING_VALUES = 200
_MOST_RANKS = 2000


def by_moments(family: Family, sample: Sample) -> Array:
    return family.matching(sample.moments())


def by_likelihood(family: Family, sample: Sample) -> Array:
    if sample.is_complete and (solved := family.likeliest(sample.exact)) is not None:
        return solved
    theta, settled = search_likelihood(family, sample)
    return np.where(settled, theta, np.nan)


def search_likelihood(family: Family, sample: Sample) -> tuple[Array, NDArray[np.bool_]]:
    """Where the search ends, and whether that is a maximum."""
    start = family.start(sample.exact if sample.is_complete else _stand_ins(family, sample))
    theta, settled = maximise(partial(sample.log_likelihood, family), start, family.units)
    return theta, settled & ~family.is_unbounded(theta)


def _stand_ins(family: Family, sample: Sample) -> Array:
    """Exact values that are roughly like one censored or grouped sample."""
    if sample.edges is None:
        values = np.r_[sample.exact[0], np.where(np.isinf(sample.lower), sample.upper, sample.lower)]
    else:
        midpoints, counts = sample.points
        values = np.repeat(midpoints[0], np.ceil(counts[0] * _STARTING_VALUES / sample.size).astype(int))
    return (values[values > 0] if family.positive else values)[None]


def by_least_squares(family: Family, sample: Sample, offset: float, x_on_y: bool) -> Array:
    """A line on the law's paper, through the origin if it has no location. A shape makes the plot straightest."""
    x, log_f, used = _paper(family, sample, offset)
    shape = np.zeros(len(x)) if family.shapes is None else _straightest(family, x, log_f[0])
    y = family.variate(log_f, shape[:, None])
    x_mean, y_mean, xx, xy, yy = _sums(x, y, used, family.located)
    slope = xy / yy if x_on_y else xx / xy
    return family.from_line(x_mean - slope * y_mean, slope, np.broadcast_to(shape, slope.shape))


def plot_correlation(family: Family, theta: Array, sample: Sample, offset: float) -> float:
    x, log_f, used = _paper(family, sample, offset)
    _, _, xx, xy, yy = _sums(x, family.variate(log_f, theta[-1]), used, True)
    return float((xy / np.sqrt(xx * yy))[0])


def _paper(family: Family, sample: Sample, offset: float) -> tuple[Array, Array, NDArray[np.bool_]]:
    plotted = sample.plotted(offset)
    assert plotted is not None
    x, shares = plotted
    return family.on_paper(x), np.log(shares), (shares > 0) & (shares < 1)


def _sums(x: Array, y: Array, used: NDArray[np.bool_], centred: bool) -> list[Array]:
    x, y = np.where(used, x, 0), np.where(used, y, 0)
    x_mean, y_mean = (centred * each.sum(axis=1) / used.sum(axis=1) for each in (x, y))
    x, y = used * (x - x_mean[:, None]), used * (y - y_mean[:, None])
    return [x_mean, y_mean, (x * x).sum(axis=1), (x * y).sum(axis=1), (y * y).sum(axis=1)]


def _straightest(family: Family, x: Array, log_f: Array) -> Array:
    """The best of the family's shapes, refined by a parabola; NaN if it is at the end of their range."""
    assert family.shapes is not None
    shapes, weights = family.shapes, np.ones(len(log_f))
    if len(log_f) > _MOST_RANKS:
        # Every rank in the tails, and weighted ones between, where the plot is smooth.
        inward = np.geomspace(1, len(log_f) / 2, _MOST_RANKS // 2).astype(int)
        kept = np.unique(np.r_[inward - 1, len(log_f) - inward])
        x, log_f, weights = x[:, kept], log_f[kept], np.gradient(kept)
    y = family.variate(log_f, shapes[:, None])
    if family.located:
        x, y = (each - np.average(each, axis=1, weights=weights, keepdims=True) for each in (x, y))
    closeness = (x * weights) @ (y / np.sqrt((y * y) @ weights)[:, None]).T
    best = closeness.argmax(axis=1)
    inner = np.clip(best, 1, len(shapes) - 2)
    left, middle, right = (closeness[np.arange(len(x)), inner + step] for step in (-1, 0, 1))
    refined = shapes[inner] + (shapes[1] - shapes[0]) * (left - right) / (2 * (left - 2 * middle + right))
    return np.where(best == inner, refined, np.nan)
