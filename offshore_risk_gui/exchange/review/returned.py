"""A returned sheet set beside its export: which column is which, and which row."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from offshore_risk_gui.exchange.review.annotations import Annotations
from offshore_risk_gui.exchange.review.changes import Remark
from offshore_risk_gui.exchange.review.texts import plain, same, untouched
from offshore_risk_gui.exchange.tables.cells import RawSheet, Unreadable, letters
from offshore_risk_gui.report.workbook.baseline import RowBaseline, SheetBaseline


def folded(heading: str) -> str:
    return " ".join(plain(heading).casefold().split())


@dataclass
class ReturnedSheet:
    """`at` is a position among the exported columns; `row` and `column` are addresses in the workbook."""

    baseline: SheetBaseline
    raw: RawSheet
    annotations: Annotations
    header: int
    id_column: int

    @cached_property
    def body(self) -> list[int]:
        return [row for row in self.raw.rows if row > self.header and not self._repeats_header(row)]

    @cached_property
    def exported(self) -> dict[str, RowBaseline]:
        return {row.id: row for row in self.baseline.rows}

    def id_in(self, row: int) -> str:
        return self.raw.text(row, self.id_column).strip()

    def heading(self, column: int) -> str:
        return " ".join(self.raw.text(self.header, column).split()) or f"Column {letters(column)}"

    @cached_property
    def columns(self) -> dict[int, int]:
        """`at` → column: by heading; if that was changed, by content; and an empty column by its neighbours."""
        exported, found = self.baseline.columns, dict[int, int]()
        pairs = [(at, column) for at in range(len(exported)) for column in self._used_columns]

        def claim(candidates: list[tuple[int, int]]) -> None:
            for at, column in candidates:
                if at not in found and column not in found.values():
                    found[at] = column

        named = [(at, c) for at, c in pairs if folded(exported[at].heading) == folded(self.heading(c))]
        if len({at for at, _ in named}) < len(named) or len({column for _, column in named}) < len(named):
            named.sort(key=lambda pair: -self._agreement(*pair))
        claim(named)
        alike = {(at, c): self._agreement(at, c) for at, c in pairs if at not in found and c not in found.values()}
        claim(sorted((pair for pair in alike if alike[pair] > 0.5), key=lambda pair: -alike[pair]))
        order = [0, *self._used_columns]
        for at in range(len(exported)):
            before, after = found.get(at - 1, -1 if at else 0), found.get(at + 1)
            if at not in found and before in order:
                following = order[order.index(before) + 1 :][:2]
                if following and (after is None or following[1:] == [after]) and not self._looks_added(at, after):
                    claim([(at, following[0])])
        return dict(sorted(found.items()))

    @cached_property
    def added_columns(self) -> list[int]:
        return [column for column in self._used_columns if column not in self.columns.values()]

    @cached_property
    def rows(self) -> dict[int, RowBaseline | None]:
        """Row → the exported row that it is, or None for a new one. Rows that were cleared are left out."""
        claims: dict[str, list[int]] = {}
        present = [row for row in self.body if not self._is_cleared(row)]
        for row in present:
            claims.setdefault(self.id_in(row), []).append(row)
        found: dict[int, RowBaseline | None] = dict.fromkeys(present)
        for exported in self.baseline.rows:
            if rows := claims.get(exported.id):
                found[min(rows, key=lambda row: self._distance(row, exported)) if rows[1:] else rows[0]] = exported
        lost = {self._exported_content(row): row for row in self.baseline.rows if row.id not in claims}
        for row in claims.get("", []) if lost else ():
            found[row] = lost.pop(self._content(row), None)
        self._check_ids(found)
        return found

    @cached_property
    def missing(self) -> list[RowBaseline]:
        kept = {exported.id for exported in self.rows.values() if exported}
        return [exported for exported in self.baseline.rows if exported.id not in kept]

    def is_edited(self, row: int, at: int, exported: RowBaseline) -> bool:
        return not untouched(
            self.raw.text(row, self.columns[at]), exported.shown[at], self.baseline.columns[at].numeric
        )

    def is_formula(self, row: int, column: int) -> bool:
        return (row, column) in self.annotations.formulas

    def remarks(self) -> Iterator[Remark]:
        """On the columns, and on what was written outside the table."""
        for at, column in enumerate(self.baseline.columns):
            if at not in self.columns and column.editable:
                yield Remark(self.raw.place(), f"The column “{column.heading}” is missing. The study keeps its values.")
            elif at in self.columns and folded(heading := self.heading(self.columns[at])) != folded(column.heading):
                text = f"“{heading}” is read as the column “{column.heading}”, which keeps its name in the study."
                yield Remark(self.raw.place(0, self.columns[at]), text)
        for row, cells in self.raw.rows.items():
            for index, text in cells.items() if row < self.header else ():
                if not any(same(text, line) for line in self.baseline.banner):
                    yield Remark(self.raw.place(row, index), f"“{text}” is above the table, and is not taken.")
        for (row, index), text in self.annotations.comments.items():
            if row not in self.rows:
                yield Remark(self.raw.place(row, index), f"The comment “{text}” is on no row, and is not taken.")

    @cached_property
    def _used_columns(self) -> list[int]:
        return sorted({column for row in (self.header, *self.body) for column in self.raw.rows[row]} - {self.id_column})

    def _repeats_header(self, row: int) -> bool:
        return self.raw.rows[row] == self.raw.rows[self.header]

    def _looks_added(self, at: int, after: int | None) -> bool:
        """With no neighbour on its right, an unknown column is more likely new than renamed."""
        return after is None or any(row.shown[at] for row in self.baseline.rows)

    def _agreement(self, at: int, column: int) -> float:
        """The share of an exported column's values that a column still holds."""
        numeric = self.baseline.columns[at].numeric
        known = ((row, self.exported.get(self.id_in(row))) for row in self.body[:200])
        held = [same(self.raw.text(row, column), was.shown[at], numeric) for row, was in known if was and was.shown[at]]
        return sum(held) / len(held) if held else 0.0

    def _is_cleared(self, row: int) -> bool:
        exported, columns = self.exported.get(self.id_in(row)), self.baseline.columns
        typed = [at for at in self.columns if columns[at].editable]
        written = (c for c in self.raw.rows[row] if c != self.id_column and not self.is_formula(row, c))
        if any(plain(self.raw.text(row, column)) for column in written):
            return False
        return exported is None or any(exported.shown[at] for at in typed)

    def _distance(self, row: int, exported: RowBaseline) -> int:
        return sum(self.is_edited(row, at, exported) for at in self._constant_columns)

    @cached_property
    def _constant_columns(self) -> list[int]:
        return [at for at in self.columns if not self.baseline.columns[at].has_formula]

    def _content(self, row: int) -> tuple[str, ...]:
        return tuple(self.raw.text(row, self.columns[at]).strip() for at in self._constant_columns)

    def _exported_content(self, exported: RowBaseline) -> tuple[str, ...]:
        return tuple(exported.shown[at].strip() for at in self._constant_columns)

    def _check_ids(self, rows: dict[int, RowBaseline | None]) -> None:
        """Rows that have changed places whole, while their ids stayed, would be merged into one another."""
        pairs = [(self._content(row), self._exported_content(was)) for row, was in rows.items() if was]
        moved = Counter(now for now, then in pairs if now != then) & Counter(then for now, then in pairs if now != then)
        if moved.total() > 1:
            raise Unreadable(
                f"Rows were sorted or moved without their ids, in the hidden column {letters(self.id_column)}. "
                "Restore the order, or sort with the filter buttons, which take the ids along.",
                self.raw.place(),
            )
