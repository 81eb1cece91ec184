"""Variables as the editor and the report show them, while they may be unfinished or waiting for a link."""

from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from offshore_risk_gui.analyses.reliability.fitted import following_fit
from offshore_risk_gui.analyses.reliability.variable_checks import problems, with_parents
from offshore_risk_gui.analyses.reliability.variables import NUMERIC_FIELDS, Correlation, Variable
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.model.subject import AnySubject

if TYPE_CHECKING:
    from offshore_risk_gui.analyses.reliability.joint import JointModel
    from offshore_risk_gui.methods.reliability.law import Law

_SHORT_TITLES = {"log_mean": "λ", "log_std": "ζ", "xi": "ξ", "std": "deviation", "cov": "COV", "fractile": "fractile"}


def with_numbers(subject: AnySubject, variable: Variable) -> Variable:
    """With the present values of its fit and its links. Raises Refusal."""
    variable = following_fit(variable, subject.study)
    numbers = {}
    for key in NUMERIC_FIELDS:
        if isinstance(link := getattr(variable, key), Link):
            numbers[key] = subject.linked(link, fields_of(Variable)[key])
            if numbers[key] is None:
                raise Refusal(f"Variable {variable.name} is waiting for “{subject.study.link_text(link)}”.")
    return variable.replace(**numbers) if numbers else variable


def model_of(subject: AnySubject, variable: Variable) -> "JointModel":
    """The joint law of a variable and those that it is conditional on. Raises Refusal."""
    from offshore_risk_gui.analyses.reliability.joint import joint_model

    if not variable.conditional.strip():
        return joint_model([with_numbers(subject, variable)])
    names = with_parents(subject.analysis.variables, [variable.name])
    variables = [each for each in subject.analysis.variables if each.name in names]
    ids = {each.id for each in variables}
    pairs = [each for each in subject.analysis.correlations if {each.first, each.second} <= ids]
    for problem in problems(variables, pairs, subject.study):
        raise Refusal(problem.text)
    for row, pair in enumerate(pairs):
        if isinstance(pair.coefficient, Link):
            number = subject.linked(pair.coefficient, fields_of(Correlation)["coefficient"])
            if number is None:
                raise Refusal(f"A correlation is waiting for “{subject.study.link_text(pair.coefficient)}”.")
            pairs[row] = pair.replace(coefficient=number)
    return joint_model([with_numbers(subject, each) for each in variables], pairs)


def own_law(subject: AnySubject, variable: Variable) -> "Law | None":
    """None for a variable that is constant, conditional on random ones, unfinished or waiting."""
    from offshore_risk_gui.methods.reliability.law import Law

    with suppress(Refusal):
        law = model_of(subject, variable).laws.get(variable.name)
        return law if isinstance(law, Law) else None
    return None


def short_title(field: str) -> str:
    return _SHORT_TITLES.get(field) or fields_of(Variable)[field].title.lower()


def listed(texts: Mapping[str, str]) -> str:
    """Fields and their values on one line."""
    return "; ".join(f"{short_title(field)} = {text}" for field, text in texts.items())


def native_text(variable: Variable, law: "Law") -> str:
    """The native parameters of its law, before any truncation."""
    from offshore_risk_gui.analyses.reliability.laws import native_parameters

    parent: Any = getattr(law, "parent", law)
    numbers = native_parameters(variable.distribution, parent)
    return listed({field: format_number(value, 5) for field, value in numbers.items()})
