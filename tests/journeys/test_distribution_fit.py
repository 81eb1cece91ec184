"""From pasted annual maxima to a return level and a PDF, and from a file of records to their period."""

import numpy as np
from pypdf import PdfReader
from PySide6.QtWidgets import QApplication
from pytest import approx
from scipy import stats

MAXIMA = stats.gumbel_r(9, 1.1).rvs(30, random_state=4).round(2)


def pick(user, field, letters):
    user.workspace.refresh_panes()
    user.workspace.properties.form.focus_field(field)
    user.type(letters + "\t")


def test_annual_maxima_to_a_report(user):
    user.new_study("Distribution fit")
    rows = [f"{1990 + year}\t{height}" for year, height in enumerate(MAXIMA)]
    QApplication.clipboard().setText("\n".join(["Year\tHs (m)", *rows[:5], "1995\tn/a", *rows[5:]]))
    user.press("Alt+1", "Ctrl+V")
    pick(user, "law", "gu")
    pick(user, "sampling", "an")
    user.fill("return_period", "1000")
    assert user.figures()["return_level"] == approx(stats.gumbel_r(*stats.gumbel_r.fit(MAXIMA)).isf(1e-3))
    assert "1000-year return level" in user.results_text()

    user.press("Alt+1", "Ctrl+Home", "Right")
    user.type("12\n")
    assert user.figures()["summary"]["mean"] == approx(np.mean([12, *MAXIMA[1:]]))
    user.press("Ctrl+Z")
    assert user.figures()["summary"]["mean"] == approx(MAXIMA.mean())

    printed = " ".join(" ".join(page.extract_text() for page in PdfReader(user.export("fit.pdf")).pages).split())
    for words in ("“Hs” has no number in 1 row (6)", "33 times the record", "Rival laws", "Not rejected"):
        assert words in printed


def test_a_file_of_records_by_the_import_button(user):
    times = np.arange(4001) / 4
    path = user.will_pick(user.folder / "tension.csv")
    table = np.column_stack([times, 20 + 3 * np.sin(2 * np.pi * times / 10 - 1)])
    np.savetxt(path, table, delimiter=",", header="Time (s),Tension (MN)")
    user.new_study("Distribution fit")
    data, columns = user.workspace.current_tab.views
    user.click(data.toolbar.widgetForAction(data.commands["import_data"]))
    assert user.figures()["zero_upcrossing_period"] == approx(10)
    assert not columns.commands["import_data"].isVisible()

    columns.reveal("data-column-1", "role")
    columns.setFocus()
    user.type("not\n")
    assert user.figures()["mean"] == approx(20, rel=1e-3)
