"""From a joint's geometry and a scatter diagram to a life, an inspection plan and a calculation sheet."""

import math

from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication
from pytest import approx

SCATTER = "Illustrative site\nHs/Tp\t5-7\t7-9\t9-11\tTotal\n0-2\t40\t20\t-\t60\n2-4\t5\t20\t10\t35\n4-6\t\t1\t4\t5"
TRANSFER = "Frequency (Hz)\tNorth\tEast\n0.02\t2\t1\n0.2\t2\t1\n0.8\t1\t0.5"


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.press("Ctrl+V")


def form_with(user, field):
    return next(view.form for view in user.workspace.current_tab.views if field in view.form.rows)


def fill(user, **texts):
    for field, text in texts.items():
        user.fill(field, text, form_with(user, field))


def choose(user, field, text):
    box = form_with(user, field).rows[field].input.control
    box.setFocus()
    user.press("Home", *["Down"] * box.findText(text, Qt.MatchFlag.MatchStartsWith), "Tab")


def link(user, words, field=None):
    if field:
        user.click(form_with(user, field).rows[field].input.control)
    user.press("Ctrl+L")
    user.qtbot.waitUntil(lambda: QApplication.activeWindow() is QApplication.activeModalWidget())
    user.type(f"{words}\n")
    user.activate()


def test_geometry_and_scatter_diagram_to_inspection_plan(user):
    user.new_study("Tubular joints")
    user.press("Alt+1")
    paste(user, "J1\tT/Y\t1200\t40\t9000\t600\t20\t45")
    scf = user.figures()[f"{user.analysis.joints[0].key}.chord_scf"]

    user.choose("Analysis", "Add analysis", "Long-term fatigue")
    form_with(user, "curve").focus_field("curve")
    user.type("DNV D FC\t")
    fill(user, design_life="25", design_fatigue_factor="3")
    user.press("F6")
    paste(user, SCATTER)
    assert any("Tp or Tz" in problem.text for problem in user.session.survey.standing(user.analysis.id).errors)
    user.press("F6")
    paste(user, TRANSFER)
    headings = user.workspace.current_tab.views[1]
    user.click(headings.childAt(headings.rect().center()))
    user.press("Ctrl+Home", "Right")
    paste(user, "60\n40")
    user.press("F6")
    user.type("Chord saddle\t")
    link(user, "chord SCF, governing")
    user.press("Right")
    link(user, "chord wall")
    user.press("F6", "F6")
    choose(user, "period", "Tp")

    life = user.figures()
    assert life["stress_factor"] == approx(scf * (40 / 25) ** 0.2)
    assert life["damage_by_heading"]["North"] == approx(life["damage_by_heading"]["East"] * 8 * 60 / 40)
    by_hand = life["cycles_per_year"] * (life["equivalent_range"] * (40 / 25) ** 0.2) ** 3 / math.pow(10, 11.687)
    assert life["life_years"] == approx(1 / by_hand)

    user.choose("Analysis", "Add analysis", "Fatigue reliability")
    choose(user, "model", "Crack")
    fill(user, service_life="25", target="1e-4", samples="1024")
    link(user, "equivalent stress range, Chord saddle", "stress_range")
    link(user, "cycles per year, Chord saddle", "cycles_per_year")
    user.press("F6")
    link(user, "chord wall", "critical_depth")
    fill(user, paris_m="3", c_mean="3e-13")
    plan = user.figures()
    assert plan["planned_worst_annual_pf"] <= 1e-4 < plan["worst_annual_pf"]

    printed = " ".join(page.extract_text() for page in PdfReader(user.export("study.pdf")).pages)
    for words in ("J1", "Hot spots by life", "The most damaging sea state", "Its damage by Dirlik", "nspection"):
        assert words in printed
