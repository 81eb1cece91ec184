"""How a file's sheets are to become analyses. A plan is plain data, so that it can be shown and corrected."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.exchange.gathered import Levels
from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.exported import OwnSheet
from offshore_risk_gui.exchange.tables.kinds import TableKind
from offshore_risk_gui.exchange.tables.mapping import TableMapping, likely_header, recognise, tables_under
from offshore_risk_gui.model.risk_matrix import RiskMatrix

_DEEPEST_HEADER = 5


@dataclass(frozen=True)
class SheetPlan:
    raw: RawSheet
    name: str
    kind: TableKind | None = None
    """None leaves it out."""
    tables: tuple[TableMapping, ...] = ()
    corrected: bool = False
    """The user has had a say in its kind, header or columns."""

    def as_kind(self, kind: TableKind | None) -> Self:
        if kind is None or (self.kind and kind.vocabulary is self.kind.vocabulary):
            return replace(self, kind=kind, corrected=True)
        header = self.tables[0].header_rows if self.tables else likely_header(self.raw)
        tables = recognise(self.raw, kind.vocabulary, kind.choose)
        tables = tables or tables_under(self.raw, header, kind.vocabulary, kind.choose)
        return replace(self, kind=kind, tables=tuple(tables), corrected=True)

    def with_header(self, first: int, last: int) -> Self:
        assert self.kind is not None
        header = tuple(range(first, last + 1))[-_DEEPEST_HEADER:]
        tables = tables_under(self.raw, header, self.kind.vocabulary, self.kind.choose)
        return replace(self, tables=tuple(tables), corrected=True)

    def with_field(self, position: int, index: int, name: str | None) -> Self:
        """A field that takes one column leaves the column that had it."""
        assert self.kind is not None
        table = self.tables[position]
        single = name and not (name in self.kind.field_titles and self.kind.vocabulary.term(name).several)
        columns = tuple(
            replace(column, field=name if column.index == index else None, remark="", guessed=False)
            if column.index == index or (single and column.field == name)
            else column
            for column in table.columns
        )
        tables = (*self.tables[:position], replace(table, columns=columns), *self.tables[position + 1 :])
        return replace(self, tables=tables, corrected=True)


@dataclass(frozen=True)
class Plan:
    path: Path
    identity: Id
    sheets: tuple[SheetPlan, ...]
    """Those with anything in them."""
    matrix: RiskMatrix
    """The study's, which ranks the rows unless the file has its own."""
    exported: bool = False
    """The workbook is one of this program's."""
    own_sheets: Mapping[str, OwnSheet] = field(default_factory=dict)
    levels: Levels = field(default_factory=dict)
    """What the user has said of rating codes; an empty id keeps one as text."""

    def with_sheet(self, changed: SheetPlan) -> Self:
        return replace(self, sheets=tuple(changed if old.raw is changed.raw else old for old in self.sheets))

    def with_level(self, axis: str, code: str, level: Id) -> Self:
        return replace(self, levels={**self.levels, (axis, code): level})
