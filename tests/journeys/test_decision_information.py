"""From a choice between repairing and leaving, through an inspection and its sensitivity, to a PDF."""

from pypdf import PdfReader
from PySide6.QtWidgets import QToolButton
from pytest import approx

from offshore_risk_gui.analyses.decision_tree.spec import Goal
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.storage import save_study
from tests.analyses.decision_tree.information.choices import table_tree
from tests.journeys.test_systems import enter, turn_to


def add_inspection(user):
    buttons = user.workspace.current_tab.findChildren(QToolButton)
    user.click(next(each for each in buttons if each.isVisible() and each.text() == "Add an inspection"))


def test_what_inspecting_a_joint_is_worth(user):
    costs = {"repair": [400, 400], "leave": [3000, 0]}
    tree = table_tree({"cracked": 0.1, "sound": "#"}, costs, goal=Goal.MINIMISE, unit="kUSD")
    save_study(Study(analyses=(tree,)), user.folder / "joint.orisk")
    user.open_file(user.folder / "joint.orisk")
    user.open_page("Tree")
    assert user.figures()["information"]["State"]["evpi"] == approx(260)

    turn_to(user, "Information")
    enter(user, "cost", "50")
    grid = next(view for view in user.workspace.current_tab.views if view.isVisible() and hasattr(view, "table"))
    user.click(grid.table.viewport())
    user.press("Ctrl+Home")
    user.type("indication\t0.85\t0.05\nclear\t0.25\t0.95\n")
    before = user.study
    add_inspection(user)
    assert user.study is before

    user.press("Up", "Right")
    user.type("0.15\n")
    before = user.study
    add_inspection(user)
    assert user.figures()["expected_value"] == approx(97 + 50)
    assert user.figures()["information"]["State"]["inspections"][0]["evsi"] == approx(203)
    assert "worth its cost" in user.results_text()
    user.press("Ctrl+Z")
    assert user.study == before
    user.press("Ctrl+Y")

    turn_to(user, "Sensitivity")
    user.press("Ctrl+Home", "Right", "Right", "Right", "Right")
    user.type("0.001\t0.9\n0\t300\n")
    enter(user, "variable", "p_cracked")
    enter(user, "against", "cost_Inspect")
    # Inspecting costs 70 + 770 p, leaving 3000 p and repairing 400.
    assert user.figures()["one_way"]["switch_points"] == approx([70 / 2230, 330 / 770])

    printed = " ".join(" ".join(page.extract_text() for page in PdfReader(user.export("study.pdf")).pages).split())
    for words in ("Posterior analysis of “Inspect”", "0.6538", "Tornado", "0.428571", "Strategy regions"):
        assert words in printed
