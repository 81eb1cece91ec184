"""The text box for a formula: completion, colours, matching brackets, and errors marked in place."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QFocusEvent, QFontDatabase, QKeyEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from offshore_risk_gui.core.formula import FormulaError
from offshore_risk_gui.core.formula.editing import Completion, bracket_pairs, completions, errors_in, pieces
from offshore_risk_gui.core.formula.tokens import MAX_LENGTH
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.report.blocks import Tone
from offshore_risk_gui.ui.form.completion_list import CompletionList
from offshore_risk_gui.ui.form.formula_colours import FormulaColours, qt_offset
from offshore_risk_gui.ui.theme import is_dark, tone_colours

_ERROR_INKS = ("#c0261c", "#ff8078")
_BRACKET_FILLS = ("#cfe3f5", "#3d5873")
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_STEPS: Mapping[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}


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
        self.popup = CompletionList(self)
        self.popup.clicked.connect(self._complete)
        self.cursorPositionChanged.connect(self.popup.hide)
        self.cursorPositionChanged.connect(self._mark)
        self.textChanged.connect(self._drop_errors)

    def offer(self, names: Mapping[str, str], targets: Mapping[str, str]) -> None:
        """The names that the formula may use, and those that its lines may define, each with its meaning."""
        self._names, self._targets = names, targets

    def show_problems(self, problems: Sequence[Problem]) -> None:
        """Only errors that are among the problems are marked, so that each mark has its message."""
        found = errors_in(self.toPlainText(), self._names) if problems else []
        self._errors = [error for error in found if any(error.cause in problem.text for problem in problems)]
        self._mark()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.popup.isVisible() and self._is_taken_by_list(event.key()):
            return
        asked = event.key() == Qt.Key.Key_Space and bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        was_open = self.popup.isVisible()
        if not asked:
            super().keyPressEvent(event)
        is_typing = event.text().isalnum() or event.text() == "_"
        if asked or is_typing or (was_open and event.key() == Qt.Key.Key_Backspace):
            self._show_completions(asked)
        elif event.key() != Qt.Key.Key_Shift:
            self.popup.hide()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.popup.hide()
        super().focusOutEvent(event)

    def focusNextPrevChild(self, next: bool) -> bool:
        return not self.popup.isVisible() and super().focusNextPrevChild(next)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "popup"):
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
        self.popup.setFont(self.font())
        place = self.cursorRect()
        place.moveTopLeft(self.viewport().mapToGlobal(place.topLeft()))
        self.popup.show_at(place, [f"{each.name:<{width}}  {shorten(each.meaning)}" for each in self._offered])
        if asked:
            self.popup.setCurrentRow(0)

    def _is_taken_by_list(self, key: int) -> bool:
        """Enter ends the line as usual, unless the user has moved to an entry."""
        if key in _STEPS:
            self.popup.step(_STEPS[key])
        elif key == Qt.Key.Key_Escape:
            self.popup.hide()
        elif key == Qt.Key.Key_Tab or (key in _ENTER and self.popup.currentRow() >= 0):
            self._complete()
        else:
            return False
        return True

    def _complete(self) -> None:
        chosen, end = self._offered[max(self.popup.currentRow(), 0)], self._position()
        self.popup.hide()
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
