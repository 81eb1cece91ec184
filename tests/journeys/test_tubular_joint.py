"""From an empty study to hot-spot stresses and a calculation sheet."""

import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QApplication

from offshore_risk_gui.report.diagram.primitives import Words


def sketched(user):
    picture = user.workspace.current_tab.views[1].sketch.picture
    return [part.text for part in picture.parts if isinstance(part, Words)] if picture else []


def test_type_and_paste_joints_and_print_their_working(user):
    user.new_study("Tubular joints")
    user.press("Alt+1")
    user.type("Leg\ty\t1200\t40\t9000\t600\t20\t45\n")
    assert user.figures()["joints"][0]["used"]["axial_chord_saddle"] == pytest.approx(4.716241678)
    user.qtbot.waitUntil(lambda: "Leg: T/Y" in sketched(user))

    QApplication.clipboard().setText("Truss K 1000 32 9000 500 16 40 Fixed 0.5 75 650 20 60".replace(" ", "\t"))
    user.press("Home", "Ctrl+V")
    user.qtbot.waitUntil(lambda: "g = 75" in sketched(user))

    user.workspace.current_tab.turn_page()
    user.press("Ctrl+Home", "Right")
    user.type("10\t0\t0\n")
    assert "47.16" in user.results_text()
    assert not user.session.survey.standing(user.analysis.id).problems
    printed = " ".join(" ".join(page.extract_text() for page in PdfReader(user.export("a.pdf")).pages).split())
    assert "d/D = 600/1200" in printed
    assert "Joint Truss" in printed


def test_import_joints_and_paste_new_sizes_over_them(user):
    user.new_study()
    head = "Joint,Type,D (m),T (mm),L (m),d (m),t (mm),Angle\n"
    user.will_pick(user.folder / "joints.csv").write_text(head + "A,Y,1.2,30,9,0.6,20,45\nB,X,0.9,30,9,1.2,20,70\n")
    user.choose("File", "Import joints")
    assert user.figures()["A.chord_wall"] == 30
    assert "Joint B has no result" in user.results_text()

    QApplication.clipboard().setText((head + "A,Y,1.2,40,9,0.6,20,45\n").replace(",", "\t"))
    user.choose("File", "Paste joints")
    assert user.figures()["A.chord_scf"] == pytest.approx(4.716241678)

    QApplication.clipboard().setText((head.replace("D (m)", "D") + "A,Y,1.2,50,9,0.6,20,45\n").replace(",", "\t"))
    user.choose("File", "Paste joints")
    assert "“D” has no unit" in user.messages[-1]
    assert user.figures()["A.chord_wall"] == 40
