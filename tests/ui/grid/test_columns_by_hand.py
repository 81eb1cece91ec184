import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from offshore_risk_gui.model.columns import CustomRow, Worksheet, WorksheetSheet
from tests.ui.grid.driver import Task, TaskSheet

LEFT = Qt.MouseButton.LeftButton


class Job(Task, CustomRow):
    pass


class Jobs(Worksheet):
    kind: str = "jobs"
    rows: tuple[Job, ...] = ()


class JobSheet(WorksheetSheet):
    record_type, frozen_columns = Job, 1


@pytest.fixture
def g(grid):
    return grid(sheet=JobSheet, analysis=Jobs(rows=(Job(tag="a"),)))


def titles(g):
    return [column.title for column in g.view.cells.columns][:4]


def drag(g, start, end):
    strip = g.table.headings.viewport()
    QTest.mousePress(strip, LEFT, pos=QPoint(start, 8))
    QTest.mouseMove(strip, QPoint(end, 8))
    QTest.mouseRelease(strip, LEFT, pos=QPoint(end, 8))


def test_columns_are_changed_by_keys_and_each_change_is_one_step(g):
    g.press("Ctrl+Shift+K")
    g.type("Area\nDeck\n")
    g.press("Up", "Alt+Right", "Home", "Shift+F2")
    g.type("Item\n")
    g.press("Right", "Ctrl+Shift+H")
    assert titles(g) == ["Item", "Area", "Rating", "Chance"]
    assert g.host.titles == ["Add column", "Edit Area", "Move column", "Rename column", "Hide column"]
    g.view.commands["delete_column"].trigger()
    assert g.host.analysis.rows[0].custom == ()
    while g.host.history:
        g.host.undo()
    assert titles(g) == ["Tag", "Text", "Rating", "Chance"]


def test_a_heading_in_use_is_refused_and_stays_open(g):
    g.press("Shift+F2")
    g.type("text\n")
    assert (g.view.columns.field.hasFocus(), g.host.refusals) == (True, ["There is already a column called “Text”."])
    g.press("Escape")
    assert (g.table.hasFocus(), g.view.columns.field.isVisible(), g.host.titles) == (True, False, [])


def test_a_hidden_column_comes_back_from_the_headings_menu(g):
    g.press("Ctrl+Shift+H")
    g.table.headings.customContextMenuRequested.emit(QPoint(20, 8))
    menu = QApplication.activePopupWidget()
    entry = menu.findChild(QMenu).actions()[0]
    assert (entry.text(), entry.isChecked()) == ("Tag", False)
    entry.trigger()
    menu.close()
    assert titles(g)[0] == "Tag"


def test_headings_are_dragged_and_resized(g):
    drag(g, g.rect(0, "rating").center().x(), g.rect(0, "tag").center().x())
    assert (titles(g), g.view.cells.order.sort) == (["Rating", "Tag", "Text", "Chance"], None)
    before = g.rect(0, "tag")
    drag(g, before.right(), before.right() + 60)
    assert g.rect(0, "tag").width() == pytest.approx(before.width() + 60, abs=6)
    g.host.undo()
    assert g.rect(0, "tag") == before


def test_other_tables_keep_their_columns(grid):
    g = grid(Task(), sheet=TaskSheet)
    g.press("Ctrl+Shift+H")
    before = g.rect(0, "tag")
    drag(g, before.right(), before.right() + 60)
    assert (g.rect(0, "tag").width(), g.host.titles) == (before.width() + 60, [])


def test_a_frozen_column_stays_in_view_and_takes_its_clicks(g):
    g.view.resize(420, 300)
    g.press("End")
    assert g.table.horizontalScrollBar().value() > 0
    assert g.rect(0, "tag").left() == 0
    g.click_heading("tag")
    g.click(0, "tag")
    assert (g.current, g.view.cells.order.sort.key) == ((0, "tag"), "tag")
    g.press("Right")
    assert g.rect(0, "text").left() == g.rect(0, "tag").right() + 1
