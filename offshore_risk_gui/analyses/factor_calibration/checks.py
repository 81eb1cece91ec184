"""What stops a calibration from being computed."""

from collections import Counter
from collections.abc import Iterator

from offshore_risk_gui.analyses.factor_calibration.spec import (
    COMBINATION_FIELDS,
    DesignCase,
    FactorCalibration,
    Role,
    Variable,
)
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.text import shorten

MOST_LOADS = 10
MOST_CASES = 200


def case_name(analysis: FactorCalibration, case: DesignCase) -> str:
    return case.name or f"Case {analysis.cases.index(case) + 1}"


def problems(analysis: FactorCalibration) -> Iterator[Problem]:
    variables, loads, cases = analysis.entered, analysis.loads, analysis.entered_cases
    if len(loads) > MOST_LOADS or len(cases) > MOST_CASES:
        yield Problem.error(f"The limit is {MOST_LOADS} loads and {MOST_CASES} design cases.", analysis.id)
        return
    if len(variables) == len(loads):
        yield Problem.error("Add a variable whose role is Resistance.", analysis.id)
    elif len(variables) > len(loads) + 1:
        text = "There is more than one resistance. Combine their biases and COVs into one."
        yield Problem.error(text, variables[1].id, "role")
    if not loads:
        yield Problem.error("Add a variable whose role is Load.", analysis.id)
    elif not any(each.fixed for each in variables):
        text = "Only the ratios of the factors matter, so set “Fixed” to yes for at least one."
        yield Problem.error(text, variables[0].id, "fixed")
    names = Counter(each.name for each in variables)
    for each in variables:
        if names[each.name] > 1 and each.name:
            yield Problem.error(f"More than one variable is called “{shorten(each.name)}”.", each.id, "name")
        for field, cause in _variable_faults(each):
            yield Problem.error(f"Variable {shorten(each.name) or 'with no name'}: {cause}", each.id, field)
    if len(varying := [each for each in loads if each.companion_bias is not None]) == 1:
        text = f"{varying[0].name} is the only load with a point-in-time law, so it always leads and that is not used."
        yield Problem.warning(text, varying[0].id, "companion_bias")
    if not cases:
        yield Problem.error("Add a design case, with the characteristic value of each load.", analysis.id)
    elif not any(case.weight for case in cases):
        yield Problem.error("Every design case has a weight of 0.", cases[0].id, "weight")
    for case in cases:
        for field, cause in _case_faults(analysis, case):
            yield Problem.error(f"{shorten(case_name(analysis, case))}: {cause}", case.id, field)
    if analysis.target_beta is None:
        yield Problem.error("Enter the target β.", analysis.id, "target_beta")
    elif analysis.reference_period is None:
        text = "State the reference period: a target β means little without it."
        yield Problem.warning(text, analysis.id, "reference_period")


def _variable_faults(variable: Variable) -> Iterator[tuple[str, str]]:
    for field, title in (("name", "name"), ("bias", "bias"), ("cov", "COV")):
        if getattr(variable, field) in (None, ""):
            yield field, f"enter the {title}."
    if variable.fixed and variable.factor is None:
        yield "factor", "its factor is fixed, so enter the present factor."
    given = [field for field in COMBINATION_FIELDS if getattr(variable, field) is not None]
    if given and variable.role is Role.RESISTANCE:
        yield given[0], "a resistance takes no part in load combinations. Clear its entries there."
    elif given:
        for field, title in (("companion_bias", "bias"), ("companion_cov", "COV")):
            if field not in given:
                yield field, f"enter the point-in-time {title}, or clear its other entries under Combinations."
        own, companion = variable.bias, variable.companion_bias
        if isinstance(own, float) and isinstance(companion, float) and companion > own:
            yield "companion_bias", "the point-in-time bias is above that of the maximum."


def _case_faults(analysis: FactorCalibration, case: DesignCase) -> Iterator[tuple[str, str]]:
    known, loads = {each.id for each in analysis.variables}, analysis.loads
    for variable, count in Counter(each.variable for each in case.loads).items():
        if variable not in known:
            yield "name", f"there is no load “{shorten(variable)}”. Retype one of the case's loads to drop it."
        elif count > 1:
            yield "name", "a load is given twice. Retype it."
    values = [case.load(each.id) for each in loads]
    for each, value in zip(loads, values, strict=True):
        if value is None:
            yield each.id, f"enter the characteristic value of {each.caption}, or 0 if it does not act."
    if loads and all(value == 0 for value in values):
        yield loads[0].id, "every load is 0."
