"""From an empty study to a workbook and a PDF, by keys and mouse."""

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QApplication

from offshore_risk_gui.core.text import format_number
from tests.studies import normal_tail


def build_limit_state(user):
    user.choose("Analysis", "Add analysis", "Reliability")
    user.type("R\tn\t25\t4\nS\tn\t10\t3\n")
    user.fill("limit_state", "R - S", user.workspace.current_tab.views[1].form)
    assert user.figures()["pf"] == pytest.approx(normal_tail(3), rel=1e-4)


def build_tree(user):
    """(A or B) and (A or C), in which gate-by-gate arithmetic gives 0.1036."""
    user.choose("Analysis", "Add analysis", "Fault tree")
    user.type("agLEFT\neA\tPower is lost\t0.1\neB\tValve sticks\t0,2\n")
    user.press("Home")
    user.type("gRIGHT\nrA\neC\tBrace yields\t0.3\n")
    assert user.figures()["probability"] == pytest.approx(0.154, rel=1e-12)
    assert "0.154" in user.results_text()


def link_selected_event(user):
    user.click(user.workspace.properties.form.rows["probability"].input.control)
    user.press("Ctrl+L")
    user.qtbot.waitUntil(lambda: QApplication.activeWindow() is QApplication.activeModalWidget())
    user.type("reliab\n")


def build_fmea(user):
    user.choose("Analysis", "Add analysis", "FMEA")
    user.type("Pump\tMove water\tStops\tNo cooling\t=A1 trips\tAlarm\t4\t5\t6\n")
    user.type("Valve\tIsolate\tLeaks\tSpill\tWear\tTest\t11\t")
    assert "from 1 to 10, not 11" in user.workspace.current_tab.refusal.text()
    user.press("Esc")
    user.type("9\t2\t3\n")
    assert user.figures()["rpns"] == (120, 54)


def expected_top(beta):
    return 0.1 + 0.9 * 0.2 * normal_tail(beta)


def test_a_linked_study_is_built_undone_saved_reopened_and_exported(user):
    user.new_study()
    empty = user.study
    build_limit_state(user)
    build_tree(user)
    link_selected_event(user)
    assert user.figures("Fault tree")["probability"] == pytest.approx(expected_top(3), rel=1e-7)
    build_fmea(user)

    user.open_page("Reliability")
    user.press("Ctrl+Home", "Right", "Right")
    user.type("20\n")
    assert user.figures("Fault tree")["probability"] == pytest.approx(expected_top(2), rel=1e-7)

    built, steps = user.study, len(user.session.document.done)
    user.press("Ctrl+Z")
    assert user.figures("Fault tree")["probability"] == pytest.approx(expected_top(3), rel=1e-7)
    user.press(*["Ctrl+Z"] * (steps - 1))
    assert user.study == empty
    user.press(*["Ctrl+Y"] * steps)
    assert user.study == built

    path = user.will_pick(user.folder / "first.orisk")
    user.press("Ctrl+S", "Ctrl+Shift+W")
    assert user.window.start_page.isVisible()
    user.open_file(path)
    assert user.study == built

    user.settle()
    cells = [
        c
        for sheet in openpyxl.load_workbook(user.export("first.xlsx"), data_only=True)
        for r in sheet.values
        for c in r
    ]
    assert {"=A1 trips", 120, 54} <= set(cells)
    assert pytest.approx(expected_top(2), rel=1e-7) in cells
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(user.export("first.pdf")).pages).split())
    for words in ("Power is lost", "=A1 trips", "R - S", format_number(expected_top(2))):
        assert words in text
    assert user.messages == []
