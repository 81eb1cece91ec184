"""Which of a sheet's rows are shown, and in what order."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import parse_number
from offshore_risk_gui.model.sheets import Sheet
from offshore_risk_gui.report.blocks import Column, Value, value_text

NUMERIC = (ValueType.WHOLE, ValueType.REAL)
_DIGITS = re.compile(r"([0-9]{1,18})")


class Sort(NamedTuple):
    key: str
    descending: bool = False


def sort_key(value: Value, column: Column) -> tuple[int, Any]:
    """Numbers by size, then text with its runs of digits by size, so that P-2 comes before P-10."""
    if isinstance(value, int | float):
        return 0, value
    text = value_text(value)
    if column.type in NUMERIC:
        try:
            # A linked cell's text begins with its value.
            return 0, parse_number(text.partition("←")[0])
        except Refusal:
            pass
    parts: list[Any] = _DIGITS.split(unicodedata.normalize("NFKD", text.casefold()))
    parts[1::2] = map(int, parts[1::2])
    return 1, parts


def column_texts(sheet: Sheet, column: Column) -> list[str]:
    """A column as it is shown."""
    return [value_text(sheet.cell(row, column.key).value, column.digits) for row in range(len(sheet.row_ids))]


class RowOrder:
    """A sort or a filter acts when it is set. Later edits neither move nor hide a row, and new rows are shown."""

    def __init__(self) -> None:
        self.sort: Sort | None = None
        self.text = ""
        self.values: dict[str, frozenset[str]] = {}
        """The texts that each filtered column may hold."""
        self.only: tuple[str, frozenset[Id]] | None = None
        """A description, and the rows that another pane asked for."""
        self.new_rows_before: Id | None = None
        """Where, in a sorted view, rows that appear next belong; None is the foot."""
        # Deleted rows stay listed, so that undo puts them back where they were.
        self._ranked: list[Id] = []
        self._seen: Sequence[Id] = ()
        self._hidden: set[Id] = set()
        self._searched: tuple[object, list[str]] = (None, [])

    @property
    def is_filtered(self) -> bool:
        return bool(self.text.strip() or self.values or self.only)

    def set_sort(self, sheet: Sheet, sort: Sort | None) -> None:
        self.sort, self._ranked = sort, []
        if sort is None:
            return
        column, ids = sheet.column(sort.key), sheet.row_ids
        values = [sheet.sort_value(row, sort.key) for row in range(len(ids))]
        blank = [row for row, value in enumerate(values) if value in (None, "")]
        filled = [row for row, value in enumerate(values) if value not in (None, "")]
        filled.sort(key=lambda row: sort_key(values[row], column), reverse=sort.descending)
        self._ranked = [ids[row] for row in filled + blank]

    def filter(self, sheet: Sheet) -> None:
        """Hide the rows that lack a word of `text` or hold a value outside `values`."""
        ids = sheet.row_ids
        self._hidden = set(ids) - self.only[1] if self.only else set()
        for word in self.text.casefold().split():
            self._hidden.update(id_ for id_, text in zip(ids, self._row_texts(sheet), strict=True) if word not in text)
        for key, allowed in self.values.items():
            texts = column_texts(sheet, sheet.column(key))
            self._hidden.update(id_ for id_, text in zip(ids, texts, strict=True) if text not in allowed)

    def _row_texts(self, sheet: Sheet) -> list[str]:
        if self._searched[0] is not sheet:
            columns = [column_texts(sheet, column) for column in sheet.shown_columns]
            self._searched = (sheet, ["\n".join(texts).casefold() for texts in zip(*columns, strict=True)])
        return self._searched[1]

    def all_rows(self, sheet: Sheet) -> Sequence[int]:
        """The sheet's rows in the order of the view, hidden ones included."""
        if self.sort is None:
            return range(len(sheet.row_ids))
        rows = sheet.rows_by_id
        new = rows.keys() - self._ranked
        for row in (rows[id_] for id_ in list(new)):
            # A parent's row takes the id of its first child, and must keep its place.
            if row < len(self._seen) and self._seen[row] not in rows and self._seen[row] in self._ranked:
                self._ranked.insert(self._ranked.index(self._seen[row]), sheet.row_ids[row])
                new.remove(sheet.row_ids[row])
        self._seen = sheet.row_ids
        if new:
            before = self._ranked.index(self.new_rows_before) if self.new_rows_before else len(self._ranked)
            self._ranked[before:before] = sorted(new, key=rows.__getitem__)
        return [rows[id_] for id_ in self._ranked if id_ in rows]

    def shown_rows(self, sheet: Sheet) -> Sequence[int]:
        rows, ids = self.all_rows(sheet), sheet.row_ids
        return [row for row in rows if ids[row] not in self._hidden] if self._hidden else rows
