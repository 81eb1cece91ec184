"""Systems, observations and the service life as report blocks."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple
from typing import TYPE_CHECKING

from offshore_risk_gui.analyses.reliability.systems.lines import failures_needed
from offshore_risk_gui.analyses.reliability.systems.result import (
    Chance,
    ConversionFigures,
    LifeFigures,
    MemberFigures,
    SystemFigures,
    SystemsResult,
    UpdatedFigures,
)
from offshore_risk_gui.analyses.reliability.systems.sheets import CutSetSheet, ModeSheet, ObservationSheet
from offshore_risk_gui.analyses.reliability.systems.spec import (
    TIME,
    Arrangement,
    Loading,
    PeriodConversion,
    ServiceLife,
    System,
)
from offshore_risk_gui.core.fields import ValueType, editable_fields
from offshore_risk_gui.core.spec import Link, Spec
from offshore_risk_gui.core.text import counted, format_input, format_number
from offshore_risk_gui.model.subject import AnySubject
from offshore_risk_gui.report.blocks import Axis, Block, Cell, Chart, Column, Fact, Facts, Series, Table, Text, Tone

if TYPE_CHECKING:
    from offshore_risk_gui.analyses.reliability.spec import Reliability

_MISSING = "not established"
_WIDEST_MATRIX = 8
_LOAD_MODELS = {
    Loading.CONSTANT: "Every variable keeps its value for life, and g is checked at least three times a {unit}.",
    Loading.EXTREMES: "{load} is the extreme of one {unit}, drawn anew each {unit} and met at the {unit}'s end.",
    Loading.PULSES: "{load} is the size of one pulse; pulses are independent and come at random (Poisson) times.",
    Loading.GAUSSIAN: (
        "{load} is a stationary Gaussian process, with Rice's out-crossing rate for a barrier that moves slowly. "
        "Crossings are taken as independent, which is conservative for a low barrier or a narrow band."
    ),
}


def _real(key: str, title: str, digits: int = 4) -> Column:
    return Column(key, title, ValueType.REAL, digits=digits, width=11)


_PF, _BETA = _real("pf", "pf"), _real("beta", "β")
_BASIS = Column("basis", "Basis and limits", width=48)


def input_blocks(subject: AnySubject) -> Iterator[Block]:
    analysis: Reliability = subject.analysis
    if analysis.system.modes:
        yield ModeSheet(subject).table("Failure modes", note=arrangement_text(analysis.system), hide_empty=True)
    if analysis.system.cut_sets:
        yield CutSetSheet(subject).table("Cut sets")
    if analysis.updating.observations:
        yield ObservationSheet(subject).table("Observations", hide_empty=True)
    if analysis.life.loading is not Loading.OFF:
        yield _settings(subject, "Service life settings", analysis.life)
    if analysis.equal_members.beta is not None or analysis.equal_members.count:
        yield _settings(subject, "Equal members, as entered", analysis.equal_members)
    if analysis.conversion.beta is not None:
        yield _settings(subject, "Change of reference period, as entered", analysis.conversion)


def _settings(subject: AnySubject, title: str, spec: Spec) -> Facts:
    facts = []
    for field in editable_fields(type(spec)):
        if spec.applies(field.name):
            value = getattr(spec, field.name)
            shown = subject.link_text(value, field) if isinstance(value, Link) else field.shown(value)
            unit = field.shown_unit.suffix if field.shown_unit else ""
            unit = "year" if (shown, unit) == (1, "years") else unit
            facts.append(Fact(field.title, "not entered" if shown in (None, "") else shown, unit, digits=None))
    return Facts(title, facts)


def arrangement_text(system: System) -> str:
    modes = counted(len(system.names), "mode")
    if system.arrangement is Arrangement.K_OF_N and 0 < (system.must_survive or 0) <= len(system.names):
        failures = failures_needed(system)
        return f"It works with {system.must_survive} of its {modes} intact, and fails with {failures} lost."
    return f"{system.arrangement.label}. The system has {modes}."


def result_blocks(analysis: "Reliability", result: SystemsResult) -> Iterator[Block]:
    if analysis.system.names:
        yield Text(f"The headline pf is that of the system. {arrangement_text(analysis.system)}")
    if result.updating:
        yield Text("The headline pf is the prior: it takes no account of the observations.")
        yield from _updating(result.updating, len(analysis.system.names) > 1)
    if result.life:
        yield from _life(analysis, result.life)
    if result.system:
        yield from _system(result.system)
    if result.equal_members:
        yield _equal_members(result.equal_members)
    if result.conversion:
        yield _conversion(analysis.conversion, result.conversion)


def _row(title: str, chance: Chance, basis: str) -> Sequence[Cell | str | float | None]:
    if chance == Chance():
        return title, None, None, Cell(f"Not established. {basis}", Tone.CAUTION)
    return title, chance.pf, chance.beta, basis


def _facts(what: str, chance: Chance, method: str) -> Iterator[Fact]:
    if chance.pf is None:
        yield Fact(f"pf {what}", _MISSING, method="The warnings give the cause", tone=Tone.BAD)
    else:
        yield Fact(f"pf {what}", chance.pf, method=method)
    if chance.beta is not None:
        yield Fact(f"β {what}", chance.beta, method="−Φ⁻¹(pf)")


def _system(figures: SystemFigures) -> Iterator[Block]:
    error = figures.multinormal_cov
    accuracy = f", integrated to a COV of {format_number(error, 1)}" if error and error > 1e-4 else ""
    rows = [
        _row("Whole system", figures.headline, "The headline pf, by the method stated with it"),
        _row("Multinormal", figures.multinormal, f"Each mode as the plane at its own design point{accuracy}"),
    ]
    for title, bounds, basis in (
        ("Ditlevsen", figures.ditlevsen_bounds, "From pairs of modes; bounds the planes, not the true system"),
        ("Simple", figures.simple_bounds, "From single modes; bounds the planes, not the true system"),
    ):
        if bounds:
            rows += [
                (f"{title}, {end} bound", pf, None, basis) for end, pf in zip(("lower", "upper"), bounds, strict=True)
            ]
    columns = Column("method", "Method", width=22), _PF, _BETA, _BASIS
    yield Table("System", columns, rows)
    modes = [_row(name, chance, "FORM") for name, chance in figures.modes.items()]
    yield Table("Each mode alone", (Column("mode", "Mode", width=22), _PF, _BETA, Column("basis", "Method")), modes)
    if len(figures.correlation) > 1:
        yield _correlations(list(figures.modes), figures.correlation)
    sets = [("Cut set", ", ".join(each)) for each in figures.minimal_cut_sets]
    sets += [("Path set", ", ".join(each)) for each in figures.minimal_path_sets]
    if sets:
        note = "The system fails if all of a cut set fail, and works if all of a path set survive."
        note += "" if figures.minimal_path_sets else " The path sets are too many to list."
        yield Table("Minimal sets", (Column("kind", "Kind"), Column("modes", "Modes", width=40)), sets, note=note)


def _correlations(names: Sequence[str], rho: Sequence[Sequence[float]]) -> Table:
    pairs = [(names[i], names[j], rho[i][j]) for i in range(len(names)) for j in range(i + 1, len(names))]
    mean = round(sum(pair[2] for pair in pairs) / len(pairs), 6)
    title, note = "Correlation of modes", f"ρ = αᵢ·αⱼ, from FORM. The mean over all pairs is {format_number(mean, 3)}."
    if len(names) > _WIDEST_MATRIX:
        return Table(title, (Column("first", "Mode"), Column("second", "Mode"), _real("rho", "ρ", 3)), pairs, note=note)
    columns = [Column("mode", "Mode", width=14), *(_real(f"mode{n}", name, 3) for n, name in enumerate(names))]
    return Table(title, columns, [(name, *row) for name, row in zip(names, rho, strict=True)], note=note)


def _updating(figures: UpdatedFigures, is_system: bool) -> Iterator[Block]:
    sampling = f"effective sample size {round(figures.effective_samples)} of {figures.samples} samples"
    sampling = f"COV {format_number(figures.cov, 2)}; {sampling}" if figures.cov else sampling.capitalize()
    exact = "First order, which is exact here: everything is linear in normal variables"
    facts = list(
        _facts("after the observations", figures.updated, exact if figures.is_exact else f"Simulation, {sampling}")
    )
    if figures.observed_probability:
        method = "By simulation, before they were made"
        facts.append(Fact("Probability of these findings", figures.observed_probability, method=method, digits=3))
    yield Facts("Updated on the observations", facts)
    rows = [
        _row("Prior", figures.prior, "The headline pf"),
        _row(
            "Updated, first order", figures.first_order, "g and each observation as the plane at its own design point"
        ),
        _row("Updated, simulation", figures.simulated, sampling),
    ]
    rows = rows[::2] if is_system else rows
    note = "An observation informs every variable in it, so these must be the same at the inspection as in service."
    yield Table("Prior and updated", (Column("method", "Figure", width=22), _PF, _BETA, _BASIS), rows, note=note)


def _life(analysis: "Reliability", figures: LifeFigures) -> Iterator[Block]:
    life: ServiceLife = analysis.life
    unit, last, worst = life.unit.value, figures.steps[-1], figures.worst
    method = "Quadrature over the variables that keep their values"
    if figures.samples:
        method = f"Importance sampling of the variables that keep their values, {figures.samples} samples"
    if last.cov and last.cov > 1e-4:
        method += f", COV {format_number(last.cov, 2)}"
    facts = [
        *_facts(f"in {counted(last.end, unit)}", last.cumulative, method),
        *_facts(
            f"in the worst {unit}", worst.conditional, f"{unit.capitalize()} {worst.end}, given survival until then"
        ),
    ]
    if figures.crossing_bound:
        facts.append(Fact("Upper bound on pf", figures.crossing_bound, method="The mean number of out-crossings"))
    yield Facts("Service life", facts)
    text = _LOAD_MODELS[life.loading].format(load=life.load.strip(), unit=unit).replace("a hour", "an hour")
    if life.applies("load"):
        text += " Every other variable keeps its value for life."
    text += " The headline pf is not for the service life, but for one value of each variable"
    text += f", {TIME} as entered." if any(variable.name == TIME for variable in analysis.variables) else "."
    if any(not each.is_blank for each in analysis.updating.observations):
        text += " The service life takes no account of the observations."
    yield Text(text)
    within = f"In each {unit}, given survival"
    curves = {
        "Cumulative": [(step.end, step.cumulative.beta) for step in figures.steps],
        within: [(step.end, step.conditional.beta) for step in figures.steps],
    }
    series = [
        Series(label, [x for x, _ in known], [y for _, y in known])
        for label, points in curves.items()
        if len(known := [(float(x), y) for x, y in points if y is not None]) > 1
    ]
    if series:
        yield Chart("β over the service life", Axis(f"Time ({unit}s)"), Axis("Reliability index, β"), series)
    columns = (
        Column("end", unit.capitalize(), ValueType.WHOLE),
        *(_real(f"step_{key}", f"{title} in the {unit}") for key, title in (("pf", "pf"), ("beta", "β"))),
        *(_real(key, f"Cumulative {title}") for key, title in (("pf", "pf"), ("beta", "β"))),
    )
    rows = [(step.end, *astuple(step.conditional), *astuple(step.cumulative)) for step in figures.steps]
    note = f"The figure in the {unit} is given survival until it begins. A blank is not established, and is not zero."
    yield Table(f"Service life by {unit}", columns, rows, note=note)


def _equal_members(figures: MemberFigures) -> Table:
    rows = [
        _row("Series", figures.series, "Any member fails; exact for jointly normal margins"),
        _row("All fail", figures.all_fail, "No load passes from a failed member to the others"),
        _row(
            "Ductile parallel", figures.ductile, "Normal strengths add under a fixed load; unsafe for brittle members"
        ),
    ]
    note = "Closed forms for members with one β and one correlation. They do not use the limit state."
    return Table("Equal members", (Column("system", "System", width=22), _PF, _BETA, _BASIS), rows, note=note)


def _conversion(conversion: PeriodConversion, figures: ConversionFigures) -> Table:
    given, wanted = (f"{format_input(n)} year{'s' * (n != 1)}" for n in (conversion.given, conversion.wanted))
    side = "An upper" if conversion.wanted >= conversion.given else "A lower, and so unsafe,"
    rows = [
        _row(given, figures.given, "As entered"),
        _row(wanted, figures.independent, f"Independent years. {side} bound on pf if years share a resistance"),
    ]
    if figures.correlated:
        rows.append(_row(wanted, figures.correlated, f"Years correlated by {format_input(conversion.correlation)}"))
    columns = Column("period", "Period", width=22), _PF, _BETA, _BASIS
    return Table("Change of reference period", columns, rows, note="For a structure and a climate that do not change.")
