"""The sampling error of a fit: by bootstrap, or from the curvature of the likelihood."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize, special

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.statistics.estimators import Estimate
from offshore_risk_gui.methods.statistics.family import Family
from offshore_risk_gui.methods.statistics.goodness import distances
from offshore_risk_gui.methods.statistics.samples import Sample
from offshore_risk_gui.methods.statistics.solvers import Array, derivatives

LARGEST_SIMULATED = 500
"""A larger sample is stood for by samples of this size, and the errors are scaled to its own."""
_VALUES_AT_ONCE = 60_000


@dataclass(frozen=True)
class Bootstrap:
    """Refits to simulated samples.

    Intervals are studentised: each refit's error is measured in that refit's own spread at the same fractile. That is
    exact, but for simulation noise, for a location and a scale on probability paper, and approximate otherwise.
    """

    family: Family
    theta: Array
    refits: Array
    """(k, runs), without those that failed."""
    failed: int
    shrink: float = 1.0
    """The errors of the real sample over those of a simulated one."""
    distances: Array | None = None
    """D and A² of each refit, scaled to the real sample's size."""

    def entry_interval(self, entry: int, confidence: float) -> Array:
        errors = (self.refits[entry] - self.theta[entry]) / self.family.units(self.refits)[entry]
        return self.theta[entry] - self.family.units(self.theta)[entry] * self._extremes(errors, confidence)

    def level_interval(self, log_f: float, confidence: float, refit_log_f: Array | None = None) -> Array:
        """`refit_log_f` gives each refit its own probability, where that is uncertain too."""
        level, spread = self._level_and_spread(log_f, self.theta)
        levels, spreads = self._level_and_spread(log_f if refit_log_f is None else refit_log_f, self.refits)
        ends = level - spread * self._extremes((levels - level) / spreads, confidence)
        return np.exp(ends) if self._in_logs else ends

    def standard_error(self, log_f: float) -> float:
        return self.shrink * float(self.family.level(log_f, self.refits).std(ddof=1))

    def p_values(self, observed: Array) -> Array:
        assert self.distances is not None
        return (1 + (self.distances >= observed[:, None]).sum(axis=1)) / (1 + self.refits.shape[1])

    def predictive_level(self, share: float) -> float:
        """The level below which a further value falls with this probability, averaged over the samples it came from.

        NaN if the refits cannot reach that far.
        """
        refits = self.theta[:, None] + self.shrink * (self.refits - self.theta[:, None])

        def excess(z: float) -> float:
            levels = self.family.level(special.log_ndtr(z), refits)
            return float(np.exp(self.family.log_cdf(levels, self.theta)).mean()) - share

        if not excess(-30) < 0 < excess(30):
            return math.nan
        return float(self.family.level(special.log_ndtr(optimize.brentq(excess, -30, 30, xtol=1e-5)), self.theta))

    @property
    def _in_logs(self) -> bool:
        return self.family.positive and (self.family.logarithmic or self.family.size == 1)

    def _level_and_spread(self, log_f: Any, theta: Array) -> tuple[Array, Array]:
        level, further = self.family.level(log_f, theta), self.family.level(log_f * 0.9, theta)
        return (np.log(level), np.log(further / level)) if self._in_logs else (level, further - level)

    def _extremes(self, errors: Array, confidence: float) -> Array:
        return self.shrink * np.nanquantile(errors, [(1 + confidence) / 2, (1 - confidence) / 2], method="weibull")


def bootstrap(
    family: Family, theta: Array, sample: Sample, estimate: Estimate, runs: int, seed: int, progress: Progress
) -> Bootstrap:
    """Exact values are simulated from the fit, and classes from their observed shares; each is refitted alike."""
    random, n = np.random.default_rng(seed), sample.size
    size = min(n, LARGEST_SIMULATED) if sample.edges is None else len(sample.edges)
    at_once, refits, found = max(1, _VALUES_AT_ONCE // size), [], []
    for done in range(0, runs, at_once):
        progress(done / runs, "Bootstrap")
        count = min(at_once, runs - done)
        if sample.edges is None:
            x = np.sort(family.draw(theta, (count, size), random))
            refits.append(estimate(family, Sample(x)))
            found.append(distances(family, refits[-1], x))
        else:
            counts = random.multinomial(n, sample.counts[0] / n, count).astype(float)
            refits.append(estimate(family, Sample.of_classes(sample.edges, counts)))
    every = np.hstack(refits)
    sound = np.isfinite(every).all(axis=0)
    kept, failed = every[:, sound], int((~sound).sum())
    if sample.edges is not None:
        return Bootstrap(family, theta, kept, failed)
    shrink = math.sqrt(size / n)
    return Bootstrap(family, theta, kept, failed, shrink, np.hstack(found)[:, sound] * [[shrink], [1]])


@dataclass(frozen=True)
class Curvature:
    """Normal intervals, with the inverse Hessian of −ln L for a covariance. They are too narrow for few values."""

    family: Family
    theta: Array
    covariance: Array

    @classmethod
    def at_maximum(cls, family: Family, theta: Array, sample: Sample) -> "Curvature":
        objective, column, rows = partial(sample.log_likelihood, family), theta[:, None], np.arange(1)
        units = family.units(column)
        hessian = derivatives(objective, column, rows, units, objective(column, rows))[1][0]
        return cls(family, theta, np.linalg.inv(-hessian) * units * units.T)

    def entry_interval(self, entry: int, confidence: float) -> Array:
        return self.theta[entry] + _both_ways(confidence) * np.sqrt(self.covariance[entry, entry])

    def level_interval(self, log_f: float, confidence: float) -> Array:
        level, reach = self.family.level(log_f, self.theta), _both_ways(confidence) * self.standard_error(log_f)
        return level * np.exp(reach / level) if self.family.positive else level + reach

    def standard_error(self, log_f: float) -> float:
        steps = 1e-5 * self.family.units(self.theta)
        up, down = (self.family.level(log_f, self.theta[:, None] + sign * np.diag(steps)) for sign in (1, -1))
        slopes = (up - down) / (2 * steps)
        return float(np.sqrt(slopes @ self.covariance @ slopes))


def _both_ways(confidence: float) -> Array:
    return special.ndtri([(1 - confidence) / 2, (1 + confidence) / 2])
