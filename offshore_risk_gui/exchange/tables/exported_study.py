"""What the worksheets of this program's own workbook share: its registers and its risk matrix."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from offshore_risk_gui.core.fields import editable_fields
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Record
from offshore_risk_gui.exchange.gathered import Gathered
from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.exported import OwnSheet
from offshore_risk_gui.exchange.tables.mapping import TableMapping
from offshore_risk_gui.model.matrix_presets import five_by_five, four_by_five
from offshore_risk_gui.model.ranking import ranker
from offshore_risk_gui.model.registers import Action, Numbered, Safeguard
from offshore_risk_gui.model.risk_matrix import RiskMatrix

R = TypeVar("R", bound=Record)


def register_type(own: OwnSheet) -> type[Numbered] | None:
    if not {"text", "sources"} <= own.keys:
        return None
    return Safeguard if own.keys & {"pfd", "tag"} else Action


def typed_fields(
    blank: R, sheet: RawSheet, table: TableMapping, line: int, faults: list[tuple[int, str]]
) -> dict[str, Any]:
    """A line's cells for the fields of a record. Adds to `faults` each column that cannot be read, and why."""
    fields, values = {field.name: field for field in editable_fields(type(blank))}, {}
    for column in table.columns:
        if column.field in fields and (text := sheet.text(line, column.index)):
            field = fields[column.field]
            try:
                is_text = type(getattr(blank, field.name)) is str
                values[field.name] = getattr(
                    blank.replace(**{field.name: text if is_text else field.parse(text)}), field.name
                )
            except Refusal as refusal:
                faults.append((column.index, str(refusal)))
    return values


def read_register(sheet: RawSheet, own: OwnSheet, record_type: type[Numbered], gathered: Gathered) -> Iterator[str]:
    """Adds the records under their own numbers, and gives a note on each cell that is not carried over."""
    table = own.table
    column = next((column.index for column in table.columns if column.field == "number"), 0)
    numbers = {
        line: re.fullmatch(rf"{record_type.prefix}(\d{{1,9}})", sheet.text(line, column)) for line in table.body_rows
    }
    for line in sorted(numbers, key=lambda line: numbers[line] is None):
        faults = [(c.index, "The register has no such column.") for c in table.columns if not c.field]
        values = typed_fields(record_type(number=0), sheet, table, line, faults)
        number = numbers[line]
        gathered.add(record_type, values.pop("text", ""), int(number[1]) if number else 0, **values)
        for index, cause in faults:
            if text := sheet.text(line, index):
                yield f"{sheet.place(line, index)}: “{text}” is not imported. {cause}"


def printed_matrix(sheets: Sequence[RawSheet], present: RiskMatrix) -> RiskMatrix | None:
    """The study's matrix or a preset, if the workbook prints exactly its levels and cells."""
    sheet = next((sheet for sheet in sheets if sheet.text(1, 1) == "Risk matrix"), RawSheet(""))
    lines = [list(cells.values()) for cells in sheet.rows.values()]
    variants = sum(line[0].startswith("Risk matrix for ") for line in lines)
    for matrix in (present, five_by_five(), four_by_five()):
        ranks = ranker(matrix)
        blocks = [ranks.criteria_block("", category) for category in ("", *(each.id for each in ranks.overriding))]
        wanted = [
            [row, *(cell.label for cell in cells if cell.label)]
            for block in blocks
            for row, cells in zip(block.row_labels, block.cells, strict=True)
        ]
        remaining = iter(lines)
        headed = any(line[1:] == list(blocks[0].column_labels) for line in remaining)
        if headed and variants == len(ranks.overriding) and all(line in remaining for line in wanted):
            return matrix
    return None


def unranked_codes(owns: Iterable[OwnSheet]) -> set[tuple[str, str]]:
    """Codes that gave no rank when they were exported. They are another scale's, however much they look like ours."""
    codes = set()
    for baseline in (own.baseline for own in owns if own.baseline):
        keys = [column.key for column in baseline.columns]
        for cells in (dict(zip(keys, row.shown, strict=True)) for row in baseline.rows):
            for stage in ("before_", "", "after_"):
                rating = [(axis, cells.get(stage + axis, "")) for axis in ("severity", "likelihood")]
                if all(code for _, code in rating) and not cells.get(stage + "risk"):
                    codes.update(rating)
    return codes
