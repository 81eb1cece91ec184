"""From a design-curve life to a calibrated crack model, an inspection plan and its sheet, by keyboard."""

from pypdf import PdfReader
from pytest import approx


def turn_to(user, title):
    tab = user.workspace.current_tab
    bar = tab.pages.tabBar()
    (index,) = [index for index in range(bar.count()) if bar.tabText(index) == title]
    user.click(bar, bar.tabRect(index).center())
    return tab.views


def test_from_a_life_to_an_inspection_plan(user):
    user.new_study("Fatigue reliability")
    service, life = (view.form for view in user.workspace.current_tab.views)
    user.fill("service_life", "20", service)
    user.fill("target", "1e-4", service)
    user.fill("design_curve_life", "60", life)
    assert (user.figures()["cumulative_pf"], user.figures()["annual_pf"]) == approx((0.013954993, 0.0018919177))
    assert "no crack to inspect" in user.results_text()

    service.focus_field("model")
    user.type("Cr")
    service, loading = (view.form for view in turn_to(user, "Service and loading"))
    user.fill("stress_range", "20", loading)
    user.fill("cycles_per_year", "5e6", loading)
    service.focus_field("calibration")
    user.type("S")
    crack = turn_to(user, "Crack")[0].form
    user.fill("critical_depth", "25", crack)
    user.fill("geometry_cov", "0", crack)
    before = user.figures()
    assert before["cumulative_pf"] == approx(0.013955, rel=0.02)
    assert before["planned_worst_annual_pf"] <= 1e-4
    assert "assumes that nothing is found" in user.results_text()

    first = before["inspect_at_end_of_years"][0]
    turn_to(user, "Inspections")[0].setFocus()
    user.type(f"{first}\t")
    assert user.figures()["inspect_at_end_of_years"] == before["inspect_at_end_of_years"][1:]
    printed = " ".join(page.extract_text() for page in PdfReader(user.export("study.pdf")).pages)
    assert "Nothing found" in printed and "JCSS" in printed and "Cycles to failure" in printed
