"""The series in the grid, and the list of its columns with what each is used for."""

from collections.abc import Sequence
from typing import Annotated

from offshore_risk_gui.analyses.fatigue_history.roles import Role, roles_of
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.spec import Label, Spec
from offshore_risk_gui.model.data_sheets import DataSheet
from offshore_risk_gui.model.role_sheet import ColumnRoleSheet
from offshore_risk_gui.report.blocks import Column


class _Use(Spec):
    role: Annotated[Role | None, Label("Used as", width=16, help="Clear it to let the heading decide.")] = None


_ROLE = fields_of(_Use)["role"]


class SeriesSheet(DataSheet):
    field = "series"
    first_columns = ("Stress",)


class ChannelSheet(ColumnRoleSheet):
    role_field = _ROLE
    judged_note = "Judged from the heading, the unit and the numbers."
    field = "series"
    first_columns = ("Stress",)
    columns: Sequence[Column] = (
        Column("name", "Heading", width=14, editable=True),
        Column("unit", "Unit", width=7, editable=True, help="Such as MPa, Pa, ksi, strain, µε; or s, ms, min, h."),
        Column.of(_ROLE),
    )

    def roles(self) -> Sequence[Role]:
        return roles_of(self.data)
