"""Drop-down lists in which a choice can be typed."""

from collections.abc import Sequence

from PySide6.QtCore import QDeadlineTimer, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QFocusEvent, QHideEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.ui.form.completion_list import CompletionList

_STEPS: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
_MOST_NAMED = 4


class ShortList(QComboBox):
    """A space in the middle of typing belongs to the name; QComboBox would take it for a click."""

    def __init__(self) -> None:
        super().__init__()
        self._searching = QDeadlineTimer(0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not self._searching.hasExpired():
            self.view().keyboardSearch(" ")
        else:
            super().keyPressEvent(event)
        is_typed = bool(event.text()) and event.text().isprintable() and not self.view().isVisible()
        self._searching.setRemainingTime(QApplication.keyboardInputInterval() if is_typed else 0)


class ChoiceBox(QComboBox):
    """A long list, which narrows as one types. QComboBox's own search chooses each entry that the letters pass."""

    edited = Signal()
    chosen = Signal()

    def __init__(self, choices: Sequence[Choice]) -> None:
        super().__init__()
        self._choices, self._held, self._is_typing = choices, "", False
        self.line = QLineEdit(placeholderText="Type or choose")
        self.setLineEdit(self.line)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.popup = CompletionList(self)
        self.popup.itemClicked.connect(lambda item: self._choose())
        self.line.textEdited.connect(self._narrow)

    def show_label(self, label: str) -> None:
        if self._is_typing:
            self.popup.hide()
        self._held, self._is_typing = label, False
        if label != self.line.text():
            self.line.setText(label)
            self.line.setCursorPosition(0)
            if self.hasFocus():
                self.line.selectAll()

    def label(self) -> str:
        """That of the choice meant; while a name is half typed, the one held before. Raises Refusal."""
        typed = " ".join(self.line.text().split()).casefold()
        found = self._matches()
        exact = [choice for choice in found if typed in (choice.casefold(), choice.label.casefold())]
        if self._is_typing:
            is_whole = exact and sum(choice.label.casefold().startswith(typed) for choice in found) <= 1
            return exact[0].label if is_whole else self._held
        if not typed:
            return ""
        if exact or len(found) == 1:
            return (exact or found)[0].label
        named = ", ".join(choice.label for choice in found[:_MOST_NAMED]) + " and others" * (len(found) > _MOST_NAMED)
        raise Refusal(f"“{shorten(self.line.text())}” " + (f"could be {named}." if found else "is not in the list."))

    def settle(self) -> None:
        """The typing is over: take the entry marked in the list, if there is one."""
        if self.popup.isVisible() and self.popup.currentRow() >= 0:
            self.line.setText(self.popup.currentItem().text())
            self.edited.emit()
        self._is_typing = False
        self.popup.hide()

    def _matches(self) -> list[Choice]:
        """Each word typed begins a later word of the label, and is the whole of it unless it is the last."""
        *whole, last = self.line.text().casefold().split() or [""]

        def fits(label: str) -> bool:
            words = iter(label.casefold().split())
            return all(word in words for word in whole) and any(word.startswith(last) for word in words)

        return [choice for choice in self._choices if fits(choice.label) or fits(choice.value)]

    def _narrow(self) -> None:
        self._is_typing = True
        self._offer(self._matches())
        self.edited.emit()

    def _offer(self, choices: Sequence[Choice]) -> None:
        if choices:
            self.popup.show_at(QRect(self.mapToGlobal(QPoint()), self.size()), [choice.label for choice in choices])
        else:
            self.popup.hide()

    def _choose(self) -> None:
        self.settle()
        self.chosen.emit()
        self.line.selectAll()

    def showPopup(self) -> None:
        if self.popup.isVisible():
            self.popup.hide()
            return
        self._offer(self._choices)
        for item in self.popup.findItems(self.line.text(), Qt.MatchFlag.MatchExactly):
            self.popup.setCurrentItem(item)
        self.line.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose()
        elif event.key() not in _STEPS:
            super().keyPressEvent(event)
        elif self.popup.isVisible():
            self.popup.step(_STEPS[event.key()])
        else:
            self.showPopup()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.line.selectAll()

    def hideEvent(self, event: QHideEvent) -> None:
        self.popup.hide()
        super().hideEvent(event)
