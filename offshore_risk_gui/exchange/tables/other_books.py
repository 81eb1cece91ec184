"""The cells of xls and ods workbooks, through calamine."""

import io
from xml.etree.ElementTree import Element, ParseError

from python_calamine import CalamineError, CalamineWorkbook, PasswordError

from offshore_risk_gui.exchange.tables.archive import DAMAGED, Archive, attributes, elements, local_name
from offshore_risk_gui.exchange.tables.cells import (
    ERROR_VALUE,
    MAX_CELLS,
    NO_STORED_VALUE,
    Merge,
    RawSheet,
    Unreadable,
    cell_text,
    too_large,
)

_PROTECTED = "The workbook is protected by a password. Save a copy without one."


def read_xls(content: bytes) -> list[RawSheet]:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise Unreadable(_PROTECTED)
    sheets = _values(content)
    for sheet in sheets:
        sheet.remarks.append(
            "In an xls file, errors such as #DIV/0! read as empty. Save it as xlsx to have them listed."
        )
    return sheets


def read_ods(content: bytes, archive: Archive) -> list[RawSheet]:
    # First, since calamine lays out every repeated row in memory.
    try:
        surveys = _survey(archive.xml("content.xml"))
    except (ParseError, ValueError):
        raise Unreadable(DAMAGED) from None
    sheets = _values(content)
    for sheet in sheets:
        survey = surveys.get(sheet.name, RawSheet(""))
        sheet.merges, sheet.faults = survey.merges, survey.faults
        for row, cells in survey.rows.items():
            sheet.rows[row] = dict(sorted({**sheet.rows.get(row, {}), **cells}.items()))
        sheet.rows = dict(sorted(sheet.rows.items()))
    return sheets


def _values(content: bytes) -> list[RawSheet]:
    sheets = []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name in book.sheet_names:
            source, sheet = book.get_sheet_by_name(name), RawSheet(name)
            if source.height * source.width > MAX_CELLS:
                raise too_large(sheet.place())
            top, left = source.start or (0, 0)
            for row, values in enumerate(source.to_python(), top + 1):
                sheet.add_row(row, {n: cell_text(value) for n, value in enumerate(values, left + 1) if value != ""})
            for first, last in source.merged_cell_ranges or ():
                sheet.merges.append(Merge(first[0] + 1, first[1] + 1, last[0] + 1, last[1] + 1))
            sheets.append(sheet)
    except PasswordError:
        raise Unreadable(_PROTECTED) from None
    except BaseException as error:
        # A panic in the library arrives as a class that cannot be imported.
        if isinstance(error, CalamineError | OSError) or type(error).__name__ == "PanicException":
            raise Unreadable("The file is damaged, or is not a workbook.") from None
        raise
    return sheets


def _survey(xml: bytes) -> dict[str, RawSheet]:
    """What calamine leaves out of an ods file: merged ranges, errors, uncomputed formulas and per cent signs."""
    surveys, sheet, row, height, width, spent = {}, RawSheet(""), 1, 0, 0, 0
    for name, element in elements(xml, "table-row", "table"):
        if name == "table":
            surveys[attributes(element).get("name", "")] = sheet
            spent += height * width
            sheet, row, height, width = RawSheet(""), 1, 0, 0
            continue
        after, column = row + int(attributes(element).get("number-rows-repeated", 1)), 1
        for cell in element:
            given = attributes(cell)
            beyond = column + int(given.get("number-columns-repeated", 1))
            if len(cell) or "value-type" in given or "formula" in given:
                height, width = after - 1, max(width, beyond - 1)
                if spent + height * width > MAX_CELLS:
                    raise too_large(f"row {height}")
                _survey_cell(sheet, cell, range(row, after), range(column, beyond))
            down, across = (int(given.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if down * across > 1:
                sheet.merges.append(Merge(row, column, row + down - 1, column + across - 1))
            column = beyond
        row = after
    return surveys


def _survey_cell(sheet: RawSheet, cell: Element, rows: range, columns: range) -> None:
    types = {value for name, value in cell.attrib.items() if local_name(name) == "value-type"}
    shown = "".join("".join(child.itertext()) for child in cell if local_name(child.tag) == "p")
    formula = attributes(cell).get("formula", "")
    uncomputed = formula and not types and not len(cell)
    fault = ERROR_VALUE if "error" in types else NO_STORED_VALUE if uncomputed else ""
    if fault or "percentage" in types:
        for row in rows:
            sheet.rows.setdefault(row, {}).update(dict.fromkeys(columns, shown or formula.removeprefix("of:")))
            sheet.faults.update({(row, column): fault for column in columns if fault})
