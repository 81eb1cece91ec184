"""The response surfaces as figures and as report blocks."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from offshore_risk_gui.analyses.reliability.surfaces.result import ResponseFigures, SurfaceResult
from offshore_risk_gui.analyses.reliability.surfaces.sheets import RunColumnSheet, RunSheet
from offshore_risk_gui.analyses.reliability.surfaces.spec import SurfaceMethod, Surfaces
from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.model.subject import AnySubject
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

Row = list[Value | Cell]


def figures(result: SurfaceResult) -> dict[str, Any]:
    return {
        "responses": {
            name: {key: getattr(fit, key) for key in ("coefficients", "r2", "q2", "prediction_error")}
            for name, fit in result.responses.items()
        },
        "inputs": {name: asdict(span) for name, span in result.inputs.items()},
        "share_outside": result.share_outside,
        "methods": {method.value: asdict(run) for method, run in result.methods.items()},
    }


def input_blocks(subject: AnySubject) -> Iterator[Block]:
    surfaces: Surfaces = subject.analysis.surfaces
    if surfaces.runs.row_count:
        yield RunSheet(subject).printed("Runs")
        yield RunColumnSheet(subject).table("Columns of the runs", note=f"Fit: {surfaces.terms.label.lower()}.")
    if surfaces.method is not SurfaceMethod.NONE:
        spread = Fact("Spread of points", surfaces.spread, method="In standard normal space", digits=None)
        yield Facts("Response surface of g", [Fact("Surface", surfaces.method.label), spread])


def blocks(surfaces: Surfaces, result: SurfaceResult) -> Iterator[Block]:
    units = {surfaces.use_of(column.name).name: column.unit for column in surfaces.runs.columns}
    if result.methods:
        yield _methods(result)
    if not result.responses:
        return
    yield _quality(surfaces, result, units)
    yield _ranges(result, units)
    fits = list(result.responses.values())
    columns = [_real(f"response{at}", name, 6, units[name]) for at, name in enumerate(result.responses)]
    rows: list[Row] = [[term, *(fit.coefficients[term] for fit in fits)] for term in fits[0].coefficients]
    note = "Each input is scaled to run from −1 at its lowest value in the runs to 1 at its highest."
    yield Table("Coefficients of the fit", [Column("term", "Term", width=16), *columns], rows, note=note)
    for name, fit in result.responses.items():
        yield _residuals(name, fit, units[name])


def _real(key: str, title: str, digits: int = 4, unit: str = "") -> Column:
    return Column(key, title, ValueType.REAL, digits=digits, width=11, unit=unit)


def _methods(result: SurfaceResult) -> Table:
    columns = [
        Column("surface", "Surface", width=26),
        *(_real("pf", "pf"), _real("cov", "COV", 2), _real("beta", "β by FORM"), _real("miss", "Miss in β", 3)),
        *(Column("terms", "Terms", ValueType.WHOLE), Column("calls", "Calls of g", ValueType.WHOLE)),
        Column("remarks", "Remarks", width=36),
    ]
    rows: list[Row] = [
        [
            *(method.label, run.pf, run.cov, run.form_beta, None if run.miss is None else round(run.miss, 2) + 0),
            *(run.terms, run.calls),
            Cell(f"Unreliable: {run.fault}", Tone.CAUTION) if run.fault else "pf within a factor of 1.5 of the result",
        ]
        for method, run in result.methods.items()
    ]
    note = (
        "Polynomials fitted to g in standard normal space, for comparison only; pf is by simulation on each. The "
        "miss is the true g at the surface's design point, divided by the slope: positive where β is too low."
    )
    return Table("Response surfaces of g", columns, rows, note=note)


def _quality(surfaces: Surfaces, result: SurfaceResult, units: dict[str, str]) -> Table:
    columns = [
        Column("name", "Response", width=14),
        *(Column("runs", "Runs", ValueType.WHOLE), Column("terms", "Terms", ValueType.WHOLE)),
        *(_real("r2", "R²", 5), _real("q2", "Q²", 5), _real("error", "Prediction error", 3)),
        Column("unit", "Unit", width=7),
    ]
    rows: list[Row] = [
        [name, len(fit.fitted), len(fit.coefficients), fit.r2, fit.q2, fit.prediction_error, units[name]]
        for name, fit in result.responses.items()
    ]
    note = (
        f"{surfaces.terms.label}, by least squares. Q² and the prediction error (root mean square) come from leaving "
        "out each run in turn. The error of the fit is not in pf or its interval, and a high R² does not show that "
        "the fit is good at the design point: confirm it with a run there."
    )
    return Table("Responses fitted to the runs", columns, rows, note=note)


def _ranges(result: SurfaceResult, units: dict[str, str]) -> Table:
    columns = [
        Column("name", "Input", width=14),
        *(_real("lowest", "Lowest", 5), _real("highest", "Highest", 5), _real("design", "Design value", 5)),
        *(Column("unit", "Unit", width=7), Column("place", "Design point", width=14)),
    ]
    rows: list[Row] = []
    for name, span in result.inputs.items():
        x, place = span.design_value, Cell("None found")
        if x is not None:
            place = Cell("Inside") if span.lowest <= x <= span.highest else Cell("Outside", Tone.CAUTION)
        rows.append([name, span.lowest, span.highest, x, units[name], place])
    note = "Each input is checked on its own, so a corner that no run is near still counts as inside."
    if result.share_outside is not None:
        note = f"About {round(100 * result.share_outside)} % of pf comes from outside these ranges. {note}"
    return Table("Range of the runs", columns, rows, note=note)


def _residuals(name: str, fit: ResponseFigures, unit: str) -> Chart:
    suffix = f" ({unit})" if unit else ""
    worst = max(range(len(fit.residuals)), key=lambda row: abs(fit.residuals[row]))
    return Chart(
        f"Residuals of {name}",
        Axis(f"Fitted {name}{suffix}"),
        Axis(f"Run less fit{suffix}"),
        [
            Series("Runs", fit.fitted, fit.residuals, Mark.POINTS),
            Series("Fit", [min(fit.fitted), max(fit.fitted)], [0.0, 0.0]),
        ],
        note=f"A pattern means that the polynomial lacks a term. The largest residual is in row {worst + 1}.",
    )
