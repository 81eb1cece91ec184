"""This program's own worksheets, which are read back exactly as they stand."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from offshore_risk_gui.analyses.fmea.columns import ROW_NUMBER, fmea_columns
from offshore_risk_gui.analyses.fmea.priority import stated_thresholds
from offshore_risk_gui.analyses.fmea.spec import Fmea
from offshore_risk_gui.exchange.tables.cells import RawSheet, letters
from offshore_risk_gui.exchange.tables.mapping import HEADER_SEARCH_ROWS, MappedColumn, TableMapping
from offshore_risk_gui.model.columns import CUSTOM
from offshore_risk_gui.report.workbook.baseline import BASELINE_SHEET, COMMENTS, SheetBaseline, unpacked

INDEX_SHEET = "_offshore_risk"
HIDDEN_SHEETS = (INDEX_SHEET, BASELINE_SHEET)

_ID_HEADING = re.compile(r"_id\d+")
_COMPUTED = ("priority", "reduction", "mode_criticality")
_FMEA_COLUMNS = [(column.key, column.heading) for column in (ROW_NUMBER, *fmea_columns(Fmea(), every=True).values())]


class OwnSheet(NamedTuple):
    name: str
    """The analysis's."""
    table: TableMapping
    """Its fields are the keys of the exported columns."""
    baseline: SheetBaseline | None = None

    @property
    def keys(self) -> set[str]:
        return {column.field for column in self.table.columns if column.field}


def is_exported(sheets: Sequence[RawSheet]) -> bool:
    return any(sheet.name in HIDDEN_SHEETS for sheet in sheets)


def own_sheets(sheets: Sequence[RawSheet]) -> dict[str, OwnSheet]:
    """By sheet name. The hidden sheets say what each heading stands for, even one that the user renamed."""
    hidden = {sheet.name: sheet for sheet in sheets if sheet.name in HIDDEN_SHEETS}
    index, packed = (hidden.get(name, RawSheet(name)) for name in HIDDEN_SHEETS)
    names = {index.text(row, 1): index.text(row, 3) for row in index.rows if row > 1}
    baseline = unpacked("".join(packed.text(row, 1) for row in packed.rows if row > 1))
    exported = baseline.sheets if baseline else []
    found = {}
    for sheet in sheets:
        top = {text for cells in islice(sheet.rows.values(), HEADER_SEARCH_ROWS) for text in cells.values()}
        candidates = [each for each in exported if each.name == sheet.name]
        known = next(iter(candidates or [each for each in exported if each.id_heading in top]), None)
        columns = [(column.key, column.heading) for column in known.columns] if known else _FMEA_COLUMNS
        needed = len(columns) / 2 if known or sheet.name in names else len(fmea_columns(Fmea()))
        if table := _table(sheet, columns, needed):
            found[sheet.name] = OwnSheet(names.get(known.name if known else sheet.name, ""), table, known)
    return found


def _table(sheet: RawSheet, columns: Sequence[tuple[str, str]], needed: float) -> TableMapping | None:
    """The header is looked for, since people add rows above it; it may also have lost some columns."""
    for row in islice(sheet.rows, HEADER_SEARCH_ROWS):
        texts = set(sheet.rows[row].values())
        if sum(heading in texts for _, heading in columns) >= needed:
            return _mapping(sheet, row, columns)
    return None


def _mapping(sheet: RawSheet, header: int, exported: Sequence[tuple[str, str]]) -> TableMapping:
    below = [row for row in sheet.rows if row > header]
    used = {index for row in below for index in sheet.rows[row]}
    unclaimed, columns, computed = defaultdict(list), [], set()
    for key, heading in exported:
        unclaimed[heading].append(key)
    for index in sorted(used | sheet.rows[header].keys()):
        heading = sheet.text(header, index) or f"Column {letters(index)}"
        key = unclaimed[heading].pop(0) if unclaimed[heading] else ""
        if key in _COMPUTED and "rpn" in dict(exported):
            computed.add(index)
        elif key or not (_ID_HEADING.fullmatch(heading) or (heading == COMMENTS and index not in used)):
            columns.append(MappedColumn(index, heading, None if key.startswith(CUSTOM) else key or None))
    body = tuple(row for row in below if sheet.rows[row].keys() - computed)
    return TableMapping((header,), body, tuple(columns), verbatim=True)


def exported_thresholds(sheet: RawSheet, table: TableMapping) -> dict[str, float]:
    """The priority thresholds that are stated above the header."""
    titles = (text for row, cells in sheet.rows.items() if row < table.header_rows[0] for text in cells.values())
    return stated_thresholds("\n".join(titles))
