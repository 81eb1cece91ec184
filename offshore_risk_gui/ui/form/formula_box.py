"""The text box for a formula: completion, colours, matching brackets, and errors marked in place."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QEvent, QModelIndex, QStringListModel, Qt
from PySide6.QtGui import QColor, QFontDatabase, QKeyEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QAbstractItemView, QCompleter, QPlainTextEdit, QTextEdit

from offshore_risk_gui.core.formula import FormulaError
from offshore_risk_gui.core.formula.editing import Completion, bracket_pairs, completions, errors_in, pieces
from offshore_risk_gui.core.formula.tokens import MAX_LENGTH
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.report.blocks import Tone
from offshore_risk_gui.ui.form.formula_colours import FormulaColours, qt_offset
from offshore_risk_gui.ui.theme import is_dark, tone_colours

_ERROR_INKS = ("#c0261c", "#ff8078")
_BRACKET_FILLS = ("#cfe3f5", "#3d5873")
_ACCEPTING = (Qt.Key.Key_Tab, Qt.Key.Key_Return, Qt.Key.Key_Enter)


class FormulaBox(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__()
        self.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.setToolTip("Ctrl+Space lists the names and functions; Tab takes the one chosen.")
        self._names: Mapping[str, str] = {}
        self._targets: Mapping[str, str] = {}
        self._errors: list[FormulaError] = []
        self._offered: list[Completion] = []
        self._colours = FormulaColours(self.document())
        self._list = QStringListModel(self)
        self._completer = QCompleter(self._list, self)
        self._completer.setWidget(self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.setMaxVisibleItems(10)
        self.popup.setStyleSheet("QListView { border: 1px solid palette(mid); }")
        self._completer.activated[QModelIndex].connect(self._complete)  # type: ignore[index]
        self.cursorPositionChanged.connect(self._mark)
        self.textChanged.connect(self._drop_errors)

    @property
    def popup(self) -> QAbstractItemView:
        popup = self._completer.popup()
        assert popup is not None
        return popup

    def offer(self, names: Mapping[str, str], targets: Mapping[str, str]) -> None:
        """The names that the formula may use, and those that its lines may define, each with its meaning."""
        self._names, self._targets = names, targets

    def show_problems(self, problems: Sequence[Problem]) -> None:
        """Only errors that are among the problems are marked, so that each mark has its message."""
        found = errors_in(self.toPlainText(), self._names) if problems else []
        self._errors = [error for error in found if any(error.cause in problem.text for problem in problems)]
        self._mark()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.popup.isVisible() and event.key() in (*_ACCEPTING, Qt.Key.Key_Escape):
            chosen = self.popup.currentIndex()
            self.popup.hide()
            if event.key() == Qt.Key.Key_Escape:
                return
            # Enter ends the line as usual, unless the user has moved to an entry.
            if chosen.isValid() or event.key() == Qt.Key.Key_Tab:
                self._complete(chosen)
                return
        asked = event.key() == Qt.Key.Key_Space and bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if not asked:
            super().keyPressEvent(event)
        is_typing = event.text().isalnum() or event.text() == "_"
        if asked or is_typing or (self.popup.isVisible() and event.key() == Qt.Key.Key_Backspace):
            self._show_completions(asked)
        elif event.key() != Qt.Key.Key_Shift:
            self.popup.hide()

    def focusNextPrevChild(self, next: bool) -> bool:
        return not self.popup.isVisible() and super().focusNextPrevChild(next)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_completer"):
            # New colours are not an edit.
            blocked = self.blockSignals(True)
            self._colours.rehighlight()
            self.blockSignals(blocked)
            self._mark()
        super().changeEvent(event)

    def _position(self) -> int:
        """The cursor's place in the text as Python counts."""
        before = self.toPlainText().encode("utf-16-le", "surrogatepass")[: 2 * self.textCursor().position()]
        return len(before.decode("utf-16-le", "surrogatepass"))

    def _show_completions(self, asked: bool) -> None:
        offered = completions(self.toPlainText(), self._position(), self._names, self._targets)
        self._offered = [each for each in offered if asked or each.typed]
        # A name that is already whole needs no help, and the list would be in the way of the next key.
        if not self._offered or (not asked and any(each.text == each.typed for each in self._offered)):
            self.popup.hide()
            return
        width = max(len(each.name) for each in self._offered)
        self._list.setStringList([f"{each.name:<{width}}  {shorten(each.meaning)}" for each in self._offered])
        self.popup.setFont(self.font())
        place = self.cursorRect().translated(self.viewport().pos())
        place.setWidth(self.popup.sizeHintForColumn(0) + self.popup.verticalScrollBar().sizeHint().width() + 8)
        self._completer.complete(place)
        self.popup.setCurrentIndex(self.popup.model().index(0, 0) if asked else QModelIndex())

    def _complete(self, index: QModelIndex) -> None:
        chosen, end = self._offered[max(index.row(), 0)], self._position()
        cursor = self._span(end - len(chosen.typed), end)
        cursor.insertText(chosen.text)
        self.setTextCursor(cursor)

    def _span(self, start: int, end: int) -> QTextCursor:
        cursor, text = self.textCursor(), self.toPlainText()
        cursor.setPosition(qt_offset(text, start))
        cursor.setPosition(qt_offset(text, end), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _drop_errors(self) -> None:
        self._errors = []
        self._mark()

    def _mark(self) -> None:
        text, dark = self.toPlainText()[:MAX_LENGTH], is_dark()
        wrong, paired = QTextCharFormat(), QTextCharFormat()
        wrong.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
        wrong.setUnderlineColor(QColor(_ERROR_INKS[dark]))
        wrong.setBackground(tone_colours(Tone.BAD)[0])
        wrong.setForeground(tone_colours(Tone.BAD)[1])
        paired.setBackground(QColor(_BRACKET_FILLS[dark]))
        marks = [(*_place_of(error, text), wrong) for error in self._errors]
        pairs, position = bracket_pairs(text), self._position()
        beside = next((at for at in (position - 1, position) if at in pairs), None)
        if beside is not None and (partner := pairs[beside]) is not None:
            marks += [(at, at + 1, paired) for at in (beside, partner)]
        selections = []
        for start, end, style in marks:
            selection = QTextEdit.ExtraSelection()
            selection.cursor, selection.format = self._span(start, end), style
            selections.append(selection)
        self.setExtraSelections(selections)


def _place_of(error: FormulaError, text: str) -> tuple[int, int]:
    """The word at an error; at the end of a line, the character before it."""
    start = sum(len(line) + 1 for line in text.split("\n")[: error.line - 1]) + error.column - 1
    if not text[start : start + 1].strip():
        return max(start - 1, 0), start
    return start, next((piece.end for piece in pieces(text) if piece.start == start), start + 1)
