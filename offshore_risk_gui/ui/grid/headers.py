"""The headings and the row numbers. Qt's own ask about every selected cell, which makes Select All slow."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFont, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QToolTip

from offshore_risk_gui.model.columns import Arranged
from offshore_risk_gui.ui.grid.look import Typesetter, accent_colour, blend, faint_colour, rule_colour, tooltip
from offshore_risk_gui.ui.grid.order import NUMERIC
from offshore_risk_gui.ui.grid.painting import draw_arrow, draw_problem_mark
from offshore_risk_gui.ui.icons import icon

if TYPE_CHECKING:
    from offshore_risk_gui.ui.grid.table import GridTable

_GRIP = 4
"""How near to an edge, in pixels, a drag resizes."""


class _Header(QHeaderView):
    def __init__(self, orientation: Qt.Orientation, table: "GridTable") -> None:
        super().__init__(orientation, table)
        self.table, self.cells = table, table.cells
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(12)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)

    def help(self, section: int) -> str:
        raise NotImplementedError

    def section_at(self, point: QPoint) -> int:
        return self.logicalIndexAt(point)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            section = self.section_at(event.pos())
            QToolTip.showText(event.globalPos(), self.help(section) if section >= 0 else "", self)
            return True
        return super().viewportEvent(event)

    def paint_ground(self, painter: QPainter, rect: QRect, selected: bool) -> None:
        palette = self.palette()
        ground = palette.window().color()
        painter.fillRect(rect, rule_colour(palette))
        painter.fillRect(rect.adjusted(0, 0, -1, -1), blend(ground, accent_colour(palette), 0.2 if selected else 0))


class Headings(_Header):
    """Takes the mouse itself, since Qt does not know that some of its sections stand still."""

    dropped = Signal(int, int)
    """A section was dragged onto another."""
    resized = Signal(int, int)
    """The user has given a section this width."""

    def __init__(self, table: "GridTable") -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self.set_type(table.font())
        self.setMouseTracking(True)
        self._pressed_x = self._pressed_width = 0
        self._held = self._sized = self._onto = -1

    def section_at(self, point: QPoint) -> int:
        return self.table.column_at(point.x())

    def _edge_at(self, x: int) -> int:
        """The section whose right edge is there, or -1."""
        before, after = self.table.column_at(x - _GRIP), self.table.column_at(x + _GRIP)
        return before if before != after else -1

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            x = self._pressed_x = round(event.position().x())
            self._sized = self._edge_at(x)
            self._held = self.table.column_at(x) if self._sized < 0 else -1
            self._pressed_width = self.sectionSize(self._sized)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x = round(event.position().x())
        if self._sized >= 0:
            self.table.drag_column(self._sized, self._pressed_width + x - self._pressed_x)
        elif self._held < 0:
            self.setCursor(Qt.CursorShape.SplitHCursor if self._edge_at(x) >= 0 else Qt.CursorShape.ArrowCursor)
        elif isinstance(self.cells.sheet.columns, Arranged) and (
            self._onto >= 0 or abs(x - self._pressed_x) >= QApplication.startDragDistance()
        ):
            bar = self.table.horizontalScrollBar()
            bar.setValue(bar.value() + bar.singleStep() * ((x >= self.width()) - (x < 0)))
            self._onto = self.table.place_at(QPoint(min(x, self.width() - 1), 0)).column
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, sized, onto = self._held, self._sized, self._onto
        self._held = self._sized = self._onto = -1
        self.unsetCursor()
        self.viewport().update()
        if sized >= 0 and self.sectionSize(sized) != self._pressed_width:
            self.resized.emit(sized, self.sectionSize(sized))
        elif onto >= 0:
            self.dropped.emit(held, onto)
        elif held >= 0 and held == self.section_at(event.position().toPoint()):
            self.sectionClicked.emit(held)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        section = self._edge_at(round(event.position().x()))
        if section < 0:
            self.mousePressEvent(event)
        else:
            self.table.drag_column(section, self.table.sizeHintForColumn(section))
            self.resized.emit(section, self.sectionSize(section))

    def paintEvent(self, event: QPaintEvent) -> None:
        table = self.table
        with QPainter(self.viewport()) as painter:
            # From the right, so that frozen sections cover those that have scrolled beneath them.
            for section in reversed(range(len(self.cells.columns))):
                box = QRect(table.column_left(section), 0, self.sectionSize(section), self.height())
                if box.intersects(event.rect()):
                    self.paintSection(painter, box, section)
            if self._onto not in (-1, self._held):
                x = table.column_left(self._onto) + self.sectionSize(self._onto) * (self._onto > self._held)
                painter.fillRect(x - 2, 0, 4, self.height(), accent_colour(self.palette()))

    def set_type(self, font: QFont) -> None:
        bold = QFont(font)
        bold.setWeight(QFont.Weight.DemiBold)
        self.typesetter = Typesetter(bold)

    def help(self, section: int) -> str:
        column = self.cells.columns[section]
        return tooltip(column.heading, column.help, "" if column.editable else "Computed.")

    def narrowest(self, section: int) -> int:
        """The width that breaks no word of a heading."""
        return max(map(self.typesetter.width, self.cells.columns[section].heading.split() or [""]))

    def sizeHint(self) -> QSize:
        heights = [
            self.typesetter.height(column.heading, self.sectionSize(section), column.type in NUMERIC)
            for section, column in enumerate(self.cells.columns)
        ]
        # The strip below the text holds the marks of sorting and filtering.
        return QSize(0, min(max(heights, default=0), 4 * self.typesetter.line_height) + 2 * self.typesetter.pad)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        column, order, pad = self.cells.columns[section], self.cells.order, self.typesetter.pad
        self.paint_ground(painter, rect, any(section in block.columns for block in self.table.selection.blocks))
        painter.setFont(self.typesetter.font)
        painter.setPen(self.palette().windowText().color())
        heading = self.typesetter.layout(column.heading, rect.width(), column.type in NUMERIC)
        painter.drawStaticText(rect.left() + pad, rect.top() + pad, heading)
        if order.sort and order.sort.key == column.key:
            centre = QPointF(rect.center().x(), rect.bottom() - 1.7 * pad)
            draw_arrow(painter, centre, 1.6 * pad, accent_colour(self.palette()), up=not order.sort.descending)
        if column.key in order.values:
            icon("filter").paint(painter, rect.right() - 3 * pad - 1, rect.bottom() - 3 * pad, 3 * pad, 3 * pad)


class RowNumbers(_Header):
    def __init__(self, table: "GridTable") -> None:
        super().__init__(Qt.Orientation.Vertical, table)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self._widest = "000"

    def help(self, section: int) -> str:
        if section == self.cells.foot:
            return tooltip(f"Type here to add another {self.cells.sheet.noun}.")
        return tooltip(*(problem.text for problem in self.cells.problems(section, None)))

    def sizeHint(self) -> QSize:
        return QSize(self.table.typesetter.width(self._widest) + self.table.typesetter.pad, 0)

    def fit(self) -> None:
        """Make room for the longest label, judged by a sample and by those painted so far."""
        sheet, count = self.cells.sheet, len(self.cells.sheet.row_ids)
        self._widest = max([self._widest, *map(sheet.row_label, range(count - 1, -1, -1 - count // 60))], key=len)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        pad = self.table.typesetter.pad
        self.paint_ground(painter, rect, any(section in block.lines for block in self.table.selection.blocks))
        painter.setFont(self.table.typesetter.font)
        painter.setPen(faint_colour(self.palette()))
        number = self.cells.headerData(section, Qt.Orientation.Vertical)
        if len(number) > len(self._widest):
            self._widest = number
            QTimer.singleShot(0, self.table, self.table.lay_out)
        painter.drawText(rect.adjusted(0, pad, -pad - 1, 0), Qt.AlignmentFlag.AlignRight, number)
        if problems := self.cells.problems(section, None):
            draw_problem_mark(painter, rect.topLeft(), 2 * pad + 1, problems)
