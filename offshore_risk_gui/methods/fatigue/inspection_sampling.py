"""Weighted samples of a cracked joint, with as many in each period of failure as in any other.

Given all variables but one, the probability of failing in a period is exact. That one is then drawn within the
period, so that each sample has a crack depth for inspections to weigh. The others are scrambled Sobol points from a
widened normal law. Independent scramblings give jackknife standard errors.
"""

import math
from collections.abc import Sequence
from copy import copy
from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri
from scipy.stats import qmc

from offshore_risk_gui.methods.fatigue.crack_growth import CrackModel
from offshore_risk_gui.methods.fatigue.inspection import Evidence
from offshore_risk_gui.methods.fatigue.life_reliability import Floats

REPLICATES = 16
SMALLEST_SAMPLED = 1e-12
"""The widened points reach about 7 standard deviations, so anything smaller is given as this bound."""

_WIDTH = 2.0
_WIDTH_BEFORE_REPAIR = 1.2
_LATER_PERIODS = 1.17 ** np.arange(1, 25)
_LOGNORMAL, _STRESS, _DEPTH = range(3)


def sample_count(wanted: int) -> int:
    """Rounded up, since Sobol points are even only in powers of two."""
    return REPLICATES << max(math.ceil(math.log2(wanted / REPLICATES)), 0)


@lru_cache(maxsize=4)
def _points(dimensions: int, samples: int, seed: int) -> Floats:
    generator, each = np.random.default_rng(seed), sample_count(samples) // REPLICATES
    points = np.concatenate([qmc.Sobol(dimensions, seed=generator).random(each) for _ in range(REPLICATES)])
    return np.clip(points.T, 1e-12, 1 - 1e-12)


class _Draws:
    """The variables of joints, but for the one that is conditioned on."""

    def __init__(self, model: CrackModel, repairs: int, samples: int, seed: int) -> None:
        self.model, influences = model, model.influences
        self.pivot = _LOGNORMAL if influences[_LOGNORMAL] >= max(influences) / 4 else int(np.argmax(influences))
        points = _points(3 + repairs, samples, seed)
        widths = [_WIDTH if influence > 0 and n != self.pivot else 1.0 for n, influence in enumerate(influences)]
        width = np.array(widths + [_WIDTH_BEFORE_REPAIR] * repairs)[:, None]
        self.u, self.share = width * ndtri(points), points[self.pivot]
        self.weight = np.prod(width * np.exp(-0.5 * self.u**2 * (1 - width**-2)), axis=0)

    def integral(self, u: Floats) -> Floats:
        return self.model.geometry.integral(self.model.initial_depth.value(u))

    def rate(self, u_lognormal: Floats, u_stress: Floats) -> Floats:
        lognormal, stress = self.model.rate_factors
        return lognormal.value(u_lognormal) * stress.value(u_stress) ** self.model.slope

    def thresholds(self, ages: Floats) -> Floats:
        """For each age and joint, the standard normal value of the pivot above which the crack has failed."""
        model, u, age = self.model, self.u, ages[:, None]
        lognormal, stress = model.rate_factors
        if self.pivot == _DEPTH:
            return model.initial_depth.standard(model.geometry.depth(self.rate(u[_LOGNORMAL], u[_STRESS]) * age))
        rate = self.integral(u[_DEPTH]) / age
        if self.pivot == _LOGNORMAL:
            return lognormal.standard(rate / stress.value(u[_STRESS]) ** model.slope)
        return stress.standard((rate / lognormal.value(u[_LOGNORMAL])) ** (1 / model.slope))


def uninspected_pf(model: CrackModel, ages: Floats, samples: int, seed: int) -> Floats:
    """The cumulative probability with no inspection, which is smooth in the model's parameters."""
    draws = _Draws(model, 0, samples, seed)
    return ndtr(-draws.thresholds(ages)) @ draws.weight / draws.weight.sum()


class Joints:
    """The joints from `times[0]`, when the present crack began. Row j fails between `times[j]` and the next time."""

    def __init__(self, model: CrackModel, times: Floats, before: Sequence[Evidence], samples: int, seed: int) -> None:
        """`before` is the evidence up to and including the last repair."""
        draws = _Draws(model, sum(each.repaired for each in before), samples, seed)
        ages = times[1:] - times[0]
        later = (ages[-1] if len(ages) else 1.0) * _LATER_PERIODS
        mass, pivot = _between(draws.thresholds(np.concatenate([ages, later])), draws.share)
        u = [pivot if n == draws.pivot else each for n, each in enumerate(draws.u)]
        self._geometry, self._times = model.geometry, times
        self._rate = np.broadcast_to(draws.rate(u[_LOGNORMAL], u[_STRESS]), mass.shape)
        self._integral = np.broadcast_to(draws.integral(u[_DEPTH]), mass.shape)
        self._weight = mass * draws.weight
        began, crack = 0.0, _DEPTH + 1
        for each in before:
            left = draws.integral(u[crack]) - self._rate * (each.time - began)
            self._weight = _scaled(self._weight * (left > 0) * each.likelihood(self._geometry.depth(left)))
            if each.repaired:
                began, crack = each.time, crack + 1
        self._sums = _by_replicate(self._weight)

    def _row(self, time: float) -> int:
        return int(np.searchsorted(self._times, time))

    def given(self, evidence: Evidence) -> "Joints":
        """The joints that survive to an inspection, weighted by what it showed."""
        row, updated = self._row(evidence.time), copy(self)
        left = self._integral[row:] - self._rate[row:] * (evidence.time - self._times[0])
        updated._weight = np.zeros_like(self._weight)
        updated._weight[row:] = _scaled(self._weight[row:] * evidence.likelihood(self._geometry.depth(left)))
        updated._sums = _by_replicate(updated._weight)
        return updated

    def log_survival(self, start: float, end: float) -> Floats:
        """ln P(survives to `end` | survived to `start`): from all replicates, then with each left out in turn."""
        first, last = self._row(start), self._row(end)
        failing, lasting = self._sums[first:last].sum(axis=0), self._sums[last:].sum(axis=0)
        with np.errstate(over="ignore"):
            odds = np.divide(failing, lasting, out=np.full_like(failing, np.inf), where=lasting > 0)
        return -np.log1p(odds)

    @property
    def effective_size(self) -> float:
        """(Σw)²/Σw²; 0 if no sample agrees with the evidence."""
        weight = _scaled(self._weight)
        return float(weight.sum() ** 2 / np.sum(weight**2)) if weight.any() else 0.0


def standard_error(estimates: Floats) -> Floats:
    """By the jackknife, for rows laid out as `Joints.log_survival` gives them."""
    return np.sqrt((REPLICATES - 1) * np.var(estimates[:, 1:], axis=1))


def _between(thresholds: Floats, share: Floats) -> tuple[Floats, Floats]:
    """The normal probability between falling thresholds, and the point at `share` of each interval."""
    edge = np.full((1, thresholds.shape[1]), np.inf)
    edges = np.concatenate([edge, thresholds, -edge])
    # Each interval is measured from its nearer tail, which keeps the digits.
    tails = ndtr(-np.abs(edges))
    above, below = np.where(edges > 0, tails, 1 - tails), np.where(edges > 0, 1 - tails, tails)
    low = edges[:-1] < 0
    start, end = np.where(low, below[:-1], above[:-1]), np.where(low, below[1:], above[1:])
    point = ndtri(np.clip(start + share * (end - start), 1e-300, 1 - 1e-16))
    return np.abs(end - start), np.where(low, point, -point)


def _scaled(weight: Floats) -> Floats:
    return weight / (weight.max() or 1.0)


def _by_replicate(weight: Floats) -> Floats:
    sums = weight.reshape(len(weight), REPLICATES, -1).sum(axis=2)
    return sums @ np.hstack([np.ones((REPLICATES, 1)), 1 - np.eye(REPLICATES)])
