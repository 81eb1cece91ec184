"""Editing the worksheet, and following a HAZOP."""

import pytest

from offshore_risk_gui.analyses.lopa.from_hazop import send_to_lopa
from offshore_risk_gui.analyses.lopa.kind import KIND
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.risk_matrix import Category, RiskMatrix
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.study.edits import duplicate_analysis
from offshore_risk_gui.study.storage import load_study, save_study
from tests.analyses.lopa.lopas import (
    column,
    first,
    hazop_study,
    layer,
    problems_of,
    scenario,
    sheet_of,
    typed,
    with_lopa,
)


@pytest.fixture
def sent():
    """The relief valve, in the second row, is credited."""
    study = hazop_study()
    study = send_to_lopa(study, study.analyses[0], "fire").study
    return typed(study, 1, initiating_frequency="0.1", tolerable_frequency="1e-5", credited="yes", probability="0.01")


def changed(study, record, **fields):
    return study.with_record(study.find(record).replace(**fields))


def run(study, command, row=0):
    return next(each for each in sheet_of(study).commands() if each.id == command).run([row], "cause")


def test_a_scenario_follows_its_hazop_row_and_is_sent_only_once(sent, tmp_path):
    assert send_to_lopa(sent, sent.analyses[0], "fire")[:2] == (sent, sent.analyses[1].scenarios[0].id)
    study = changed(changed(sent, "cause", text="Outlet blocked"), "relief", text="Spare relief valve")
    assert column(study, "cause") == ["Outlet blocked"] * 2
    assert column(study, "text") == ["SG1: Level control loop LIC101", "SG2: Spare relief valve"]
    assert (first(study)["sil"], run(study, "go_to_hazop").record) == (1, "fire")
    save_study(study, tmp_path / "a.orisk")
    assert load_study(tmp_path / "a.orisk") == study


def test_credit_is_refused_when_typed_and_withdrawn_after_a_later_edit(sent):
    with pytest.raises(Refusal, match="shares LIC101 with the cause"):
        typed(sent, 0, probability="0.1", credited="y")
    assert first(typed(sent, 0, role="modifier", probability="0.1"))["mitigated_frequency"] == 1e-3
    study = changed(sent, "cause", text="PSV-101 sticks")
    assert (first(study)["mitigated_frequency"], first(study)["sil"]) == (0.1, None)
    assert first(typed(study, 1, credited="no"))["sil"] == 3


def test_a_layer_cannot_take_the_credit_of_a_later_one():
    study = with_lopa(scenario(layer("Alarm PAH-3", 0.1).replace(credited=False), layer("Trip PSHH-3", 0.01)))
    with pytest.raises(Refusal, match="one loop"):
        typed(study, 0, credited="yes")
    assert first(typed(study, 0, credited="yes", independence="Own sensor"))["mitigated_frequency"] == 1e-4


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda study: changed(study, "fire", safeguards=("loop",)), "no longer in the HAZOP row"),
        (lambda study: study.replace(safeguards=study.safeguards[:1]), "has been deleted"),
        (lambda study: changed(study, "cause", consequences=()), "HAZOP row has been deleted"),
    ],
)
def test_what_leaves_the_hazop_loses_its_credit_even_when_unlinked(sent, edit, words):
    study = edit(sent)
    assert (first(study)["mitigated_frequency"], first(study)["sil"]) == (0.1, None)
    assert words in problems_of(study)
    assert column(study, "text")[1] == "SG2: Relief valve"
    assert first(run(study, "unlink_hazop").study)["mitigated_frequency"] == 0.1


def test_the_hazops_category_says_that_the_harm_is_environmental(sent):
    matrix = RiskMatrix(categories=(Category(id="en", code="EN"),))
    study = typed(changed(sent.replace(risk_matrix=matrix), "fire", category="en"), 2, role="pres", probability="0.1")
    assert first(study)["mitigated_frequency"] == 1e-3
    assert "the environment" in problems_of(study)


def test_raising_an_action_twice_gives_one_that_the_register_can_trace(sent):
    study = run(run(sent, "raise_action").study, "raise_action").study
    (action,) = study.actions
    assert "at least 100 (SIL 1)" in action.text
    assert {mention.shared for mention in KIND.mentions(study.analyses[1], study)} == {action.id, "loop", "relief"}


def test_writing_back_every_cell_changes_nothing(sent):
    sheet = sheet_of(sent)
    changes = [Change(row, c.key, sheet.edit_text(row, c.key)) for row in (0, 1) for c in sheet.columns]
    assert sheet.set_cells(changes) is sent


def test_copied_rows_paste_as_one_new_scenario(sent):
    sheet = sheet_of(sent)
    study = sheet.set_cells(
        Change(row + 2, c.key, sheet.edit_text(row, c.key)) for row in (0, 1) for c in sheet.columns
    )
    assert column(study, "number") == ["1", "1", "2", "2"]
    assert column(study, "frequency") == ["0.001"] * 4


def test_appended_rows_join_the_scenario_that_they_name():
    study = with_lopa(scenario(layer("Alarm", 0.1), cause="A"), scenario(cause="B"))
    study = sheet_of(study).append([{"cause": "A", "text": "Bund"}, {"cause": "C", "text": "Wall"}, {"text": "Deluge"}])
    assert column(study, "number") == ["1", "1", "2", "3", "3"]
    assert column(study, "text") == ["Alarm", "Bund", "", "Wall", "Deluge"]


def test_the_column_decides_what_is_deleted_moved_or_copied_and_numbers_are_not_reused():
    study = with_lopa(scenario(layer("Alarm", 0.1), layer("Bund", 0.1)), scenario())
    sheet = sheet_of(study)
    assert column(sheet.move([0], 1, "text"), "text") == ["Bund", "Alarm", ""]
    assert column(sheet.move([0], 1, "cause"), "number") == ["2", "1", "1"]
    assert column(sheet.delete([0], "text"), "text") == column(sheet.delete_leaves([0]), "text") == ["Bund", ""]
    assert column(sheet.delete([0], "cause"), "number") == column(sheet.delete_leaves([0, 1]), "number") == ["2"]
    assert column(sheet.duplicate([0], "text"), "credited") == ["yes", "no", "yes", ""]
    assert column(sheet.duplicate([0], "cause"), "number") == ["1", "1", "3", "3", "2"]
    assert column(typed(sheet.delete([2], "cause"), 2, cause="New"), "number") == ["1", "1", "3"]


def test_a_listed_safeguard_is_not_deleted_here_and_a_copy_of_the_lopa_keeps_its_credit(sent):
    with pytest.raises(Refusal, match="Remove it there"):
        sheet_of(sent).delete([0], "text")
    study, _ = duplicate_analysis(sent, sent.analyses[1])
    assert first(study.replace(analyses=study.analyses[::2])) == first(sent)


def test_the_required_sil_sorts_by_its_band():
    sheet = sheet_of(with_lopa(*(scenario(tolerable_frequency=f) for f in (1e-9, 1.0, 2e-4, 0.02))))
    assert sorted(range(4), key=lambda row: sheet.sort_value(row, "verdict")) == [1, 3, 2, 0]
