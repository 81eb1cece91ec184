"""The headings and the row numbers. Qt's own ask about every selected cell, which makes Select All slow."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPointF, QRect, QSize, Qt, QTimer
from PySide6.QtGui import QFont, QHelpEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QToolTip

from offshore_risk_gui.ui.grid.look import Typesetter, accent_colour, blend, faint_colour, rule_colour, tooltip
from offshore_risk_gui.ui.grid.order import NUMERIC
from offshore_risk_gui.ui.grid.painting import draw_arrow, draw_problem_mark
from offshore_risk_gui.ui.icons import icon

if TYPE_CHECKING:
    from offshore_risk_gui.ui.grid.table import GridTable


class _Header(QHeaderView):
    def __init__(self, orientation: Qt.Orientation, table: "GridTable") -> None:
        super().__init__(orientation, table)
        self.table, self.cells = table, table.cells
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(12)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)

    def help(self, section: int) -> str:
        raise NotImplementedError

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            section = self.logicalIndexAt(event.pos())
            QToolTip.showText(event.globalPos(), self.help(section) if section >= 0 else "", self)
            return True
        return super().viewportEvent(event)

    def paint_ground(self, painter: QPainter, rect: QRect, selected: bool) -> None:
        palette = self.palette()
        ground = palette.window().color()
        painter.fillRect(rect, rule_colour(palette))
        painter.fillRect(rect.adjusted(0, 0, -1, -1), blend(ground, accent_colour(palette), 0.2 if selected else 0))


class Headings(_Header):
    def __init__(self, table: "GridTable") -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self.set_type(table.font())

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
