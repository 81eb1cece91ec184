"""A reliability analysis as report blocks."""

from collections.abc import Iterator

from offshore_risk_gui.analyses.reliability import plots, tables
from offshore_risk_gui.analyses.reliability.result import Method, ReliabilityResult, SweepFigures
from offshore_risk_gui.analyses.reliability.spec import Reliability
from offshore_risk_gui.analyses.reliability.surfaces import api as surfaces
from offshore_risk_gui.analyses.reliability.systems import extension as systems
from offshore_risk_gui.analyses.reliability.target import Compliance, beta_interval, compliance
from offshore_risk_gui.analyses.reliability.variable_blocks import variable_blocks
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.text import format_input, format_number
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Block, Fact, Facts, Text, Tone

ReliabilitySubject = Subject[Reliability, ReliabilityResult]

_SETTINGS = ("method", "sorm_formula", "target_cov", "sample_limit", "seed", "target_beta")
_SWEEP_SETTINGS = ("vary", "vary_parameter", "vary_from", "vary_to")
_TONES = {Compliance.MET: Tone.GOOD, Compliance.NOT_MET: Tone.BAD, Compliance.UNDECIDED: Tone.CAUTION}


def input_blocks(subject: ReliabilitySubject) -> Iterator[Block]:
    analysis = subject.analysis
    yield from variable_blocks(subject)
    if analysis.limit_state.strip():
        is_system = bool(analysis.system.names)
        yield Text("Each mode fails where its line is 0 or less:" if is_system else "Limit state g, failing at g ≤ 0:")
        yield Text(analysis.limit_state, monospace=True)
    yield from systems.input_blocks(subject)
    yield from surfaces.input_blocks(subject)
    settings = [
        Fact(field.title, field.shown(value), digits=None)
        for field in map(fields_of(Reliability).__getitem__, (*_SETTINGS, *_SWEEP_SETTINGS))
        if analysis.applies(field.name) and (value := getattr(analysis, field.name)) not in (None, "")
    ]
    yield Facts("Settings", [_period(analysis), *settings])


def result_blocks(subject: ReliabilitySubject, result: ReliabilityResult) -> Iterator[Block]:
    analysis, form = subject.analysis, result.form
    yield Facts("Result", [*_headline(analysis, result), _period(analysis)])
    if result.moments or result.sought_design_point:
        yield tables.methods_table(result)
    yield from systems.blocks(analysis, result.systems)
    if form:
        yield tables.design_point_table(analysis, form)
        if form.design_over_characteristic:
            yield tables.partial_factor_table(analysis, form)
        yield plots.sensitivity_chart(form)
    if result.plane:
        yield plots.plane_chart(analysis, result.plane)
    if convergence := plots.convergence_chart(result):
        yield convergence
    if form and form.dbeta_dmean:
        yield tables.derivative_table(analysis, form)
    if result.sweep:
        yield from _sweep_blocks(analysis, result.sweep)
    if result.normal_correlations:
        yield tables.correlation_table(result)
    yield from surfaces.blocks(analysis.surfaces, result.surfaces)


def _period(analysis: Reliability) -> Fact:
    period = analysis.reference_period
    if period is None:
        return Fact("Reference period", "not stated", method="The probability is for the time that the loads refer to")
    return Fact("Reference period", period, "year" if period == 1 else "years", "That of the loads", digits=None)


def _headline(analysis: Reliability, result: ReliabilityResult) -> Iterator[Fact]:
    if result.pf is None:
        yield Fact("Failure probability, pf", "not established", method=result.basis, tone=Tone.BAD)
    else:
        tone = Tone.CAUTION if result.is_doubtful else None
        yield Fact("Failure probability, pf", result.pf, method=result.basis, tone=tone)
    if result.beta is not None:
        is_cornell = result.method in (Method.FOSM, Method.POINT_ESTIMATES)
        meaning = "Mean of g over its deviation" if is_cornell else "−Φ⁻¹(pf)"
        lowest, highest = beta_interval(result) or (None, None)
        if lowest is not None and highest is not None:
            meaning += f"; 95 % interval {lowest:.3f} to {highest:.3f}"
        yield Fact("Reliability index, β", result.beta, method=meaning)
    if (target := analysis.target_beta) is not None:
        outcome, reason = compliance(result, target)
        yield Fact(f"Target β of {format_input(target)}", outcome.label, method=reason, tone=_TONES[outcome])
    if result.interval:
        lower, upper = (format_number(end, 3) for end in result.interval)
        text = f"below {upper}" if result.interval[0] == 0 else f"{lower} to {upper}"
        yield Fact("95 % interval of pf", text, method="Sampling error only, not that of the model or its data")


def _sweep_blocks(analysis: Reliability, sweep: SweepFigures) -> Iterator[Block]:
    label, unit = plots.varied_label(analysis)
    if analysis.target_beta is not None:
        yield Facts("Design", list(_solution(sweep, f"{label} for the target", unit)))
    yield plots.sweep_chart(analysis, sweep)
    if sweep.trials:
        yield tables.trial_table(sweep, label, unit)
    if sweep.form:
        yield tables.design_point_table(analysis, sweep.form, "Design point at the target")
        if sweep.form.design_over_characteristic:
            yield tables.partial_factor_table(analysis, sweep.form, "Partial factors at the target")


def _solution(sweep: SweepFigures, label: str, unit: str) -> Iterator[Fact]:
    if sweep.value is None:
        yield Fact(label, "not confirmed" if sweep.trials else "none found", method=sweep.remark, tone=Tone.CAUTION)
    else:
        last = sweep.trials[-1]
        method = f"There β = {format_number(last.beta or 0.0)} ({last.basis}). Round it to the safe side"
        yield Fact(label, sweep.value, unit, method, digits=5)
    if sweep.form_value is not None and sweep.form_value != sweep.value:
        yield Fact("By FORM alone", sweep.form_value, unit, digits=5)
    if sweep.other_form_values:
        others = ", ".join(format_number(value, 5) for value in sweep.other_form_values)
        yield Fact("FORM also meets it at", others, unit, "Not confirmed")
