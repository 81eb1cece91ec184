"""A matrix block on screen. A click on a cell filters the worksheet to the rows counted in it."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from offshore_risk_gui.core.text import counted
from offshore_risk_gui.report.blocks import Matrix
from offshore_risk_gui.report.matrix_table import cell_text
from offshore_risk_gui.report.palette import ink_on
from offshore_risk_gui.report.wording import one_line
from offshore_risk_gui.ui.labels import plain_label, plain_tip


class MatrixView(QWidget):
    filtered = Signal(list, str)
    """Records, and the cell's name; no name clears the filter."""

    def __init__(self) -> None:
        super().__init__()
        self._matrix: Matrix | None = None
        self.cells = QTableWidget()
        self.cells.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.cells.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.cells.setTabKeyNavigation(False)
        for header in (self.cells.horizontalHeader(), self.cells.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
            header.setSectionsClickable(False)
        self.cells.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.cells.verticalHeader().setMinimumSectionSize(self.fontMetrics().height() + 2)
        self.cells.cellClicked.connect(self._filter)
        self.cells.cellActivated.connect(self._filter)
        self.note = plain_label(scale=0.9, muted=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 2)
        column.setSpacing(2)
        column.addWidget(self.cells)
        column.addWidget(self.note)

    def show_block(self, matrix: Matrix) -> None:
        self._matrix = matrix
        self.cells.setAccessibleName(matrix.title)
        self.cells.setRowCount(len(matrix.row_labels))
        self.cells.setColumnCount(len(matrix.column_labels))
        self.cells.setVerticalHeaderLabels([one_line(label) for label in matrix.row_labels])
        self.cells.setHorizontalHeaderLabels([one_line(label) for label in matrix.column_labels])
        for row, cells in enumerate(matrix.cells):
            for column, cell in enumerate(cells):
                item = QTableWidgetItem(one_line(cell_text(matrix, cell)))
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                item.setToolTip(plain_tip(f"{self._name(row, column)}: {counted(len(cell.targets), 'row')}"))
                font = self.font()
                font.setBold(bool(cell.targets))
                item.setFont(font)
                if cell.colour:
                    item.setBackground(QColor(cell.colour))
                    item.setForeground(QColor(ink_on(cell.colour)))
                self.cells.setItem(row, column, item)
        axes = f"{matrix.row_title} down, {matrix.column_title.lower()} across. Click a cell to see its rows."
        self.note.setText(f"{axes} {matrix.note}".strip())

    def _name(self, row: int, column: int) -> str:
        matrix = self._matrix
        assert matrix is not None
        return one_line(
            f"{matrix.row_title} {matrix.row_labels[row]}, {matrix.column_title.lower()} {matrix.column_labels[column]}"
        )

    def _filter(self, row: int, column: int) -> None:
        assert self._matrix is not None
        targets = list(self._matrix.cells[row][column].targets)
        self.filtered.emit(targets, f"{self._matrix.title}: {self._name(row, column)}" if targets else "")
