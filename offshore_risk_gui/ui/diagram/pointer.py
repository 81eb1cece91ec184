"""The mouse on a diagram: choosing, panning, and dragging nodes to another parent."""

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from offshore_risk_gui.report.diagram.arrangement import Drop, Handle, Item
from offshore_risk_gui.ui.diagram.canvas import Canvas

_EDGE = 28
"""Within this many pixels of the viewport's edge, a drag scrolls."""
_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class Pointer(QObject):
    chosen = Signal(list)
    """The keys that are now to be selected."""
    symbol_opened = Signal(str)
    text_opened = Signal(str, int)
    """A node and the position of one of its entries."""
    dropped = Signal(object, bool)
    """A Drop, and whether the nodes are also to stay where they are."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._start: QPoint | None = None
        self._last = QPoint()
        self._held: Item | None = None
        self._moving = self._was_selected = False
        self._scroller = QTimer(self, interval=30)
        self._scroller.timeout.connect(self._scroll_at_edge)
        canvas.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent) or self._canvas.is_blank:
            return False
        handlers = {
            QEvent.Type.MouseButtonPress: self._press,
            QEvent.Type.MouseMove: self._move,
            QEvent.Type.MouseButtonRelease: self._release,
            QEvent.Type.MouseButtonDblClick: self._double_click,
        }
        if handler := handlers.get(event.type()):
            handler(event)
        return handler is not None

    def cancel(self) -> None:
        self._start, self._held, self._moving = None, None, False
        self._scroller.stop()
        self._canvas.drop_mark = None
        self._canvas.viewport().unsetCursor()
        self._canvas.viewport().update()

    def _press(self, event: QMouseEvent) -> None:
        canvas, position = self._canvas, event.position().toPoint()
        self.cancel()
        item, selected = canvas.node_at(position), canvas.state.selected
        canvas.untouched = False
        if event.button() != Qt.MouseButton.RightButton:
            self._start = self._last = position
        if item is None or event.button() == Qt.MouseButton.MiddleButton:
            return
        key, is_left = item.node.key, event.button() == Qt.MouseButton.LeftButton
        if is_left and canvas.part_at(item, position) is Handle.UNFOLD:
            self._start = None
            self.symbol_opened.emit(key)
            return
        self._held = item if is_left else None
        self._was_selected = key in selected
        others = [other for other in selected if other != key]
        self.chosen.emit([*others, key] if key in selected or event.modifiers() & _ADDING else [key])

    def _move(self, event: QMouseEvent) -> None:
        if self._start is None:
            return
        position, viewport = event.position().toPoint(), self._canvas.viewport()
        if not self._moving and (position - self._start).manhattanLength() < QApplication.startDragDistance():
            return
        step, self._last, self._moving = self._last - position, position, True
        if self._held is None:
            viewport.setCursor(Qt.CursorShape.ClosedHandCursor)
            self._canvas.scroll_by(step.x(), step.y())
            return
        sharing = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        viewport.setCursor(Qt.CursorShape.DragLinkCursor if sharing else Qt.CursorShape.DragMoveCursor)
        if not self._scroller.isActive():
            self._scroller.start()
        self._mark_drop()

    def _release(self, event: QMouseEvent) -> None:
        held, moving, began = self._held, self._moving, self._start is not None
        drop = self._drop_at(event.position().toPoint()) if held and moving else None
        self.cancel()
        if drop:
            self.dropped.emit(drop, bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier))
        elif began and not moving and event.button() == Qt.MouseButton.LeftButton:
            if not event.modifiers() & _ADDING:
                self.chosen.emit([held.node.key] if held else [])
            elif held and self._was_selected:
                self.chosen.emit([key for key in self._canvas.state.selected if key != held.node.key])

    def _double_click(self, event: QMouseEvent) -> None:
        position = event.position().toPoint()
        item = self._canvas.node_at(position)
        if item is None or event.button() != Qt.MouseButton.LeftButton:
            return
        part = self._canvas.part_at(item, position)
        if isinstance(part, int):
            self.text_opened.emit(item.node.key, part)
        else:
            self.symbol_opened.emit(item.node.key)

    def _scroll_at_edge(self) -> None:
        def push(at: int, length: int) -> int:
            return max(-40, min(0, at - _EDGE)) + min(40, max(0, at - length + _EDGE))

        viewport = self._canvas.viewport()
        self._canvas.scroll_by(push(self._last.x(), viewport.width()), push(self._last.y(), viewport.height()))
        self._mark_drop()

    def _mark_drop(self) -> None:
        drop = self._drop_at(self._last)
        self._canvas.drop_mark = drop.mark if drop else None
        self._canvas.viewport().update()

    def _drop_at(self, position: QPoint) -> Drop | None:
        state, item = self._canvas.state, self._canvas.node_at(position)
        if item is None or item.node.key in state.selected:
            return None
        point = self._canvas.mapToScene(position)
        return state.layout.drop(item, point.x(), point.y(), state.source.takes_children(item.node))
