"""The grids of variables and of correlations."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from offshore_risk_gui.analyses.reliability.spec import Correlation, Variable, with_ends
from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.sheets import Change, FieldSheet
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column

_ENDS = {"first": "First variable", "second": "Second variable"}


class VariableSheet(FieldSheet[Variable]):
    noun = "variable"
    hint = "Type a variable's name in the empty row, or paste rows from Excel."
    field = "variables"
    record_type = Variable

    def set_cells(self, changes: Iterable[Change]) -> Study:
        changes = list(changes)
        filled = {(row, key) for row, key, entry in changes if isinstance(entry, Link) or entry.strip()}
        for row, key in sorted(filled):
            if key == "std" and (row, "cov") in filled:
                raise Refusal(f"Row {row + 1}: give the standard deviation or the COV, not both.")
        return super().set_cells(changes)

    def with_records(self, records: tuple[Variable, ...]) -> Study:
        """The correlations of a deleted variable keep its name, and show as problems until they are settled."""
        kept = {variable.id for variable in records}
        gone = {variable.id: variable.name for variable in self.records if variable.id not in kept}
        analysis = self.subject.analysis
        correlations = with_ends(analysis.correlations, gone)
        return self.study.with_analysis(analysis.replace(variables=records, correlations=correlations))


class CorrelationSheet(FieldSheet[Correlation]):
    noun = "correlation"
    hint = "Variables are independent unless they are paired here."
    field = "correlations"
    record_type = Correlation

    @cached_property
    def _names(self) -> dict[str, str]:
        return {variable.id: variable.name for variable in self.subject.analysis.variables}

    @cached_property
    def columns(self) -> Sequence[Column]:
        names = tuple(name for name in self._names.values() if name)
        ends = [Column(key, title, ValueType.CHOICE, choices=names, editable=True) for key, title in _ENDS.items()]
        return [*ends, Column.of(self._fields["coefficient"])]

    def cell(self, row: int, key: str) -> Cell:
        if key not in _ENDS:
            return super().cell(row, key)
        end = getattr(self.records[row], key)
        return Cell(self._names.get(end, end))
