"""Tables: on a sheet of their own, ready to filter, edit and print, or among a section's results."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.report.blocks import Cell, Column, Table, value_text
from offshore_risk_gui.report.wording import cell_rows, document_reference, is_numeric, one_line, table_note
from offshore_risk_gui.report.workbook.book import HEADER, QUIET, RULED, TITLE, Book, Sheet, Style
from offshore_risk_gui.report.workbook.sizes import characters_needed, row_height, text_height

HEADER_ROW = 3
"""Counted from 0, under the title, the document's reference and the table's note."""

_MAX_RESULT_ROWS = 100_000
_MAX_SHEET_ROWS = 1_048_576 - HEADER_ROW - 1
_FILTER_BUTTON = 12
"""Points left free under the headings, so that the buttons hide none of them."""
_WIDEST = 80
_INDENT = 1.5
_KEY = re.compile(r"\{(\w+)\}")


def write_table_sheet(book: Book, name: str, title: str, table: Table, alert: str = "") -> None:
    sheet = book.add_sheet(name)
    rows = list(cell_rows(table, _MAX_SHEET_ROWS if table.worksheet else _MAX_RESULT_ROWS))
    widths = [_width(column, [row[at] for row in rows]) for at, column in enumerate(table.columns)]
    for at, (column, width) in enumerate(zip(table.columns, widths, strict=True)):
        sheet.set_column(at, at, width, book.format(_typing_style(column)))
    reference = " · ".join(filter(None, (one_line(book.report.title), document_reference(book.report), alert)))
    for row, (text, style) in enumerate([(title, TITLE), (reference, QUIET), (table_note(table, len(rows)), QUIET)]):
        _write_banner(book, sheet, row, text, style, widths)
    write_table(book, sheet, HEADER_ROW, table.columns, rows, widths, _FILTER_BUTTON)
    last_row = HEADER_ROW + max(len(rows), 1)
    sheet.autofilter(HEADER_ROW, 0, last_row, max(len(widths) - 1, 0))
    sheet.freeze_panes(HEADER_ROW + 1, 0)
    sheet.repeat_rows(HEADER_ROW)
    book.set_up_printing(sheet, sum(widths))
    for at, column in enumerate(table.columns):
        if column.editable and (rule := _validation(column)):
            sheet.data_validation(HEADER_ROW + 1, at, last_row, at, rule)


def write_table(
    book: Book,
    sheet: Sheet,
    top: int,
    columns: Sequence[Column],
    rows: Sequence[Sequence[Cell]],
    widths: Sequence[float],
    under_headings: float = 0,
) -> list[float]:
    """Write the headings in row `top` and the rows under them, and return the heights of all."""
    alignments = _alignments(columns)
    for at, column in enumerate(columns):
        book.write(sheet, top, at, Cell(column.heading), {**HEADER, **alignments[at]})
    rooms = [width - _INDENT * style["indent"] for style, width in zip(alignments, widths, strict=False)]
    headings = (text_height(column.heading, room, bold=True) for column, room in zip(columns, rooms, strict=True))
    heights = [row_height(height + under_headings for height in headings)]
    styles = [{**RULED, **_typing_style(column), **alignments[at]} for at, column in enumerate(columns)]
    formulas = [_formula(column, columns) for column in columns]
    for row, cells in enumerate(rows, top + 1):
        for at, (cell, column) in enumerate(zip(cells, columns, strict=True)):
            book.write(sheet, row, at, cell, styles[at], column.digits, formulas[at].replace("\0", str(row + 1)))
        texts = ((cell.value, width) for cell, width in zip(cells, rooms, strict=True))
        heights.append(row_height(text_height(text, width) for text, width in texts if isinstance(text, str)))
    for row, height in enumerate(heights, top):
        sheet.set_row(row, height)
    return heights


def least_width(column: Column, cells: Sequence[Cell]) -> float:
    """Wide enough for each word of the heading, and for every number and date, which would show as ####."""
    values = {cell.value for cell in cells if not isinstance(cell.value, str)}
    longest = max((len(value_text(value, column.digits)) + 2 * isinstance(value, float) for value in values), default=0)
    words = (min(characters_needed(word, bold=True) + 0.2, 24) for word in column.heading.split())
    return max(min(1.1 * longest + 1, 30), *words, 4) + (0 if is_numeric(column) else _INDENT)


def _width(column: Column, cells: Sequence[Cell]) -> float:
    """The declared width, widened where long text would make rows needlessly tall."""
    lengths = sorted(len(cell.value) for cell in cells if isinstance(cell.value, str)) or [0]
    typical, longest = lengths[int(0.9 * len(lengths))], lengths[-1]
    declared = column.characters if longest else min(column.characters, 12)
    return round(
        max(
            declared + 2, min(max(min(typical + 2, 20), typical / 5, longest / 22), _WIDEST), least_width(column, cells)
        ),
        1,
    )


def _alignments(columns: Sequence[Column]) -> list[Style]:
    """Text that follows a number is indented, so that the two do not run together."""
    numeric = [is_numeric(column) for column in columns]
    return [
        {"align": "right" if this else "left", "indent": int(before and not this)}
        for before, this in pairwise([False, *numeric])
    ]


def _typing_style(column: Column) -> Style:
    """Also the format of the column's empty cells, so that a tag such as 1.10 typed there stays text."""
    style: dict[str, Any] = {"text_wrap": True}
    if column.type is ValueType.DATE:
        style["num_format"] = "yyyy-mm-dd"
    elif column.type is ValueType.TEXT and column.editable and not column.formula:
        style["num_format"] = "@"
    return style


def _formula(column: Column, columns: Sequence[Column]) -> str:
    """With NUL for the row's number; empty if there is none, or if it needs a column that the table lacks."""
    letters = {other.key: xl_col_to_name(at) for at, other in enumerate(columns)}
    if not column.formula or not letters.keys() >= set(_KEY.findall(column.formula)):
        return ""
    return "=" + _KEY.sub(lambda key: f"{letters[key[1]]}\0", column.formula)


def _validation(column: Column) -> dict[str, Any] | None:
    choices = ("yes", "no") if column.type is ValueType.FLAG else column.choices
    # Excel holds such a list as one text of at most 255 characters, with commas between the entries.
    if choices and len(",".join(choices)) <= 255 and not any(sign in text for text in choices for sign in ',"'):
        return {"validate": "list", "source": list(choices)}
    if column.type is not ValueType.WHOLE or (column.minimum is None and column.maximum is None):
        return None
    if column.minimum is None or column.maximum is None:
        bound, sign, words = (
            (column.maximum, "<=", "less") if column.minimum is None else (column.minimum, ">=", "more")
        )
        message = f"Type a whole number, {value_text(bound, None)} or {words}."
        return {"validate": "integer", "criteria": sign, "value": bound, "error_message": message}
    low, high = int(column.minimum), int(column.maximum)
    message = f"Type a whole number from {low} to {high}."
    if high - low <= 20:
        return {"validate": "list", "source": list(range(low, high + 1)), "error_message": message}
    return {"validate": "integer", "criteria": "between", "minimum": low, "maximum": high, "error_message": message}


def _write_banner(book: Book, sheet: Sheet, row: int, text: str, style: Style, widths: Sequence[float]) -> None:
    """A line over the first columns, no wider than a screen."""
    span = max(sum(sum(widths[:count]) <= 150 for count in range(1, len(widths) + 1)), 1)
    if span > 1:
        sheet.merge_range(row, 0, row, span - 1, "", book.format(style))
    book.write(sheet, row, 0, Cell(text), style)
    height = text_height(text, max(sum(widths[:span]), 8), style.get("font_size", 10), "bold" in style)
    sheet.set_row(row, row_height([height]))
