"""Spanned parents, on the HAZOP's worksheet."""

import random

import pytest

from offshore_risk_gui.analyses.hazop.sheet import HazopSheet
from offshore_risk_gui.analyses.hazop.spec import Cause, Consequence, Deviation, Hazop, Node
from offshore_risk_gui.core.problems import Problem
from tests.ui.grid.test_any_sequence import KEYS


def cause(text, *consequences):
    return Cause(text=text, consequences=tuple(Consequence(text=each) for each in consequences))


def hazop(*causes):
    deviations = (Deviation(name="No flow", causes=causes), Deviation(name="More flow", causes=(cause("open", "m"),)))
    return Hazop(nodes=(Node(name="Dosing", deviations=deviations),))


@pytest.fixture
def g(grid):
    return grid(sheet=HazopSheet, analysis=hazop(cause("blocked", "z", "a"), cause("tripped")), size=(1300, 500))


def test_enter_after_tabs_passes_over_a_parent_that_reaches_down(g):
    g.click(0, "cause")
    g.press("Up", "Tab", "Tab", "Return")
    assert g.current == (1, "consequence")
    g.press("End", "Tab")
    assert g.current == (2, "cause")
    g.press("Up")
    assert g.current == (0, "cause")


def test_an_insert_leaves_the_cursor_in_the_new_cell(g):
    g.click(0, "severity")
    g.press("Ctrl+Return")
    g.type("new\t")
    g.click(4, "cause")
    g.press("Ctrl+Shift+Return")
    g.type("first\t")
    assert g.shown("consequence")[:3] == ["z", "new", "a"]
    assert [each.text for each in g.host.analysis.nodes[0].deviations[1].causes] == ["first", "open"]


def test_a_row_keeps_its_place_and_the_cursor_when_it_gets_its_first_child(g):
    g.click_heading("cause")
    g.click_heading("cause")
    g.click(0, "consequence")
    g.type("stops\t")
    assert (g.shown("consequence"), g.current) == (["stops", "m", "z", "a"], (0, "category"))
    g.host.undo()
    assert g.shown("cause")[0] == "tripped"


def test_a_parent_with_rows_out_of_sight_is_not_deleted(g):
    g.view.show_only([g.host.analysis.nodes[0].deviations[0].causes[0].consequences[0].id], "One")
    g.click(0, "cause")
    g.press("Ctrl+Del")
    assert (g.host.titles, "more rows than are shown" in g.host.refusals[0]) == ([], True)


def test_a_long_parent_adds_only_the_height_that_it_lacks(grid):
    long = "The strainer is blocked by dirt from the tank. " * 3
    g = grid(sheet=HazopSheet, analysis=hazop(cause(long, "a", "b", "c")))
    box, typesetter = g.rect(0, "cause"), g.table.typesetter
    assert box.height() == typesetter.height(long, box.width()) > 3 * typesetter.line_height


def test_a_tall_parents_text_stays_in_view(grid):
    g = grid(sheet=HazopSheet, analysis=hazop(cause("blocked", *"x" * 200)))
    first_line = g.rect(0, "cause").adjusted(3, 0, -3, 0)
    first_line.setHeight(g.table.typesetter.line_height - 2)
    before = g.table.viewport().grab(first_line).toImage()
    g.table.verticalScrollBar().setValue(1003)
    assert g.table.viewport().grab(first_line).toImage() == before


def test_each_of_very_many_problems_is_marked(grid):
    def check(analysis, study):
        blocked = analysis.nodes[0].deviations[0].causes[0]
        return [Problem.warning("Unranked.", each.id, "severity") for each in blocked.consequences]

    g = grid(sheet=HazopSheet, analysis=hazop(cause("blocked", *"x" * 400)), check=check)
    column = g.view.cells.keys.index("severity")
    assert [len(g.view.cells.problems(line, column)) for line in range(401)] == [1] * 400 + [0]


def test_a_growing_list_keeps_its_first_line_in_view(g):
    g.click(0, "safeguards")
    for text in ("A high level trip on the separator", "A relief valve", "Bund"):
        g.type(text)
        assert g.editor.verticalScrollBar().value() == 0
        g.press("Ctrl+Return")
    g.press("Ctrl+PgDown")
    assert (len(g.host.study.safeguards), g.current) == (3, (3, "safeguards"))


@pytest.mark.parametrize("seed", [1, 2])
def test_any_sequence_of_keys_can_be_undone(g, seed):
    chance, before = random.Random(seed), g.host.study
    keys = [*KEYS, "3", "s", "Home", "Ctrl+PgDown", "Ctrl+PgUp", "Alt+Left", "Alt+Shift+Right", "Ctrl+Shift+H"]
    for step in range(200):
        if step % 70 == 69:
            g.press("Escape")
            g.click_heading(g.view.cells.keys[0])
        g.press(chance.choice(keys))
        assert sorted(g.view.cells.ids) == sorted(g.view.cells.sheet.row_ids)
    while g.host.history:
        g.host.undo()
    assert (g.host.study, sorted(g.shown("consequence"))) == (before, ["", "a", "m", "z"])
