import pytest
from PySide6.QtTest import QTest

from offshore_risk_gui.model.diagrams import Edit
from offshore_risk_gui.model.editors import DiagramPart
from offshore_risk_gui.ui.diagram.typing_box import TypingBox
from offshore_risk_gui.ui.diagram.view import DiagramView
from tests.report.diagram.toys import TABLE, Ladder, branching, toy_study
from tests.ui.diagram.test_diagram_view import LEFT, PLAIN, click, drag, press, spot
from tests.ui.fake_host import FakeHost

PARENTS = [0, 0, 1, 1]


@pytest.fixture
def show(qtbot):
    def make(toy, study):
        host = FakeHost(study)
        view = host.attach(DiagramView(host, DiagramPart("Diagram", toy)))
        qtbot.addWidget(view)
        view.resize(1000, 500)
        view.show()
        view.activateWindow()
        assert QTest.qWaitForWindowActive(view)
        view.setFocus()
        return host, view

    return make


@pytest.mark.parametrize(("mirrored", "on", "back"), [(False, "Right", "Left"), (True, "Left", "Right")])
def test_a_sideways_tree_is_walked_typed_in_and_folded(show, mirrored, on, back):
    host, view = show(branching(PARENTS, table=TABLE, mirrored=mirrored), toy_study(5, 2))
    press(on, on, "Down", "F2", ["Fails"], "Return", back, "Up", on)
    assert host.selected[:3] == ["n1", "n3", "n4"]
    assert (host.study.events[4].name, view.state.selected) == ("Fails", ["h2"])
    click(view, "n1")
    press("Space")
    assert "n3" not in view.state.layout.placed
    item, layout = view.state.layout.placed["n1"], view.state.layout
    x = layout.width - item.end - 10 if mirrored else item.end + 10
    QTest.mouseClick(view.canvas.viewport(), LEFT, PLAIN, view.canvas.mapFromScene(x, item.y))
    assert "n3" in view.state.layout.placed


def test_a_branch_is_dropped_before_another(show):
    class Movable(branching(PARENTS)):
        def move(self, nodes, parent, before, *, share=False):
            return Edit("Move", self.study, notice=f"{nodes[0].key} {parent.key} {before.key}")

    _, view = show(Movable, toy_study(5))
    drag(view, spot(view, "n2"), spot(view, "n4"))
    assert view.hint.text() == "n2 n1 n4"


def test_what_a_kind_does_not_support_is_refused_in_words(show):
    host, view = show(branching(PARENTS), toy_study(5))
    drag(view, spot(view, "n2"), spot(view, "n4"))
    press("Ctrl+C", "Ctrl+X", "Ctrl+V", "Delete")
    assert (len(host.refusals), host.history) == (5, [])


def test_a_box_chart_is_walked_by_geometry_and_exported(show, tmp_path):
    host, view = show(Ladder, toy_study(6))
    press("Right", "Down", "Right", "Shift+F")
    assert host.selected == ["n2", "n3", "n5"]
    QTest.mouseDClick(view.canvas.viewport(), LEFT, PLAIN, spot(view, "n1"))
    press(["P-101"], "Return", "C")
    view.export_picture(tmp_path / "chart.svg")
    assert all(text in (tmp_path / "chart.svg").read_text() for text in (">P-101<", ">Number:<"))


def test_options_and_marks_outlive_edits_and_are_not_edits(show):
    host, view = show(Ladder, toy_study(4))
    assert not view.legend.isVisible()
    press("C", "D")
    assert host.history == []
    press("F2", ["P-101"], "Return")
    look = view.state.look(view.state.current)
    assert (look.heat, look.bold, view.commands["heat"].isChecked(), view.legend.isVisible()) == (0, True, True, True)
    press("C")
    assert (view.state.look(view.state.current).heat, view.legend.isVisible()) == (None, False)


def test_the_typing_box_shows_the_whole_of_a_long_label(show):
    _, view = show(branching(PARENTS), toy_study(5, 0))
    box = view.findChild(TypingBox)
    box.open("Probability of failure, or fault tree, for all its forks", "", lambda text, step: True)
    assert box.label.width() >= box.label.sizeHint().width()
