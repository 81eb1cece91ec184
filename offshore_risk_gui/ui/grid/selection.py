"""The selected cells and the current one, which move as they do in a spreadsheet."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.ui.grid.model import SheetModel


class Place(NamedTuple):
    line: int
    column: int


class Block(NamedTuple):
    lines: range
    columns: range

    @classmethod
    def between(cls, one: Place, other: Place) -> "Block":
        (top, bottom), (left, right) = sorted((one.line, other.line)), sorted((one.column, other.column))
        return cls(range(top, bottom + 1), range(left, right + 1))


def _runs(lines: Iterable[int]) -> Iterator[range]:
    for _, run in groupby(enumerate(sorted(lines)), lambda pair: pair[1] - pair[0]):
        members = list(run)
        yield range(members[0][1], members[-1][1] + 1)


class Selection(QObject):
    """Extending moves `edge` and leaves the current cell where it is."""

    changed = Signal()

    def __init__(self, cells: SheetModel) -> None:
        super().__init__()
        self.cells = cells
        self.current = self.edge = Place(0, 0)
        self.blocks = [Block.between(self.current, self.edge)]
        self._tabbed_from: int | None = None

    @property
    def is_one_cell(self) -> bool:
        return self.blocks == [Block.between(self.current, self.current)]

    @property
    def lines(self) -> list[int]:
        """The selected lines that hold a row; a spanned cell stands for all of its lines."""
        lines = {line for block in self.blocks for line in block.lines}
        if self.is_one_cell:
            lines.update(self.cells.extent(*self.current))
        return sorted(lines - {self.cells.foot})

    @property
    def places(self) -> list[Place]:
        """The selected cells above the foot, in reading order."""
        pairs = {(line, column) for lines, columns in self.blocks for line in lines for column in columns}
        return [Place(*pair) for pair in sorted(pairs) if pair[0] < self.cells.foot]

    def _within(self, line: int, column: int) -> Place:
        return Place(max(0, min(line, self.cells.foot)), max(0, min(column, len(self.cells.keys) - 1)))

    def go(self, line: int, column: int, *, add: bool = False) -> None:
        self.current = self.edge = self._within(line, column)
        self.blocks = [*(self.blocks if add else ()), Block.between(self.current, self.edge)]
        self._tabbed_from = None
        self.changed.emit()

    def extend(self, line: int, column: int) -> None:
        self.edge = self._within(line, column)
        self.select([*self.blocks[:-1], Block.between(self.current, self.edge)])

    def select(self, blocks: Sequence[Block]) -> None:
        self.blocks = list(blocks)
        self.changed.emit()

    def bookmark(self) -> tuple[Place, int | None]:
        return self.current, self._tabbed_from

    def return_to(self, bookmark: tuple[Place, int | None]) -> None:
        self.go(*bookmark[0])
        self._tabbed_from = bookmark[1]

    def select_all(self) -> None:
        self.select([Block(range(max(1, self.cells.foot)), range(len(self.cells.keys)))])

    def widen_to_rows(self) -> None:
        self.select([Block(block.lines, range(len(self.cells.keys))) for block in self.blocks])

    def widen_to_columns(self) -> None:
        self.select([Block(range(max(1, self.cells.foot)), block.columns) for block in self.blocks])

    def neighbour(self, place: Place, down: int, right: int) -> Place:
        extent = self.cells.extent(*place)
        line = extent.stop if down > 0 else extent.start - 1 if down < 0 else place.line
        line, column = self._within(line, place.column + right)
        return Place(self.cells.extent(line, column).start if down < 0 else line, column)

    def end_of_run(self, place: Place, down: int, right: int) -> Place:
        """Where Ctrl and an arrow lead: the last filled cell of a run, or the first one after a gap."""
        cells = self.cells

        def filled(line: int, column: int) -> bool:
            return line < cells.foot and cells.sheet.cell(cells.rows[line], cells.keys[column]).value not in (None, "")

        line, column = start = self.neighbour(place, down, right)
        in_run = filled(*place) and filled(*start)
        while 0 <= line + down < max(cells.foot, place.line + 1) and 0 <= column + right < len(cells.keys):
            if in_run != filled(line + down * in_run, column + right * in_run):
                break
            line, column = line + down, column + right
        return Place(line, column)

    def tab(self, step: int) -> None:
        """To the next column that can be typed in, and from the last to the next line."""
        if self._cycle(step, across=True):
            return
        line, column = self.current
        start = column if self._tabbed_from is None else self._tabbed_from
        stops = self._stops() or [column]
        ahead = [stop for stop in stops[::step] if (stop - column) * step > 0]
        if ahead:
            self.go(line, ahead[0])
            self._tabbed_from = start
        elif 0 <= line + step <= self.cells.foot:
            self.go(line + step, self._first_begun(line + 1, stops) if step > 0 else stops[-1])

    def enter(self, step: int) -> None:
        """To the next line, in the column where a run of tabs began."""
        if self._cycle(step, across=False):
            return
        line, column = self.neighbour(self.current, step, 0)
        if self._tabbed_from is not None and step > 0:
            later = [stop for stop in self._stops() if stop > self._tabbed_from]
            column = self._first_begun(line, [self._tabbed_from, *later])
        self.go(line, column)

    def _stops(self) -> list[int]:
        return [at for at, declared in enumerate(self.cells.columns) if declared.editable]

    def _first_begun(self, line: int, columns: Sequence[int]) -> int:
        """Passes over parents that reach down from above, which typing would overwrite."""
        return next((column for column in columns if self.cells.extent(line, column).start == line), columns[0])

    def _cycle(self, step: int, *, across: bool) -> bool:
        """Inside a selected block, Tab and Enter go round its cells."""
        lines, columns = self.blocks[-1]
        line, column = self.current
        if self.is_one_cell or line not in lines or column not in columns:
            return False
        outer, inner, major, minor = (lines, columns, line, column) if across else (columns, lines, column, line)
        position = (outer.index(major) * len(inner) + inner.index(minor) + step) % (len(outer) * len(inner))
        major, minor = outer[position // len(inner)], inner[position % len(inner)]
        self.current = Place(major, minor) if across else Place(minor, major)
        self.changed.emit()
        return True

    def follow(self, old_ids: Sequence[Id], old_keys: Sequence[str]) -> None:
        """Keep to the same rows after they moved. From the foot, go to the row that was added there."""
        cells = self.cells
        if self.is_one_cell:
            # Far quicker than a table of every row.
            held = old_ids[self.current.line : self.current.line + 1]
            lines = {id_: line for id_ in held if (line := cells.line_of(id_)) is not None}
        else:
            lines = dict(zip(cells.ids, range(cells.foot), strict=True))

        def moved(place: Place) -> Place:
            key = old_keys[place.column] if old_keys else None
            column = cells.keys.index(key) if key in cells.keys else place.column
            return self._within(
                lines.get(old_ids[place.line], place.line) if place.line < len(old_ids) else place.line, column
            )

        self.current, self.edge = moved(self.current), moved(self.edge)
        blocks = [
            Block(run, block.columns)
            for block in (self.blocks if old_keys == cells.keys else ())
            for run in _runs(lines[id_] for id_ in old_ids[block.lines.start : block.lines.stop] if id_ in lines)
        ]
        if not any(self.current.line in block.lines for block in blocks):
            self.edge, blocks = self.current, [Block.between(self.current, self.current)]
        self.select(blocks)
