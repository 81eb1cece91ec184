"""Scales, a sheet's own commands, lists of shared records, and a filter from another pane."""

from dataclasses import replace
from functools import cached_property

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.registers import Safeguard
from offshore_risk_gui.model.sheets import Option, SheetCommand, SheetEdit
from offshore_risk_gui.report.blocks import Cell
from tests.ui.grid.driver import Task, TaskSheet, tagged

LEFT = Qt.MouseButton.LeftButton


class ScribeSheet(TaskSheet):
    @cached_property
    def columns(self):
        changes = {"text": {"lists": "safeguards"}, "due": {"hidden": True}}
        return [replace(column, **changes.get(column.key, {})) for column in super().columns]

    def cell(self, row, key):
        return Cell("", colour="#102040") if key == "square" else super().cell(row, key)

    def options(self, row, key):
        return [Option(str(step), f"Step {step}") for step in range(1, 11)] if key == "rating" else ()

    def row_label(self, row):
        return f"{row // 3 + 1}.{row % 3 + 1}"

    def next_group(self, row, step):
        first = (row // 3 + step) * 3
        return first if 0 <= first < len(self.records) else None

    def commands(self):
        return [
            SheetCommand("follow", "Follow up", self._follow_up, ("Ctrl+D",), toolbar=True),
            SheetCommand("away", "Away", lambda rows, key: SheetEdit(self.study, "elsewhere"), ("F9",)),
        ]

    def _follow_up(self, rows, key):
        if not rows:
            raise Refusal("Choose a row.")
        new = Task(tag=f"after {self.records[rows[0]].tag}")
        return SheetEdit(self.with_records((*self.records, new)), new.id, "text", "Added.")


@pytest.fixture
def g(grid):
    return grid(*tagged(*"abcdefg"), sheet=ScribeSheet)


@pytest.mark.parametrize(
    ("typed", "ratings", "current"),
    [
        ("7", [7, None], (0, "chance")),
        ("1", [None, None], (0, "rating")),
        ("10", [10, None], (0, "chance")),
        ("1\t", [1, None], (0, "chance")),
        ("7\t", [7, None], (0, "chance")),
        ("7\t\t", [7, None], (0, "state")),
        ("7\n8\n", [7, 8], (2, "rating")),
        ("11\n", [None, None], (0, "rating")),
    ],
)
def test_one_key_rates_and_a_habitual_tab_or_enter_skips_nothing(g, typed, ratings, current):
    g.click(0, "rating")
    g.type(typed)
    assert (g.stored("rating")[:2], g.current) == (ratings, current)


def test_the_scale_stands_clear_of_the_row_and_takes_a_click(grid):
    g = grid(*[Task() for _ in range(40)], sheet=ScribeSheet)
    g.press("Ctrl+End", "Home", "Right", "Right")
    scale = g.view.scale
    assert scale.isVisible()
    assert g.table.viewport().rect().contains(g.rect(39, "rating"))
    assert scale.y() > g.table.geometry().bottom()
    QTest.mouseClick(scale, LEFT, pos=scale.boxes[3].center())
    assert (g.stored("rating")[39], scale.isVisible()) == (4, False)


def test_a_sheets_command_is_one_step_and_shows_its_record(g):
    g.press("Down", "Ctrl+D")
    assert (g.host.titles, g.stored()[-1], g.current) == (["Follow up"], "after b", (7, "text"))
    assert g.view.notice.text() == "Added."
    g.press("Down")
    QTest.mouseClick(g.view.toolbar.widgetForAction(g.view.commands["follow"]), LEFT)
    g.press("F9")
    assert (g.host.refusals, g.host.visited, len(g.host.titles)) == (["Choose a row."], ["elsewhere"], 1)


def test_hidden_columns_and_chosen_colours(g):
    assert "due" not in g.view.cells.keys
    assert g.table.viewport().grab().toImage().pixelColor(g.rect(1, "square").center()).name() == "#102040"


def test_rows_are_known_by_their_labels(g):
    for typed, line in (("2.2", 4), ("3", 6), ("1.", 0)):
        g.press("Ctrl+G")
        g.type(typed + "\n")
        assert g.current == (line, "tag")
    g.press("Ctrl+PgDown", "Ctrl+PgDown", "Ctrl+PgDown", "Ctrl+PgUp", "Right", "Right")
    g.type("x\n")
    assert g.host.refusals[-1].startswith("Row 2.1, Rating: ")


def test_another_panes_filter_is_named_and_cleared(g):
    ids = [task.id for task in g.host.analysis.tasks]
    for clear in (lambda: g.press("Escape"), lambda: QTest.mouseClick(g.view.chip, LEFT)):
        g.view.show_only([ids[1], ids[6], "unknown"], "High risk")
        assert (g.shown(), g.view.chip.text()) == (["b", "g"], "Showing only: High risk")
        g.press("Ctrl+PgDown")
        assert g.current == (1, "tag")
        clear()
        assert (len(g.shown()), g.view.chip.isVisible()) == (7, False)


def test_a_line_is_completed_from_the_register_by_any_word_or_tag(g):
    register = (Safeguard(number=3, text="High level trip", tag="LSHH-101"), Safeguard(number=4, text="Relief valve"))
    g.host.apply("Add", g.host.study.replace(safeguards=register))
    g.click(0, "text")
    g.type("valve rel")
    g.press("Down", "Ctrl+Return")
    g.type("lshh")
    g.press("Ctrl+Space", "Tab", "Left", "Ctrl+Return")
    g.type("Bund\t")
    assert g.stored("text")[:2] == ["SG4: Relief valve\nSG3: High level trip\nBund", ""]
