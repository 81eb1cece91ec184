"""From an empty study to a tree's cut sets, what-if, heat colours, PFDavg and report, by keys and mouse."""

import math

import pytest
from pypdf import PdfReader

from offshore_risk_gui.report.blocks import as_cell

EVENTS = 12


def figure(user, tag):
    source = user.view.state.source
    return source.figure(next(node for node in source.outline.nodes.values() if node.tag == tag))


def column(table, key):
    block = table.view.model().table
    place = [each.key for each in block.columns].index(key)
    return [as_cell(row[place]).value for row in block.rows]


def test_cut_sets_are_browsed_filtered_and_never_stale(user):
    user.new_study("Fault tree")
    user.type("k3\n" + "".join(f"eV{n}\t\t{n / 100}\n" for n in range(1, EVENTS + 1)))
    assert user.figures()["cut_set_count"] == 220
    table = user.workspace.results.details.currentWidget()
    assert table.note.text().startswith("50 of 220 rows")
    user.qtbot.waitUntil(lambda: table.isVisible() and table.view.viewport().width() > 400)
    user.click_item(table.view, table.view.model().index(0, 1))
    assert table.view.hasFocus()
    user.press("Ctrl+End")
    user.settle()
    assert column(table, "rank") == list(range(1, 221))
    assert column(table, "events")[-1] == "V1, V2, V3"

    user.click(table.bar.boxes[0])
    user.type("V1, V2")
    assert not column(table, "events")
    user.settle()
    assert column(table, "probability") == pytest.approx([2e-4 * n / 100 for n in range(EVENTS, 2, -1)])
    user.click(table.bar.boxes[1])
    user.type("x")
    assert "whole number" in table.note.text()
    user.press("Backspace", "Alt+1", "Home", "Down", "P")
    user.type("0.5\n")
    user.settle()
    assert max(column(table, "probability")) > 1e-4


def test_what_if_heat_and_pfd_avg(user):
    user.new_study("Fault tree")
    user.type("aeA\tValve A sticks\t0.1\neB\tValve B sticks\t0.2\n")
    user.settle()
    built, steps = user.study, len(user.session.document.done)
    user.press("W")
    user.qtbot.waitUntil(lambda: figure(user, "TOP") == "0.02 → 0.1")
    assert (figure(user, "B"), user.view.hint.text()[:7]) == ("What if: FAILED", "WHAT-IF")
    assert (user.study, len(user.session.document.done)) == (built, steps)
    assert user.figures()["probability"] == pytest.approx(0.02)
    text = "".join(page.extract_text() for page in PdfReader(user.export("what-if.pdf")).pages)
    assert ("P = 0.02" in text, "What if" in text) == (True, False)
    user.press("Alt+1", "W")
    user.qtbot.waitUntil(lambda: figure(user, "TOP") == "0.02 → 0")
    user.press("Shift+W", "M")
    assert (figure(user, "TOP"), figure(user, "B")) == ("P = 0.02", "P = 0.2 · 100 %")
    assert user.view.state.source.legend.title == "Criticality"

    for key in ("Left", "Right"):
        user.press("Alt+1", key)
        user.workspace.refresh_panes()
        user.workspace.properties.form.focus_field("model")
        user.press("Down", "Down", "Down")
        user.fill("failure_rate", "1e-6")
        user.fill("test_interval", "8760")
    x = 1e-6 * 8760
    assert user.figures()["pfd_avg"] == pytest.approx(1 + (2 * math.expm1(-x) - math.expm1(-2 * x) / 2) / x, rel=1e-6)
    assert "SIL 4" in user.results_text()
