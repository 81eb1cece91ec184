"""What a workbook remembers of its export, so that a merge can tell who changed what.

It is packed, with a checksum, so that Find and Replace cannot alter it and any damage shows.
"""

import base64
import contextlib
import json
import zlib
from collections.abc import Sequence
from typing import NamedTuple

from pydantic import TypeAdapter

from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.files import MEGABYTE
from offshore_risk_gui.report.blocks import Cell, Column, Origin, value_text

BASELINE_SHEET = "_offshore_risk_export"
NOTES_SHEET = "Export notes"
COMMENTS = "Comments"
CONTINUED = f" […continued on the sheet “{NOTES_SHEET}”]"

_MAX_BYTES = 200 * MEGABYTE


class ColumnBaseline(NamedTuple):
    key: str
    heading: str
    editable: bool
    numeric: bool
    has_formula: bool


class RowBaseline(NamedTuple):
    id: str
    shown: list[str]
    """Each cell as it was written."""
    typed: dict[str, str]
    """By column key, the text for editing where it is not the one shown."""
    owners: dict[str, str]
    """By column key, the record that holds the value where it is not the row itself."""


class SheetBaseline(NamedTuple):
    name: str
    id_heading: str
    """Heads the hidden column of ids, and finds the sheet again if it is renamed."""
    study: str
    page: str
    part: str
    banner: list[str]
    columns: list[ColumnBaseline]
    rows: list[RowBaseline]


class Baseline(NamedTuple):
    revision: str
    sheets: list[SheetBaseline]
    checksums: dict[str, int]
    """Of the sheets that are not merged, so that edits to them can be pointed out."""


def is_comments(heading: str) -> bool:
    return heading.strip().casefold() in ("comment", "comments")


def sheet_baseline(
    name: str, number: int, origin: Origin, columns: Sequence[Column], rows: Sequence[Sequence[Cell]], banner: list[str]
) -> SheetBaseline:
    editable = [(at, column.key) for at, column in enumerate(columns) if column.editable]
    kept = []
    for position, cells in enumerate(rows):
        row, shown = origin.rows[position], [value_text(cell.value, None) for cell in cells]
        typed = {key: row.texts[at] for at, key in editable if row.texts[at] != shown[at]}
        owners = {key: row.owners[at] for at, key in editable if row.owners[at] != row.id}
        kept.append(RowBaseline(row.id, shown, typed, owners))
    numbers = (ValueType.WHOLE, ValueType.REAL)
    described = [ColumnBaseline(c.key, c.heading, c.editable, c.type in numbers, bool(c.formula)) for c in columns]
    return SheetBaseline(name, f"_id{number}", origin.study, origin.page, origin.part, banner, described, kept)


def packed(baseline: Baseline) -> str:
    return base64.b64encode(zlib.compress(json.dumps(baseline, separators=(",", ":")).encode())).decode()


def unpacked(text: str) -> Baseline | None:
    """None if it is damaged."""
    with contextlib.suppress(ValueError, zlib.error, RecursionError):
        stream = zlib.decompressobj()
        content = stream.decompress(base64.b64decode(text), _MAX_BYTES)
        baseline = TypeAdapter(Baseline).validate_python(json.loads(content))
        if stream.eof and all(len(row.shown) == len(sheet.columns) for sheet in baseline.sheets for row in sheet.rows):
            return baseline
    return None


def checksum(text: str) -> int:
    """Of one cell; a sheet's is the sum, whatever the order. Programs differ over spaces and last digits."""
    plain = "".join(filter(str.isalnum, text))
    if plain[:1].isdigit():
        with contextlib.suppress(ValueError):
            plain = f"{float(text):.6g}"
    return zlib.crc32(plain.encode())
