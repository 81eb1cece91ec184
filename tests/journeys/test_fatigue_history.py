"""From a pasted gauge record to a life and a PDF, and from a logger's long file to a saved study."""

import numpy as np
from pypdf import PdfReader
from PySide6.QtWidgets import QApplication
from pytest import approx

from offshore_risk_gui.study.storage import load_study


def pick(user, field, beginning):
    user.workspace.refresh_panes()
    form = user.workspace.properties.form
    form.focus_field(field)
    choices = form.rows[field].input.control
    position = next(at for at in range(choices.count()) if choices.itemText(at).startswith(beginning))
    from_end = choices.count() - 1 - position
    user.press(*(["Down"] * position if position <= from_end else ["End", *["Up"] * from_end]), "Tab")


def test_a_pasted_record_with_a_gap_to_a_report(user):
    user.new_study("Fatigue from a history")
    rows = [f"{time}\t{stress}" for time, stress in enumerate([0, 100, 0, "n/a", 0, 100, 0])]
    QApplication.clipboard().setText("\n".join(["Time (s)\tGauge (MPa)", *rows]))
    user.press("Alt+1", "Ctrl+V")
    user.fill("curve", "ABS D FC")
    user.settle()
    assert "no number at row 4" in user.session.survey.standing(user.analysis.id).errors[0].text
    pick(user, "gaps", "Split")
    user.fill("design_life", "20")
    damage = 2 * 100**3 / 10**11.705
    assert user.figures()["life"] == approx(4 / damage / (365.25 * 86400))
    assert "ABS D FC (unconfirmed)" in user.results_text()

    printed = " ".join(" ".join(page.extract_text() for page in PdfReader(user.export("a.pdf")).pages).split())
    for words in ("ABS D FC: unconfirmed", "counted separately", "Rainflow matrix", "fail"):
        assert words in printed


def test_a_long_file_opens_as_a_history_and_saves_compactly(user):
    path, times = user.folder / "gauge.csv", np.arange(20_001)
    np.savetxt(path, np.c_[times, 50 * np.cos(np.pi * times / 5)], "%.2f", ",", header="Time (s),Gauge (MPa)")
    user.new_study()
    user.commands.files.drop_files([path])
    user.activate()
    user.open_page("gauge")
    user.fill("curve", "DNV D air")
    assert user.figures()["damage"] == approx(2000 * 100**3 / 10**12.164)
    user.press("Alt+1", "Ctrl+End")
    user.type("250\n")
    assert user.figures()["largest_range"] == 300

    saved = user.will_pick(user.folder / "gauge.orisk")
    user.press("Ctrl+S")
    assert load_study(saved) == user.study and saved.stat().st_size < path.stat().st_size
