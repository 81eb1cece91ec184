"""The widget that takes one field's value, picked by the field's type."""

from typing import Any

from PySide6.QtCore import QEvent, QObject, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLineEdit, QPlainTextEdit, QSizePolicy, QWidget

from offshore_risk_gui.core.fields import SpecField, ValueType
from offshore_risk_gui.ui.form.choice_box import ChoiceBox, ShortList
from offshore_risk_gui.ui.form.formula_box import FormulaBox

_MOST_IN_VIEW = 20


class Input(QWidget):
    """Gives its entry as text, which the field parses."""

    typed = Signal()
    finished = Signal()
    cancelled = Signal()

    def __init__(self, field: SpecField, control: QWidget) -> None:
        super().__init__()
        self.field, self.control = field, control
        control.setObjectName(field.name)
        control.setAccessibleName(field.title)
        control.setAcceptDrops(False)
        control.installEventFilter(self)
        self.setFocusProxy(control)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        self.row.setSpacing(4)
        self.row.addWidget(control, 1)

    def text(self) -> str:
        raise NotImplementedError

    def show_text(self, text: str) -> None:
        raise NotImplementedError

    def show_value(self, value: Any) -> None:
        self.show_text(self.field.format(value))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.finished.emit()
        elif event.type() == QEvent.Type.Wheel and isinstance(watched, QComboBox):
            # Scrolling the form past a list must not change the study.
            event.ignore()
            return True
        elif isinstance(event, QKeyEvent):
            undoing = event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)
            if event.type() == QEvent.Type.ShortcutOverride and undoing:
                # The study has the only undo history.
                return True
            is_listing = isinstance(watched, FormulaBox) and watched.popup.isVisible()
            if event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape and not is_listing:
                self.cancelled.emit()
                return True
        return False


class LineInput(Input):
    def __init__(self, field: SpecField) -> None:
        self.line = QLineEdit()
        super().__init__(field, self.line)
        if field.type is ValueType.DATE:
            self.line.setPlaceholderText("year-month-day")
        self.line.textEdited.connect(self.typed)
        self.line.returnPressed.connect(self.finished)

    def text(self) -> str:
        return self.line.text()

    def show_text(self, text: str) -> None:
        if text != self.line.text():
            self.line.setText(text)
            self.line.setCursorPosition(0)


class ParagraphInput(Input):
    def __init__(self, field: SpecField) -> None:
        is_formula = bool(field.label and field.label.formula)
        self.box = FormulaBox() if is_formula else QPlainTextEdit()
        super().__init__(field, self.box)
        self._least_lines = 3 if is_formula else 2
        self.box.setTabChangesFocus(True)
        self.box.setUndoRedoEnabled(False)
        self.box.textChanged.connect(self.typed)
        self.box.textChanged.connect(self._fit)
        self._fit()

    def text(self) -> str:
        return self.box.toPlainText()

    def show_text(self, text: str) -> None:
        if text != self.text():
            self.blockSignals(True)
            self.box.setPlainText(text)
            self.blockSignals(False)

    def resizeEvent(self, event: QResizeEvent) -> None:
        # A change of height during the layout that is resizing this would be lost.
        QTimer.singleShot(0, self, self._fit)

    def _fit(self) -> None:
        metrics = self.box.fontMetrics()
        room = QRect(0, 0, max(self.width() - 16 - self.box.verticalScrollBar().sizeHint().width(), 40), 0)
        wrapped = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, self.text()[:4000] + " ")
        lines = min(max(round(wrapped.height() / metrics.lineSpacing()), self._least_lines), 12)
        margins = 2 * (self.box.document().documentMargin() + self.box.frameWidth())
        self.box.setFixedHeight(round(lines * self.box.fontMetrics().lineSpacing() + margins) + 2)


class ChoiceInput(Input):
    def __init__(self, field: SpecField) -> None:
        self.list = ShortList()
        super().__init__(field, self.list)
        self.list.addItems([""] * field.optional + [choice.label for choice in field.choices])
        self.list.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.list.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.list.setMinimumContentsLength(8)
        self.list.setMaxVisibleItems(_MOST_IN_VIEW)
        self.list.activated.connect(self.typed)
        self.list.activated.connect(self.finished)

    def text(self) -> str:
        return self.list.currentText()

    def show_text(self, text: str) -> None:
        self.list.setCurrentText(text)


class LongChoiceInput(Input):
    def __init__(self, field: SpecField) -> None:
        self.box = ChoiceBox(field.choices)
        super().__init__(field, self.box)
        self.box.edited.connect(self.typed)
        self.box.chosen.connect(self.finished)
        self.cancelled.connect(self.box.popup.hide)

    def text(self) -> str:
        """Raises Refusal."""
        return self.box.label()

    def show_text(self, text: str) -> None:
        self.box.show_label(text)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.box.settle()
        return super().eventFilter(watched, event)


class FlagInput(Input):
    def __init__(self, field: SpecField) -> None:
        self.box = QCheckBox(field.title)
        super().__init__(field, self.box)
        self.box.clicked.connect(self.typed)
        self.box.clicked.connect(self.finished)

    def text(self) -> str:
        return self.field.format(self.box.isChecked())

    def show_text(self, text: str) -> None:
        self.box.setChecked(bool(self.field.parse(text)))


def input_for(field: SpecField) -> Input:
    if field.type is ValueType.FLAG:
        return FlagInput(field)
    if field.type is ValueType.CHOICE:
        return LongChoiceInput(field) if len(field.choices) > _MOST_IN_VIEW else ChoiceInput(field)
    if field.label and (field.label.multiline or field.label.formula):
        return ParagraphInput(field)
    return LineInput(field)
