"""What is wrong with a set of variables and their correlations. Quick, and without numpy."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from offshore_risk_gui.analyses.reliability.fitted import following_fit
from offshore_risk_gui.analyses.reliability.variables import (
    NUMERIC_FIELDS,
    Correlation,
    Distribution,
    Entry,
    Variable,
)
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.formula import FormulaError, name_fault, parse_formula
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.text import format_number, shorten
from offshore_risk_gui.model.study import Study

MAX_VARIABLES = 100
_MAX_COV = 100

Faults = Iterator[tuple[str, str]]
"""Each a field and what is wrong with it."""


def problems(variables: Sequence[Variable], correlations: Sequence[Correlation], study: Study) -> Iterator[Problem]:
    variables = [variable for variable in variables if not variable.is_blank]
    if len(variables) > MAX_VARIABLES:
        text = f"There are {len(variables)} variables; the limit is {MAX_VARIABLES}."
        yield Problem.error(text, variables[MAX_VARIABLES].id, "name")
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
        try:
            following_fit(variable, study)
        except Refusal as refusal:
            yield refusal.problem
        yield from _formula_problems(variable, names)
    yield from _cycle_problems(variables)
    yield from _correlation_problems(correlations, variables, study)


def with_parents(variables: Sequence[Variable], names: Iterable[str]) -> set[str]:
    """These names, and those of all the variables that they are conditional on."""
    parents = {each.name: formula.inputs for each in variables if (formula := each.formula)}
    found, waiting = set(), list(names)
    while waiting:
        if (name := waiting.pop()) not in found:
            found.add(name)
            waiting.extend(parents.get(name, ()))
    return found


def variable_problems(variable: Variable) -> Iterator[Problem]:
    """Linked numbers pass here, so the job is checked again once they are known."""
    for field, cause in list(_entry_faults(variable)) or _number_faults(variable):
        yield Problem.error(f"Variable {variable.name or 'with no name'}: {cause}", variable.id, field)


def _entry_faults(variable: Variable) -> Faults:
    law = variable.distribution
    if variable.entry not in law.entries and not variable.fit:
        yield "entry", f"the distribution “{law.label}” cannot be entered by {variable.entry.label.lower()}."
        return
    needed = () if variable.fit or (variable.conditional and not variable.formula) else variable.fields
    has_choice = "std" in needed and "cov" in needed
    optional = ("start", "std", "cov") if has_choice else ("start",)
    for field in (*NUMERIC_FIELDS, "conditional"):
        title, given = fields_of(Variable)[field].title, getattr(variable, field) not in (None, "")
        if given and not variable.uses(field):
            user = "a variable that follows a fit" if variable.fit else f"the distribution “{law.label}”"
            way = ", as it is entered," if any(field in law.fields(entry) for entry in law.entries) else ""
            yield field, f"{title} is given, but {user}{way} does not use it. Clear it."
        elif not given and field in needed and field not in optional and not variable.is_overridden(field):
            yield field, f"enter the {title if title.isupper() else title[0].lower() + title[1:]}."
    if has_choice and not variable.is_overridden("std"):
        if variable.std is None and variable.cov is None:
            yield "std", "enter the standard deviation or the COV."
        elif variable.std is not None and variable.cov is not None:
            yield "cov", "both the standard deviation and the COV are given. Clear one."
    elif {"std", "cov"}.issubset(variable.computed):
        yield "conditional", "both std and cov are given. Remove one."


def _number_faults(variable: Variable) -> Faults:
    law = variable.distribution
    known = {
        field: value
        for field in NUMERIC_FIELDS
        if isinstance(value := getattr(variable, field), float) and not variable.is_overridden(field)
    }
    lower, upper = known.get("lower", -float("inf")), known.get("upper", float("inf"))
    if lower > upper:
        yield "upper", "the upper bound is below the lower bound."
        return
    for field in ("mode", "mean"):
        if not lower <= known.get(field, lower) <= upper:
            yield field, f"the {field} is outside the bounds."
            return
    if known.get("truncate_below", -float("inf")) >= known.get("truncate_above", float("inf")):
        yield "truncate_above", "the upper truncation must be above the lower one."
    if variable.entry is not Entry.PARAMETERS and known.get("xi", 0) >= 0.5:
        yield "xi", "with a tail shape of 0.5 or more the deviation is infinite. Enter it by its parameters."
    if known.get("characteristic") == 0:
        yield "characteristic", "a characteristic value of 0 does not settle the mean. Enter the mean."
    elif law.has_start and known.get("characteristic", 1) < 0:
        yield "characteristic", f"a {law.label} variable needs a characteristic value above 0."
    if "mean" in known:
        yield from _moment_faults(variable, known)


def _moment_faults(variable: Variable, known: dict[str, float]) -> Faults:
    law, mean, start = variable.distribution, known["mean"], known.get("start", 0.0)
    has_start = law.has_start and ("start" in known or not (variable.start or variable.is_overridden("start")))
    field = "std" if "std" in known else "cov"
    std = known.get("std", known.get("cov", 0) * abs(mean))
    if has_start and mean <= start:
        yield "mean", f"a {law.label} variable needs a mean above {'its start' if start else 0}."
    elif "cov" in known and mean == 0:
        yield "cov", "a COV has no meaning when the mean is 0. Enter the standard deviation."
    elif has_start and std > _MAX_COV * (mean - start):
        yield field, f"its COV is {format_number(std / (mean - start))}; the limit is {_MAX_COV}."
    elif law is Distribution.BETA and "lower" in known and "upper" in known:
        largest = ((mean - known["lower"]) * (known["upper"] - mean)) ** 0.5
        if std and std >= largest:
            yield field, f"with this mean and these bounds the deviation must be below {format_number(largest)}."


def _formula_problems(variable: Variable, names: Collection[str]) -> Iterator[Problem]:
    if not variable.conditional.strip():
        return
    try:
        formula = parse_formula(variable.conditional)
    except FormulaError as error:
        errors = [error]
    else:
        errors = formula.name_errors(names)
        choices = f"Its parameters, as it is entered, are {', '.join(variable.fields)}."
        for name in (*formula.unused, formula.result_name):
            if name and name not in variable.fields:
                errors.append(formula.definitions[name].error(f"“{shorten(name)}” is not a parameter. {choices}"))
        if not formula.result_name:
            last = variable.conditional.strip().count("\n") + 1
            errors.append(FormulaError(f"Begin the line with a parameter and “=”. {choices}", last, 1))
    for each in errors:
        text = f"Variable {variable.name}, line {each.line}, column {each.column}: {each.cause}"
        yield Problem.error(text, variable.id, "conditional")


def _cycle_problems(variables: Sequence[Variable]) -> Iterator[Problem]:
    try:
        TopologicalSorter({each.name: formula.inputs for each in variables if (formula := each.formula)}).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        first = next(each for each in variables if each.name == cycle[0])
        text = f"The variables depend on one another in a circle: {' → '.join(cycle)}."
        yield Problem.error(text, first.id, "conditional")


def _correlation_problems(
    correlations: Sequence[Correlation], variables: Sequence[Variable], study: Study
) -> Iterator[Problem]:
    known = {variable.id: variable for variable in variables}
    random = {each.name for each in variables if each.fit or each.distribution is not Distribution.CONSTANT}
    seen: dict[frozenset[str], int] = {}
    for row, each in enumerate(correlations, 1):
        if each.is_blank:
            continue
        faults = []
        for field, end in (("first", each.first), ("second", each.second)):
            if end not in known:
                name = shorten(getattr(study.find(end), "name", end))
                faults.append((field, f"there is no variable “{name}”." if name else f"name the {field} variable."))
            elif (formula := known[end].formula) and not random.isdisjoint(formula.inputs):
                cause = "is conditional on other variables, so it cannot be correlated as well."
                faults.append((field, f"{known[end].name} {cause} Put the dependence in its parameters."))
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
