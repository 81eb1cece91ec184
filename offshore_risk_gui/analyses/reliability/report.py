"""A reliability analysis as report blocks."""

from collections.abc import Iterator, Sequence

from offshore_risk_gui.analyses.reliability.result import (
    FormFigures,
    Method,
    ReliabilityResult,
    SimulationFigures,
)
from offshore_risk_gui.analyses.reliability.sheets import CorrelationSheet, VariableSheet
from offshore_risk_gui.analyses.reliability.spec import Reliability
from offshore_risk_gui.analyses.reliability.variables import NUMERIC_FIELDS, Variable
from offshore_risk_gui.core.fields import ValueType, fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.text import counted, format_number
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

ReliabilitySubject = Subject[Reliability, ReliabilityResult]
Row = Sequence[Value | Cell]

_BARS = 15
_VARIABLE = Column("name", "Variable", width=10)


def _real(key: str, title: str, digits: int = 4) -> Column:
    return Column(key, title, ValueType.REAL, digits=digits, width=10)


def input_blocks(subject: ReliabilitySubject) -> Iterator[Block]:
    analysis = subject.analysis
    note = "Units are labels: the limit state takes the numbers as they stand."
    yield VariableSheet(subject).table("Variables", note=note, hide_empty=True)
    if derived := [row for variable in analysis.variables if (row := _derived_row(subject, variable))]:
        moments = _real("mean", "Mean"), _real("std", "Standard deviation"), _real("cov", "COV")
        columns = [_VARIABLE, *moments, Column("unit", "Unit", width=7), Column("native", "Parameters", width=40)]
        yield Table("Derived parameters", columns, derived)
    if analysis.correlations:
        note = (
            "Pearson coefficients of the variables themselves, joined by the Nataf model. Other pairs are independent."
        )
        yield CorrelationSheet(subject).table("Correlations", note=note)
    else:
        yield Text("The variables are independent.")
    if analysis.limit_state.strip():
        yield Text("Limit state g, which fails where g ≤ 0:")
        yield Text(analysis.limit_state, monospace=True)
    fields = fields_of(Reliability)
    settings = [
        Fact(fields[key].title, getattr(analysis, key), digits=None) for key in ("target_cov", "sample_limit", "seed")
    ]
    yield Facts("Settings", [_period(analysis), *settings])


def _derived_row(subject: ReliabilitySubject, variable: Variable) -> Row | None:
    """Nothing for a constant, or for a variable that is unfinished or waits for a link."""
    from offshore_risk_gui.analyses.reliability.compute import law_of

    links = {key: value for key in NUMERIC_FIELDS if isinstance(value := getattr(variable, key), Link)}
    numbers = {key: subject.linked(link, fields_of(Variable)[key]) for key, link in links.items()}
    try:
        law = law_of(variable.replace(**numbers))
    except Refusal:
        return None
    if isinstance(law, int | float):
        return None
    native = "; ".join(f"{name} = {format_number(value, 5)}" for name, value in law.parameters.items())
    return variable.name, law.mean, law.std, law.cov if law.mean else None, variable.unit, native


def _period(analysis: Reliability) -> Fact:
    period = analysis.reference_period
    if period is None:
        return Fact("Reference period", "not stated", method="The probability is for the time that the loads refer to")
    return Fact("Reference period", period, "year" if period == 1 else "years", "That of the loads", digits=None)


def result_blocks(subject: ReliabilitySubject, result: ReliabilityResult) -> Iterator[Block]:
    yield Facts("Result", [*_headline(result), _period(subject.analysis)])
    if result.simulations:
        yield _methods_table(result)
    if result.form:
        yield from _design_point(subject.analysis, result.form)
    if result.normal_correlations:
        columns = Column("first", "First variable"), Column("second", "Second variable"), _real("normal", "Correlation")
        rows = [(*pair, value) for pair, value in result.normal_correlations.items()]
        yield Table("Correlations in normal space", columns, rows, note="As corrected by the Nataf model.")


def _headline(result: ReliabilityResult) -> Iterator[Fact]:
    if result.pf is None:
        yield Fact("Failure probability, pf", "not established", method=result.basis, tone=Tone.BAD)
    else:
        yield Fact("Failure probability, pf", result.pf, method=result.basis)
    if result.interval:
        lower, upper = (format_number(end, 3) for end in result.interval)
        text = f"below {upper}" if result.interval[0] == 0 else f"{lower} to {upper}"
        yield Fact("95 % interval of pf", text, method="Sampling error only, not that of the model or its data")
    if result.beta is not None:
        yield Fact("Reliability index, β", result.beta, method="Generalised index, −Φ⁻¹(pf)")


def _methods_table(result: ReliabilityResult) -> Table:
    columns = [
        Column("method", "Method", width=20),
        *(_real("pf", "pf"), _real("beta", "β"), _real("cov", "COV", 2)),
        *(_real("lower", "95 % lower", 3), _real("upper", "95 % upper", 3)),
        Column("samples", "Samples", ValueType.WHOLE, width=10),
        Column("remarks", "Remarks", width=36),
    ]
    form = result.form
    remark = "Did not converge"
    if form:
        remark = counted(len(form.design_point_betas), "design point")
        if result.pf is None:
            remark += "; unconfirmed"
    entries: dict[Method, tuple[Row, str]] = {
        Method.FORM: ([*((form.pf, form.beta) if form else (None, None)), None, None, None, None], remark)
    }
    for method, run in result.simulations.items():
        entries[method] = [run.pf, run.beta, run.cov, *run.interval, run.samples], _remark(method, run)
    rows: list[Row] = [
        [method.label, *figures, Cell(f"Used. {remark}", Tone.GOOD) if method is result.method else remark]
        for method, (figures, remark) in entries.items()
    ]
    note = (
        "FORM: iHL-RF from several starts. Monte Carlo: Clopper-Pearson interval. Importance sampling runs where "
        "Monte Carlo cannot reach the target, and sees only the failure regions that its searches find. "
        "The COV is that of pf, or of 1 − pf if that is smaller."
    )
    return Table("Methods", columns, rows, note=note)


def _remark(method: Method, run: SimulationFigures) -> str:
    noun = "weighted failure" if method is Method.IMPORTANCE_SAMPLING else "failure"
    parts = [counted(run.failures, noun) if run.failures else "No failure seen"]
    if run.undefined:
        parts.append(f"{format_number(run.undefined)} undefined")
    if run.failures and not run.reached_target:
        parts.append("short of the target COV")
    return "; ".join(parts)


def _design_point(analysis: Reliability, form: FormFigures) -> Iterator[Block]:
    symbol, factors = ("γ", form.gamma) if form.gamma else ("α", form.alpha)
    variables = {variable.name: variable for variable in analysis.variables}
    names = list(form.design_point)
    note = f"The likeliest point on g = 0, by FORM. {symbol} is negative for a resistance and positive for a load."
    if form.gamma:
        note += " With correlation γ stands in for α, which would depend on the order of the variables."
    if others := form.design_point_betas[1:]:
        betas = ", ".join(format_number(beta) for beta in others[:8]) + (", …" if len(others) > 8 else "")
        note += f" FORM found {counted(len(others), 'other design point')}, at β = {betas}."
    columns = [
        *(_VARIABLE, _real("value", "Design value", 5), Column("unit", "Unit", width=7)),
        *(_real("factor", f"Sensitivity, {symbol}", 3), Column("share", "Importance", ValueType.REAL, unit="%")),
    ]
    rows: list[Row] = [
        (
            name,
            form.design_point[name],
            variables[name].unit,
            round(factors[name], 6),
            round(100 * factors[name] ** 2, 1),
        )
        for name in names
    ]
    yield Table("Design point", columns, rows, note=note, targets=lambda row: [variables[names[row]].id])
    ranked = sorted(names, key=lambda name: -abs(factors[name]))[:_BARS]
    yield Chart(
        "Importance of the variables",
        Axis("Variable"),
        Axis(f"Importance, {symbol}² (%)"),
        [Series("Importance", ranked, [100 * factors[name] ** 2 for name in ranked], Mark.BARS)],
        horizontal=True,
        note="At the design point." + (f" The largest {_BARS} of {len(names)}." if len(names) > _BARS else ""),
    )
