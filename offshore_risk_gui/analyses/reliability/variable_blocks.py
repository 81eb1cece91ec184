"""The variables and their dependence, as report blocks."""

from collections.abc import Iterator, Sequence

from offshore_risk_gui.analyses.reliability.fitted import following_fit
from offshore_risk_gui.analyses.reliability.sheets import CorrelationSheet, VariableSheet
from offshore_risk_gui.analyses.reliability.shown import native_text, own_law, with_numbers
from offshore_risk_gui.analyses.reliability.variables import Distribution, Variable
from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.spec import resolved
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.model.subject import AnySubject
from offshore_risk_gui.report.blocks import Block, Column, Table, Text, Value

_NUMBERS = {"mean": "Mean", "std": "Standard deviation", "cov": "COV", "low": "5 % fractile", "high": "95 % fractile"}
_COLUMNS = (
    Column("name", "Variable", width=9),
    *(Column(key, title, ValueType.REAL, width=9) for key, title in _NUMBERS.items()),
    Column("unit", "Unit", width=7),
    Column("native", "Parameters", width=40),
)


def variable_blocks(subject: AnySubject) -> Iterator[Block]:
    """For any analysis with `variables` and `correlations`, finished or not."""
    variables: Sequence[Variable] = subject.analysis.variables
    note = "Units are labels: formulas take the numbers as they stand. Grey figures follow from the other parameters."
    yield VariableSheet(subject).table("Variables", note=note, hide_empty=True)
    if derived := {variable: row for variable in variables if (row := _derived_row(subject, variable))}:
        yield Table("Derived parameters", _COLUMNS, list(derived.values()), note=_conventions(subject, list(derived)))
    conditional = [variable for variable in variables if variable.conditional.strip()]
    for variable in conditional:
        yield Text(f"{variable.name} takes parameters from other variables (Rosenblatt transformation):")
        yield Text(variable.conditional, monospace=True)
    if any(not each.is_blank for each in subject.analysis.correlations):
        note = "Coefficients of the variables themselves, joined by the Nataf model. Other pairs are independent"
        yield CorrelationSheet(subject).table("Correlations", note=note + (", but as above." if conditional else "."))
    else:
        yield Text("The variables are otherwise independent." if conditional else "The variables are independent.")


def _derived_row(subject: AnySubject, variable: Variable) -> list[Value] | None:
    law = own_law(subject, variable)
    if law is None:
        return None
    is_fitted, variable = bool(variable.fit), with_numbers(subject, variable)
    text = (f"{variable.distribution.label}: " if is_fitted else "") + native_text(variable, law)
    if (fractile := resolved(variable.fractile)) is not None:
        text += f"; characteristic value ({100 * fractile:g} %) = {format_number(float(law.ppf(fractile)), 5)}"
    moments = [law.mean, law.std, law.cov if law.mean else None]
    finite: list[Value] = [each if each is None or abs(each) < float("inf") else "infinite" for each in moments]
    return [variable.name, *finite, *law.ppf([0.05, 0.95]).tolist(), variable.unit, text]


def _conventions(subject: AnySubject, variables: Sequence[Variable]) -> str:
    laws = dict.fromkeys(following_fit(variable, subject.study).distribution for variable in variables)
    notes = [
        f"{law.label}: {law.definition}." for law in laws if law not in (Distribution.NORMAL, Distribution.UNIFORM)
    ]
    if any(law.has_start or "start" in law.parameters for law in laws):
        notes.append("The start is 0 unless given.")
    if cut := [each.name for each in variables if (each.truncate_below, each.truncate_above) != (None, None)]:
        notes.append(
            f"Truncated: {', '.join(cut)}. The entered numbers and the parameters are those before truncation; "
            "the moments and fractiles here are those after it."
        )
    return " ".join(notes)
