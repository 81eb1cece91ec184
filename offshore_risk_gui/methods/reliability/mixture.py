"""The sampling density of importance sampling: a mixture of round normal laws in u-space."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.reliability.distributions import Array
from offshore_risk_gui.methods.reliability.form import DesignPoint

_CLUSTERS = 16
_ROUNDS = 3
_ROUND_SAMPLES = 6000
_DEFENSIVE_SHARE = 0.2
_EVEN_SHARE = 0.2
_NEGLIGIBLE_BETA = 3.0


@dataclass(frozen=True, eq=False)
class Mixture:
    centres: Array
    shares: Array
    spreads: Array

    @classmethod
    def around(cls, centres: Array, masses: Array) -> "Mixture":
        """Unit spreads. Part of the samples is shared evenly, so that no centre starves."""
        shares = (1 - _EVEN_SHARE) * masses / masses.sum() + _EVEN_SHARE / len(centres)
        return cls(centres, shares, np.ones(len(centres)))

    @classmethod
    def at(cls, points: Sequence[DesignPoint]) -> "Mixture":
        """Around the design points that matter, given nearest first, in proportion to Φ(−|β|)."""
        near = [point for point in points if abs(point.beta) < abs(points[0].beta) + _NEGLIGIBLE_BETA]
        masses = special.softmax(special.log_ndtr([-abs(point.beta) for point in near]))
        return cls.around(np.array([point.u for point in near]), masses)

    def sample(self, count: int, rng: np.random.Generator) -> Array:
        chosen = rng.choice(len(self.shares), count, p=self.shares)
        return self.centres[chosen] + self.spreads[chosen, None] * rng.standard_normal((count, self.centres.shape[1]))

    def log_weight(self, u: Array) -> Array:
        """ln(φ(u)/h(u))."""
        terms = self._log_terms(u)
        largest = terms.max(axis=0)
        return -np.sum(u**2, axis=1) / 2 - largest - np.log(np.exp(terms - largest).sum(axis=0))

    def refitted(self, u: Array, weights: Array) -> "Mixture":
        """One step of expectation-maximisation. A centre with few effective samples moves only part of the way."""
        belonging = special.softmax(self._log_terms(u), axis=0) * weights + 1e-100
        masses = belonging.sum(axis=1)
        belonging /= masses[:, None]
        effective = 1 / np.sum(belonging**2, axis=1, keepdims=True)
        trust = np.where(masses[:, None] > 1e-50, effective / (effective + 5), 0)
        return Mixture.around(self.centres + trust * (belonging @ u - self.centres), masses)

    def _log_terms(self, u: Array) -> Array:
        """ln of each component's share times its density, less the constant that φ has too. A row a component."""
        squares = np.sum(u**2, axis=1) - 2 * self.centres @ u.T + np.sum(self.centres**2, axis=1, keepdims=True)
        height = np.log(self.shares) - u.shape[1] * np.log(self.spreads)
        return height[:, None] - squares / (2 * self.spreads[:, None] ** 2)


def sampling_density(
    margin: Callable[[Array], Array],
    points: Sequence[DesignPoint],
    found: Array,
    rng: np.random.Generator,
    progress: Progress,
) -> Mixture:
    """A density for the region margin ≤ 0, given design points or points `found` inside it, or both.

    It has three parts: the design points, with shares in proportion to Φ(−|β|); centres fitted to the region by the
    cross-entropy method, which cover corners, jumps and curved surfaces; and a defensive part around the origin,
    which bounds the weights. The samples that fit it take no part in the estimate, which so stays unbiased.
    """
    fixed = [Mixture.at(points)] if points else []
    fitted = _clusters(found) if len(found) else fixed[0]
    for _ in range(_ROUNDS):
        progress(None, "Fitting the sampling density")
        density = _defended([*fixed, fitted])
        u = density.sample(_ROUND_SAMPLES, rng)
        u = u[margin(u) <= 0]
        if len(u):
            fitted = fitted.refitted(u, special.softmax(density.log_weight(u)))
    return _defended([*fixed, fitted])


def _clusters(found: Array) -> Mixture:
    """Begins with points as far apart as can be, so that each separate region gets a centre."""
    chosen = [int(np.argmin(np.sum(found**2, axis=1)))]
    distance = np.full(len(found), np.inf)
    while len(chosen) < min(_CLUSTERS, len(found)):
        distance = np.minimum(distance, np.sum((found - found[chosen[-1]]) ** 2, axis=1))
        chosen.append(int(np.argmax(distance)))
    mixture = Mixture.around(found[chosen], np.ones(len(chosen)))
    for _ in range(4):
        mixture = mixture.refitted(found, np.ones(len(found)))
    return mixture


def _defended(parts: Sequence[Mixture]) -> Mixture:
    """The parts in equal shares, with φ itself and a law wide enough to reach as far in every direction."""
    size = parts[0].centres.shape[1]
    reach = min(float(np.sum(part.centres**2, axis=1) @ part.shares) for part in parts)
    share = (1 - _DEFENSIVE_SHARE) / len(parts)
    return Mixture(
        np.vstack([*(part.centres for part in parts), np.zeros((2, size))]),
        np.hstack([*(share * part.shares for part in parts), _DEFENSIVE_SHARE * np.array([0.25, 0.75])]),
        np.hstack([*(part.spreads for part in parts), 1, np.sqrt(1 + reach / size)]),
    )
