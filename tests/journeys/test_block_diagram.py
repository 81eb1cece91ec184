"""A block diagram from an empty study to a fault tree and a report, by keys."""

import pytest
from pypdf import PdfReader
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTableView

from tests.ui.user import LEFT


def test_a_block_diagram_is_built_converted_and_printed(user):
    user.new_study("Block diagram")
    user.type("sINTAKE\tSeawater intake\t0.01\n")
    user.type("sP1\tPump 1\t0.1\naP2\tPump 2\t0.1\naP3\tPump 3\t0.1\nk2\n")
    pumps = 3 * 0.9**2 - 2 * 0.9**3
    assert user.figures()["reliability"] == pytest.approx(0.99 * pumps, rel=1e-12)

    user.type("sINTAKE\n")
    assert user.figures()["reliability"] == pytest.approx(0.99 * pumps, rel=1e-12)
    assert len(user.study.events) == 4
    user.press("Delete", "Home")
    user.type("cIN J\nA\t\t0.1\n")
    assert "no route from IN to OUT needs" in user.results_text()
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z", "Home")

    user.type("bA\t\t0.1\n")
    for tag, q in (("B2", 0.2), ("B3", 0.3), ("B4", 0.15), ("B5", 0.25)):
        user.press("Ctrl+F", "Ctrl+A")
        user.type(tag)
        user.press("Esc")
        user.type(f"p{q}\n")
    expected = 0.99 * pumps * (1 - 0.067925)
    assert user.figures()["reliability"] == pytest.approx(expected, rel=1e-12)
    assert "Reliability" in user.results_text()

    before = user.study
    user.press("Shift+T")
    assert user.figures("Block diagram (fault tree)")["probability"] == pytest.approx(1 - expected, rel=1e-12)
    assert user.study.events == before.events
    user.press("Ctrl+Z")
    assert user.study == before

    text = " ".join(page.extract_text() for page in PdfReader(user.export("report.pdf")).pages)
    assert all(words in text for words in ("2 of 3 must work", "Minimal path sets", "Seawater intake"))


def test_blocks_are_dragged_copied_and_lit(user):
    user.new_study("Block diagram")
    user.type("sA\t\t0.1\nsB\t\t0.2\naC\t\t0.3\n")
    assert user.figures()["reliability"] == pytest.approx(0.9 * 0.94, rel=1e-12)
    view = user.view
    user.press("F")
    keys = {node.tag: node.key for node in view.state.outline.nodes.values()}
    start, end = (view.canvas.on_screen(keys[tag]).center() for tag in "AB")
    QTest.mousePress(view.canvas.viewport(), LEFT, pos=start)
    QTest.mouseMove(view.canvas.viewport(), end)
    QTest.mouseRelease(view.canvas.viewport(), LEFT, pos=end)
    assert user.figures()["probability"] == pytest.approx(0.1 * 0.2 * 0.3, rel=1e-12)
    user.press("Ctrl+C", "Ctrl+Shift+V")
    assert user.figures()["probability"] == pytest.approx(0.1 * 0.1 * 0.2 * 0.3, rel=1e-12)

    table = next(each for each in user.workspace.results.findChildren(QTableView) if each.isVisible())
    user.click_item(table, table.model().index(0, 1))
    assert {view.state.outline.nodes[key].tag for key in view.state.lit} == {"A", "A-2", "B", "C"}
