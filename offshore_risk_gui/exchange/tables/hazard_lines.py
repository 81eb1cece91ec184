"""The rows of a HAZOP, HAZID or LOPA sheet, where ratings do not make a row and added lines stay apart."""

from collections.abc import Sequence

from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.hazop_vocabulary import NODE_FIELDS
from offshore_risk_gui.exchange.tables.lines import Lines
from offshore_risk_gui.exchange.tables.mapping import TableMapping
from offshore_risk_gui.exchange.tables.notes import Notes
from offshore_risk_gui.exchange.tables.vocabulary import Vocabulary


class HazardLines(Lines):
    """Nothing is carried down past one of the lines in `breaks`, which are in order."""

    def __init__(
        self, sheet: RawSheet, table: TableMapping, vocabulary: Vocabulary, notes: Notes, breaks: Sequence[int] = ()
    ) -> None:
        self._breaks = list(reversed(breaks))
        fields = {column.index: column.field for column in table.columns}
        named = "deviation" in fields.values()
        self._words = {n for n, field in fields.items() if field in ("guide_word", "parameter") and not named}
        self._guide_words = {n for n in self._words if fields[n] == "guide_word"}
        super().__init__(sheet, table, vocabulary, notes)

    def _begin_line(self, line: int) -> None:
        while self._breaks and self._breaks[-1] < line:
            self._breaks.pop()
            self._above, self._section = {}, ""

    def _is_row(self, cells: dict[int, str]) -> bool:
        return bool(cells.keys() & (self._keys | self._guide_words))

    def _is_surely_row(self, cells: dict[int, str]) -> bool:
        told = [cells[column] for column in cells.keys() & self._keys]
        return len(told) > 1 and not any(text.endswith(":") for text in cells.values())

    def _adds_to_row(self, cells: dict[int, str]) -> bool:
        return True

    def _inheritance(self, cells: dict[int, str]) -> dict[int, str]:
        """A node that is written on every line does not end the deviation; a new guide word keeps its parameter."""
        of_node = {column for column, name in self._parents.items() if name in NODE_FIELDS}
        news = {n: text for n, text in cells.items() if n not in of_node or self._above.get(n) != text}
        inherited = super()._inheritance(news)
        if not any(self._parents.get(column) == "node" for column in news):
            kept = of_node | (self._words - self._guide_words)
            inherited |= {column: self._above[column] for column in kept & self._above.keys()}
        return {column: text for column, text in inherited.items() if column not in cells}

    def _take_banner(self, line: int, cells: dict[int, str], following: dict[int, str] | None) -> None:
        if following is None or not self._is_row(following):
            self._set_aside(line, cells)
            return
        self._section, self._above = cells[min(cells)], {}
        text = f"“{shorten(self._section)}” is a banner, not a row. It is kept with the rows below."
        self._notes.add(text, line, sort="banners")

    def _extend_row(self, line: int, cells: dict[int, str]) -> None:
        self.rows[-1].additions.append((line, cells))
