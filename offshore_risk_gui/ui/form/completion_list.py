"""The list of completions under a formula's cursor."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import QListWidget, QWidget

_MOST_ROWS = 10


class CompletionList(QListWidget):
    """It never takes the keyboard, as QCompleter's popup does: that ends the entry and can lose the next keys."""

    def __init__(self, box: QWidget) -> None:
        super().__init__(box)
        self.setWindowFlags(Qt.WindowType.ToolTip | Qt.WindowType.WindowDoesNotAcceptFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setStyleSheet("QListView { border: 1px solid palette(mid); }")

    def show_at(self, cursor: QRect, entries: Sequence[str]) -> None:
        """Below a place on the screen, or above it if there is no room. No entry is chosen."""
        self.clear()
        self.addItems(entries)
        frame, screen = 2 * self.frameWidth(), self.screen().availableGeometry()
        width = self.sizeHintForColumn(0) + self.verticalScrollBar().sizeHint().width() + frame + 8
        height = self.sizeHintForRow(0) * min(len(entries), _MOST_ROWS) + frame
        top = cursor.bottom() + 1 if cursor.bottom() + height < screen.bottom() else cursor.top() - height
        self.setGeometry(max(min(cursor.left(), screen.right() - width), screen.left()), top, width, height)
        self.show()

    def step(self, rows: int) -> None:
        self.setCurrentRow(max(self.currentRow() + rows, -1) % self.count())
