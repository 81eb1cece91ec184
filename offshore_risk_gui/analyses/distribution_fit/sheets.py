"""The list of the data's columns, with what each is used for."""

from collections.abc import Sequence
from typing import Annotated

from offshore_risk_gui.analyses.distribution_fit.roles import Role, roles_of
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.spec import Label, Spec
from offshore_risk_gui.model.role_sheet import ColumnRoleSheet
from offshore_risk_gui.report.blocks import Column


class _Use(Spec):
    role: Annotated[Role | None, Label("Used as", width=22, help="Clear it to let the heading decide.")] = None


_ROLE = fields_of(_Use)["role"]


class RoleSheet(ColumnRoleSheet):
    role_field = _ROLE
    judged_note = "Judged from the headings."
    columns: Sequence[Column] = (
        Column("name", "Heading", width=16, editable=True),
        Column("unit", "Unit", width=6, editable=True),
        Column.of(_ROLE),
    )

    def roles(self) -> Sequence[Role]:
        return roles_of(self.data)
