"""The points of a fit's charts, few enough to draw at any size of sample."""

import math

import numpy as np

from offshore_risk_gui.analyses.distribution_fit.fitting import numbers
from offshore_risk_gui.analyses.distribution_fit.result import Curve, Plots
from offshore_risk_gui.analyses.distribution_fit.return_levels import Tail
from offshore_risk_gui.methods.statistics.family import Family
from offshore_risk_gui.methods.statistics.samples import Sample
from offshore_risk_gui.methods.statistics.solvers import Array

_MOST_POINTS = 600
_MOST_CLASSES = 60


def plots_of(family: Family, theta: Array, sample: Sample, offset: float, tail: Tail | None) -> Plots:
    reach = 1 / (2 * sample.size + 2)
    log_f = np.log([reach, 1 - reach])
    low, high = family.level(log_f, theta)
    histogram, points, periods = _histogram(sample), _ranked(sample, offset), tail and _ranked(tail.sample, offset)
    if histogram:
        margin = (histogram[0][-1] - histogram[0][0]) / 10
        span = np.linspace(histogram[0][0] - margin, histogram[0][-1] + margin, 200)
    else:
        span = np.linspace(low, high, 200)
    return Plots(
        histogram=histogram,
        density=_curve(span, np.exp(family.log_pdf(span, theta))),
        paper_points=points and _curve(points[0], family.variate(np.log(points[1]), theta[-1])),
        paper_line=_curve(np.array([low, high]), family.variate(log_f, theta[-1])),
        variate_name=family.variate_name,
        logarithmic=family.logarithmic,
        observed_periods=_curve(1 / (tail.rate * (1 - periods[1])), tail.origin + periods[0])
        if tail and periods
        else None,
    )


def _curve(x: Array, y: Array) -> Curve:
    known = np.isfinite(x) & np.isfinite(y)
    return numbers(x[known]), numbers(y[known])


def _histogram(sample: Sample) -> Curve | None:
    """Censored values have no class, and a histogram without them would mislead."""
    if sample.is_censored:
        return None
    if sample.edges is None:
        classes = min(math.ceil(2 * sample.size ** (1 / 3)), _MOST_CLASSES)
        counts, edges = np.histogram(sample.exact[0], classes)
    else:
        counts, edges = sample.counts[0], sample.edges
    return numbers(edges), numbers(counts / (sample.size * np.diff(edges)))


def _ranked(sample: Sample, offset: float) -> tuple[Array, Array] | None:
    """Of a large sample: every value in the tails, and ever fewer towards the middle."""
    if (plotted := sample.plotted(offset)) is None:
        return None
    x, shares = plotted[0][0], plotted[1][0]
    kept = np.flatnonzero((shares > 0) & (shares < 1))
    if len(kept) > _MOST_POINTS:
        inward = np.geomspace(1, len(kept) / 2, _MOST_POINTS // 2).astype(int)
        kept = kept[np.unique(np.r_[inward - 1, len(kept) - inward])]
    return x[kept], shares[kept]
