"""The series in the grid, and the list of its columns with what each is used for."""

from collections.abc import Iterable, Sequence
from typing import Annotated

from offshore_risk_gui.analyses.fatigue_history.roles import Role, roles_of
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.spec import Label, Spec
from offshore_risk_gui.model.data_sheets import DataColumnSheet, DataSheet
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Cell, Column


class _Use(Spec):
    role: Annotated[Role | None, Label("Used as", width=16, help="Clear it to let the heading decide.")] = None


_ROLE = fields_of(_Use)["role"]


class SeriesSheet(DataSheet):
    field = "series"
    first_columns = ("Stress",)


class ChannelSheet(DataColumnSheet):
    field = "series"
    first_columns = ("Stress",)
    columns: Sequence[Column] = (
        Column("name", "Heading", width=14, editable=True),
        Column("unit", "Unit", width=7, editable=True, help="Such as MPa, Pa, ksi, strain, µε; or s, ms, min, h."),
        Column.of(_ROLE),
    )

    def cell(self, row: int, key: str) -> Cell:
        if key != "role":
            return super().cell(row, key)
        note = "" if self.data.columns[row].role else "Judged from the heading, the unit and the numbers."
        return Cell(roles_of(self.data)[row].label, note=note)

    def set_cells(self, changes: Iterable[Change]) -> Study:
        changes = list(changes)
        stated = {row: _ROLE.parse(str(entry)) for row, key, entry in changes if key == "role"}
        added = [Change(row, "name", "") for row in stated if row >= len(self.data.columns)]
        study = super().set_cells([*added, *(change for change in changes if change.key != "role")])
        named = ChannelSheet(Subject(study, study.analysis(self.subject.analysis.id)))
        columns = [
            column.replace(role=stated[at].value if stated[at] else "") if at in stated else column
            for at, column in enumerate(named.data.columns)
        ]
        return named.with_table(named.data.replace(columns=tuple(columns)))
