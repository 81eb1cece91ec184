"""The list of a data table's columns, with what each is used for."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.fields import SpecField
from offshore_risk_gui.model.data_sheets import DataColumnSheet
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Cell


class ColumnRoleSheet(DataColumnSheet):
    """Subclasses list `Column.of(role_field)`, whose key is "role", among their columns."""

    role_field: SpecField
    judged_note: str
    """Shown on a role that the user has not stated."""

    @abstractmethod
    def roles(self) -> Sequence[Choice]:
        """Of each column, stated or judged."""

    def cell(self, row: int, key: str) -> Cell:
        if key != "role":
            return super().cell(row, key)
        return Cell(self.roles()[row].label, note="" if self.data.columns[row].role else self.judged_note)

    def set_cells(self, changes: Iterable[Change]) -> Study:
        changes = list(changes)
        stated = {row: self.role_field.parse(str(entry)) for row, key, entry in changes if key == "role"}
        # Blank headings make the rows that only a role is typed in.
        added = [Change(row, "name", "") for row in stated if row >= len(self.data.columns)]
        study = super().set_cells([*added, *(change for change in changes if change.key != "role")])
        named = type(self)(Subject(study, study.analysis(self.subject.analysis.id)))
        columns = [
            column.replace(role=stated[at].value if stated[at] else "") if at in stated else column
            for at, column in enumerate(named.data.columns)
        ]
        return named.with_table(named.data.replace(columns=tuple(columns)))
