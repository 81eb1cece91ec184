"""Importing the worksheets of a spreadsheet or a delimited text file."""

import hashlib
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from offshore_risk_gui.core.files import read_bytes
from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.core.text import shorten, unused_name
from offshore_risk_gui.exchange.imported import Imported
from offshore_risk_gui.exchange.tables.cells import MAX_FILE_BYTES, RawSheet, Unreadable
from offshore_risk_gui.exchange.tables.exported import (
    INDEX_SHEET,
    exported_table,
    exported_thresholds,
    listed_worksheets,
)
from offshore_risk_gui.exchange.tables.fmea_rows import build_fmea
from offshore_risk_gui.exchange.tables.fmea_vocabulary import FMEA_VOCABULARY
from offshore_risk_gui.exchange.tables.mapping import HEADER_SEARCH_ROWS, TableMapping, recognise
from offshore_risk_gui.exchange.tables.notes import Notes
from offshore_risk_gui.exchange.tables.sources import read_sheets
from offshore_risk_gui.model.study import Study

_DEFAULT_NAME = re.compile(r"((work)?sheet|feuil(le)?|tabelle|ark|blad|hoja|folha|planilha|foglio|table)? ?\d*", re.I)


@dataclass(frozen=True)
class Worksheet:
    """A sheet, and how it is to become an analysis."""

    sheet: RawSheet
    name: str
    tables: list[TableMapping]


def read_tables(path: Path) -> Imported:
    """One analysis for each FMEA worksheet of an xlsx, xlsm, xls, ods, csv, tsv or txt file. Raises FileError."""
    content = read_bytes(path, MAX_FILE_BYTES)
    try:
        sheets = read_sheets(content)
        worksheets = list(find_worksheets(sheets, path.stem))
        if not worksheets:
            raise _nothing_found(sheets)
        return _imported(path, hashlib.sha256(os.fsencode(path.name) + content).hexdigest()[:12], sheets, worksheets)
    except Unreadable as fault:
        raise FileError(path, fault.cause, fault.place) from None


def find_worksheets(sheets: list[RawSheet], default_name: str) -> Iterator[Worksheet]:
    listed = listed_worksheets(sheets)
    for sheet in sheets:
        name = default_name if _DEFAULT_NAME.fullmatch(sheet.name) else sheet.name
        is_listed = listed is not None and sheet.name in listed
        if own := exported_table(sheet, is_listed):
            yield Worksheet(sheet, (listed or {}).get(sheet.name, name), [own])
        # The other sheets of our own workbooks hold results, and a ranking looks much like an FMEA.
        elif (listed is None or is_listed) and (tables := recognise(sheet, FMEA_VOCABULARY)):
            yield Worksheet(sheet, name, tables)


def _imported(path: Path, identity: str, sheets: list[RawSheet], worksheets: list[Worksheet]) -> Imported:
    analyses, names, taken = [], set[str](), {INDEX_SHEET}
    for number, worksheet in enumerate(worksheets, 1):
        sheet, first = worksheet.sheet, worksheet.tables[0]
        name = worksheet.name if first.verbatim else unused_name(worksheet.name, names)
        fmea = build_fmea(sheet, worksheet.tables, name, f"{identity}-{number}", Notes(path, sheet))
        if first.verbatim:
            fmea = fmea.replace(**exported_thresholds(sheet, first))
        elif not fmea.rows:
            continue
        analyses.append(fmea)
        names.add(name)
        taken.add(sheet.name)
    if not analyses:
        empty = worksheets[0]
        raise Unreadable("The FMEA has a header but no rows.", empty.sheet.place(empty.tables[0].header_rows[-1]))
    others = ", ".join(f"“{sheet.name}”" for sheet in sheets if sheet.rows and sheet.name not in taken)
    notes = (f"{path.name}: Only FMEA worksheets with rows are imported. Left out: {others}.",) if others else ()
    return Imported(Study(id=identity, analyses=tuple(analyses)), notes)


def _nothing_found(sheets: list[RawSheet]) -> Unreadable:
    if not any(sheet.rows for sheet in sheets):
        return Unreadable("The file has no cells with anything in them.")
    if listed_worksheets(sheets) is not None:
        return Unreadable("This exported workbook holds no FMEA worksheet. Open the study's .orisk file instead.")
    for sheet in sheets:
        for row, cells in islice(sheet.rows.items(), HEADER_SEARCH_ROWS):
            for column, text in cells.items():
                if len(text) < 30 and FMEA_VOCABULARY.is_rival(text):
                    cause = f"“{shorten(text)}” suggests a HAZOP or HAZID, not an FMEA. Only FMEAs can be imported."
                    return Unreadable(cause, sheet.place(row, column))
    return Unreadable(
        f"No FMEA was found. One of the first {HEADER_SEARCH_ROWS} filled rows of a sheet must be a header with "
        "“Failure mode”, and “Effect”, “Cause” or the ratings S, O and D."
    )
