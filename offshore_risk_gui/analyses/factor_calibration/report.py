"""A factor calibration as report blocks."""

from collections.abc import Iterator, Sequence

from offshore_risk_gui.analyses.factor_calibration.checks import case_name
from offshore_risk_gui.analyses.factor_calibration.result import CalibrationResult, Stage
from offshore_risk_gui.analyses.factor_calibration.sheets import CaseSheet, CombinationSheet, VariableSheet
from offshore_risk_gui.analyses.factor_calibration.spec import FactorCalibration, Role, Variable
from offshore_risk_gui.core.fields import ValueType, fields_of
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.text import format_input, format_number
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Fact,
    Facts,
    Mark,
    Series,
    Table,
    Text,
    Tone,
    Value,
)

CalibrationSubject = Subject[FactorCalibration, CalibrationResult]
Row = Sequence[Value | Cell]

_CASE = Column("case", "Case", width=22)
_LEADING = Column("leading", "Leading load", width=10)


def _real(key: str, title: str, digits: int = 4) -> Column:
    return Column(key, title, ValueType.REAL, digits=digits, width=10)


def _symbol(variable: Variable) -> str:
    return "φ" if variable.role is Role.RESISTANCE else "γ"


def _combines(analysis: FactorCalibration) -> bool:
    return any(each.companion_bias is not None for each in analysis.loads)


def _period(analysis: FactorCalibration) -> Fact:
    period, method = analysis.reference_period, "Of the target and of the loads' maxima"
    if period is None:
        return Fact("Reference period", "not stated", method=method)
    return Fact("Reference period", period, "year" if period == 1 else "years", method, digits=None)


def input_blocks(subject: CalibrationSubject) -> Iterator[Block]:
    analysis, target = subject.analysis, subject.analysis.target_beta
    yield Text(
        "Format: φ Rk ≥ Σ γ Qk, of characteristic values. Each design case is given the resistance that meets it "
        "exactly, and fails where the resistance is no more than the sum of the loads."
    )
    note = "The bias is the mean divided by the characteristic value. The variables are independent."
    yield VariableSheet(subject).table("Variables", note=note, hide_empty=True)
    note = "Characteristic loads, in any one unit. Only the ratios of the weights matter."
    yield CaseSheet(subject).table("Design cases", note=note)
    if _combines(analysis):
        note = "Turkstra's rule: each of these loads in turn is at its maximum, and the lowest β counts."
        yield CombinationSheet(subject).table("Load combinations", note=note)
    field = fields_of(FactorCalibration)["target_beta"]
    settings = [
        Fact(field.title, subject.link_text(target, field) if isinstance(target, Link) else target, digits=None),
        _period(analysis),
        Fact("Round factors to", analysis.rounding or "not rounded", digits=None),
        Fact("Random seed", analysis.seed, digits=None),
    ]
    yield Facts("Settings", settings)


def result_blocks(subject: CalibrationSubject, result: CalibrationResult) -> Iterator[Block]:
    analysis = subject.analysis
    target = Fact("Target β", result.target_beta)
    yield Facts("Result", [*_headline(analysis, result), target, _period(analysis)])
    if result.stages:
        yield _stages(analysis, result)
        if any(figures.curve for figures in result.stages.values()):
            yield _chart(analysis, result)
        yield _cases(analysis, result)
    yield _design_values(analysis, result)


def _headline(analysis: FactorCalibration, result: CalibrationResult) -> Iterator[Fact]:
    adopted, calibrated = result.stages.get(Stage.ADOPTED), result.stages.get(Stage.CALIBRATED)
    if adopted is None:
        yield Fact("Factors", "not established", method="See the design-value factors of each case", tone=Tone.BAD)
        return
    for at, variable in enumerate(analysis.entered):
        basis = "Fixed" if variable.own_factor is None else "Own factor"
        if calibrated and not variable.fixed:
            if variable.own_factor is None:
                basis = f"Rounded to {format_input(analysis.rounding)}" if analysis.rounding else "Not rounded"
            basis += f"; calibrated as {format_number(calibrated.factors[at])}"
        yield Fact(f"{_symbol(variable)} on {variable.name}", adopted.factors[at], method=basis)
    if adopted.lowest_beta is None:
        yield Fact("β with these factors", "not established", method="FORM did not converge", tone=Tone.BAD)
    else:
        yield Fact("Mean β", adopted.mean_beta, method="With these factors, by FORM; weighted over the design cases")
        yield Fact("Lowest β", adopted.lowest_beta, method="Of the design cases that have a weight")


def _stages(analysis: FactorCalibration, result: CalibrationResult) -> Table:
    stages = result.stages.values()
    rows: list[Row] = [
        [f"{_symbol(variable)} on {variable.name}", *(figures.factors[at] for figures in stages)]
        for at, variable in enumerate(analysis.entered)
    ]
    summaries = {"mean_beta": "Mean β", "lowest_beta": "Lowest β", "highest_beta": "Highest β"}
    rows += [[title, *(getattr(figures, key) for figures in stages)] for key, title in summaries.items()]
    rows.append(["Scatter about the target", *(each.scatter and round(each.scatter, 4) for each in stages)])
    columns = [Column("figure", "Figure", width=24), *(_real(stage.value, stage.label) for stage in result.stages)]
    note = (
        "The calibrated factors minimise the scatter: the weighted root mean square of β less the target. They aim "
        "at the target from both sides, so some cases lie below it. φ multiplies; a material factor is 1/φ."
    )
    return Table("Factors", columns, rows, note=note)


def _chart(analysis: FactorCalibration, result: CalibrationResult) -> Chart:
    series = [
        Series(stage.label, [ratio for ratio, _ in figures.curve], [beta for _, beta in figures.curve])
        for stage, figures in result.stages.items()
    ]
    stage, last = list(result.stages.items())[-1]
    points = [(x, case.beta) for x, case in zip(result.ratios, last.cases, strict=True) if case.beta is not None]
    series.append(Series(f"Cases, {stage.value}", [x for x, _ in points], [y for _, y in points], Mark.POINTS))
    series.append(Series("Target", [0.0, 1.0], [result.target_beta] * 2))
    note = "By FORM, each design sized exactly to the format. The factors are calibrated for the cases only."
    if len(analysis.loads) > 2:
        note += " Along the lines the other loads keep their mean proportions, so a case can lie off its line."
    axis = Axis(f"Load ratio: {result.ratio_load} over the sum of the characteristic loads", limits=(0, 1))
    return Chart("β against the load ratio", axis, Axis("Reliability index, β"), series, note=note)


def _cases(analysis: FactorCalibration, result: CalibrationResult) -> Table:
    cases, combines = analysis.entered_cases, _combines(analysis)
    last_stage, last = list(result.stages.items())[-1]
    columns = [_CASE, _real("ratio", "Load ratio", 3)]
    rows: list[list[Value | Cell]] = [[case_name(analysis, c), x] for c, x in zip(cases, result.ratios, strict=True)]
    for stage, figures in result.stages.items():
        simulated = stage is not Stage.PRESENT
        columns.append(_real(stage.value, f"β, {stage.value}"))
        columns += [_real(f"simulated_{stage.value}", f"Simulated, {stage.value}", 3)] * simulated
        for row, case in zip(rows, figures.cases, strict=True):
            row += [case.beta, *[case.simulated_beta] * simulated]
    columns += [_real("resistance", f"Rk, {last_stage.value}"), *[_LEADING] * combines]
    for row, case in zip(rows, last.cases, strict=True):
        row += [case.resistance, *[case.leading] * combines]
    note = (
        "β is by FORM, and is checked by importance sampling about the design point. Rk is the characteristic "
        f"resistance that the format asks for, in the unit of the loads. The load ratio is {result.ratio_load}'s share."
    )
    if combines:
        note += " β is that of the worst combination alone, which Turkstra's rule makes somewhat too high."
    return Table("β of each design case", columns, rows, note=note, targets=lambda row: [cases[row].id])


def _design_values(analysis: FactorCalibration, result: CalibrationResult) -> Table:
    cases, variables, combines = analysis.entered_cases, analysis.entered, _combines(analysis)
    factors = [_real(f"factor{at}", f"{_symbol(each)} on {each.name}") for at, each in enumerate(variables)]
    columns = [_CASE, _real("resistance", "Rk"), *factors, *[_LEADING] * combines]
    rows: list[Row] = [
        [
            case_name(analysis, case),
            *([found.resistance, *found.factors, *[found.leading] * combines] if found else [None] * len(columns[1:])),
        ]
        for case, found in zip(cases, result.design_values, strict=True)
    ]
    note = (
        "Each case on its own, with the resistance Rk that gives the target β by FORM. A factor is the design value "
        "over the characteristic value, and holds for that case only. Fixed factors play no part."
    )
    if combines:
        note += " The factor of a load that does not lead includes its ψ."
    return Table("Design-value factors", columns, rows, note=note, targets=lambda row: [cases[row].id])
