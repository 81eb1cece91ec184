"""Text columns that the user, or an import, adds to a worksheet."""

from collections.abc import Sequence
from functools import cached_property
from typing import Annotated, ClassVar, TypeVar

from pydantic import Field

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Label, Link, Quantity, Record, Whole, new_id
from offshore_risk_gui.core.text import unused_name
from offshore_risk_gui.model.sheets import FieldSheet
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column

_PREFIX = "custom_"


class CustomColumn(Record):
    """Rows name a column by `key`, which is local to the worksheet and so, unlike the id, survives duplication."""

    noun: ClassVar[str] = "column"

    key: str = Field(default_factory=new_id)
    name: Annotated[str, Label("Heading", width=32)] = ""
    width: Annotated[Whole, Quantity("Width in characters", minimum=3, maximum=100, width=20)] = 16


class CustomRow(Record):
    """A worksheet row with texts in custom columns."""

    noun: ClassVar[str] = "row"

    custom: tuple[tuple[str, str], ...] = ()
    """Column key and text, for the cells that are not empty."""

    def custom_text(self, key: str) -> str:
        return next((text for column, text in self.custom if column == key), "")


T = TypeVar("T", bound=CustomRow)


class WorksheetSheet(FieldSheet[T]):
    """The `rows` of an analysis that also has `custom_columns`; those stand after its own columns."""

    field = "rows"

    def own_columns(self) -> Sequence[Column]:
        return super().columns

    @cached_property
    def columns(self) -> Sequence[Column]:
        custom = [
            Column(_PREFIX + column.key, column.caption, width=column.width, editable=True)
            for column in self.subject.analysis.custom_columns
        ]
        return [*self.own_columns(), *custom]

    def cell(self, row: int, key: str) -> Cell:
        if key.startswith(_PREFIX):
            return Cell(self.records[row].custom_text(key.removeprefix(_PREFIX)))
        return super().cell(row, key)

    def with_entry(self, record: T, key: str, entry: str | Link) -> T:
        if not key.startswith(_PREFIX):
            return super().with_entry(record, key, entry)
        if isinstance(entry, Link):
            raise Refusal("A text column cannot be linked.")
        texts = {**dict(record.custom), key.removeprefix(_PREFIX): entry.strip()}
        return record.replace(custom=tuple(sorted((column, text) for column, text in texts.items() if text)))


class CustomColumnSheet(FieldSheet[CustomColumn]):
    """The list of a worksheet's custom columns. Deleting one deletes its texts."""

    noun = "column"
    hint = "Type a heading to add a text column to the worksheet."
    field = "custom_columns"
    record_type = CustomColumn

    def duplicate(self, rows: Sequence[int], key: str) -> Study:
        columns, after = list(self.records), max(rows) + 1
        for row in sorted(rows, reverse=True):
            name = unused_name(self.records[row].name, {column.name for column in columns})
            columns.insert(after, CustomColumn(name=name, width=self.records[row].width))
        return self.with_records(tuple(columns))

    def delete(self, rows: Sequence[int], key: str) -> Study:
        gone = {self.records[row].key for row in rows}

        def cleared(row: CustomRow) -> CustomRow:
            kept = tuple(cell for cell in row.custom if cell[0] not in gone)
            return row if len(kept) == len(row.custom) else row.replace(custom=kept)

        analysis = self.subject.analysis
        columns = tuple(column for column in self.records if column.key not in gone)
        return self.study.with_analysis(
            analysis.replace(custom_columns=columns, rows=tuple(map(cleared, analysis.rows)))
        )
