"""The user's corrections to a mapping, remembered by the headings that they were made under."""

import hashlib
import json
from itertools import islice

from pydantic import BaseModel, TypeAdapter, ValidationError

from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.headers import filled
from offshore_risk_gui.exchange.tables.kinds import KINDS
from offshore_risk_gui.exchange.tables.mapping import HEADER_SEARCH_ROWS
from offshore_risk_gui.exchange.tables.plan import Plan, SheetPlan

_KEPT = 100


class _Correction(BaseModel):
    kind: str
    depth: int
    fields: dict[int, str | None]


_STORE = TypeAdapter(dict[str, _Correction])


def _read(stored: bytes) -> dict[str, _Correction]:
    try:
        return _STORE.validate_json(stored)
    except ValidationError:
        return {}


def _signature(sheet: RawSheet, rows: range | tuple[int, ...]) -> str:
    return hashlib.sha256(json.dumps([filled(sheet, row) for row in rows]).encode()).hexdigest()[:16]


def with_corrections(stored: bytes, plan: Plan) -> bytes:
    """Leaving a sheet out is not remembered, nor are rating codes: the next file may use another scale."""
    known = _read(stored)
    for sheet in plan.sheets:
        if sheet.corrected and sheet.kind and not sheet.tables[0].verbatim:
            table = sheet.tables[0]
            signature, fields = _signature(sheet.raw, table.header_rows), {c.index: c.field for c in table.columns}
            known.pop(signature, None)
            known[signature] = _Correction(kind=sheet.kind.title, depth=len(table.header_rows), fields=fields)
    return _STORE.dump_json(dict(list(known.items())[-_KEPT:]))


def recalled(plan: Plan, stored: bytes) -> Plan:
    known = _read(stored)
    for sheet in plan.sheets if known and not plan.exported else ():
        plan = plan.with_sheet(_recalled(sheet, known))
    return plan


def _recalled(sheet: SheetPlan, known: dict[str, _Correction]) -> SheetPlan:
    depths = sorted({correction.depth for correction in known.values()}, reverse=True)
    for rows in (range(row, row + depth) for row in islice(sheet.raw.rows, HEADER_SEARCH_ROWS) for depth in depths):
        correction = known.get(_signature(sheet.raw, rows))
        kind = next((kind for kind in KINDS if correction and kind.title == correction.kind), None)
        if correction and kind:
            sheet = sheet.as_kind(kind).with_header(rows[0], rows[-1])
            for column in sheet.tables[0].columns:
                name = correction.fields.get(column.index)
                if name != column.field and (name is None or name in kind.field_titles):
                    sheet = sheet.with_field(0, column.index, name)
            break
    return sheet
