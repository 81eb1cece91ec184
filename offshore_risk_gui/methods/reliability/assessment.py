"""The automatic assessment: FORM and SORM, and as many simulations as it takes to check them and one another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability.directional import directional_simulation
from offshore_risk_gui.methods.reliability.exploration import mostly_fails, rare_margin
from offshore_risk_gui.methods.reliability.form import DesignPoint
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.mixture import sampling_density
from offshore_risk_gui.methods.reliability.modes import Mode
from offshore_risk_gui.methods.reliability.sampling import (
    Estimate,
    MonteCarlo,
    clopper_pearson,
    generator,
    importance_sampling,
)
from offshore_risk_gui.methods.reliability.search import survey
from offshore_risk_gui.methods.reliability.sorm import SecondOrder, second_order
from offshore_risk_gui.methods.reliability.subset import subset_simulation

_PILOT = 100_000
_CHECK_COV = 0.1
_CHECK_SAMPLES = 30_000
_MOST_DIRECTIONAL_VARIABLES = 8


@dataclass(frozen=True)
class Assessment:
    points: list[DesignPoint]
    """Nearest first; empty if FORM did not converge."""
    monte_carlo: Estimate
    importance: Estimate | None
    """None if Monte Carlo was enough, or if there was no region to sample."""
    directional: Estimate | None = None
    subset: Estimate | None = None
    """Like `directional`, None if it was not needed, and rough if it served only as a check."""
    sorm: SecondOrder | None = None
    """At the nearest design point."""


def assess(
    state: LimitState,
    *,
    seed: int,
    target_cov: float,
    limit: int,
    progress: Progress = no_progress,
    modes: Sequence[Mode] = (),
) -> Assessment:
    """FORM and SORM, then Monte Carlo if that can reach the target within `limit` samples, else importance sampling.

    That is checked by a method that shares nothing with it: directional simulation, or subset simulation if there are
    many variables. If it is imprecise, contradicted or finds nothing, those are run in full. The formula's `modes`
    lead the search to regions that g itself hides.
    """
    search_rng, plain_rng, weighted_rng = generator(seed).spawn(3)
    of_survival = mostly_fails(state, search_rng)
    seen = survey(state, of_survival, search_rng, progress, modes)
    plane = seen.points[0] if seen.points else None
    monte_carlo = MonteCarlo(state, plain_rng, plane)
    plain = monte_carlo.run(target_cov, min(limit, _PILOT), progress)
    if plain.samples * plain.cov**2 <= limit * target_cov**2:
        plain = monte_carlo.run(target_cov, limit, progress)
    found = Assessment(seen.points, plain, None, sorm=second_order(state, plane) if plane else None)
    if plain.cov <= target_cov:
        return found

    def rerun(found: Assessment, directional: bool, cov: float, samples: int) -> Assessment:
        method = directional_simulation if directional else subset_simulation
        run = method(state, seed=seed, target_cov=cov, limit=samples, progress=progress)
        return replace(found, directional=run) if directional else replace(found, subset=run)

    few_variables = state.size <= _MOST_DIRECTIONAL_VARIABLES
    if seen.points or len(seen.found):
        margin = partial(rare_margin, state, of_survival)
        weighted = importance_sampling(
            state,
            sampling_density(margin, seen.points, seen.found, search_rng, progress),
            weighted_rng,
            of_survival=of_survival,
            plane=plane,
            target_cov=target_cov,
            limit=limit,
            progress=progress,
        )
        found = replace(found, importance=weighted)
        if weighted.cov <= target_cov:
            found = rerun(found, few_variables, _CHECK_COV / 3, min(limit, _CHECK_SAMPLES))
    for directional in (True, False) if few_variables else (False,):
        if not _is_settled(found, target_cov):
            found = rerun(found, directional, target_cov, limit)
    if not _is_settled(found, target_cov):
        found = replace(found, monte_carlo=monte_carlo.run(target_cov, limit, progress))
    return found


def _is_settled(found: Assessment, target_cov: float) -> bool:
    return any(run.cov <= target_cov for run in credible(found))


def credible(found: Assessment) -> list[Estimate]:
    """The simulations that nothing speaks against, the most precise first. Monte Carlo is always among them."""
    plain = found.monte_carlo
    others = [run for run in (found.importance, found.directional, found.subset) if run]
    others = [run for run in others if not contradicts(plain, run)]
    kept = [run for run in others if not run.doubt and not any(falls_short(run, other) for other in others)]
    return sorted([plain, *kept], key=lambda run: run.cov)


def falls_short(run: Estimate, other: Estimate) -> bool:
    """Whether `other` found clearly more probability. A method can miss a region, but cannot invent one."""
    if other.rare == 0 or run.of_survival != other.of_survival or not math.isfinite(other.cov):
        return False
    if run.rare == 0:
        return True
    # A mean of positive scores is seldom many times too high, however uncertain it is.
    return math.log(other.rare) - math.log(run.rare) > 0.02 + 4 * math.hypot(run.cov, other.cov)


def contradicts(plain: Estimate, weighted: Estimate) -> bool:
    """Whether Monte Carlo, which misses no region, rules out the figure of another simulation."""
    if weighted.rare == 0:
        return False
    count = plain.samples - plain.failures - plain.undefined if weighted.of_survival else plain.failures
    lower, upper = clopper_pearson(count, plain.samples, 1 - 1e-5)
    spread = 4 * weighted.cov + 1e-6
    return weighted.rare * (1 + spread) < lower or weighted.rare * (1 - spread) > upper
