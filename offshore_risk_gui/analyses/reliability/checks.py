"""What stops a reliability analysis from being computed."""

from collections.abc import Iterator

from offshore_risk_gui.analyses.reliability import variable_checks
from offshore_risk_gui.analyses.reliability.mismatches import mismatches
from offshore_risk_gui.analyses.reliability.spec import Reliability, Sweep
from offshore_risk_gui.analyses.reliability.surfaces import api as surfaces
from offshore_risk_gui.analyses.reliability.systems import extension as systems
from offshore_risk_gui.analyses.reliability.variables import Distribution, Variable
from offshore_risk_gui.analyses.reliability.varying import varied_field
from offshore_risk_gui.core.formula import Formula, FormulaError, parse_formula
from offshore_risk_gui.core.formula.program import suggestion
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.study import Study


def problems(analysis: Reliability, study: Study) -> Iterator[Problem]:
    yield from variable_checks.problems(analysis.variables, analysis.correlations, study)
    if sum(not variable.is_blank for variable in analysis.variables) > variable_checks.MAX_VARIABLES:
        return
    yield from _formula_problems(analysis)
    yield from systems.problems(analysis)
    yield from mismatches(analysis, study)
    yield from _plot_problems(analysis)


def sweep_of(analysis: Reliability) -> Sweep | None:
    """None if nothing is varied. Raises Refusal if the settings cannot be followed."""
    name, lower, upper = analysis.vary.strip(), analysis.vary_from, analysis.vary_to
    if not name:
        return None
    variable = _named(analysis, "vary")
    try:
        varied_field(variable, analysis.vary_parameter)
    except Refusal as refusal:
        raise Refusal(str(refusal), analysis.id, "vary_parameter") from None
    if (lower is None) != (upper is None):
        field = "vary_from" if lower is None else "vary_to"
        raise Refusal(f"To vary {name}, enter both ends of the range, or neither.", analysis.id, field)
    if lower is not None and upper is not None and lower >= upper:
        raise Refusal(f"To vary {name}, the range must end above its start.", analysis.id, "vary_to")
    return Sweep(name=name, parameter=analysis.vary_parameter, lower=lower, upper=upper, target=analysis.target_beta)


def _named(analysis: Reliability, field: str) -> Variable:
    name, variables = getattr(analysis, field).strip(), {each.name: each for each in analysis.variables}
    if name not in variables:
        purpose = "vary" if field == "vary" else "plot"
        text = f"There is no variable “{shorten(name)}” to {purpose}.{suggestion(name, variables)}"
        raise Refusal(text, analysis.id, field)
    return variables[name]


def _plot_problems(analysis: Reliability) -> Iterator[Problem]:
    """These leave pf as it is, so they are only warnings."""
    try:
        sweep_of(analysis)
    except Refusal as refusal:
        yield Problem.warning(str(refusal), analysis.id, refusal.problem.field)
    for field in ("plot_x", "plot_y"):
        try:
            variable = _named(analysis, field) if getattr(analysis, field).strip() else None
        except Refusal as refusal:
            yield Problem.warning(str(refusal), analysis.id, field)
            continue
        if variable and variable.distribution is Distribution.CONSTANT and not variable.fit:
            yield Problem.warning(f"{variable.name} is constant, so another variable is plotted.", analysis.id, field)


def _formula_problems(analysis: Reliability) -> Iterator[Problem]:
    place = analysis.id, "limit_state"
    if not analysis.limit_state.strip():
        yield Problem.error("Enter the limit state, such as R - S. Failure is where it is 0 or less.", *place)
        return
    units = {variable.name: variable.unit for variable in analysis.variables if variable.name}
    try:
        formula = parse_formula(analysis.limit_state)
        responses = [name for name in surfaces.response_names(analysis.surfaces, units) if name in formula.inputs]
        errors = formula.name_errors([*units, *responses])
    except FormulaError as error:
        errors = [error]
    for each in errors:
        yield Problem.error(f"Limit state, line {each.line}, column {each.column}: {each.cause}", *place)
    if errors:
        return
    if formula.is_comparison and not analysis.system.names:
        yield Problem.error("The limit state is a comparison. Write a margin, such as R - S, that fails at 0.", *place)
    yield from surfaces.problems(analysis.surfaces, units, formula.inputs)
    yield from _unused(analysis, formula, units)


def _unused(analysis: Reliability, formula: Formula, units: dict[str, str]) -> Iterator[Problem]:
    elsewhere = systems.used_names(analysis)
    for name in formula.unused:
        if name not in elsewhere:
            ending = "It is not one of the modes." if analysis.system.names else "The last line is the result."
            text = f"Limit state, line {formula.definitions[name].line}: “{name}” is not used. {ending}"
            yield Problem.warning(text, analysis.id, "limit_state")
    direct = surfaces.variables_used(analysis.surfaces, units, formula.inputs) | elsewhere
    used = variable_checks.with_parents(analysis.variables, direct)
    for variable in analysis.variables:
        if variable.name and variable.name not in used:
            yield Problem.warning(f"The limit state does not use the variable {variable.name}.", variable.id, "name")
