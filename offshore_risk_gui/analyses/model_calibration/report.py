"""A model calibration as report blocks."""

from collections.abc import Iterator, Sequence

from offshore_risk_gui.analyses.model_calibration.result import CalibrationResult, Estimate, Sweep
from offshore_risk_gui.analyses.model_calibration.sheets import MeasurementSheet, PointSheet, RoleSheet, RunSheet
from offshore_risk_gui.analyses.model_calibration.spec import ModelCalibration
from offshore_risk_gui.core.fields import ValueType, fields_of
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.text import format_number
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
    Tone,
    Value,
)

CalibrationSubject = Subject[ModelCalibration, CalibrationResult]

_LIMITS = (
    "Modular Gaussian-process calibration. The sizes of the discrepancy and of the measurement error are held at "
    "their most likely values. A model error that looks like a change of a parameter is taken for one."
)


def input_blocks(subject: CalibrationSubject) -> Iterator[Block]:
    analysis = subject.analysis
    yield RoleSheet(subject).table("Roles and priors", note="Priors end where the model runs do.", hide_empty=True)
    yield RunSheet(subject).printed("Model runs")
    yield MeasurementSheet(subject).printed("Tests")
    if analysis.predictions:
        yield PointSheet(subject).table("Predictions wanted")
    fields, noise = fields_of(ModelCalibration), analysis.noise
    given = subject.link_text(noise, fields["noise"]) if isinstance(noise, Link) else noise or "to be estimated"
    others = (Fact(fields[key].title, getattr(analysis, key), digits=None) for key in ("discrepancy", "level", "seed"))
    yield Facts("Settings", [Fact("Measurement error", given, method="In the response's unit", digits=None), *others])


def result_blocks(subject: CalibrationSubject, result: CalibrationResult) -> Iterator[Block]:
    analysis, level = subject.analysis, f"{subject.analysis.level * 100:.6g} %"
    yield Facts("Calibrated parameters", list(_parameter_facts(result, level)))
    yield Facts("Errors", list(_error_facts(analysis, result, level)))
    yield Facts("Model-uncertainty factor", list(_factor_facts(result)))
    if points := [point for point in analysis.predictions if point.key in result.predictions]:
        yield Table(
            "Predictions",
            [Column("name", "Prediction", width=20), *_estimate_columns(result.unit)],
            [(point.caption, *result.predictions[point.key]) for point in points],
            note=f"{result.response}: model plus discrepancy, without measurement error; {level} credible interval.",
        )
    yield _parameter_table(result, level)
    if len(result.parameters) > 1:
        names = [each.name for each in result.parameters]
        columns = [Column("name", "Parameter"), *(_real(str(at), name) for at, name in enumerate(names))]
        pairs = zip(names, result.correlations, strict=True)
        rows: list[list[Value]] = [[name, *(round(r, 3) for r in row)] for name, row in pairs]
        yield Table("Posterior correlations", columns, rows, note="Links to the parameters do not carry these.")
    for sweep in result.sweeps:
        yield from _sweep_charts(result, sweep, level, analysis.discrepancy)
    for each in result.parameters:
        series = [Series("Prior", each.values, each.prior_density), Series("Posterior", each.values, each.density)]
        yield Chart(f"Posterior of {each.name}", Axis(_with_unit(each.name, each.unit)), Axis("Density"), series)
    yield from _validation(result, level)


def _parameter_facts(result: CalibrationResult, level: str) -> Iterator[Fact]:
    for each in result.parameters:
        interval = f"{level} credible interval {format_number(each.estimate.lower)} to "
        method = f"Posterior mean; {interval}{format_number(each.estimate.upper)}. {each.finding}".rstrip(". ")
        yield Fact(each.name, each.estimate.mean, each.unit, method, Tone.CAUTION if each.finding else None)


def _error_facts(analysis: ModelCalibration, result: CalibrationResult, level: str) -> Iterator[Fact]:
    unit, source = result.unit, "estimated" if analysis.noise is None else "as given"
    yield Fact("Measurement error", result.noise, unit, f"Standard deviation, {source}", digits=3)
    if not analysis.discrepancy:
        yield Fact("Discrepancy", "not allowed for", method="The model is taken to be right but for its parameters")
    elif result.discrepancy < 0.05 * result.noise:
        yield Fact("Discrepancy", "none found", method="Below 5 % of the measurement error")
    else:
        yield Fact("Discrepancy", result.discrepancy, unit, "Standard deviation, by maximum likelihood", digits=3)
    inside = f"{sum(result.inside)} of {len(result.measured)} tests inside their {level} intervals"
    yield Fact("Error in predicting a test", result.left_out_error, unit, f"Leave-one-out RMS; {inside}", digits=3)
    q2 = f"Leave-one-out RMS; Q² = {format_number(result.emulator_q2)}"
    yield Fact("Error between model runs", result.emulator_error, unit, q2, digits=3)


def _factor_facts(result: CalibrationResult) -> Iterator[Fact]:
    for label, factor, where in (
        ("Calibrated", result.factor, "posterior"),
        ("Uncalibrated", result.prior_factor, "prior"),
    ):
        if factor is None:
            yield Fact(
                f"{label} model factor", "not defined", method="It needs measured and predicted values of one sign"
            )
        else:
            yield Fact(
                f"{label} model factor, mean", factor[0], method=f"Lognormal; measured / model at the {where} means"
            )
            yield Fact(f"{label} model factor, COV", factor[1], method="Includes the measurement error", digits=3)


def _parameter_table(result: CalibrationResult, level: str) -> Table:
    prior = _real("prior_mean", "Prior mean"), _real("prior_std", "Prior standard deviation")
    chains = () if result.on_grid else (_real("r_hat", "R-hat"), Column("size", "Effective samples", ValueType.WHOLE))
    columns = [Column("name", "Parameter", width=16), *_estimate_columns(""), *prior, *chains]
    rows: list[list[Value]] = [
        [
            _with_unit(each.name, each.unit),
            *each.estimate,
            each.prior_mean,
            each.prior_std,
            *(() if each.effective_samples is None else (each.r_hat, round(each.effective_samples))),
        ]
        for each in result.parameters
    ]
    how = "on a grid" if result.on_grid else "by MCMC"
    return Table("Parameters", columns, rows, note=f"Posterior {how}; {level} credible intervals. {_LIMITS}")


def _sweep_charts(result: CalibrationResult, sweep: Sweep, level: str, discrepancy: bool) -> Iterator[Chart]:
    def banded(label: str, estimates: Sequence[Estimate]) -> list[Series]:
        mean, _, lower, upper = zip(*estimates, strict=True)
        return [Series(f"{level} band", sweep.x, lower, Mark.BAND, upper=upper), Series(label, sweep.x, mean)]

    note, x = f"With {sweep.held}." if sweep.held else "", Axis(sweep.heading)
    series = [*banded("Prediction", sweep.response), Series("Calibrated model alone", sweep.x, sweep.model)]
    # With several inputs the tests do not lie on this line, and would seem to miss it.
    tests = [] if sweep.held else [Series("Tests", sweep.tested, result.measured, Mark.POINTS)]
    y = Axis(_with_unit(result.response, result.unit))
    yield Chart(
        f"Prediction by {sweep.heading}", x, y, series + tests, note=f"Without measurement error. {note}".strip()
    )
    if discrepancy:
        y = Axis(_with_unit("Discrepancy", result.unit))
        yield Chart(f"Discrepancy by {sweep.heading}", x, y, banded("Truth − model", sweep.discrepancy), note=note)


def _validation(result: CalibrationResult, level: str) -> Iterator[Block]:
    ends, predicted = [min(result.measured), max(result.measured)], [each.mean for each in result.left_out]
    yield Chart(
        "Leave-one-out validation",
        Axis(_with_unit("Measured", result.unit)),
        Axis(_with_unit("Predicted from the other tests", result.unit)),
        [Series("Agreement", ends, ends), Series("Tests", result.measured, predicted, Mark.POINTS)],
    )
    first = Column("test", "Test", ValueType.WHOLE), _real("measured", "Measured", result.unit)
    rows = zip(result.measured, result.left_out, result.inside, strict=True)
    yield Table(
        "Each test, predicted from the others",
        [*first, *_estimate_columns(result.unit), Column("inside", "Inside", width=7)],
        [(n, y, *each, "yes" if inside else Cell("no", Tone.CAUTION)) for n, (y, each, inside) in enumerate(rows, 1)],
        note=f"{level} intervals, with measurement error. The sizes of the errors come from all the tests.",
    )


def _estimate_columns(unit: str) -> list[Column]:
    titles = {"mean": "Mean", "std": "Standard deviation", "lower": "Lower", "upper": "Upper"}
    return [_real(key, title, unit) for key, title in titles.items()]


def _real(key: str, title: str, unit: str = "") -> Column:
    return Column(key, title, ValueType.REAL, unit=unit, width=10)


def _with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
