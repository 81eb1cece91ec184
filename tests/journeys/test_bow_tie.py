"""A bow-tie by keyboard: from an empty study, and from a HAZOP row."""

from pypdf import PdfReader
from pytest import approx

from offshore_risk_gui.study.document import Document
from tests.analyses.lopa.lopas import hazop_study


def test_from_an_empty_study(user):
    user.new_study("Bow-tie")
    user.press("Alt+1", "F2")
    user.type("Leak\tGas\n")
    user.type("tImpact\nbCrash frame\tStructures\tpas\tg\n")
    user.type("cFire\nbDeluge\n")
    user.settle()
    assert not user.session.survey.standing(user.analysis.id).problems

    user.type("qp0.1\neFrost\t\t0.5\nbTrace heating\t\t0.2\n")
    user.press("Home", "Left")
    user.type("p0.01\n")
    user.press("Ctrl+C", "Left")
    user.type("p2\n")
    user.press("Home", "Right", "Ctrl+V", "Right")
    user.type("p0.3\n")
    figures = user.figures()
    # The frame is now on both sides, and counts once.
    assert figures["top_frequency"] == approx(0.02)
    assert figures["frequency_1"] == approx(0.02 * (1 - 0.9 * 0.9) * 0.3)
    assert [each.text for each in user.study.safeguards] == ["Crash frame"]
    printed = " ".join(" ".join(page.extract_text() for page in PdfReader(user.export("a.pdf")).pages).split())
    assert "Barrier importance" in printed
    assert "must not be added" in printed


def test_from_a_hazop_row_and_back(user):
    user.workspace.show_document(Document(hazop_study()))
    user.open_page("HAZOP")
    user.view.reveal("fire", "text")
    user.press("Ctrl+Shift+Y")
    bow_tie = user.analysis
    assert (bow_tie.top_event, bow_tie.consequences[0].text) == ("More level", "Overfill and fire")
    assert [each.safeguard for each in bow_tie.threats[0].barriers] == ["loop", "relief"]

    user.press("Right", "Ctrl+Right")
    assert [each.safeguard for each in user.analysis.threats[0].barriers] == ["relief", "loop"]
    user.press("Home", "J")
    assert user.analysis.kind == "hazop"
    user.press("Ctrl+Shift+Y")
    assert user.analysis.id == bow_tie.id
