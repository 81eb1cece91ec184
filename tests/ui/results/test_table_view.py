"""A result table keeps its figures in view."""

from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.report.blocks import Column, Table
from offshore_risk_gui.ui.results.table import TableView


def shown(qtbot, table, width):
    qtbot.addWidget(widget := TableView())
    widget.show_block(table)
    widget.resize(width, 200)
    widget.show()
    qtbot.waitExposed(widget)
    return widget


def test_units_go_on_a_second_line_when_the_last_column_would_be_cut(qtbot):
    columns = [Column(f"c{n}", "Loss", ValueType.REAL, unit="fatalities per year") for n in range(3)]
    widget = shown(qtbot, Table("Losses", columns, [[1e-3] * 3]), 1000)
    header = widget.view.horizontalHeader()
    wide, height = header.length(), header.height()
    widget.resize(wide - 10, 200)
    qtbot.waitUntil(lambda: header.height() > height)
    assert header.length() <= widget.view.viewport().width()


def test_a_column_widens_for_longer_rows_further_down(qtbot):
    long = "21-PT-101, 21-PT-102, 21-XV-103"
    view = shown(qtbot, Table("Sets", [Column("events", "Events")], [["A"]] * 200 + [[long]]), 600).view
    view.scrollToBottom()
    assert view.columnWidth(0) > view.fontMetrics().horizontalAdvance(long)
