"""What stops a reliability analysis from being computed."""

from collections import Counter
from collections.abc import Iterator, Sequence

from offshore_risk_gui.analyses.reliability.spec import Reliability
from offshore_risk_gui.analyses.reliability.variables import NUMERIC_FIELDS, Correlation, Distribution, Variable
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.formula import FormulaError, name_fault, parse_formula
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.text import format_number, shorten
from offshore_risk_gui.model.study import Study

MAX_VARIABLES = 100
_MAX_COV = 100
_POSITIVE = (Distribution.LOGNORMAL, Distribution.WEIBULL, Distribution.GAMMA)


def problems(analysis: Reliability, study: Study) -> Iterator[Problem]:
    variables = [variable for variable in analysis.variables if not variable.is_blank]
    if len(variables) > MAX_VARIABLES:
        yield Problem.error(f"There are {len(variables)} variables; the limit is {MAX_VARIABLES}.", analysis.id)
        return
    names = Counter(variable.name for variable in variables)
    for variable in variables:
        if not variable.name:
            yield Problem.error("A variable has no name.", variable.id, "name")
        elif fault := name_fault(variable.name):
            yield Problem.error(fault, variable.id, "name")
        elif names[variable.name] > 1:
            yield Problem.error(f"More than one variable is called “{variable.name}”.", variable.id, "name")
        yield from variable_problems(variable)
    yield from _correlation_problems(analysis.correlations, variables, study)
    yield from _formula_problems(analysis, [variable for variable in variables if variable.name])


def variable_problems(variable: Variable) -> Iterator[Problem]:
    """Linked numbers pass here, so the job is checked again once they are known."""
    for field, cause in _variable_faults(variable):
        yield Problem.error(f"Variable {variable.name or 'with no name'}: {cause}", variable.id, field)


def _variable_faults(variable: Variable) -> Iterator[tuple[str, str]]:
    law, used = variable.distribution, variable.distribution.fields
    for field in NUMERIC_FIELDS:
        title, given = fields_of(Variable)[field].title, getattr(variable, field) is not None
        if given and field not in used:
            yield field, f"{title} is given, but the distribution “{law.label}” does not use it. Clear it."
        elif not given and field in used and field not in ("std", "cov"):
            yield field, f"enter the {title.lower()}."
    mean, std, cov, lower, upper = variable.mean, variable.std, variable.cov, variable.lower, variable.upper
    if isinstance(lower, float) and isinstance(upper, float) and lower > upper:
        yield "upper", "the upper bound is below the lower bound."
    if "mean" not in used:
        return
    if std is None and cov is None:
        yield "std", "enter the standard deviation or the COV."
    elif std is not None and cov is not None:
        yield "cov", "both the standard deviation and the COV are given. Clear one."
    elif isinstance(mean, float):
        if law in _POSITIVE and mean <= 0:
            yield "mean", f"a {law.label} variable needs a mean above 0."
        elif cov is not None and mean == 0:
            yield "cov", "a COV has no meaning when the mean is 0. Enter the standard deviation."
        elif law in _POSITIVE:
            ratio = std / mean if isinstance(std, float) else cov
            if isinstance(ratio, float) and ratio > _MAX_COV:
                yield "cov" if std is None else "std", f"its COV is {format_number(ratio)}; the limit is {_MAX_COV}."


def _correlation_problems(
    correlations: Sequence[Correlation], variables: Sequence[Variable], study: Study
) -> Iterator[Problem]:
    known = {variable.id for variable in variables}
    seen: dict[frozenset[str], int] = {}
    for row, each in enumerate(correlations, 1):
        if each.is_blank:
            continue
        faults = []
        for field, end in (("first", each.first), ("second", each.second)):
            if end not in known:
                name = shorten(getattr(study.find(end), "name", end))
                faults.append((field, f"there is no variable “{name}”." if name else f"name the {field} variable."))
        if not faults:
            earlier = seen.setdefault(frozenset((each.first, each.second)), row)
            if each.first == each.second:
                faults.append(("second", "choose two different variables."))
            elif earlier != row:
                faults.append(("second", f"the same pair is in row {earlier}."))
        if each.coefficient is None:
            faults.append(("coefficient", "enter the coefficient."))
        for field, cause in faults:
            yield Problem.error(f"Correlation {row}: {cause}", each.id, field)


def _formula_problems(analysis: Reliability, variables: Sequence[Variable]) -> Iterator[Problem]:
    place = analysis.id, "limit_state"
    if not analysis.limit_state.strip():
        yield Problem.error("Enter the limit state, such as R - S. Failure is where it is 0 or less.", *place)
        return
    try:
        formula = parse_formula(analysis.limit_state)
        errors = formula.name_errors([variable.name for variable in variables])
    except FormulaError as error:
        errors = [error]
    for each in errors:
        yield Problem.error(f"Limit state, line {each.line}, column {each.column}: {each.cause}", *place)
    if errors:
        return
    if formula.is_comparison:
        yield Problem.error("The limit state is a comparison. Write a margin, such as R - S, that fails at 0.", *place)
    for name in formula.unused:
        line = formula.definitions[name].line
        yield Problem.warning(f"Limit state, line {line}: “{name}” is not used. The last line is the result.", *place)
    for variable in variables:
        if variable.name not in formula.inputs:
            yield Problem.warning(f"The limit state does not use the variable {variable.name}.", variable.id, "name")
