"""The sampling density of importance sampling: a mixture of normal laws in u-space, fitted to the rare region."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.reliability.form import DesignPoint
from offshore_risk_gui.methods.reliability.law import Array

_CLUSTERS = 16
_FEWEST_ROUNDS, _MOST_ROUNDS = 3, 10
_ROUND_SAMPLES = 8000
_GOOD_FIT = 0.04
"""The effective share of the samples at which fitting can stop."""
_DEFENSIVE_SHARE = 0.15
_EVEN_SHARE = 0.2
_NEGLIGIBLE_BETA = 3.0
_MANY_VARIABLES = 10
_NARROWEST = 1e-4


@dataclass(frozen=True, eq=False)
class Mixture:
    centres: Array
    shares: Array
    spreads: Array
    stretches: Array | float = 1.0
    """Factors on each component's spread along each axis, laid out like `centres`."""

    @cached_property
    def deviations(self) -> Array:
        return np.broadcast_to(self.spreads[:, None] * self.stretches, self.centres.shape)

    @classmethod
    def around(cls, centres: Array, masses: Array, stretches: Array | float = 1.0) -> "Mixture":
        """Unit spreads. Part of the samples is shared evenly, so that no centre starves."""
        shares = (1 - _EVEN_SHARE) * masses / masses.sum() + _EVEN_SHARE / len(centres)
        return cls(centres, shares, np.ones(len(centres)), stretches)

    @classmethod
    def at(cls, points: Sequence[DesignPoint]) -> "Mixture":
        """Around the design points that matter, given nearest first, in proportion to Φ(−|β|)."""
        near = [point for point in points if abs(point.beta) < abs(points[0].beta) + _NEGLIGIBLE_BETA]
        masses = special.softmax(special.log_ndtr([-abs(point.beta) for point in near]))
        return cls.around(np.array([point.u for point in near]), masses)

    @classmethod
    def joined(cls, *parts: tuple[float, "Mixture"]) -> "Mixture":
        shares = np.hstack([share * part.shares for share, part in parts])
        return cls(
            np.vstack([part.centres for _, part in parts]),
            shares / shares.sum(),
            np.hstack([part.spreads for _, part in parts]),
            np.vstack([part.deviations / part.spreads[:, None] for _, part in parts]),
        )

    def sample(self, count: int, rng: np.random.Generator) -> Array:
        chosen = rng.choice(len(self.shares), count, p=self.shares)
        u = rng.standard_normal((self.centres.shape[1], count))
        for row, deviations, centres in zip(u, self.deviations.T, self.centres.T, strict=True):
            row *= deviations[chosen]
            row += centres[chosen]
        return u.T

    def log_weight(self, u: Array) -> Array:
        """ln(φ(u)/h(u))."""
        terms = self._log_terms(u)
        largest = terms.max(axis=0)
        terms -= largest
        # The floor spares the exponential its slow path for results that underflow.
        return -largest - np.log(np.exp(np.maximum(terms, -60, out=terms), out=terms).sum(axis=0))

    def refitted(self, u: Array, weights: Array) -> "Mixture":
        """One step of expectation-maximisation. A component with few effective samples changes only part of the way."""
        size = u.shape[1]
        belonging = special.softmax(self._log_terms(u), axis=0) * weights + 1e-100
        masses = belonging.sum(axis=1)
        belonging /= masses[:, None]
        effective = 1 / np.sum(belonging**2, axis=1, keepdims=True)
        means = belonging @ u
        variances = np.maximum(belonging @ u**2 - means**2, _NARROWEST**2)
        if size > _MANY_VARIABLES:
            means = _pooled(means, np.sqrt(variances / effective))
            variances = np.exp(_pooled(np.log(variances), np.sqrt(2 / effective)))
        # A density that is narrower than the region gives wild weights, so err on the wide side.
        variances = np.minimum(variances * (1 + 1.5 / size), np.maximum(variances, 1))
        seen = masses[:, None] > 1e-30 * masses.sum()
        moves, reshapes = (np.where(seen, effective / (effective + inertia), 0) for inertia in (2, 10))
        deviations = np.sqrt(self.deviations**2 + reshapes * (variances - self.deviations**2))
        return Mixture.around(self.centres + moves * (means - self.centres), masses, deviations)

    def _log_terms(self, u: Array) -> Array:
        """ln of each component's share times its density over φ. A row a component."""
        precision = self.deviations**-2
        height = np.log(self.shares) - np.sum(np.log(self.deviations) + precision * self.centres**2 / 2, axis=1)
        terms = (precision * self.centres) @ u.T
        terms += ((1 - precision) / 2) @ np.square(u.T)
        terms += height[:, None]
        return terms


def _pooled(values: Array, errors: Array) -> Array:
    """Values within sampling error of their row's median become their mean, or the errors of all would add up."""
    alike = np.abs(values - np.median(values, axis=1, keepdims=True)) < 3 * errors
    common = np.sum(values * alike, axis=1, keepdims=True) / np.maximum(alike.sum(axis=1, keepdims=True), 1)
    return np.where(alike, common, values)


def sampling_density(
    margin: Callable[[Array], Array],
    points: Sequence[DesignPoint],
    found: Array,
    rng: np.random.Generator,
    progress: Progress,
) -> Mixture:
    """A density for the region margin ≤ 0, given design points or points `found` inside it, or both.

    It has three parts: the design points; components fitted to the region by the cross-entropy method, which cover
    corners, jumps and curved surfaces; and a defensive part around the origin, which bounds the weights. The samples
    that fit it take no part in the estimate, which so stays unbiased.
    """
    fixed = [Mixture.at(points)] if points else []
    fitted = _clusters(found) if len(found) else fixed[0]
    for done in range(1, _MOST_ROUNDS + 1):
        progress(None, "Fitting the sampling density")
        density = _defended(fitted, fixed)
        u = density.sample(_ROUND_SAMPLES, rng)
        u = u[margin(u) <= 0]
        if not len(u):
            continue
        weights = special.softmax(density.log_weight(u))
        if done > _FEWEST_ROUNDS and 1 / np.sum(weights**2) > _GOOD_FIT * _ROUND_SAMPLES:
            break
        # The heaviest few samples are cut down, lest the fit collapse onto them.
        fitted = fitted.refitted(u, np.minimum(weights, np.sort(weights)[-1 - len(u) // 300]))
        if weights.max() > 0.1 and u.shape[1] <= _MANY_VARIABLES:
            fitted = Mixture.joined((0.8, fitted), (0.2, Mixture.around(u[[weights.argmax()]], np.ones(1))))
    return _defended(fitted, fixed)


def _clusters(found: Array) -> Mixture:
    """Begins with points as far apart as can be, so that each separate region gets a centre.

    One more component spans them all: with many variables, a single region is fitted far better by one than by many.
    """
    chosen = [int(np.argmin(np.sum(found**2, axis=1)))]
    distance = np.full(len(found), np.inf)
    while len(chosen) < min(_CLUSTERS, len(found)):
        distance = np.minimum(distance, np.sum((found - found[chosen[-1]]) ** 2, axis=1))
        chosen.append(int(np.argmax(distance)))
    apart, whole = Mixture.around(found[chosen], np.ones(len(chosen))), Mixture.around(found[:1], np.ones(1))
    for _ in range(3):
        apart, whole = (part.refitted(found, np.ones(len(found))) for part in (apart, whole))
    return Mixture.joined((0.6, apart), (0.4, whole))


def _defended(fitted: Mixture, fixed: Sequence[Mixture]) -> Mixture:
    """Adds the fitted part at unit spread or more, φ itself, and a law wide enough to reach as far in any direction."""
    size = fitted.centres.shape[1]
    reach = min(float(np.sum(part.centres**2, axis=1) @ part.shares) for part in (fitted, *fixed))
    spreads = np.array([1, np.sqrt(1 + reach / size)])
    return Mixture.joined(
        (0.45, fitted),
        (0.15, replace(fitted, stretches=np.maximum(fitted.stretches, 1))),
        *((0.25, part) for part in fixed),
        (_DEFENSIVE_SHARE, Mixture(np.zeros((2, size)), np.array([0.25, 0.75]), spreads)),
    )
