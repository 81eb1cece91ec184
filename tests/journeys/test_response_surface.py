"""From pasted finite-element runs to a failure probability and a PDF."""

import math

import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QApplication

from offshore_risk_gui.study.document import Document
from tests.analyses.reliability.cases import subject_of


def test_runs_become_a_response_in_the_limit_state(user):
    variables = [{"name": "fy", "mean": 380, "std": 25}, {"name": "H", "mean": 12, "std": 1.5, "unit": "m"}]
    user.workspace.show_document(Document(subject_of(name="Joint", variables=variables, limit_state="fy - s").study))
    user.open_page("Joint")
    tab = user.workspace.current_tab
    for _ in range(tab.pages.count()):
        if tab.pages.tabText(tab.pages.currentIndex()) != "Response surfaces":
            user.press("F6")
    runs = "".join(f"{height}\t{20 * height}\n" for height in range(4, 25, 4))
    QApplication.clipboard().setText(f"Wave height (m)\tPeak stress (MPa)\n{runs}")
    user.press("Ctrl+V")

    columns = tab.views[1]
    columns.setFocus()
    for record, name in (("data-column-1", "H"), ("data-column-2", "s")):
        columns.reveal(record, "stands_for")
        user.type(f"{name}\n")
    assert user.figures()["beta"] == pytest.approx(140 / math.hypot(25, 30), rel=1e-4)
    printed = " ".join(" ".join(page.extract_text() for page in PdfReader(user.export("a.pdf")).pages).split())
    assert "Responses fitted to the runs" in printed
    assert "Peak stress" in printed
