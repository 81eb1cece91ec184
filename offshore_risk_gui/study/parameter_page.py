"""The study's page of parameters."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from offshore_risk_gui.core.fields import ValueType, editable_fields
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Link, new_id
from offshore_risk_gui.core.text import unused_name
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.editors import GridPart, Page
from offshore_risk_gui.model.parameters import ParameterValues, parameter_values, with_names_changed
from offshore_risk_gui.model.sheets import Change, FieldSheet
from offshore_risk_gui.model.study import Parameter, Study
from offshore_risk_gui.model.subject import AnySubject
from offshore_risk_gui.model.uncertainty import UNCERTAINTY_FIELDS
from offshore_risk_gui.report.blocks import Block, Cell, Column, Tone
from offshore_risk_gui.study.page import StudyPage

_USED = Column("used", "Value used", ValueType.REAL, help="The value or the formula's result, in the parameter's unit.")
_DECIDE_WHAT_APPLIES = ("formula", "distribution")


class ParameterSheet(FieldSheet[Parameter]):
    record_type = Parameter
    field = "parameters"
    noun = "parameter"
    hint = "A parameter is a number that you enter once and link wherever it is needed. Type its name to begin."
    frozen_columns = 1

    @cached_property
    def _values(self) -> ParameterValues:
        return parameter_values(self.study.parameters)

    @cached_property
    def columns(self) -> Sequence[Column]:
        own = {field.name: Column.of(field) for field in editable_fields(Parameter)}
        later = [own.pop("formula"), _USED, *map(own.pop, UNCERTAINTY_FIELDS), own.pop("source")]
        return [*own.values(), *later]

    def new_record(self, others: Sequence[Parameter]) -> Parameter:
        return Parameter(name=unused_name("Parameter", {other.name for other in others}))

    def cell(self, row: int, key: str) -> Cell:
        if key != _USED.key:
            return super().cell(row, key)
        fault = self._values.faults.get(self.row_ids[row], "")
        return Cell(self._values.values.get(self.row_ids[row]), Tone.BAD if fault else None, fault)

    def with_entry(self, record: Parameter, key: str, entry: str | Link) -> Parameter:
        """As in a spreadsheet, a value that begins with = is a formula."""
        if key == "value" and isinstance(entry, str) and entry.startswith("="):
            key, entry = "formula", entry[1:]
        return super().with_entry(record, key, entry)

    def set_cells(self, changes: Iterable[Change]) -> Study:
        """Formulas follow a parameter that is renamed, unless they are typed in the same edit."""
        study = super().set_cells(sorted(changes, key=lambda change: change.key not in _DECIDE_WHAT_APPLIES))
        pairs, uses = list(zip(self.records, study.parameters, strict=False)), Counter(p.name for p in self.records)
        names = {old.name: new.name for old, new in pairs if new.name not in (old.name, "") and uses[old.name] == 1}
        followed = (
            new.replace(formula=with_names_changed(new.formula, names))
            if names and new.formula and new.formula == old.formula
            else new
            for old, new in pairs
        )
        return study.replace(parameters=(*followed, *study.parameters[len(pairs) :]))

    def duplicate(self, rows: Sequence[int], key: str) -> Study:
        taken, copies = {parameter.name for parameter in self.records}, []
        for parameter in (self.records[row] for row in sorted(rows)):
            copies.append(parameter.replace(id=new_id(), name=unused_name(parameter.name, taken).strip()))
            taken.add(copies[-1].name)
        after = max(rows) + 1
        return self.with_records((*self.records[:after], *copies, *self.records[after:]))


def _check(study: Study) -> Iterator[Problem]:
    names, known = Counter(parameter.name for parameter in study.parameters), parameter_values(study.parameters)
    for parameter in study.parameters:
        name, value = parameter.caption, known.values.get(parameter.id)
        if names[parameter.name] > 1:
            yield Problem.warning(f"Several parameters are called “{parameter.name}”.", parameter.id, "name")
        if fault := known.faults.get(parameter.id):
            yield Problem.error(f"The formula of the parameter “{name}” has no value. {fault}", parameter.id, "formula")
        elif value is None:
            yield Problem.warning(f"The parameter “{name}” has no value.", parameter.id, "value")
        elif parameter.unit is Unit.PROBABILITY and not 0 <= value <= 1:
            text = f"The parameter “{name}” is a probability, so it must be from 0 to 1."
            yield Problem.error(text, parameter.id, "formula" if parameter.formula else "value")
        if parameter.deviate and (fault := parameter.deviate.fault):
            yield Problem.warning(f"The uncertainty of “{name}” {fault}.", parameter.id, "distribution")


def _report(subject: AnySubject) -> list[Block]:
    sheet = ParameterSheet(subject)
    return [sheet.table("Parameters", worksheet=True, hide_empty=True)] if sheet.records else []


PARAMETERS_PAGE = StudyPage(
    "parameters",
    "Parameters",
    (Page("Parameters", (GridPart("Parameters", ParameterSheet),)),),
    ("parameters",),
    _check,
    _report,
)
