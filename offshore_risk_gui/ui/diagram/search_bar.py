"""Finding nodes by tag or description."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLineEdit, QToolButton, QWidget

from offshore_risk_gui.report.diagram.outline import Key
from offshore_risk_gui.ui.actions import Action, make_actions


class SearchBar(QWidget):
    found = Signal(str)
    closed = Signal()

    def __init__(self, search: Callable[[str], Sequence[Key]]) -> None:
        super().__init__()
        self._search = search
        self._hit: Key | None = None
        self.field = QLineEdit(placeholderText="Find a tag or description", clearButtonEnabled=True)
        self.field.setAccessibleName("Find")
        self.field.setMaximumWidth(360)
        self.field.textChanged.connect(lambda _text: self.step(0))
        self.count = QLabel()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 3, 6, 3)
        layout.addWidget(self.field, 1)
        table = [
            Action("previous", "Previous", lambda: self.step(-1), ("Shift+Return", "Shift+Enter"), "move-up"),
            Action("next", "Next", lambda: self.step(1), ("Return", "Enter"), "move-down"),
            Action("close", "Close", self._close, ("Escape",), "close"),
        ]
        for action in make_actions(self, table).values():
            button = QToolButton(autoRaise=True)
            button.setDefaultAction(action)
            layout.addWidget(button)
        layout.addWidget(self.count)
        layout.addStretch()
        self.hide()

    def open(self) -> None:
        self.show()
        self.field.setFocus()
        self.field.selectAll()

    def _close(self) -> None:
        self.closed.emit()
        self.hide()

    def step(self, step: int) -> None:
        """Go to the next or previous hit, or with 0 to the first."""
        text = self.field.text()
        hits = self._search(text)
        if not hits:
            self.count.setText("No match" if text.strip() else "")
            return
        at = (hits.index(self._hit) + step) % len(hits) if step and self._hit in hits else 0
        self._hit = hits[at]
        self.count.setText(f"{at + 1} of {len(hits)}")
        self.found.emit(self._hit)
