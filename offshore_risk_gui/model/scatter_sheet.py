"""A wave scatter diagram in the shared grid.

It is a DataTable: Hs in the first column, then a column for each period, named by that period in seconds. The first
column's role is the kind of period that the source named, if it named one.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from offshore_risk_gui.model.data_sheets import DataSheet
from offshore_risk_gui.report.blocks import Cell, Column

MOST_CLASSES = 200


class ScatterSheet(DataSheet):
    hint = "Paste the whole scatter diagram here, with its classes of height and period; drop a file; or click Import."
    first_columns = ("Hs",)
    frozen_columns = 1

    @cached_property
    def columns(self) -> Sequence[Column]:
        heights, *periods = super().columns
        return [
            replace(heights, title="Hs", unit="m", width=7),
            *(replace(each, title=f"{each.title} s", unit="", width=7) for each in periods),
        ]

    def cell(self, row: int, key: str) -> Cell:
        """A sea state that never occurs is left blank, as in print."""
        cell = super().cell(row, key)
        return cell if key == "0" or cell.value else Cell(None)
