"""This program's own worksheets, which are read back exactly as they stand."""

from itertools import islice

from offshore_risk_gui.analyses.fmea.priority import stated_thresholds
from offshore_risk_gui.analyses.fmea.sheet import ROW_NUMBER, fmea_columns
from offshore_risk_gui.analyses.fmea.spec import Fmea
from offshore_risk_gui.exchange.tables.cells import RawSheet, letters
from offshore_risk_gui.exchange.tables.mapping import HEADER_SEARCH_ROWS, MappedColumn, TableMapping

INDEX_SHEET = "_offshore_risk"

_FIELDS = {column.heading: column.key for column in (ROW_NUMBER, *fmea_columns(Fmea()).values())}
_DERIVED = (ROW_NUMBER.key, "priority", "reduction")


def listed_worksheets(sheets: list[RawSheet]) -> dict[str, str] | None:
    """Sheet name → analysis name; None if the workbook is not one of ours."""
    index = next((sheet for sheet in sheets if sheet.name == INDEX_SHEET), None)
    return {index.text(row, 1): index.text(row, 3) for row in index.rows if row > 1} if index else None


def exported_table(sheet: RawSheet, listed: bool) -> TableMapping | None:
    """The header is looked for, since people add rows above it; a listed sheet may also have lost some columns."""
    for row in islice(sheet.rows, HEADER_SEARCH_ROWS):
        found = _FIELDS.keys() & sheet.rows[row].values()
        if len(found) >= (len(_FIELDS) / 2 if listed else len(_FIELDS)):
            return _mapping(sheet, row)
    return None


def _mapping(sheet: RawSheet, header: int) -> TableMapping:
    below = [row for row in sheet.rows if row > header]
    unclaimed, columns, computed = dict(_FIELDS), [], set()
    for index in sorted({index for row in (header, *below) for index in sheet.rows[row]}):
        heading = sheet.text(header, index) or f"Column {letters(index)}"
        field = unclaimed.pop(heading, None)
        if field not in _DERIVED:
            columns.append(MappedColumn(index, heading, field))
        elif field != ROW_NUMBER.key:
            computed.add(index)
    body = tuple(row for row in below if sheet.rows[row].keys() - computed)
    return TableMapping((header,), body, tuple(columns), verbatim=True)


def exported_thresholds(sheet: RawSheet, table: TableMapping) -> dict[str, int]:
    """The priority thresholds that are stated above the header."""
    titles = (text for row, cells in sheet.rows.items() if row < table.header_rows[0] for text in cells.values())
    return stated_thresholds("\n".join(titles))
