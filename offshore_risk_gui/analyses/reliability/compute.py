"""From a job to the mathematics. Imported on first use, since it needs numpy and scipy."""

import math
from collections.abc import Sequence
from dataclasses import replace

from offshore_risk_gui.analyses.reliability.assembly import Assembly
from offshore_risk_gui.analyses.reliability.design_point import form_figures
from offshore_risk_gui.analyses.reliability.method_runs import Points, run_method
from offshore_risk_gui.analyses.reliability.plane import plane_figures
from offshore_risk_gui.analyses.reliability.result import Method, PlaneFigures, ReliabilityResult
from offshore_risk_gui.analyses.reliability.spec import Approach, ReliabilityJob
from offshore_risk_gui.analyses.reliability.surfaces import api as surfaces
from offshore_risk_gui.analyses.reliability.surfaces.responses import examine_responses
from offshore_risk_gui.analyses.reliability.sweep import Sweeper
from offshore_risk_gui.analyses.reliability.systems import extension as systems
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.text import format_number


def compute(job: ReliabilityJob, progress: Progress) -> ReliabilityResult:
    assembly = Assembly.of(job)
    joint, state = assembly.joint, assembly.state
    result, points = _assess(assembly, job, progress)
    fitted = surfaces.examine(
        job.surfaces,
        assembly.responses,
        state if state.size else None,
        joint.constants,
        pf=result.pf,
        seed=job.seed,
        progress=progress,
    )
    extras = systems.compute(
        job.systems,
        assembly.formula,
        joint,
        pf=None if result.is_doubtful else result.pf,
        beta=None if result.is_doubtful else result.beta,
        seed=job.seed,
        target_cov=job.target_cov,
        limit=job.sample_limit,
        progress=progress,
    )
    result = replace(
        result,
        form=form_figures(assembly, points) if points else None,
        normal_correlations=joint.normal_correlations,
        plane=_plane(assembly, points),
        surfaces=fitted,
        systems=extras,
        warnings=(*result.warnings, *joint.warnings, *fitted.warnings, *extras.warnings),
    )
    if job.sweep is None:
        return result
    sweeper = Sweeper(assembly, job.sweep, lambda varied: _confirmation(varied, fitted.warnings, progress), progress)
    return replace(result, sweep=sweeper.run(has_corner=bool(points) and not points[0].smooth))


def _confirmation(assembly: Assembly, known: Sequence[Problem], progress: Progress) -> ReliabilityResult:
    """A design that takes a fitted response outside its runs is not confirmed, however precise its figure."""
    job, state = assembly.job, assembly.state
    result, _ = _assess(
        assembly, job.replace(method=Approach.AUTOMATIC) if job.method is Approach.ALL else job, progress
    )
    fitted = examine_responses(assembly.responses, state, assembly.joint.constants, job.seed, progress)
    new = tuple(warning for warning in fitted.warnings if warning not in known)
    return replace(result, is_doubtful=True, warnings=new) if new else result


def _assess(assembly: Assembly, job: ReliabilityJob, progress: Progress) -> tuple[ReliabilityResult, Points]:
    if assembly.state.size:
        return run_method(job, assembly, progress)
    value = float(assembly.g.evaluate(assembly.joint.constants))
    if not math.isfinite(value):
        raise Refusal(
            "The limit state has no finite value. Look for a division by zero, or a root or power out of range."
        )
    outcome = "fails for certain" if value <= 0 else "cannot fail"
    text = f"Nothing in the limit state is random: it equals {format_number(value)}, and so {outcome}."
    warnings = (Problem.warning(text),)
    return ReliabilityResult(pf=float(value <= 0), method=Method.DIRECT, basis=text, warnings=warnings), []


def _plane(assembly: Assembly, points: Points) -> PlaneFigures | None:
    """In the variables asked for, or else the most important."""
    state, (across, up) = assembly.state, assembly.job.plotted
    if state.size < 2:
        return None
    weights = abs(state.importance(points[0].alpha)).tolist() if points else [0.0] * state.size
    ranked = sorted(state.names, key=lambda name: -round(weights[state.names.index(name)], 6))
    if across not in ranked:
        across = min([name for name in ranked if name != up][: 1 if up in ranked else 2], key=state.names.index)
    if up not in ranked or up == across:
        up = next(name for name in ranked if name != across)
    near = [point for point in points if abs(point.beta) <= abs(points[0].beta) + 1]
    return plane_figures(state, near, (across, up))
