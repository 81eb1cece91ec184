"""Edits of the selected cells and rows. Each is one undo step, and reaches only the rows that are shown."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtWidgets import QApplication

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.text import counted, shorten
from offshore_risk_gui.model.data_sheets import DataSheet
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.ui.grid import clipboard
from offshore_risk_gui.ui.grid.editing import Editing
from offshore_risk_gui.ui.grid.order import NUMERIC
from offshore_risk_gui.ui.grid.pasting import place_block
from offshore_risk_gui.ui.grid.selection import Block, Place

_NOTHING_PASTED = "Nothing was pasted."


class Commands:
    def __init__(self, editing: Editing) -> None:
        self.editing, self.host, self.table = editing, editing.host, editing.table
        self.cells, self.selection = self.table.cells, self.table.selection

    @property
    def key(self) -> str:
        return self.cells.keys[self.selection.current.column]

    @property
    def rows(self) -> list[int]:
        return sorted(self.cells.rows[line] for line in self.selection.lines)

    def _named(self, verb: str, rows: Sequence[int]) -> str:
        noun = self.cells.sheet.noun
        return f"{verb} {noun if len(rows) == 1 else counted(len(rows), noun)}"

    def set_cells(self, title: str, entries: Mapping[Place, str | Link], if_refused: str = "") -> bool:
        changes = [self.editing.change(place, entry) for place, entry in entries.items()]
        return not changes or self.editing.apply(title, lambda: self.cells.sheet.set_cells(changes), if_refused)

    def copy(self, *, headings: bool = False) -> bool:
        places = self.selection.places
        lines, columns = sorted({at.line for at in places}), sorted({at.column for at in places})
        if len(places) != len(lines) * len(columns):
            self.host.refuse("Cells that do not line up in rows and columns cannot be copied together.")
            return False
        if places:
            declared = [self.cells.columns[column] for column in columns]
            rows = [[column.heading for column in declared]] if headings else []
            rows += [[self.cells.edit_text(line, column) for column in columns] for line in lines]
            QApplication.clipboard().setMimeData(clipboard.to_mime(rows, [at.type in NUMERIC for at in declared]))
        return True

    def cut(self) -> None:
        if self.copy():
            self.clear("Cut")

    def clear(self, title: str = "Clear cells") -> None:
        cells, places = self.cells, self.selection.places
        if len(places) == 1:
            places = places if self.editing.may_edit(places[0]) else []
        else:
            places = [at for at in places if cells.is_editable(*at) and cells.sheet.can_be_empty(cells.keys[at.column])]
        self.set_cells(title, {place: "" for place in places if cells.edit_text(*place)})

    def paste(self) -> None:
        cells = self.cells
        if isinstance(cells.sheet, DataSheet) and not cells.sheet.row_ids:
            self.host.paste_data()
            return
        try:
            rows = clipboard.from_mime(QApplication.clipboard().mimeData())
            placed = place_block(rows, self.selection.blocks, cells.columns)
        except Refusal as refusal:
            self.host.refuse(f"{refusal} {_NOTHING_PASTED}")
            return
        # Blanks add no rows, and leave a new row its defaults.
        placed = {place: text for place, text in placed.items() if text.strip() or place.line < cells.foot}
        typed = {
            place: text.stored if isinstance(text, clipboard.ShownNumber) and column.type in NUMERIC else str(text)
            for place, text in placed.items()
            if (column := cells.columns[place.column]).editable
        }
        if placed and not typed:
            self.editing.may_edit(next(iter(placed)), _NOTHING_PASTED)
        elif typed and self.set_cells("Paste", typed, _NOTHING_PASTED):
            if len(self.selection.blocks) == 1:
                lines, columns = [at.line for at in placed], [at.column for at in placed]
                self.selection.go(min(lines), min(columns))
                self.selection.extend(max(lines), max(columns))
            self._say_passed_over({place: text.strip() for place, text in placed.items() if place not in typed})

    def _say_passed_over(self, computed: Mapping[Place, str]) -> None:
        """Text that fell on a computed column is dropped; that matters where the grid computes something else."""
        cells = self.cells
        lost = [
            at for at, text in computed.items() if text and text not in (cells.edit_text(*at), cells.shown(*at).text)
        ]
        if lost:
            where = f"Row {cells.label(lost[0].line)}, {cells.columns[lost[0].column].title}"
            rest = "was" if len(lost) == 1 else f"and {counted(len(lost) - 1, 'more value')} were"
            self.host.refuse(f"{where} is computed, so “{shorten(computed[lost[0]])}” {rest} left out.")

    def fill_down(self) -> None:
        """From the first line of a block, or into a block of one line from the line above."""
        cells, entries = self.cells, {}
        for lines, columns in self.selection.blocks:
            source = lines.start if len(lines) > 1 else cells.extent(lines.start, columns.start).start - 1
            for column in columns if source >= 0 else ():
                if cells.columns[column].editable and cells.is_editable(source, column):
                    entry = self.editing.link_at(Place(source, column)) or cells.edit_text(source, column)
                    # The foot is filled only when it is chosen alone, not when a drag ran into it.
                    below = lines if len(lines) == 1 else range(source + 1, min(lines.stop, cells.foot))
                    entries.update({Place(line, column): entry for line in below if entry or line < cells.foot})
        self.set_cells("Fill down", dict(sorted(entries.items())))

    def insert(self, *, below: bool) -> None:
        cells, lines = self.cells, self.selection.lines
        if lines:
            line = lines[-1] + 1 if below else lines[0]
            before = cells.rows[lines[-1]] + 1 if below else cells.rows[lines[0]]
        else:
            line, before = cells.foot, cells.row(cells.foot)
        added: list[Id] = []

        def edit() -> Study:
            study, record = (cells.sheet.insert_above if lines and not below else cells.sheet.insert)(before, self.key)
            added.append(record)
            return study

        self._add_rows(f"Insert {cells.sheet.noun}", line, edit)
        found = cells.sheet.locate(added[0], None) if added else None
        if found and found[0] in cells.rows:
            column = cells.keys.index(found[1]) if found[1] in cells.keys else self.selection.current.column
            self.selection.go(cells.rows.index(found[0]), column)
            self.table.bring_into_view(self.selection.current)

    def duplicate(self) -> None:
        cells, rows, column = self.cells, self.rows, self.selection.current.column
        if not rows:
            return
        known, columns = set(cells.ids), self.selection.blocks[-1].columns
        line = self.selection.lines[-1] + 1
        self._add_rows(self._named("Duplicate", rows), line, lambda: cells.sheet.duplicate(rows, self.key))
        if copies := [line for line, row_id in enumerate(cells.ids) if row_id not in known]:
            self.selection.go(copies[0], column)
            self.selection.select([Block(range(copies[0], copies[-1] + 1), columns)])
            self.table.bring_into_view(self.selection.current)

    def _add_rows(self, title: str, line: int, edit: Callable[[], Study]) -> None:
        self.cells.order.new_rows_before = self.cells.id_at(line)
        self.editing.apply(title, edit)
        self.cells.order.new_rows_before = None

    def delete_rows(self) -> None:
        rows = self.rows
        if self._reaches_further(rows):
            title = self.cells.sheet.column(self.key).title
            self.host.refuse(f"This {title} cell has more rows than are shown here. Clear the sort and filters first.")
        elif rows:
            top, column = self.selection.lines[0], self.selection.current.column
            if self.editing.apply(self._named("Delete", rows), lambda: self.cells.sheet.delete(rows, self.key)):
                self.selection.go(top, column)

    def _reaches_further(self, rows: Sequence[int]) -> bool:
        """Whether a parent among the rows has others that a sort or a filter keeps out of sight."""
        cells = self.cells
        if not (cells.order.sort or cells.order.is_filtered):
            return False
        seen = {cells.rows[each] for line in self.selection.lines for each in self._extent(line)}
        reached: set[int] = set()
        for row in rows:
            if row not in reached:
                reached.update(cells.sheet.rows_under(row, self.key))
        return not reached <= seen

    def _extent(self, line: int) -> range:
        """A spanned cell's lines, given once for the selection: at its first selected line."""
        extent = self.cells.extent(line, self.selection.current.column)
        inside = line > extent.start and any(line - 1 in block.lines for block in self.selection.blocks)
        return range(0) if inside else extent

    def next_group(self, step: int) -> None:
        cells, (line, column) = self.cells, self.selection.current
        shown = set(cells.rows)
        row = cells.sheet.next_group(cells.rows[min(line, cells.foot - 1)], step) if shown else None
        while row is not None and row not in shown:
            beyond = cells.sheet.next_group(row, step)
            group = range(row, cells.sheet.next_group(row, 1) or len(cells.sheet.row_ids))
            row = next((each for each in group if each in shown), beyond if beyond != row else None)
        if row is not None:
            self.selection.go(cells.rows.index(row), column)
            self.table.bring_into_view(self.selection.current)

    def move(self, step: int) -> None:
        if self.cells.order.sort:
            self.host.refuse("Rows cannot be moved in a sorted view. Clear the sort, or choose Keep this order.")
        elif self.cells.order.is_filtered:
            self.host.refuse("Rows cannot be moved while some are hidden. Clear the filter first.")
        elif rows := self.rows:
            self.editing.apply(self._named("Move", rows), lambda: self.cells.sheet.move(rows, step, self.key))
            self.table.bring_into_view(self.selection.current)

    def link(self) -> None:
        line, column = self.selection.current
        row_id, key, title = self.cells.id_at(line), self.key, self.cells.columns[column].title

        def chosen(link: Link) -> None:
            if place := self.editing.place_of(row_id, key):
                self.set_cells(f"Link {title}", {place: link})

        if field := self.cells.sheet.link_field(self.cells.row(line), key):
            self.host.choose_link(field, chosen)

    def go_to_source(self) -> None:
        if link := self.editing.link_at(self.selection.current):
            self.host.go_to(link.source)
