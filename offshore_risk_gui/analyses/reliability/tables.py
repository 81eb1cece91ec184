"""The tables of a reliability analysis's result."""

from collections.abc import Iterator, Mapping, Sequence

from offshore_risk_gui.analyses.reliability.result import (
    FormFigures,
    Method,
    ReliabilityResult,
    SimulationFigures,
    SweepFigures,
)
from offshore_risk_gui.analyses.reliability.spec import Reliability
from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.text import counted, format_number
from offshore_risk_gui.report.blocks import Cell, Column, Table, Tone, Value

Row = Sequence[Value | Cell]

_VARIABLE = Column("name", "Variable", width=9)
_UNIT = Column("unit", "Unit", width=6)
_LISTED = 8
_NOTES = {
    Method.POINT_ESTIMATES: "Point estimates are Rosenblueth's.",
    Method.FORM: "FORM is iHL-RF from several starts.",
    Method.MONTE_CARLO: "Monte Carlo's interval is Clopper-Pearson's.",
    Method.IMPORTANCE_SAMPLING: "Importance sampling sees only the failure regions that its searches find.",
    Method.DIRECTIONAL: "In directional simulation a sample is a direction.",
    Method.SUBSET: "Subset simulation's COV is from repeated runs.",
}


def _real(key: str, title: str, digits: int = 4, width: int = 9) -> Column:
    return Column(key, title, ValueType.REAL, digits=digits, width=width)


def methods_table(result: ReliabilityResult) -> Table:
    columns = [
        Column("method", "Method", width=20),
        *(_real("pf", "pf"), _real("beta", "β", width=6), _real("cov", "COV", 2, 6)),
        *(_real("lower", "95 % lower", 3), _real("upper", "95 % upper", 3)),
        Column("samples", "Samples", ValueType.WHOLE, width=8),
        Column("remarks", "Remarks", width=36),
    ]
    entries = list(_method_entries(result))
    rows: list[Row] = []
    for method, label, figures, remark in entries:
        is_used = method is not None and method is result.method
        used = Cell(f"Used. {remark}".strip(), Tone.CAUTION if result.is_doubtful else Tone.GOOD)
        row = [label, *figures, *[None] * (6 - len(figures)), used if is_used else remark]
        rows.insert(0 if is_used else len(rows), row)
    notes = [note for method, note in _NOTES.items() if any(entry[0] is method for entry in entries)]
    if result.sought_design_point:
        notes.append("The COV is that of pf, or of 1 − pf if that is smaller.")
    return Table("Methods", columns, rows, note=" ".join(notes))


def _method_entries(result: ReliabilityResult) -> Iterator[tuple[Method | None, str, Row, str]]:
    for method, moments in result.moments.items():
        yield method, method.label, [moments.pf, moments.beta], moments.doubt or "Holds only if g is normal"
    if form := result.form:
        remarks = [counted(len(form.design_point_betas), "design point")]
        remarks += [] if form.smooth else ["at a corner or a jump"]
        remarks += ["unconfirmed"] if result.pf is None else []
        yield Method.FORM, Method.FORM.label, [form.pf, form.beta], "; ".join(remarks)
    elif result.sought_design_point:
        yield Method.FORM, Method.FORM.label, [None], "Did not converge"
    if sorm := result.sorm:
        for name in sorted([*sorm.pf_by_formula, *sorm.undefined]):
            figures = [sorm.pf_by_formula.get(name), sorm.beta_by_formula.get(name)]
            is_chosen = name == sorm.formula
            yield Method.SORM if is_chosen else None, f"SORM, {name}", figures, sorm.undefined.get(name, "")
    for method, run in result.simulations.items():
        yield method, method.label, _figures(method, run), _remark(method, run, result.method in (None, method))
    if result.check:
        method, run = result.check
        yield None, "Rough check", _figures(method, run), method.label


def _figures(method: Method, run: SimulationFigures) -> Row:
    has_interval = method is Method.MONTE_CARLO or run.cov is not None
    return [run.pf, run.beta, run.cov, *(run.interval if has_interval else (None, None)), run.samples]


def _remark(method: Method, run: SimulationFigures, is_relied_on: bool) -> str:
    if run.doubt:
        return run.doubt
    parts = [f"{counted(run.calls, 'value')} of g"] if run.calls > run.samples else []
    if not run.failures:
        parts = ["No failure seen"]
    elif not parts:
        parts = [counted(run.failures, "failure" if method is Method.MONTE_CARLO else "weighted failure")]
    if run.undefined:
        parts.append(f"{format_number(run.undefined)} undefined")
    if run.failures and not run.reached_target:
        parts.append("short of the target COV" if is_relied_on else "a rough check")
    return "; ".join(parts)


def design_point_table(analysis: Reliability, form: FormFigures, title: str = "Design point") -> Table:
    symbol, factors = ("γ", form.gamma) if form.gamma else ("α", form.alpha)
    columns = [
        *(_VARIABLE, _real("value", "Design value", 5), _UNIT, _real("factor", f"Sensitivity, {symbol}", 3)),
        Column("share", "Importance", ValueType.REAL, unit="%", width=10),
    ]
    values: list[Mapping[str, Value]] = [
        form.design_point,
        {variable.name: variable.unit for variable in analysis.variables},
        {name: round(factor, 6) for name, factor in factors.items()},
        {name: round(100 * factor**2, 1) for name, factor in factors.items()},
    ]
    notes = [f"The likeliest point on g = 0, by FORM. {symbol} is negative for a resistance and positive for a load."]
    if len(analysis.system.names) > 1:
        notes.append("A system can also fail in other ways, which this one point does not describe.")
    if form.gamma:
        notes.append("With correlation γ stands in for α, which would depend on the order of the variables.")
    if any(variable.formula for variable in analysis.variables):
        notes.append("A conditional variable's share is that of its own scatter, given the others.")
    if not form.smooth:
        notes.append("It lies at a corner or a jump, so the sensitivities are only its direction.")
    if form.omission_factors:
        columns.append(_real("omission", "Omission factor"))
        values.append(form.omission_factors)
        notes.append("Fixing a variable at its median multiplies β by about its omission factor, 1/√(1 − α²).")
    if others := form.design_point_betas[1:]:
        betas = ", ".join(map(format_number, others[:_LISTED])) + (", …" if len(others) > _LISTED else "")
        notes.append(f"FORM found {counted(len(others), 'other design point')}, at β = {betas}.")
    return _by_variable(analysis, title, columns, list(form.design_point), values, " ".join(notes))


def partial_factor_table(analysis: Reliability, form: FormFigures, title: str = "Partial factors") -> Table:
    ratios, factors = form.design_over_characteristic, form.gamma or form.alpha
    # Whatever its sign, a resistance is a variable that fails by being too small in size.
    resists = {name: factors[name] * form.characteristic_values[name] < 0 for name in ratios if round(factors[name], 6)}
    columns = [
        *(_VARIABLE, Column("role", "Acts as", width=10), _real("factor", "Partial factor")),
        *(_real("characteristic", "Characteristic value", 5, 13), _real("design", "Design value", 5), _UNIT),
        _real("ratio", "Design / characteristic", width=13),
    ]
    values: list[Mapping[str, Value]] = [
        dict.fromkeys(ratios, "No effect") | {name: "Resistance" if it else "Load" for name, it in resists.items()},
        {name: 1 / ratios[name] if it else ratios[name] for name, it in resists.items() if ratios[name] > 0},
        form.characteristic_values,
        form.design_point,
        {variable.name: variable.unit for variable in analysis.variables},
        ratios,
    ]
    note = (
        f"The factors that this one design implies at FORM's β of {format_number(form.beta)}; they are not those of a "
        "code. A load's factor multiplies its characteristic value, and a resistance's divides it."
    )
    return _by_variable(analysis, title, columns, list(ratios), values, note)


def derivative_table(analysis: Reliability, form: FormFigures) -> Table:
    columns = [_VARIABLE, _real("mean", "dβ / d(mean or value)", width=14), _real("std", "dβ / d(deviation)", width=14)]
    per_unit = {variable.name: variable.unit for variable in analysis.variables}
    values: list[Mapping[str, Value]] = [form.dbeta_dmean, form.dbeta_dstd, per_unit]
    note = (
        "Of FORM's β, for constants and for the most important variables that are entered by their mean. The "
        "deviation is held while the mean moves, and the reverse."
    )
    columns.append(Column("unit", "Per", width=6))
    return _by_variable(analysis, "Changes of β", columns, list(form.dbeta_dmean), values, note)


def trial_table(sweep: SweepFigures, label: str, unit: str) -> Table:
    columns = [
        Column("step", "Value found by", width=18),
        Column("value", label, ValueType.REAL, unit=unit, digits=5, width=12),
        *(_real("pf", "pf"), _real("beta", "β", width=6), Column("basis", "Confirmed by", width=40)),
    ]
    rows = [
        ("FORM, corrected" if number else "FORM", trial.value, trial.pf, trial.beta, trial.basis)
        for number, trial in enumerate(sweep.trials)
    ]
    note = "Where the chosen method misses the target at FORM's value, FORM is aimed off by the difference."
    return Table("Meeting the target", columns, rows, note=note)


def correlation_table(result: ReliabilityResult) -> Table:
    columns = Column("first", "First variable"), Column("second", "Second variable"), _real("normal", "Correlation")
    rows = [(*pair, value) for pair, value in result.normal_correlations.items()]
    return Table("Correlations in normal space", columns, rows, note="As corrected by the Nataf model.")


def _by_variable(
    analysis: Reliability,
    title: str,
    columns: Sequence[Column],
    names: Sequence[str],
    values: Sequence[Mapping[str, Value]],
    note: str,
) -> Table:
    ids = {variable.name: variable.id for variable in analysis.variables}
    rows = [[name, *(column.get(name) for column in values)] for name in names]
    return Table(title, columns, rows, note=note, targets=lambda row: [ids[names[row]]])
