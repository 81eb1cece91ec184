"""What keys and the mouse do in the table."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication

from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.ui.grid.editing import Editing
from offshore_risk_gui.ui.grid.editor import ARROWS, ENTER_KEYS, TAB_KEYS, Key, Modifier
from offshore_risk_gui.ui.grid.selection import Place

_Type = QEvent.Type
_WHEEL_NOTCH = 120


def _is_typing(event: QKeyEvent) -> bool:
    # Windows reports AltGr as Ctrl and Alt together.
    held = event.modifiers() & (Modifier.ControlModifier | Modifier.AltModifier)
    command = held in (Modifier.ControlModifier, Modifier.AltModifier)
    return bool(event.text()) and (event.text().isprintable() or event.text() == "\u00a0") and not command


class Gestures(QObject):
    focused = Signal()
    escaped = Signal()
    zoomed = Signal(int)
    """By this many steps."""

    def __init__(self, editing: Editing) -> None:
        super().__init__(editing)
        self.editing, self.table = editing, editing.table
        self.cells, self.selection = self.table.cells, self.table.selection
        self._dragged_to = QPoint()
        self._dragging = False
        self._pressed_at = QPoint()
        self._rated: tuple[tuple[Place, int | None], str] | None = None
        """Straight after a rating has moved on: where it was set, and what was not typed of its code."""
        self._wheel_turned = 0
        self._scroller = QTimer(self, interval=40)
        self._scroller.timeout.connect(self._drag)
        self._handlers: dict[tuple[QObject, QEvent.Type], Callable[[Any], bool]] = {
            (self.table, _Type.KeyPress): self._key,
            (self.table, _Type.InputMethod): self._composed,
            (self.table, _Type.FocusIn): self._focus_in,
            (self.table.viewport(), _Type.MouseButtonPress): self._press,
            (self.table.viewport(), _Type.MouseButtonDblClick): self._double_click,
            (self.table.viewport(), _Type.MouseMove): self._move,
            (self.table.viewport(), _Type.MouseButtonRelease): self._release,
            (self.table, _Type.Resize): self._resized,
            (self.table.viewport(), _Type.Wheel): self._wheel,
        }
        self.table.setTabKeyNavigation(False)
        self.table.installEventFilter(self)
        self.table.viewport().installEventFilter(self)
        self.table.numbers.sectionPressed.connect(self._row_pressed)
        self.table.numbers.sectionEntered.connect(self._row_entered)
        editing.editor.keyed.connect(self._rate_if_certain)
        self.selection.changed.connect(self._forget_rating)
        editing.editor.leaving.connect(self._leave)
        editing.editor.textChanged.connect(self._keep_editor_in_view)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # Events still come while the garbage collector takes the grid apart.
        handler = getattr(self, "_handlers", {}).get((watched, event.type()))
        return handler is not None and bool(self.cells.keys) and handler(event)

    def _focus_in(self, event: QEvent) -> bool:
        if self.editing.is_open:
            self.editing.editor.setFocus()
        self.table.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self.focused.emit()
        return False

    def _resized(self, event: QEvent) -> bool:
        QTimer.singleShot(0, self, self._keep_editor_in_view)
        return False

    def _keep_editor_in_view(self) -> None:
        if self.editing.is_open:
            self.table.bring_into_view(self.selection.current)

    def _leave(self, event: QKeyEvent) -> None:
        if self.editing.commit():
            self._navigate(event)

    def _rate_if_certain(self) -> None:
        if step := self.editing.only_option():
            self.rate(step, step[len(self.editing.editor.text.strip()) :])

    def rate(self, step: str, untyped: str | None = None) -> None:
        """Set a rating and move on."""
        if self.editing.rate(step):
            bookmark = self.selection.bookmark()
            one_cell = self.selection.is_one_cell
            self.selection.tab(1)
            self.table.bring_into_view(self.selection.current)
            self._rated = (bookmark, untyped.casefold()) if one_cell and untyped is not None else None
        self.table.setFocus()

    def _forget_rating(self) -> None:
        self._rated = None

    def _ends_rating(self, event: QKeyEvent) -> bool:
        """A hand used to spreadsheets types the whole code and then Tab or Enter; that must not skip a cell."""
        if self._rated is None or event.key() == Key.Key_Shift:
            return False
        (bookmark, untyped), typed, self._rated = self._rated, event.text().casefold(), None
        if event.key() in (Key.Key_Tab, *ENTER_KEYS) and not event.modifiers() & ~Modifier.KeypadModifier:
            self.selection.return_to(bookmark)
        elif typed and untyped.startswith(typed):
            steps = self.cells.options(*self.selection.current)
            if not any(step.text.casefold().startswith(typed) for step in steps):
                self._rated = (bookmark, untyped[len(typed) :])
        return self._rated is not None

    def _key(self, event: QKeyEvent) -> bool:
        if self._ends_rating(event):
            return True
        key, modifiers = event.key(), event.modifiers()
        column = self.cells.columns[self.selection.current.column]
        if self.editing.is_open:
            self.editing.editor.setFocus()
            if key in TAB_KEYS:
                self._leave(event)
            else:
                self.editing.editor.keyPressEvent(event)
        elif key in TAB_KEYS and modifiers & Modifier.ControlModifier:
            return False
        elif key == Key.Key_Space and modifiers & Modifier.ControlModifier:
            self.selection.widen_to_columns()
        elif key == Key.Key_Space and modifiers & Modifier.ShiftModifier:
            self.selection.widen_to_rows()
        elif key == Key.Key_Space and column.type is ValueType.FLAG:
            self.editing.toggle()
        elif key == Key.Key_F2 or (key == Key.Key_Space and column.choices):
            self.editing.begin(typing=False)
        elif key == Key.Key_Backspace or _is_typing(event):
            if self.editing.begin(typing=True) and key != Key.Key_Backspace:
                self.editing.editor.insertPlainText(event.text())
                self._rate_if_certain()
        elif key == Key.Key_Escape:
            if self.selection.is_one_cell:
                self.escaped.emit()
            self.selection.go(*self.selection.current)
        else:
            self._navigate(event)
        return True

    def _composed(self, event: QInputMethodEvent) -> bool:
        """Accents and input methods start an edit as plain keys do."""
        if (event.commitString() or event.preeditString()) and self.editing.begin(typing=True):
            QApplication.sendEvent(self.editing.editor, event)
        return True

    def _navigate(self, event: QKeyEvent) -> None:
        key, selection = event.key(), self.selection
        shift = bool(event.modifiers() & Modifier.ShiftModifier) or key == Key.Key_Backtab
        control = bool(event.modifiers() & Modifier.ControlModifier)
        if key in (*ENTER_KEYS, *TAB_KEYS):
            (selection.tab if key in TAB_KEYS else selection.enter)(-1 if shift else 1)
            self.table.bring_into_view(selection.current)
        elif target := self._target(key, selection.edge if shift else selection.current, control):
            (selection.extend if shift else selection.go)(*target)
            self.table.bring_into_view(selection.edge)

    def _target(self, key: int, start: Place, control: bool) -> Place | None:
        if key in ARROWS:
            return (self.selection.end_of_run if control else self.selection.neighbour)(start, *ARROWS[key])
        if key == Key.Key_Home:
            return Place(0 if control else start.line, 0)
        if key == Key.Key_End:
            return Place(self.cells.foot - 1 if control else start.line, len(self.cells.keys) - 1)
        if key in (Key.Key_PageUp, Key.Key_PageDown):
            return Place(self.table.turn_page(start.line, 1 if key == Key.Key_PageDown else -1), start.column)
        return None

    def _commit_first(self) -> bool:
        committed = self.editing.commit()
        (self.table if committed else self.editing.editor).setFocus()
        return committed

    def _press(self, event: QMouseEvent) -> bool:
        point, selection = event.position().toPoint(), self.selection
        place = self.table.place_at(point)
        on_arrow = place == selection.current and self.table.arrow_rect(*place).contains(point)
        if not self._commit_first():
            return True
        if event.button() != Qt.MouseButton.LeftButton:
            if not any(place.line in lines and place.column in columns for lines, columns in selection.blocks):
                selection.go(*place)
        elif event.modifiers() & Modifier.ShiftModifier:
            selection.extend(*place)
        else:
            selection.go(*place, add=bool(event.modifiers() & Modifier.ControlModifier))
            if on_arrow:
                self.editing.begin(typing=False)
            elif self._is_flag(place) and self.table.flag_rect(*place).adjusted(-4, -4, 4, 4).contains(point):
                self.editing.toggle()
            else:
                self._dragging, self._pressed_at = True, point
        return True

    def _is_flag(self, place: Place) -> bool:
        """Whether the cell shows a tick box."""
        return self.cells.columns[place.column].type is ValueType.FLAG and self.cells.shown(*place).text != ""

    def _double_click(self, event: QMouseEvent) -> bool:
        self._press(event)
        if event.button() == Qt.MouseButton.LeftButton and not self._is_flag(self.selection.current):
            self._dragging = False
            self.editing.begin(typing=False)
        return True

    def _move(self, event: QMouseEvent) -> bool:
        # A press can scroll the table, to make room for a scale; a tremor must not then select.
        still = (event.position().toPoint() - self._pressed_at).manhattanLength() < 4 and self.selection.is_one_cell
        if self._dragging and not still and event.buttons() & Qt.MouseButton.LeftButton:
            self._dragged_to = event.position().toPoint()
            self._drag()
        return True

    def _drag(self) -> None:
        self.selection.extend(*self.table.place_at(self._dragged_to))
        if self.table.viewport().rect().contains(self._dragged_to):
            self._scroller.stop()
        else:
            self.table.bring_into_view(self.selection.edge)
            self._scroller.start()

    def _release(self, event: QMouseEvent) -> bool:
        self._dragging = False
        self._scroller.stop()
        return True

    def _wheel(self, event: QWheelEvent) -> bool:
        if not event.modifiers() & Modifier.ControlModifier:
            return False
        self._wheel_turned += event.angleDelta().y()
        if steps := int(self._wheel_turned / _WHEEL_NOTCH):
            self._wheel_turned -= steps * _WHEEL_NOTCH
            self.zoomed.emit(steps)
        return True

    def _row_pressed(self, line: int) -> None:
        if not self._commit_first():
            return
        modifiers = QApplication.keyboardModifiers()
        if not modifiers & Modifier.ShiftModifier:
            self.selection.go(line, 0, add=bool(modifiers & Modifier.ControlModifier))
        self._row_entered(line)

    def _row_entered(self, line: int) -> None:
        if not self.editing.is_open:
            self.selection.extend(line, len(self.cells.keys) - 1)
            self.selection.widen_to_rows()
