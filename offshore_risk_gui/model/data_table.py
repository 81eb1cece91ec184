"""Measured or computed data: named columns of numbers, pasted or imported."""

from offshore_risk_gui.core.samples import Samples
from offshore_risk_gui.core.spec import Spec


class DataColumn(Spec):
    name: str = ""
    unit: str = ""
    """A label, as it was typed or read."""
    values: Samples = Samples()
    role: str = ""
    """What the column is used for, in the kind's own words; empty leaves that to the kind."""


class DataTable(Spec):
    """Columns may differ in length. A gap inside one is a missing number, which a kind must name and never bridge."""

    columns: tuple[DataColumn, ...] = ()
    source: str = ""
    """Where the data came from, such as a file's name."""

    @property
    def row_count(self) -> int:
        return max((len(column.values) for column in self.columns), default=0)

    def column(self, name: str) -> DataColumn | None:
        return next((column for column in self.columns if column.name == name), None)
