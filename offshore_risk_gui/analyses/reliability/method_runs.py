"""Running the method that the job asks for, and keeping each method's own figures."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from offshore_risk_gui.analyses.reliability import single_verdict
from offshore_risk_gui.analyses.reliability.assembly import Assembly
from offshore_risk_gui.analyses.reliability.result import (
    Method,
    MomentFigures,
    ReliabilityResult,
    SimulationFigures,
    SormFigures,
)
from offshore_risk_gui.analyses.reliability.spec import Approach, ReliabilityJob, SormFormula
from offshore_risk_gui.analyses.reliability.verdict import simulations, verdict
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.reliability import importance
from offshore_risk_gui.methods.reliability.assessment import Assessment, assess, credible
from offshore_risk_gui.methods.reliability.directional import directional_simulation
from offshore_risk_gui.methods.reliability.distributions import Normal
from offshore_risk_gui.methods.reliability.form import DesignPoint
from offshore_risk_gui.methods.reliability.law import Array, Law
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.moments import fosm, point_estimates
from offshore_risk_gui.methods.reliability.sampling import Estimate, monte_carlo
from offshore_risk_gui.methods.reliability.subset import subset_simulation

_CHECK_LIMIT = 200_000
_MOMENT_METHODS = {Method.FOSM: fosm, Method.POINT_ESTIMATES: point_estimates}

Points = Sequence[DesignPoint]


def run_method(job: ReliabilityJob, assembly: Assembly, progress: Progress) -> tuple[ReliabilityResult, Points]:
    """The result, less what follows from the design points, and those points."""
    state = assembly.state
    if job.method.uses_moments:
        method = Method(job.method.value)
        figures = _moment_figures(method, state)
        return replace(single_verdict.of_moments(method, figures), moments={method: figures}), []
    assessed = partial(assess, state, seed=job.seed, progress=progress, modes=assembly.modes)
    if job.method in (Approach.AUTOMATIC, Approach.ALL):
        found = assessed(target_cov=job.target_cov, limit=job.sample_limit)
        return _side_by_side(job, state, found, progress), found.points
    found = assessed(target_cov=single_verdict.CHECK_COV, limit=_CHECK_LIMIT)
    method, best = next(item for item in simulations(found).items() if item[1] is credible(found)[0])
    check = method, _simulation_figures(best, single_verdict.CHECK_COV)
    return replace(_single(job, state, found, progress), check=check), found.points


def _side_by_side(job: ReliabilityJob, state: LimitState, found: Assessment, progress: Progress) -> ReliabilityResult:
    runs = simulations(found)
    if job.method is Approach.ALL:
        for method, sampler in _samplers(state, found.points).items():
            if method not in runs:
                runs[method] = _simulate(sampler, job, progress)
    # The moments of conditional variables take longer than all the rest.
    with_moments = job.method is Approach.ALL or not state.conditional
    return replace(
        verdict(found, job.target_cov, is_system=len(job.systems.system.names) > 1),
        moments={method: _moment_figures(method, state) for method in _MOMENT_METHODS if with_moments},
        sorm=_sorm_figures(found, job.sorm_formula),
        simulations={method: _simulation_figures(runs[method], job.target_cov) for method in Method if method in runs},
    )


def _single(job: ReliabilityJob, state: LimitState, check: Assessment, progress: Progress) -> ReliabilityResult:
    method = Method(job.method.value)
    if method is Method.FORM:
        return single_verdict.of_form(check)
    if method is Method.SORM:
        sorm = _sorm_figures(check, job.sorm_formula)
        return replace(single_verdict.of_sorm(sorm, check), sorm=sorm)
    sampler = _samplers(state, check.points).get(method)
    if sampler is None:
        return single_verdict.without_design_point()
    run = _simulate(sampler, job, progress)
    result = single_verdict.of_simulation(method, run, check, job.target_cov)
    return replace(result, simulations={method: _simulation_figures(run, job.target_cov)})


def _samplers(state: LimitState, points: Points) -> dict[Method, Callable[..., Estimate]]:
    """Those that can run with these design points."""
    samplers: dict[Method, Callable[..., Estimate]] = {
        Method.MONTE_CARLO: partial(monte_carlo, state),
        Method.DIRECTIONAL: partial(directional_simulation, state),
        Method.SUBSET: partial(subset_simulation, state),
    }
    if points:
        samplers[Method.DESIGN_POINT_SAMPLING] = partial(importance.at_design_point, state, points[0])
        samplers[Method.MULTI_POINT_SAMPLING] = partial(importance.at_design_points, state, points)
        samplers[Method.SPHERE_SAMPLING] = partial(importance.outside_sphere, state, points[0])
        samplers[Method.HALF_SPACE_SAMPLING] = partial(importance.in_half_space, state, points[0])
    return samplers


def _simulate(sampler: Callable[..., Estimate], job: ReliabilityJob, progress: Progress) -> Estimate:
    return sampler(seed=job.seed, target_cov=job.target_cov, limit=job.sample_limit, progress=progress)


def _moment_figures(method: Method, state: LimitState) -> MomentFigures:
    """A conditional variable counts by its overall mean, deviation and correlations."""

    def g(x: Mapping[str, Array]) -> Array:
        return state.physical(np.column_stack([x[name] for name in state.names]))

    if not np.isfinite(state.deviations).all():
        doubt = "A variable has no finite standard deviation."
        return MomentFigures(pf=None, beta=None, mean=None, std=None, doubt=doubt)
    laws = {
        name: law if isinstance(law, Law) else Normal(mean, std)
        for (name, law), mean, std in zip(state.laws.items(), state.means, state.deviations, strict=True)
    }
    pairs = combinations(enumerate(state.names), 2)
    pearson = {(first, second): float(state.correlations[i, j]) for (i, first), (j, second) in pairs}
    found = _MOMENT_METHODS[method](g, laws, pearson)
    return MomentFigures(pf=found.pf, beta=found.beta, mean=found.mean, std=found.std, doubt=found.doubt)


def _sorm_figures(found: Assessment, formula: SormFormula) -> SormFigures | None:
    if found.sorm is None:
        return None
    return SormFigures(
        pf=found.sorm.pf.get(formula.label),
        beta=found.sorm.beta.get(formula.label),
        formula=formula.label,
        curvatures=found.sorm.curvatures,
        pf_by_formula=found.sorm.pf,
        beta_by_formula=found.sorm.beta,
        undefined=found.sorm.undefined,
    )


def _simulation_figures(run: Estimate, target_cov: float) -> SimulationFigures:
    return SimulationFigures(
        pf=run.pf,
        beta=run.beta,
        cov=run.cov if math.isfinite(run.cov) else None,
        interval=run.interval,
        samples=run.samples,
        calls=run.calls,
        failures=run.failures,
        undefined=run.undefined,
        reached_target=run.cov <= target_cov,
        doubt=run.doubt,
        history=tuple((int(n), float(pf), float(cov)) for n, pf, cov in run.history if math.isfinite(cov)),
    )
