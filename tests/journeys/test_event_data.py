"""Parameters and a common-cause group, from an empty study to Excel and back."""

import pytest
from PySide6.QtWidgets import QApplication

from tests.exchange.review.books import Reviewer


def both_fail(beta):
    return beta * 0.1 + (1 - beta * 0.1) * ((1 - beta) * 0.1) ** 2


def test_two_transmitters_share_a_cause(user):
    user.new_study("Fault tree")
    user.type("ae21-PT-101\tTransmitter A\t0.1\ne21-PT-102\tTransmitter B\t0.1\n")
    assert user.figures()["probability"] == pytest.approx(0.01)

    user.open_page("Parameters")
    user.type("Site beta\t0.1\nDoubled\t=2 * [Site beta]\n")
    user.open_page("Common causes")
    user.type("Transmitters\t21-PT-101, ")
    user.press("Ctrl+Space", "Tab", "Tab")
    assert len(user.study.common_causes[0].members) == 2
    assert not user.figures("Fault tree")
    user.press("Ctrl+L")
    user.qtbot.waitUntil(lambda: QApplication.activeWindow() is QApplication.activeModalWidget())
    user.type("Doubled\n")
    user.activate()
    assert user.figures("Fault tree")["probability"] == pytest.approx(both_fail(0.2))

    reviewer = Reviewer(user.export("data.xlsx"))
    reviewer.put("Parameters", 0, Value=0.05)
    reviewer.book.save(reviewer.path)
    user.will_pick(reviewer.path)
    user.choose("File", "Merge workbook")
    user.click(QApplication.activeModalWidget().merge_button)
    user.activate()
    assert user.figures("Fault tree")["probability"] == pytest.approx(both_fail(0.1))
    user.press("Ctrl+Z")
    assert user.figures("Fault tree")["probability"] == pytest.approx(both_fail(0.2))


def test_a_table_of_events_is_one_step_to_undo(user):
    user.new_study("Fault tree")
    user.type("e007\tValve\t0.1\n")
    before = user.study
    user.will_pick(user.folder / "events.csv").write_text("Tag,Probability\n007,0.2\n3-1,0.3\n")
    user.press("Ctrl+I")
    user.qtbot.waitUntil(lambda: user.study is not before)
    assert [(event.name, event.probability) for event in user.study.events] == [("007", 0.2), ("3-1", 0.3)]
    user.activate()
    user.press("Ctrl+Z")
    assert user.study is before
