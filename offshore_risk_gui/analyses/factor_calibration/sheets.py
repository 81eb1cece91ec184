"""The grids of variables, design cases and load combinations."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from offshore_risk_gui.analyses.factor_calibration.spec import COMBINATION_FIELDS, CaseLoad, DesignCase, Role, Variable
from offshore_risk_gui.core.fields import editable_fields, fields_of
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.model.sheets import FieldSheet
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column

_LOAD = fields_of(CaseLoad)["value"]
_LOAD_HELP = "Its characteristic value, or its share of the whole: only the ratios within a case matter."


class _OfVariables(FieldSheet[Variable]):
    noun = "variable"
    field = "variables"
    record_type = Variable

    def new_record(self, others: Sequence[Variable]) -> Variable:
        return Variable(role=Role.LOAD if others else Role.RESISTANCE)

    def locate(self, record: Id, field: str | None) -> tuple[int, str | None] | None:
        """Two grids show the variables, and a field belongs to the one that has its column."""
        elsewhere = field in self._fields and all(column.key != field for column in self.columns)
        return None if elsewhere else super().locate(record, field)

    def with_records(self, records: tuple[Variable, ...]) -> Study:
        """A deleted load leaves the design cases too."""
        gone = {each.id for each in self.records} - {each.id for each in records}
        analysis = self.subject.analysis
        cases = tuple(
            case.replace(loads=tuple(each for each in case.loads if each.variable not in gone)) if gone else case
            for case in analysis.cases
        )
        return self.study.with_analysis(analysis.replace(variables=records, cases=cases))


class VariableSheet(_OfVariables):
    hint = "Enter the resistance and then each load, all divided by their characteristic values."

    @cached_property
    def columns(self) -> Sequence[Column]:
        return [Column.of(field) for field in editable_fields(Variable) if field.name not in COMBINATION_FIELDS]


class CombinationSheet(_OfVariables):
    hint = "Optional. Loads with a point-in-time law take turns at their maximum, by Turkstra's rule."

    @cached_property
    def columns(self) -> Sequence[Column]:
        return [Column.of(self._fields[key]) for key in ("name", *COMBINATION_FIELDS)]


class CaseSheet(FieldSheet[DesignCase]):
    noun = "design case"
    hint = "Enter each mix of loads that the factors must cover: a name, a weight and the characteristic loads."
    field = "cases"
    record_type = DesignCase

    @cached_property
    def _loads(self) -> dict[Id, str]:
        return {each.id: each.caption for each in self.subject.analysis.loads}

    @cached_property
    def columns(self) -> Sequence[Column]:
        load = replace(Column.of(_LOAD), width=10, help=_LOAD_HELP)
        own = (Column.of(field) for field in editable_fields(DesignCase))
        return [*own, *(replace(load, key=key, title=name) for key, name in self._loads.items())]

    def cell(self, row: int, key: str) -> Cell:
        return Cell(self.records[row].load(key)) if key in self._loads else super().cell(row, key)

    def with_entry(self, record: DesignCase, key: str, entry: str | Link) -> DesignCase:
        if key not in self._loads:
            return super().with_entry(record, key, entry)
        text, present = str(entry).strip(), record.load(key)
        if text == _LOAD.format(present):
            return record
        loads = [each for each in record.loads if each.variable != key and each.variable in self._loads]
        if text:
            loads.append(CaseLoad(variable=key, value=0.0).replace(value=_LOAD.parse(text)))
        return record.replace(loads=tuple(loads))
