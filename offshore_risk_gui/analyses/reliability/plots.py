"""The charts of a reliability analysis."""

import math
from collections.abc import Iterator

from offshore_risk_gui.analyses.reliability.result import (
    FormFigures,
    PlaneFigures,
    ReliabilityResult,
    SweepFigures,
)
from offshore_risk_gui.analyses.reliability.spec import Reliability
from offshore_risk_gui.analyses.reliability.varying import held_text, parameter_text
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import format_input
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Axis, Chart, Mark, Series, Tone

_BARS = 15
_NORMAL_95 = 1.96
_LOOSEST_DRAWN = 0.4


def sensitivity_chart(form: FormFigures) -> Chart:
    symbol, factors = ("γ", form.gamma) if form.gamma else ("α", form.alpha)
    ranked = sorted(factors, key=lambda name: -abs(factors[name]))[:_BARS]
    more = f" The largest {_BARS} of {len(factors)}." if len(factors) > _BARS else ""
    return Chart(
        "Sensitivities",
        Axis("Variable"),
        Axis(f"Sensitivity, {symbol}", limits=(-1, 1)),
        [Series(symbol, ranked, [factors[name] for name in ranked], Mark.BARS)],
        horizontal=True,
        note=f"At the design point. Resistances are to the left and loads to the right.{more}",
    )


def convergence_chart(result: ReliabilityResult) -> Chart | None:
    """Of the simulation that the result rests on."""
    runs = {method: run for method, run in result.simulations.items() if run.history}
    if not runs:
        return None
    method = result.method if result.method in runs else min(runs, key=lambda each: runs[each].cov or 0)
    history = [point for point in runs[method].history if point[2] <= _LOOSEST_DRAWN]
    if len(history) < 2:
        return None
    samples, pfs, covs = zip(*history, strict=True)
    margins = [_NORMAL_95 * cov * min(pf, 1 - pf) for pf, cov in zip(pfs, covs, strict=True)]
    lower, upper = ([pf + sign * margin for pf, margin in zip(pfs, margins, strict=True)] for sign in (-1, 1))
    series = [Series("95 % interval", samples, lower, Mark.BAND, upper=upper), Series(method.label, samples, pfs)]
    # A figure that is far off would flatten the rest.
    if result.form and result.form.pf and pfs[-1] / 4 < result.form.pf < 4 * pfs[-1]:
        series.append(Series("FORM", [samples[0], samples[-1]], [result.form.pf] * 2))
    note = "The estimate as the samples grow, with the normal approximation of its interval."
    return Chart("Convergence", Axis("Samples", log=True), Axis("Failure probability, pf"), series, note=note)


def plane_chart(analysis: Reliability, plane: PlaneFigures) -> Chart:
    units = {variable.name: variable.unit for variable in analysis.variables}
    across, up = (Axis(_with_unit(name, units[name])) for name in plane.names)
    radii = ", ".join(map(str, plane.rings))
    note = f"The rings are of equal density in standard normal space, at distances {radii} from its origin."
    if plane.others:
        held = "the nearest design point" if plane.design_points.x else "their medians"
        note += f" The other variables are held at {held}, except as they depend on these two."
    if not plane.boundary:
        note += " The limit state does not pass through this view."
    return Chart("Limit state", across, up, list(_plane_series(plane)), note=note)


def _plane_series(plane: PlaneFigures) -> Iterator[Series]:
    for piece in plane.boundary:
        yield Series("g = 0", *piece)
    if plane.design_points.x:
        yield Series("Design point", *plane.design_points, Mark.POINTS)
    if plane.failing.x:
        yield Series("Failure", *plane.failing, Mark.POINTS, tones=[Tone.MUTED] * len(plane.failing.x))
    for ring in plane.rings.values():
        yield Series("Density rings", *ring, tones=[Tone.MUTED] * len(ring.x))


def varied_label(analysis: Reliability) -> tuple[str, str]:
    """The parameter that is varied, and its unit."""
    variable = next(each for each in analysis.variables if each.name == analysis.vary.strip())
    return parameter_text(variable, analysis.vary_parameter), "" if analysis.vary_parameter == "cov" else variable.unit


def sweep_chart(analysis: Reliability, sweep: SweepFigures) -> Chart:
    label, unit = varied_label(analysis)
    series = [Series("FORM", sweep.values, [math.nan if beta is None else beta for beta in sweep.betas])]
    if (target := analysis.target_beta) is not None:
        series.append(Series(f"Target, {format_input(target)}", [sweep.values[0], sweep.values[-1]], [target] * 2))
    if tried := {trial.value: trial.beta for trial in sweep.trials if trial.beta is not None}:
        series.append(Series("Chosen method", list(tried), list(tried.values()), Mark.POINTS))
    variable = next(each for each in analysis.variables if each.name == analysis.vary.strip())
    note = f"The line is FORM's β at the nearest design point. {held_text(variable, analysis.vary_parameter)}"
    across = Axis(_with_unit(label, unit))
    return Chart(f"β against {variable.name}", across, Axis("Reliability index, β"), series, note=note.strip())


def sweep_preview(subject: Subject[Reliability, ReliabilityResult], selected: Id | None) -> Chart:
    if not subject.analysis.vary.strip():
        raise Refusal("Name a variable to see β against it. Set a target β to find the value that meets it.")
    if subject.result is None or subject.result.sweep is None:
        raise Refusal("The curve shows here once it is computed.")
    return sweep_chart(subject.analysis, subject.result.sweep)


def plane_preview(subject: Subject[Reliability, ReliabilityResult], selected: Id | None) -> Chart:
    if subject.result is None:
        raise Refusal("The limit state shows here once there is a result.")
    if subject.result.plane is None:
        raise Refusal("The plot needs two random variables in the limit state.")
    return plane_chart(subject.analysis, subject.result.plane)


def _with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label
