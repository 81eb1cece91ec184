"""From an empty study to calibrated factors and a PDF, by keyboard."""

import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QApplication


def test_calibrate_a_load_factor(user):
    user.new_study("Factor calibration")
    user.press("Alt+1")
    rows = ["R res lognormal 1.12 0.11 0.9 yes", "G load normal 1 0.08 1.2 yes", "Q load gumbel 0.7 0.3 1.35 no"]
    QApplication.clipboard().setText("\n".join(rows).replace(" ", "\t"))
    user.press("Ctrl+V")
    _, cases, target = user.workspace.current_tab.views
    cases.setFocus()
    user.type("Light\t0.3\t0.8\t0.2\tEven\t0.4\t0.5\t0.5\tHeavy\t0.3\t0.2\t0.8\t")
    user.fill("target_beta", "3.5", target.form)
    user.fill("reference_period", "1", target.form)

    figures = user.figures()
    assert (figures["calibrated_Q"], figures["factor_Q"]) == pytest.approx((1.5021, 1.5), abs=1e-4)
    assert "calibrated as 1.502" in user.results_text()
    assert not user.session.survey.standing(user.analysis.id).problems
    printed = " ".join(" ".join(page.extract_text() for page in PdfReader(user.export("a.pdf")).pages).split())
    assert "Design-value factors" in printed
    assert "Heavy" in printed
