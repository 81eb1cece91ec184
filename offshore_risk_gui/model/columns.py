"""Text columns that the user, or an import, adds to a worksheet."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Annotated, ClassVar, Self, TypeVar

from pydantic import Field

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Flag, Label, Link, Quantity, Record, Spec, Whole, new_id
from offshore_risk_gui.model.sheets import FieldSheet
from offshore_risk_gui.model.study import Analysis
from offshore_risk_gui.report.blocks import Cell, Column

CUSTOM = "custom_"
"""Begins a custom column's key in a sheet."""


class CustomColumn(Record):
    """Rows name a column by `key`, which is local to the worksheet and so, unlike the id, survives duplication."""

    noun: ClassVar[str] = "column"

    key: str = Field(default_factory=new_id)
    name: Annotated[str, Label("Heading", width=32)] = ""
    width: Annotated[Whole, Quantity("Width in characters", minimum=3, maximum=100, width=20)] = 16


class ColumnSetting(Spec):
    """The user's changes to a column. Their order in the worksheet's list is the order of the columns."""

    key: str
    title: str = ""
    hidden: Flag = False
    width: Whole = 0


class Worksheet(Analysis):
    """An analysis whose columns the user adds, hides, renames and reorders."""

    custom_columns: tuple[CustomColumn, ...] = ()
    column_layout: tuple[ColumnSetting, ...] = ()


class Arranged(list[Column]):
    """A sheet whose `columns` are these lets the user change them in the grid."""

    sized: frozenset[str] = frozenset()
    """The keys of those whose width the user has set."""


def arranged(worksheet: Worksheet, own: Sequence[Column]) -> Arranged:
    """A kind's own columns and the custom ones, as the user has set them out."""
    custom = [Column(CUSTOM + c.key, c.caption, width=c.width, editable=True) for c in worksheet.custom_columns]
    columns = {column.key: column for column in (*own, *custom)}
    set_out = [
        replace(column, title=setting.title or column.title, hidden=setting.hidden, width=setting.width or column.width)
        for setting in worksheet.column_layout
        if (column := columns.pop(setting.key, None))
    ]
    result = Arranged([*set_out, *columns.values()])
    result.sized = frozenset(setting.key for setting in worksheet.column_layout if setting.width)
    return result


class CustomRow(Record):
    """A worksheet row with texts in custom columns."""

    noun: ClassVar[str] = "row"

    custom: tuple[tuple[str, str], ...] = ()
    """Column key and text, for the cells that are not empty."""

    def custom_text(self, key: str) -> str:
        return next((text for column, text in self.custom if column == key), "")

    def with_custom_text(self, key: str, text: str) -> Self:
        texts = {**dict(self.custom), key: text.strip()}
        return self.replace(custom=tuple(sorted((column, text) for column, text in texts.items() if text)))


T = TypeVar("T", bound=CustomRow)


class WorksheetSheet(FieldSheet[T]):
    """The `rows` of an analysis that also has `custom_columns`; those stand after its own columns."""

    field = "rows"

    def own_columns(self) -> Sequence[Column]:
        return super().columns

    @cached_property
    def columns(self) -> Sequence[Column]:
        return arranged(self.subject.analysis, self.own_columns())

    def cell(self, row: int, key: str) -> Cell:
        if key.startswith(CUSTOM):
            return Cell(self.records[row].custom_text(key.removeprefix(CUSTOM)))
        return super().cell(row, key)

    def with_entry(self, record: T, key: str, entry: str | Link) -> T:
        if not key.startswith(CUSTOM):
            return super().with_entry(record, key, entry)
        if isinstance(entry, Link):
            raise Refusal("A text column cannot be linked.")
        return record.with_custom_text(key.removeprefix(CUSTOM), entry)
