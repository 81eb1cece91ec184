"""Find, replace and go to a row, in a bar above the table."""

import re
from collections.abc import Callable, Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QLineEdit, QToolButton, QWidget

from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.text import counted, shorten
from offshore_risk_gui.ui.grid.commands import Commands
from offshore_risk_gui.ui.grid.editor import ENTER_KEYS
from offshore_risk_gui.ui.grid.selection import Place
from offshore_risk_gui.ui.icons import icon


class _Bar(QWidget):
    def __init__(self, commands: Commands) -> None:
        super().__init__()
        self.commands, self.table = commands, commands.table
        self.cells, self.selection = commands.cells, commands.selection
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(4, 0, 4, 3)
        self.row.setSpacing(4)
        self.note = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.note.setMinimumWidth(1)
        self.hide()

    def add_field(self, name: str) -> QLineEdit:
        field = QLineEdit(placeholderText=name)
        field.setAccessibleName(name)
        field.setMaximumWidth(220)
        field.textEdited.connect(self.note.clear)
        self.row.addWidget(field, 2)
        return field

    def add_button(self, text: str, run: Callable[[], object]) -> QToolButton:
        button = QToolButton(autoRaise=True)
        button.setText(text)
        button.clicked.connect(lambda: run())
        self.row.addWidget(button)
        return button

    def finish(self) -> None:
        self.row.addWidget(self.note, 1)
        self.add_button("Close", self.dismiss).setIcon(icon("close"))

    def open(self, field: QLineEdit) -> None:
        self.note.clear()
        self.show()
        field.setFocus()
        field.selectAll()

    def dismiss(self) -> None:
        self.table.setFocus()
        self.hide()

    def submit(self, *, backwards: bool) -> None:
        raise NotImplementedError

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        elif event.key() in ENTER_KEYS:
            self.submit(backwards=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        else:
            super().keyPressEvent(event)


class FindBar(_Bar):
    def __init__(self, commands: Commands) -> None:
        super().__init__(commands)
        self.wanted = self.add_field("Find")
        self.add_button("Previous", lambda: self.find_next(-1))
        self.add_button("Next", lambda: self.find_next(1))
        self.replacement = self.add_field("Replace with")
        self.replace_button = self.add_button("Replace", self.replace_one)
        self.replace_all_button = self.add_button("Replace all", self.replace_all)
        self.match_case = QCheckBox("Match case")
        self.row.addWidget(self.match_case)
        self.finish()
        self.setTabOrder(self.wanted, self.replacement)

    @property
    def _pattern(self) -> re.Pattern[str]:
        return re.compile(re.escape(self.wanted.text()), 0 if self.match_case.isChecked() else re.IGNORECASE)

    def submit(self, *, backwards: bool) -> None:
        if self.replacement.hasFocus():
            self.replace_one()
        else:
            self.find_next(-1 if backwards else 1)

    def _places(self, step: int) -> Iterator[Place]:
        """Every cell shown, starting after the current one."""
        width = len(self.cells.keys)
        count = width * self.cells.foot
        start = self.selection.current.line * width + self.selection.current.column
        start = start if start < count else -1 if step > 0 else count
        return (Place(*divmod((start + step * offset) % count, width)) for offset in range(1, count + 1))

    def find_next(self, step: int) -> None:
        if not self.wanted.text():
            self.open(self.wanted)
            return
        search, cells = self._pattern.search, self.cells
        hits = (at for at in self._places(step) if search(cells.edit_text(*at)) and cells.extent(*at).start == at.line)
        found = next(hits, None)
        self.note.setText("" if found else f"“{shorten(self.wanted.text(), 30)}” was not found.")
        if found:
            self.selection.go(*found)
            self.table.bring_into_view(found)
        else:
            self.show()

    def _replaced(self, place: Place, pattern: re.Pattern[str]) -> str | None:
        """Part of a text is replaced, but only the whole of a number: 1 → 2 must not turn 0.01 into 0.02."""
        text, new = self.cells.edit_text(*place), self.replacement.text()
        if not (self.wanted.text() and pattern.search(text) and self.cells.is_editable(*place)):
            return None
        if self.cells.columns[place.column].type is ValueType.TEXT:
            return pattern.sub(lambda _: new, text)
        return new if pattern.fullmatch(text) else None

    def replace_one(self) -> None:
        new = self._replaced(self.selection.current, self._pattern)
        if new is None or self.commands.set_cells("Replace", {self.selection.current: new}):
            self.find_next(1)

    def replace_all(self) -> None:
        """In the selection if it is more than one cell, otherwise in every row shown."""
        everywhere, pattern = self.selection.is_one_cell, self._pattern
        places = sorted(self._places(1)) if everywhere else self.selection.places
        entries = {
            place: new
            for place in places
            if (new := self._replaced(place, pattern)) is not None and self.cells.extent(*place).start == place.line
        }
        if self.commands.set_cells("Replace all", entries):
            self.note.setText(f"Replaced in {counted(len(entries), 'cell' if everywhere else 'selected cell')}.")


class GoToBar(_Bar):
    def __init__(self, commands: Commands, show_row: Callable[[int], None]) -> None:
        super().__init__(commands)
        self._show_row = show_row
        self.number = self.add_field("Go to row")
        self.finish()

    def submit(self, *, backwards: bool) -> None:
        typed, sheet = self.number.text().strip().rstrip(".").casefold(), self.cells.sheet
        labels = [sheet.row_label(row) for row in range(len(sheet.row_ids))]
        folded = [label.casefold() for label in labels]
        below = (row for row, label in enumerate(folded) if label.startswith(typed + "."))
        row = folded.index(typed) if typed in folded else next(below, None)
        if row is not None:
            self._show_row(row)
            self.dismiss()
        elif labels:
            self.note.setText(f"Type a row number from {labels[0]} to {labels[-1]}.")
        else:
            self.note.setText("There are no rows yet.")
