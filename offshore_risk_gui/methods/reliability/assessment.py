"""Running FORM and the simulations that check it."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability.distributions import Array
from offshore_risk_gui.methods.reliability.exploration import explore
from offshore_risk_gui.methods.reliability.form import DesignPoint, design_points, distinct, standard_starts
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.mixture import sampling_density
from offshore_risk_gui.methods.reliability.sampling import Estimate, MonteCarlo, clopper_pearson, importance_sampling

_PILOT = 100_000
_EXTRA_STARTS = 24


@dataclass(frozen=True)
class Assessment:
    points: list[DesignPoint]
    """Nearest first; empty if FORM did not converge."""
    monte_carlo: Estimate
    importance: Estimate | None
    """None if Monte Carlo was enough, or if there was no region to sample."""


def assess(
    state: LimitState, *, seed: int, target_cov: float, limit: int, progress: Progress = no_progress
) -> Assessment:
    """FORM, then Monte Carlo if that can reach the target within `limit` samples, else importance sampling."""
    search_rng, plain_rng, weighted_rng = np.random.default_rng(seed).spawn(3)
    points = design_points(state, standard_starts(state.size, search_rng), progress)
    monte_carlo = MonteCarlo(state, plain_rng, points[0] if points else None)
    plain = monte_carlo.run(target_cov, min(limit, _PILOT), progress)
    if plain.samples * (plain.cov / target_cov) ** 2 <= limit:
        plain = monte_carlo.run(target_cov, limit, progress)
    if plain.cov <= target_cov:
        return Assessment(points, plain, None)

    margin = partial(_margin, state, plain.of_survival)
    found = explore(margin, state.size, search_rng, progress)
    points = distinct([*points, *design_points(state, search_rng.permutation(found)[:_EXTRA_STARTS], progress)])
    weighted = None
    if points or len(found):
        weighted = importance_sampling(
            state,
            sampling_density(margin, points, found, search_rng, progress),
            weighted_rng,
            of_survival=plain.of_survival,
            plane=points[0] if points else None,
            target_cov=target_cov,
            limit=limit,
            progress=progress,
        )
    if weighted is None or weighted.cov > target_cov or contradicts(plain, weighted):
        plain = monte_carlo.run(target_cov, limit, progress)
    return Assessment(points, plain, weighted)


def contradicts(plain: Estimate, weighted: Estimate) -> bool:
    """Whether Monte Carlo, which misses no region, rules out the figure of importance sampling."""
    if weighted.rare == 0:
        return False
    count = round(plain.rare * plain.samples)
    lower, upper = clopper_pearson(count, plain.samples, 1 - 1e-5)
    return weighted.rare * (1 + 4 * weighted.cov) < lower or weighted.rare * (1 - 4 * weighted.cov) > upper


def _margin(state: LimitState, of_survival: bool, u: Array) -> Array:
    """At most 0 at the rarer outcome, and also where g is undefined, so that this region is measured too."""
    values = state(u)
    if of_survival:
        values = np.where(values == 0, np.finfo(float).tiny, -values)
    return np.where(np.isnan(values), -np.inf, values)
