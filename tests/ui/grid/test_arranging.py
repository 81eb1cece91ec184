from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from offshore_risk_gui.core.spec import Link
from tests.ui.grid.driver import DEMAND, Task, tagged


def test_a_heading_sorts_the_view_with_blanks_last(grid):
    g = grid(*tagged("P-10", "", "p-2", "A"))
    g.click_heading("tag")
    assert g.shown() == ["A", "p-2", "P-10", ""]
    assert [g.view.cells.headerData(line, Qt.Orientation.Vertical) for line in range(4)] == ["4", "3", "1", "2"]
    assert g.current == (2, "tag")
    g.click_heading("tag")
    assert g.shown() == ["P-10", "p-2", "A", ""]
    g.click_heading("tag")
    assert (g.shown(), g.host.titles) == (g.stored(), [])


def test_numbers_and_links_sort_by_value(grid):
    link = Link(source=DEMAND.id)
    g = grid(*[Task(chance=chance) for chance in (0.5, None, link, 9e-5, 0.0)])
    g.host.link_values = {link: 0.25}
    g.host.show()
    g.click_heading("chance")
    assert g.shown("chance") == ["0", "9e-5", "0.25 ← Demand", "0.5", ""]


def test_edits_under_a_sort_reach_their_records_and_move_no_row(grid):
    g = grid(*tagged("c", "a", "b"))
    g.click_heading("tag")
    g.click(0, "tag")
    g.type("z")
    g.press("Ctrl+Return")
    g.type("new\n")
    g.press("Ctrl+Del")
    g.host.undo()
    g.click(4, "tag")
    g.type("foot\n")
    assert (g.shown(), g.stored()) == (["z", "new", "b", "c", "foot"], ["c", "z", "new", "b", "foot"])
    g.press("Up", "Alt+Up")
    assert "sorted view" in g.host.refusals[0]
    g.view.commands["keep_order"].trigger()
    assert g.stored() == g.shown() == ["z", "new", "b", "c", "foot"]


def test_hidden_rows_are_never_touched(grid):
    g = grid(*tagged("pump 1", "valve", "Pump 2", "hose"))
    g.filter("pump")
    assert g.view.status.text() == "2 of 4 rows"
    g.press("Ctrl+A", "Ctrl+C")
    assert "valve" not in QApplication.clipboard().text()
    g.click(0, "tag")
    g.paste("x\ny\nz\n")
    assert (g.stored(), g.shown()) == (["x", "valve", "y", "hose", "z"], ["x", "y", "z"])
    g.press("Ctrl+D")
    assert g.stored() == ["x", "valve", "x", "hose", "x"]
    g.press("Del")
    assert g.stored() == ["", "valve", "", "hose", ""]
    g.press("Ctrl+A", "Ctrl+Del")
    assert g.stored() == ["valve", "hose"]


def test_a_column_is_filtered_by_its_values(grid):
    g = grid(*tagged("a", "b", "a", ""))
    g.press("Ctrl+Shift+L")
    popup = QApplication.activePopupWidget()
    assert [popup.list.item(row).text() for row in range(3)] == ["a  (2)", "b  (1)", "(empty)  (1)"]
    popup.list.setCurrentRow(1)
    QTest.keyClick(popup.list, Qt.Key.Key_Space)
    QTest.mouseClick(popup.apply, Qt.MouseButton.LeftButton)
    assert g.shown() == ["a", "a", ""]


def test_revealing_a_hidden_row_clears_the_filter(grid):
    g = grid(*tagged("a", "zz"))
    g.filter("zz")
    assert g.view.reveal(g.stored("id")[0], "rating")
    assert (g.shown(), g.current) == (["a", "zz"], (0, "rating"))
    assert not g.view.reveal("elsewhere", None)


def test_find_goes_round_and_says_when_there_is_nothing(grid):
    g = grid(Task(tag="(a)"), Task(), Task(text="x (A)"))
    g.press("Ctrl+F")
    g.type("(a)\n")
    assert g.current == (2, "text")
    g.press("Return")
    assert g.current == (0, "tag")
    g.type("?\n")
    assert g.view.find_bar.note.text() == "“(a)?” was not found."
    g.press("Escape")
    assert g.table.hasFocus()


def test_replace_changes_text_but_never_part_of_a_number(grid):
    g = grid(Task(tag="P-1", rating=1, chance=0.01), Task(tag="P-11", rating=10))
    g.press("Ctrl+H")
    g.type("1\t2\n")
    assert g.stored() == ["P-2", "P-11"]
    QTest.mouseClick(g.view.find_bar.replace_all_button, Qt.MouseButton.LeftButton)
    assert (g.stored(), g.stored("rating"), g.stored("chance")) == (["P-2", "P-22"], [2, 10], [0.01, None])
    assert g.host.titles == ["Replace", "Replace all"]
