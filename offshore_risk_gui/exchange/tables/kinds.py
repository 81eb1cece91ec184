"""The kinds of worksheet that a table can be, in the order in which they are tried."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from offshore_risk_gui.analyses.hazop.spec import Method
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.exchange.gathered import Gathered
from offshore_risk_gui.exchange.hazop_outline import leaves
from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.exported import OwnSheet, exported_thresholds
from offshore_risk_gui.exchange.tables.fmea_rows import build_fmea
from offshore_risk_gui.exchange.tables.fmea_vocabulary import FMEA_VOCABULARY
from offshore_risk_gui.exchange.tables.hazop_columns import choose_hazop
from offshore_risk_gui.exchange.tables.hazop_rows import build_hazop
from offshore_risk_gui.exchange.tables.hazop_vocabulary import AXES, FIELDS, HAZOP_VOCABULARY
from offshore_risk_gui.exchange.tables.lopa_rows import build_lopa
from offshore_risk_gui.exchange.tables.lopa_vocabulary import LOPA_VOCABULARY, choose_lopa
from offshore_risk_gui.exchange.tables.mapping import Chooser, TableMapping, choose_scored, recognise
from offshore_risk_gui.exchange.tables.notes import Notes
from offshore_risk_gui.exchange.tables.vocabulary import REVISED, Content, Vocabulary
from offshore_risk_gui.model.study import Analysis

Builder = Callable[[RawSheet, Sequence[TableMapping], str, Id, Notes, Gathered], Analysis]


@dataclass(frozen=True, eq=False)
class TableKind:
    title: str
    vocabulary: Vocabulary
    choose: Chooser
    build: Builder
    row_count: Callable[[Any], int]
    field_titles: Mapping[str, str]
    """What a column can be read as."""


def _titles(vocabulary: Vocabulary, fields: Sequence[str]) -> dict[str, str]:
    titles = {field: "revised " * field.startswith(REVISED) + vocabulary.term(field).title for field in fields}
    return {field: title[0].upper() + title[1:] for field, title in titles.items()}


def _build_fmea(
    sheet: RawSheet, tables: Sequence[TableMapping], name: str, identity: Id, notes: Notes, gathered: Gathered
) -> Analysis:
    fmea = build_fmea(sheet, tables, name, identity, notes, gathered)
    return fmea.replace(**exported_thresholds(sheet, tables[0])) if tables[0].verbatim else fmea


def _fields(vocabulary: Vocabulary, *revised: Content) -> list[str]:
    """Terms are listed from the narrowest to the broadest, which is about the reverse of a worksheet's order."""
    terms = vocabulary.terms[::-1]
    return [term.field for term in terms] + [REVISED + term.field for term in terms if term.content in revised]


def _hazard_study(method: Method) -> TableKind:
    build, titles = partial(build_hazop, method=method), _titles(HAZOP_VOCABULARY, FIELDS)
    return TableKind(method.label, HAZOP_VOCABULARY, choose_hazop, build, lambda a: len([*leaves(a.nodes)]), titles)


FMEA = TableKind(
    "FMEA",
    FMEA_VOCABULARY,
    choose_scored,
    _build_fmea,
    lambda fmea: len(fmea.rows),
    _titles(FMEA_VOCABULARY, _fields(FMEA_VOCABULARY, Content.RATING, Content.SCORE)),
)
LOPA = TableKind(
    "LOPA",
    LOPA_VOCABULARY,
    choose_lopa,
    build_lopa,
    lambda lopa: len(lopa.scenarios),
    _titles(LOPA_VOCABULARY, _fields(LOPA_VOCABULARY)),
)
HAZOP, HAZID = _hazard_study(Method.HAZOP), _hazard_study(Method.HAZID)
KINDS = (HAZOP, HAZID, FMEA, LOPA)


def recognised(sheet: RawSheet, file_name: str) -> tuple[TableKind | None, list[TableMapping]]:
    for kind in (LOPA, FMEA, HAZOP):
        if tables := recognise(sheet, kind.vocabulary, kind.choose):
            return HAZID if kind is HAZOP and _is_hazid(sheet, tables[0], file_name) else kind, tables
    return None, []


def exported_kind(own: OwnSheet) -> tuple[TableKind | None, TableMapping]:
    """With the sheet's keys as this kind's fields."""
    if "initiating_frequency" in own.keys:
        # Whether a layer counts is computed, and is not the status of an action.
        return LOPA, _renamed(own.table, {"status": "counted"})
    if not own.keys & {"deviation", "node"}:
        return FMEA if own.keys & {"failure_mode", "rpn", "occurrence"} else None, own.table
    is_hazid = any(column.field and column.heading in ("Area", "Hazard") for column in own.table.columns)
    return HAZID if is_hazid else HAZOP, _renamed(own.table, {axis: f"current_{axis}" for axis in AXES})


def _renamed(table: TableMapping, fields: Mapping[str, str]) -> TableMapping:
    return replace(table, columns=tuple(replace(c, field=fields.get(c.field or "", c.field)) for c in table.columns))


def _is_hazid(sheet: RawSheet, table: TableMapping, file_name: str) -> bool:
    top = " ".join(text for row in sheet.rows if row <= table.header_rows[-1] for text in sheet.rows[row].values())
    for text in (sheet.name, top, file_name):
        if len(named := set(re.findall("haz(?:id|op)", text.casefold()))) == 1:
            return named == {"hazid"}
    headings = " ".join(column.heading for column in table.columns).casefold()
    return "hazard" in headings and not re.search("deviation|parameter", headings)
