"""The textbook densities of importance sampling, each with a check of what it assumes.

The check draws from a broad density, fitted to the regions that an independent search finds, and measures the part of
the probability that the method's own density does not reach. With β < 0 the probability sampled is that of survival.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import special

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability.exploration import explore, rare_margin
from offshore_risk_gui.methods.reliability.form import DesignPoint
from offshore_risk_gui.methods.reliability.law import Array
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.mixture import Mixture, sampling_density
from offshore_risk_gui.methods.reliability.sampling import Density, Estimate, generator, importance_sampling

_CHECK_SAMPLES = 30_000
_TOLERATED_LOSS = 0.03
_TINY = float(np.finfo(float).tiny)


@dataclass(frozen=True, eq=False)
class _OutsideSphere:
    """φ cut to |u| ≥ β: a uniform direction, and r² from the tail of χ²."""

    point: DesignPoint

    @property
    def _mass(self) -> float:
        return max(float(special.chdtrc(len(self.point.u), self.point.beta**2)), _TINY)

    def sample(self, count: int, rng: np.random.Generator) -> Array:
        z = rng.standard_normal((count, len(self.point.u)))
        squares = special.chdtri(z.shape[1], (1 - rng.random(count)) * self._mass)
        return z * np.sqrt(np.maximum(squares, self.point.beta**2) / np.sum(z**2, axis=1))[:, None]

    def log_weight(self, u: Array) -> Array:
        return np.where(np.linalg.norm(u, axis=1) >= abs(self.point.beta) - 1e-9, math.log(self._mass), np.inf)


@dataclass(frozen=True, eq=False)
class _HalfSpace:
    """φ cut to the far side of the tangent plane."""

    normal: Array
    distance: float

    def sample(self, count: int, rng: np.random.Generator) -> Array:
        z = rng.standard_normal((count, len(self.normal)))
        depth = -special.ndtri_exp(special.log_ndtr(-self.distance) - rng.standard_exponential(count))
        return z + (depth - z @ self.normal)[:, None] * self.normal

    def log_weight(self, u: Array) -> Array:
        return np.where(u @ self.normal >= self.distance - 1e-9, special.log_ndtr(-self.distance), np.inf)


def at_design_point(
    state: LimitState, point: DesignPoint, *, seed: int, target_cov: float, limit: int, progress: Progress = no_progress
) -> Estimate:
    """u = u* + z, with the weight exp(|u*|²/2 − u·u*). Valid if failure lies around this one point."""
    density = Mixture.around(point.u[None], np.ones(1))
    return _checked(state, density, [point], "far from the design point", seed, target_cov, limit, progress)


def at_design_points(
    state: LimitState,
    points: Sequence[DesignPoint],
    *,
    seed: int,
    target_cov: float,
    limit: int,
    progress: Progress = no_progress,
) -> Estimate:
    """A mixture of unit normal laws at one or more points, nearest first, mostly in proportion to Φ(−|β|)."""
    return _checked(state, Mixture.at(points), points, "far from every design point", seed, target_cov, limit, progress)


def outside_sphere(
    state: LimitState, point: DesignPoint, *, seed: int, target_cov: float, limit: int, progress: Progress = no_progress
) -> Estimate:
    """p = P(χ²ₙ > β²) times the failing share. Valid if the point is the nearest of all; slow with many variables."""
    return _checked(state, _OutsideSphere(point), [point], "inside the β-sphere", seed, target_cov, limit, progress)


def in_half_space(
    state: LimitState, point: DesignPoint, *, seed: int, target_cov: float, limit: int, progress: Progress = no_progress
) -> Estimate:
    """p = Φ(−β) times the failing share. Valid if all failure lies beyond the tangent plane."""
    density = _HalfSpace(-point.alpha if point.beta < 0 else point.alpha, abs(point.beta))
    return _checked(state, density, [point], "on the near side of the tangent plane", seed, target_cov, limit, progress)


def _checked(
    state: LimitState,
    density: Density,
    points: Sequence[DesignPoint],
    where: str,
    seed: int,
    target_cov: float,
    limit: int,
    progress: Progress,
) -> Estimate:
    rng, of_survival = generator(seed), points[0].beta < 0
    run = importance_sampling(
        state, density, rng, of_survival=of_survival, plane=None, target_cov=target_cov, limit=limit, progress=progress
    )
    margin = partial(rare_margin, state, of_survival)
    broad = sampling_density(margin, points, explore(margin, state.size, rng, progress), rng, progress)
    u = broad.sample(_CHECK_SAMPLES, rng)
    u = u[margin(u) <= 0]
    if not len(u) or run.rare == 0:
        return run
    # Out of reach: where a single sample would outweigh a fifth of all those that were drawn.
    unreached = density.log_weight(u) > math.log(0.2 * run.samples) + math.log(run.rare)
    weights = special.softmax(broad.log_weight(u))
    lost = float(weights[unreached].sum())
    if lost <= _TOLERATED_LOSS:
        return run
    doubt = (
        f"About {100 * lost:.0f} % of the probability of {'survival' if of_survival else 'failure'} lies {where}, "
        "where this method does not sample. Its figure leaves that part out."
    )
    return replace(run, doubt=doubt)
