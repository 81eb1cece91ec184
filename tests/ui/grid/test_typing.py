import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from offshore_risk_gui.core.spec import Link
from tests.ui.grid.driver import DEMAND, State, Task, tagged

LINK = Link(source=DEMAND.id)


def test_rows_are_typed_from_an_empty_grid(grid):
    g = grid()
    g.type("P-1\tLeak\t9\t1e-4\tcl\t \t1.3.2027\nØ-2\tStuck\n")
    first, second = g.host.analysis.tasks
    assert first == Task(
        id=first.id, tag="P-1", text="Leak", rating=9, chance=1e-4, state=State.CLOSED, done=True, due=date(2027, 3, 1)
    )
    assert (second.tag, second.text) == ("Ø-2", "Stuck")
    assert g.host.titles[:3] == ["Add row", "Edit Text", "Edit Rating"]
    assert g.current == (2, "tag")
    assert second.id in g.host.selected


@pytest.mark.parametrize(
    ("keys", "text", "stored", "current"),
    [
        ((), "x\n", "x", (1, "tag")),
        (("F2",), "x\n", "ax", (1, "tag")),
        (("F2", "Left"), "x\t", "xa", (0, "text")),
        (("Backspace",), "\n", "", (1, "tag")),
        (("F2", "Alt+Return"), "x\n", "a\nx", (1, "tag")),
    ],
)
def test_ways_to_edit(grid, keys, text, stored, current):
    g = grid(*tagged("a", "b"))
    g.press(*keys)
    g.type(text)
    assert (g.stored(), g.current) == ([stored, "b"], current)


def test_arrows_commit_what_was_typed_over_and_escape_cancels(grid):
    g = grid(*tagged("a", "b"))
    for text, key in (("x", "Down"), ("y", "Right"), ("z", "Shift+Tab"), ("no", "Escape"), ("w", "Shift+Return")):
        g.type(text)
        g.press(key)
    assert (g.stored(), g.stored("text"), g.current) == (["x", "w"], ["", "z"], (0, "tag"))


def test_double_click_appends_and_a_click_elsewhere_commits(grid):
    g = grid(*tagged("a", "b"))
    QTest.mouseDClick(g.table.viewport(), Qt.MouseButton.LeftButton, pos=g.rect(1, "tag").center())
    g.type("x")
    g.click(0, "due")
    assert (g.stored(), g.current) == (["a", "bx"], (0, "due"))


def test_leaving_the_grid_commits(grid, qtbot):
    g = grid(*tagged("a"))
    g.type("x")
    g.view.arranging.field.setFocus()
    qtbot.waitUntil(lambda: g.stored() == ["x"])
    assert g.view.arranging.field.hasFocus()


def test_a_composed_letter_starts_an_edit(grid):
    g = grid(*tagged("a"))
    event = QInputMethodEvent()
    event.setCommitString("é")
    QApplication.sendEvent(g.table, event)
    g.view.commit_pending()
    assert g.stored() == ["é"]


def test_a_refused_entry_stays_open_and_says_why(grid):
    g = grid(Task(rating=3))
    g.click(0, "rating")
    g.type("11\n")
    assert (g.editor.text, g.editor.reason.text()) == ("11", "Rating must be from 1 to 10, not 11.")
    assert g.editor.reason.isVisible()
    assert g.host.refusals == ["Row 1, Rating: Rating must be from 1 to 10, not 11."]
    g.click(0, "tag")
    assert (g.current, g.host.titles) == ((0, "rating"), [])
    g.type("10\n")
    assert (g.stored("rating"), g.editor.reason.isVisible()) == ([10], False)


def test_opening_every_cell_changes_nothing(grid):
    g = grid(Task(tag=" a\u00a0b ", text="x\r\ny", chance=0.1 + 0.2), Task(chance=LINK))
    for _ in range(3 * 7):
        g.press("F2", "Tab")
    assert (g.host.titles, g.host.refusals) == ([], [])


def test_the_same_value_written_another_way_is_no_edit(grid):
    g = grid(Task(chance=0.5))
    g.click(0, "chance")
    g.type("0,50\n")
    assert (g.host.titles, g.current) == ([], (1, "chance"))


def test_a_computed_cell_says_so(grid):
    g = grid(Task(rating=2))
    g.click(0, "square")
    g.type("5")
    assert (g.host.refusals, g.editor.isVisible()) == (["Square is computed, and cannot be typed in."], False)


def test_choices_by_first_letter_arrows_and_mouse(grid):
    g = grid(Task(), Task(), Task(), Task())
    g.click(0, "state")
    g.type("c")
    assert (g.editor.text, g.editor.list.count()) == ("c", 2)
    g.press("Down", "Return", "Space", "Down", "Return")
    g.click_at(g.table.arrow_rect(*g.view.selection.current).center())
    listed = g.editor.list
    QTest.mouseClick(listed.viewport(), Qt.MouseButton.LeftButton, pos=listed.visualItemRect(listed.item(2)).center())
    g.press("Down")
    g.type("x\n")
    assert g.stored("state") == [State.CANCELLED, State.CLOSED, State.CANCELLED, State.OPEN]
    assert "must be one of Open, Closed, Cancelled" in g.host.refusals[0]


def test_a_flag_is_toggled_by_its_box_only(grid):
    g = grid(Task())
    g.click_at(g.rect(0, "done").bottomRight())
    assert g.stored("done") == [False]
    g.click_at(g.table.flag_rect(*g.view.selection.current).center())
    assert g.stored("done") == [True]


def test_a_completion_is_taken_only_when_asked_for(grid):
    g = grid(*tagged("Pump seal", "Pump motor"))
    g.click(2, "tag")
    g.type("pump")
    assert g.editor.list.isVisible()
    g.press("Down")
    g.type("pump s")
    g.press("Ctrl+Space", "Return")
    assert g.stored()[2:] == ["pump", "Pump seal"]


def test_linking_following_and_unlinking(grid):
    g = grid(Task(chance=0.5))
    g.host.link_to_choose, g.host.link_values = LINK, {LINK: 0.25}
    g.click(0, "chance")
    g.press("Ctrl+L", "Ctrl+[")
    assert (g.stored("chance"), g.shown("chance"), g.host.visited) == ([LINK], ["0.25 ← Demand"], [DEMAND.id])
    g.press("F2", "Ctrl+Home")
    g.type("1\n")
    assert "Chance is linked" in g.host.refusals[0]
    g.type("0.3\n")
    assert g.stored("chance") == [0.3]


def test_a_subject_that_arrives_leaves_the_editor_on_its_row(grid):
    g = grid(*tagged("a", "b"))
    g.press("Ctrl+Del")
    g.type("half")
    g.host.show()
    g.host.undo()
    assert g.editor.geometry().top() == g.rect(1, "tag").top()
    g.type(" done\n")
    assert g.stored() == ["a", "half done"]


def test_editing_keys_belong_to_the_open_editor(grid):
    g = grid(*tagged("abc", "d"))
    QApplication.clipboard().setText("X\r\n")
    g.press("F2", "Home", "Del", "Ctrl+V", "Ctrl+Return")
    assert (g.stored(), g.current) == (["Xbc", "", "d"], (1, "tag"))


def test_the_editor_stays_in_view_when_the_grid_shrinks(grid, qtbot):
    g = grid(*[Task() for _ in range(40)])
    g.press("Ctrl+End", "F2")
    g.view.resize(1000, 250)
    qtbot.waitUntil(lambda: g.table.viewport().rect().contains(g.editor.geometry()), timeout=1000)
    assert g.editor.geometry().bottom() == g.rect(39, "due").bottom()


def test_the_program_can_end_with_an_editor_open():
    script = "app = QApplication([]); grid = Grid([]); grid.type('half')"
    imports = "from PySide6.QtWidgets import QApplication; from tests.ui.grid.driver import Grid"
    ended = subprocess.run([sys.executable, "-c", f"{imports}; {script}"], cwd=Path(__file__).parents[3], check=False)
    assert ended.returncode == 0
