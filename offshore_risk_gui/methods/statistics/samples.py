"""Observations as the estimators take them: exact, censored or in classes, and many samples at once."""

from dataclasses import dataclass, field

import numpy as np

from offshore_risk_gui.methods.statistics.family import Family, Moments, log_complement
from offshore_risk_gui.methods.statistics.solvers import Array, Rows


@dataclass(frozen=True)
class Sample:
    """Each row is one sample: sorted exact values, and counts of values known only to lie between two bounds."""

    exact: Array
    lower: Array = field(default_factory=lambda: np.empty(0))
    upper: Array = field(default_factory=lambda: np.empty(0))
    counts: Array = field(default_factory=lambda: np.empty((1, 0)))
    edges: Array | None = None
    """Of grouped data, as given. Their end classes are open in `lower` and `upper`."""

    @classmethod
    def of_values(cls, exact: Array, at_least: Array, at_most: Array) -> "Sample":
        above, run_outs = np.unique(at_least, return_counts=True)
        below, undetected = np.unique(at_most, return_counts=True)
        lower = np.concatenate([above, np.full(len(below), -np.inf)])
        upper = np.concatenate([np.full(len(above), np.inf), below])
        return cls(np.sort(exact)[None], lower, upper, np.concatenate([run_outs, undetected]).astype(float)[None])

    @classmethod
    def of_classes(cls, edges: Array, counts: Array) -> "Sample":
        counts, inner = np.atleast_2d(counts), edges[1:-1]
        return cls(np.empty((len(counts), 0)), np.r_[-np.inf, inner], np.r_[inner, np.inf], counts, edges)

    @property
    def is_complete(self) -> bool:
        return not len(self.lower)

    @property
    def is_censored(self) -> bool:
        return self.edges is None and not self.is_complete

    @property
    def size(self) -> int:
        return self.exact.shape[1] + int(self.counts[0].sum())

    @property
    def points(self) -> tuple[Array, Array]:
        """Values and their weights: class midpoints for grouped data, and otherwise the exact values."""
        if self.edges is None:
            return self.exact, np.ones((1, self.exact.shape[1]))
        return (self.edges[None, 1:] + self.edges[None, :-1]) / 2, self.counts

    def central_moments(self, *orders: int) -> list[Array]:
        """The mean, and then each Σ(x − m)^k / n."""
        x, weights = self.points
        total = weights.sum(axis=1)
        mean = (x * weights).sum(axis=1) / total
        deviations = x - mean[:, None]
        return [mean, *((deviations**order * weights).sum(axis=1) / total for order in orders)]

    def moments(self) -> Moments:
        """The deviation divides by n − 1, and the skewness is the adjusted G1."""
        n = np.float64(self.size)
        mean, second, third = self.central_moments(2, 3)
        return Moments(mean, np.sqrt(second * n / (n - 1)), third / second**1.5 * np.sqrt(n * (n - 1)) / (n - 2))

    def log_shares(self, family: Family, theta: Array) -> Array:
        """ln(F(upper) − F(lower)), by way of the nearer tail."""
        start, end = family.log_cdf(self.lower, theta), family.log_cdf(self.upper, theta)
        beyond, rest = family.log_sf(self.lower, theta), family.log_sf(self.upper, theta)
        shares = np.where(start < -1, end + log_complement(start - end), beyond + log_complement(rest - beyond))
        return np.where(np.isnan(shares), -np.inf, shares)

    def log_likelihood(self, family: Family, theta: Array, rows: Rows) -> Array:
        total = family.log_pdf(self.exact[rows], theta[..., None]).sum(axis=1)
        if self.is_complete:
            return total
        counts = self.counts[rows]
        return total + np.where(counts > 0, counts * self.log_shares(family, theta[..., None]), 0).sum(axis=1)

    def plotted(self, offset: float) -> tuple[Array, Array] | None:
        """The values of probability paper and their F, or None if values are censored on both sides.

        Rank i of n stands at (i − offset)/(n + 1 − 2 offset), with Johnson's adjusted ranks among censored values.
        A class's cumulative share stands at its upper edge.
        """
        if self.edges is not None:
            return self.edges[None, 1:-1], np.cumsum(self.counts, axis=1)[:, :-1] / self.size
        n, x = self.size, self.exact[0]
        if self.is_complete:
            ranks = np.arange(1.0, n + 1)
        elif np.isinf(self.upper).all():
            ranks = _adjusted_ranks(x, self.lower, self.counts[0])
        elif np.isinf(self.lower).all():
            ranks = n + 1 - _adjusted_ranks(-x[::-1], -self.upper[::-1], self.counts[0, ::-1])[::-1]
        else:
            return None
        return self.exact, (ranks[None] - offset) / (n + 1 - 2 * offset)


def _adjusted_ranks(x: Array, run_outs: Array, counts: Array) -> Array:
    n = len(x) + counts.sum()
    at_risk = n - np.arange(len(x)) - np.r_[0, np.cumsum(counts)][np.searchsorted(run_outs, x)]
    return (n + 1) * (1 - np.cumprod(at_risk / (at_risk + 1)))
