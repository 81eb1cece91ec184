import pytest
from PySide6.QtWidgets import QApplication

from offshore_risk_gui.analyses.reliability.templates import TEMPLATES
from offshore_risk_gui.ui.form.formula_box import FormulaBox
from offshore_risk_gui.ui.theme import apply_theme


@pytest.fixture
def box(user):
    user.new_study()
    analysis = TEMPLATES["Cantilever"]("Beam", user.study)
    user.session.apply("Add", user.study.with_analysis(analysis))
    user.open_page("Beam")
    boxes = user.workspace.current_tab.findChildren(FormulaBox)
    return next(each for each in boxes if each.objectName() == "limit_state")


def marked(box):
    return [each.cursor.selectedText() for each in box.extraSelections()]


def test_a_formula_is_completed_and_its_faults_are_marked(user, box, qtbot):
    user.click(box.viewport())
    user.press("Ctrl+A")
    user.type("sq\tf")
    assert box.popup.isVisible() and "Yield strength (MPa)" in box.popup.model().index(0, 0).data()
    user.type("\t)")
    assert (box.toPlainText(), marked(box), box.hasFocus()) == ("sqrt(fy)", [")", "("], True)
    user.type(" - Pz")
    qtbot.waitUntil(lambda: marked(box) == ["Pz"])
    user.press("Ctrl+A")
    user.type("m = f")
    user.press("Esc")
    assert (box.popup.isVisible(), box.toPlainText()) == (False, "m = f")
    user.press("Ctrl+Space", "Down", "Return")
    user.type("Z)\nm\t")
    assert user.analysis.limit_state == "m = floor(Z)\nm"


def test_a_name_typed_through_another_name_takes_only_its_own_formulas(user, box, qtbot):
    user.workspace.current_tab.active_view.host.select(user.analysis.variables[2].id)
    user.fill("name", "P")
    control = user.workspace.properties.form.rows["name"].input.control
    user.click(control)
    user.press("Ctrl+A")
    user.type("L")
    qtbot.waitUntil(lambda: user.analysis.variables[2].name == "L")
    user.type("oad\t")
    assert "M = Load * L + w * L^2 / 2" in box.toPlainText()


def test_colours_follow_the_theme_without_an_edit(user, box, qtbot):
    inks, edits = [], []
    box.textChanged.connect(lambda: edits.append(box.toPlainText()))
    for theme in ("dark", "light"):
        apply_theme(QApplication.instance(), theme)
        qtbot.wait(10)
        first = box.document().firstBlock().layout().formats()[0]
        inks.append(first.format.foreground().color().lightness())
    assert inks[0] > 128 > inks[1] and edits == []


def test_the_list_never_takes_a_key_that_was_meant_for_the_text(user, box):
    user.click(box.viewport())
    user.press("Ctrl+A")
    text = "a = P - w\nb = f\nc = s\nm"
    for letter in text:
        user.type(letter)
        QApplication.processEvents()
        assert box.hasFocus()
    assert (box.toPlainText(), box.popup.isVisible()) == (text, True)
    user.click_item(box.popup, box.popup.model().index(1, 0))
    assert (box.toPlainText(), box.popup.isVisible(), box.hasFocus()) == (text + "in(", False, True)
