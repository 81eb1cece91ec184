"""Adding, hiding, renaming, moving and resizing a worksheet's columns. Each is an undo step."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QMenu

from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model import column_edits as edits
from offshore_risk_gui.model.columns import CUSTOM, Arranged
from offshore_risk_gui.ui.actions import Action
from offshore_risk_gui.ui.grid.editing import Editing
from offshore_risk_gui.ui.grid.editor import ENTER_KEYS
from offshore_risk_gui.ui.grid.table import GridTable
from offshore_risk_gui.ui.labels import menu_text

_WIDTH_STEP = 3


class HeadingField(QLineEdit):
    """A heading is typed where it will stand. Enter takes it; Esc, or leaving, does not."""

    def __init__(self, table: GridTable) -> None:
        super().__init__(table, placeholderText="Heading")
        self._table = table
        self._take: Callable[[str], bool] = bool
        self.setAccessibleName("Column heading")
        self.hide()

    def open(self, left: int, width: int, text: str, take: Callable[[str], bool]) -> None:
        strip, self._take = self._table.headings.geometry(), take
        width = max(width, 8 * self._table.typesetter.line_height)
        self.setFont(self._table.typesetter.font)
        self.setGeometry(strip.left() + max(0, min(left, strip.width() - width)), strip.top(), width, strip.height())
        self.setText(text)
        self.selectAll()
        self.show()
        self.raise_()
        self.setFocus()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            taken = event.key() in (*ENTER_KEYS, Qt.Key.Key_Tab)
            if event.key() == Qt.Key.Key_Escape or (taken and self._take(self.text())):
                self._table.setFocus()
            elif not taken:
                super().event(event)
            # No key may reach the table beneath.
            event.accept()
            return True
        handled = super().event(event)
        if event.type() == QEvent.Type.FocusOut and not self.findChildren(QMenu):
            self.hide()
        return handled


class ColumnCommands:
    def __init__(self, editing: Editing) -> None:
        self.editing, self.table, self.cells = editing, editing.table, editing.cells
        self.field = HeadingField(self.table)
        self.table.headings.dropped.connect(self._move)
        self.table.headings.resized.connect(self._dragged_to)
        self.actions = [
            Action("add_column", "Add column…", self._add, ("Ctrl+Shift+K",), "add"),
            Action("rename_column", "Rename column…", self._rename, ("Shift+F2",), "rename"),
            Action("column_left", "Move column left", partial(self._step, -1), ("Alt+Left",)),
            Action("column_right", "Move column right", partial(self._step, 1), ("Alt+Right",)),
            Action("widen_column", "Widen column", partial(self._widen, 1), ("Alt+Shift+Right",)),
            Action("narrow_column", "Narrow column", partial(self._widen, -1), ("Alt+Shift+Left",)),
            Action("hide_column", "Hide column", lambda: self._hide(self._key, hidden=True), ("Ctrl+Shift+H",)),
            Action("delete_column", "Delete column and its texts", self._delete, icon="delete"),
            Action("reset_columns", "Reset columns", self._reset),
        ]

    @property
    def available(self) -> bool:
        return isinstance(self.cells.sheet.columns, Arranged)

    @property
    def _section(self) -> int:
        return self.table.selection.current.column

    @property
    def _key(self) -> str:
        return self.cells.keys[self._section]

    def enable(self, commands: dict[str, QAction]) -> None:
        for action in self.actions:
            applies = action.id != "delete_column" or self._key.startswith(CUSTOM)
            commands[action.id].setVisible(self.available and applies)

    def add_list(self, menu: QMenu) -> None:
        """A submenu in which each column is ticked or not."""
        if self.available:
            listed = menu.addMenu("Show columns")
            for column in self.cells.sheet.columns:
                entry = listed.addAction(menu_text(shorten(column.heading)))
                entry.setCheckable(True)
                entry.setChecked(not column.hidden)
                entry.triggered.connect(lambda _=False, at=column: self._hide(at.key, hidden=not at.hidden))

    def _apply(self, title: str, edit: Callable[..., Any], *arguments: object) -> bool:
        if not self.editing.commit():
            return False
        sheet = self.cells.sheet
        return self.editing.apply(
            title, lambda: sheet.study.with_analysis(edit(sheet.subject.analysis, sheet.columns, *arguments))
        )

    def _go(self, key: str) -> None:
        if key in self.cells.keys:
            self.table.selection.go(self.table.selection.current.line, self.cells.keys.index(key))
            self.table.bring_into_view(self.table.selection.current)

    def _add(self) -> None:
        after = self._key

        def take(heading: str) -> bool:
            known = set(self.cells.keys)
            added = not heading.strip() or self._apply("Add column", edits.add_column, heading, after)
            for key in set(self.cells.keys) - known:
                self._go(key)
            return added

        self._go(after)
        self.field.open(self.table.column_left(self._section) + self.table.columnWidth(self._section), 0, "", take)

    def _rename(self) -> None:
        key, title = self._key, self.cells.columns[self._section].title

        def take(heading: str) -> bool:
            return heading == title or self._apply("Rename column", edits.rename_column, key, heading)

        self._go(key)
        self.field.open(self.table.column_left(self._section), self.table.columnWidth(self._section), title, take)

    def _hide(self, key: str, *, hidden: bool) -> None:
        self._apply("Hide column" if hidden else "Show column", partial(edits.hide_column, hidden=hidden), key)
        self._go(key)

    def _step(self, step: int) -> None:
        if 0 <= self._section + step < len(self.cells.keys):
            self._move(self._section, self._section + step)

    def _move(self, section: int, onto: int) -> None:
        key = self.cells.keys[section]
        self._apply("Move column", edits.move_column, key, self.cells.keys[onto])
        self._go(key)

    def _widen(self, step: int) -> None:
        characters = self.table.widths.characters(self._section, self.table.columnWidth(self._section))
        self._apply("Resize column", edits.resize_column, self._key, characters + step * _WIDTH_STEP)

    def _dragged_to(self, section: int, width: int) -> None:
        if self.available and not self.table.widths.squeezed:
            characters = self.table.widths.characters(section, width)
            self.table.widths.dragged.clear()
            self._apply("Resize column", edits.resize_column, self.cells.keys[section], characters)
            self.table.lay_out()

    def _delete(self) -> None:
        self._apply("Delete column", lambda worksheet, _: edits.delete_column(worksheet, self._key))

    def _reset(self) -> None:
        self._apply("Reset columns", lambda worksheet, _: worksheet.replace(column_layout=()))
