"""From a job to the mathematics. Imported on first use, since it needs numpy and scipy."""

import math
from dataclasses import replace

from offshore_risk_gui.analyses.reliability.checks import variable_problems
from offshore_risk_gui.analyses.reliability.result import FormFigures, Method, ReliabilityResult, SimulationFigures
from offshore_risk_gui.analyses.reliability.spec import ReliabilityJob
from offshore_risk_gui.analyses.reliability.variables import Distribution, Variable
from offshore_risk_gui.analyses.reliability.verdict import verdict
from offshore_risk_gui.core.formula import parse_formula
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import resolved
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.methods.reliability import distributions
from offshore_risk_gui.methods.reliability.assessment import assess
from offshore_risk_gui.methods.reliability.distributions import Law
from offshore_risk_gui.methods.reliability.form import DesignPoint
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.nataf import normal_correlations
from offshore_risk_gui.methods.reliability.sampling import Estimate

_LARGEST = 1e250
"""Leaves room for the tails before a number overflows."""

_BY_MOMENTS: dict[Distribution, type[Law]] = {
    Distribution.NORMAL: distributions.Normal,
    Distribution.LOGNORMAL: distributions.Lognormal,
    Distribution.GUMBEL: distributions.Gumbel,
    Distribution.WEIBULL: distributions.Weibull,
    Distribution.GAMMA: distributions.Gamma,
    Distribution.EXPONENTIAL: distributions.Exponential,
}


def law_of(variable: Variable) -> Law | float:
    """The law of a variable whose links are resolved, or its value if it has no scatter. Raises Refusal."""
    for problem in variable_problems(variable):
        raise Refusal(problem.text, problem.record, problem.field)
    given = {field: value for field in variable.distribution.fields if (value := getattr(variable, field)) is not None}
    if variable.distribution is Distribution.CONSTANT:
        return given["value"]
    if variable.distribution is Distribution.UNIFORM:
        law: Law = distributions.Uniform.between(given["lower"], given["upper"])
    else:
        std = given["std"] if "std" in given else given["cov"] * abs(given["mean"])
        law = _BY_MOMENTS[variable.distribution](given["mean"], std)
    if not abs(law.mean) + law.std < _LARGEST:
        raise Refusal(f"Variable {variable.name}: its numbers are too large to compute with.", variable.id)
    return law if law.mean + law.std != law.mean else law.mean


def compute(job: ReliabilityJob, progress: Progress) -> ReliabilityResult:
    formula = parse_formula(job.limit_state)
    every = {variable.name: law_of(variable) for variable in job.variables}
    laws = {name: law for name, law in every.items() if isinstance(law, Law)}
    constants = {name: value for name, value in every.items() if name not in laws}
    pearson, warnings = _correlations(job, laws)
    normal = normal_correlations(laws, pearson)
    used = {name: law for name, law in laws.items() if name in formula.inputs}
    if not used:
        return _without_scatter(float(formula.evaluate(constants)))
    state = LimitState(lambda random: formula.evaluate({**constants, **random}), used, normal)
    found = assess(state, seed=job.seed, target_cov=job.target_cov, limit=job.sample_limit, progress=progress)
    runs = {Method.MONTE_CARLO: found.monte_carlo, Method.IMPORTANCE_SAMPLING: found.importance}
    result = verdict(found, job.target_cov)
    return replace(
        result,
        warnings=(*result.warnings, *warnings),
        form=_form_figures(state, found.points) if found.points else None,
        simulations={method: _simulation_figures(run, job.target_cov) for method, run in runs.items() if run},
        normal_correlations=normal,
    )


def _correlations(job: ReliabilityJob, laws: dict[str, Law]) -> tuple[dict[tuple[str, str], float], list[Problem]]:
    names = {variable.id: variable.name for variable in job.variables}
    pearson, warnings = {}, []
    for each in job.correlations:
        first, second, coefficient = names[each.first], names[each.second], resolved(each.coefficient)
        if first in laws and second in laws and coefficient is not None:
            pearson[first, second] = coefficient
        else:
            constant = second if first in laws else first
            text = f"The correlation of {first} and {second} has no effect, since {constant} is constant."
            warnings.append(Problem.warning(text, each.id))
    return pearson, warnings


def _without_scatter(value: float) -> ReliabilityResult:
    if not math.isfinite(value):
        raise Refusal(
            "The limit state has no finite value. Look for a division by zero, or a root or power out of range."
        )
    outcome = "fails for certain" if value <= 0 else "cannot fail"
    text = f"Nothing in the limit state is random: it equals {format_number(value)}, and so {outcome}."
    return ReliabilityResult(pf=float(value <= 0), method=Method.DIRECT, basis=text, warnings=(Problem.warning(text),))


def _form_figures(state: LimitState, points: list[DesignPoint]) -> FormFigures:
    nearest = points[0]
    x = {name: float(values[0]) for name, values in state.variables(nearest.u[None]).items()}
    # Adding 0 turns -0.0 into 0.0.
    alpha, gamma = (
        dict(zip(x, (v + 0).tolist(), strict=True)) for v in (nearest.alpha, state.importance(nearest.alpha))
    )
    return FormFigures(
        pf=nearest.pf or None,
        beta=nearest.beta,
        design_point=x,
        alpha=alpha,
        gamma=gamma if state.is_correlated else None,
        design_point_betas=tuple(point.beta for point in points if abs(point.beta) <= abs(nearest.beta) + 1),
    )


def _simulation_figures(run: Estimate, target_cov: float) -> SimulationFigures:
    return SimulationFigures(
        pf=run.pf,
        beta=run.beta,
        cov=run.cov if math.isfinite(run.cov) else None,
        interval=run.interval,
        samples=run.samples,
        failures=run.failures,
        undefined=run.undefined,
        reached_target=run.cov <= target_cov,
    )
