import pytest

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.matrix_checks import matrix_problems
from offshore_risk_gui.model.matrix_presets import four_by_five
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.study.edits import add_study
from offshore_risk_gui.study.identities import check_unique_ids
from offshore_risk_gui.study.matrix_cells import MatrixSheet, OffScaleSheet, OverrideSheet
from offshore_risk_gui.study.matrix_levels import CategorySheet, ClassSheet, LikelihoodSheet, SeveritySheet, with_preset
from offshore_risk_gui.study.matrix_page import MATRIX_PAGES
from offshore_risk_gui.study.storage import load_study, save_study
from tests.ranked_studies import column, dosing_study, ranks, sheet, typed

C, E = "5x5-likelihood-C", "5x5-likelihood-E"


def notes(study):
    return " ".join(note.text for note in study.analyses[-1].import_notes)


def test_a_cell_and_an_override_decide_the_rank():
    study = dosing_study()
    assert ranks(study) == ["M", "H"]
    assert ranks(typed(MatrixSheet, study, (2, C, "low"))) == ["L", "H"]
    assert ranks(typed(OverrideSheet, study, (7, C, "H"))) == ["M", "H"]
    for_safety = typed(OverrideSheet, study, (2, C, "H"))
    assert ranks(for_safety) == ["H", "H"]
    assert column(OverrideSheet, for_safety, C)[2::5] == ["H", "(M)", "(M)", "(M)"]
    assert typed(OverrideSheet, for_safety, (2, C, "")) == study


def test_moving_renaming_and_adding_levels_changes_no_rank(tmp_path):
    study = sheet(SeveritySheet, dosing_study()).move([0], 1, "code")
    study = typed(LikelihoodSheet, study, (0, "code", "A"), (4, "code", "E"), (5, "code", "Z"))
    study = typed(SeveritySheet, study, (0, "category-EN", "A slick"))
    save_study(study, tmp_path / "a.orisk")
    assert load_study(tmp_path / "a.orisk") == study
    assert ranks(study) == ["M", "H"]
    assert column(SeveritySheet, study, "category-EN")[0] == "A slick"


@pytest.mark.parametrize(
    ("levels", "code", "expected"),
    [
        (SeveritySheet, "1", ["M", "M"]),
        (LikelihoodSheet, "A", ["M", "M"]),
        (ClassSheet, "L", ["M", "L"]),
        (CategorySheet, "EN", ["M", "H"]),
    ],
)
def test_a_used_level_is_deleted_only_after_its_uses_are_moved(levels, code, expected):
    with pytest.raises(Refusal, match="Move uses to"):
        sheet(levels, dosing_study()).delete([0], "code")
    study = sheet(levels, typed(levels, dosing_study(), (0, "move_to", code))).delete([0], "code")
    assert ranks(study) == expected
    assert not sheet(OffScaleSheet, study).row_ids


def test_another_preset_keeps_ratings_as_text_until_they_are_replaced():
    edit = with_preset(dosing_study(), "4×5")
    assert ranks(edit.study) == [None, None]
    assert "4 entries" in edit.message
    texts = [text.removesuffix(" (earlier matrix)") for text in column(OffScaleSheet, edit.study, "text")]
    assert texts == ["C Possible", "E Frequent", "3 Serious", "5 Catastrophic"]
    replaced = typed(
        OffScaleSheet, edit.study, *((row, "level", code) for row, code in enumerate(["C", "A", "II", "I"]))
    )
    assert ranks(replaced) == ["W", "R"]


def test_going_back_to_a_preset_says_how_many_ratings_change_class():
    edit = with_preset(typed(MatrixSheet, dosing_study(), (2, C, "L")), "5×5")
    assert ranks(edit.study) == ["M", "H"]
    assert "another class than before to 1 rating" in edit.message


@pytest.mark.parametrize(
    ("levels", "change", "words"),
    [
        (MatrixSheet, (0, E, "M"), "severity 5, likelihood E is M Medium, but the milder"),
        (OverrideSheet, (0, E, "L"), "for SA Safety, severity 5, likelihood E is L Low"),
        (MatrixSheet, (4, C, ""), "no class for severity 1 at likelihood C"),
        (SeveritySheet, (0, "code", "4"), "shares its code"),
        (LikelihoodSheet, (1, "to_frequency", "0.5"), "overlap"),
        (LikelihoodSheet, (1, "to_frequency", "0.05"), "gap from 0.05 to 0.1 per year"),
        (LikelihoodSheet, (4, "from_frequency", "2e-4"), "must end above"),
    ],
)
def test_a_fault_is_a_warning_at_its_place(levels, change, words):
    study = typed(levels, Study(), change)
    problem = matrix_problems(study.risk_matrix)[0]
    assert words in problem.text
    assert sheet(levels, study).locate(problem.record, problem.field)[0] == change[0]


def test_colours_are_names_or_codes():
    study = typed(ClassSheet, Study(), (0, "colour", "Purple"), (1, "colour", "#0A0B0C"))
    assert column(ClassSheet, study, "colour") == ["purple", "#0a0b0c", "green"]
    with pytest.raises(Refusal, match="is not a colour"):
        typed(ClassSheet, study, (0, "colour", "#12"))


def test_the_matrix_is_reported_only_when_it_is_used():
    report, study = MATRIX_PAGES[0].report, dosing_study()
    assert not report(Subject(Study(), Study()))
    counts = report(Subject(study, study))[-1]
    assert "with safeguards" in counts.title
    assert [counts.cells[n][n].targets for n in (0, 2)] == [["pump"], ["poor"]]


def test_a_study_without_ratings_adopts_the_matrix_of_a_file_that_joins_it():
    study = add_study(Study(), dosing_study(four_by_five()))
    assert (study.risk_matrix, ranks(study)) == (four_by_five(), ["P", "R"])
    assert add_study(Study(risk_matrix=four_by_five()), Study()).risk_matrix == four_by_five()


def test_a_joining_file_keeps_only_the_levels_that_agree_in_code_and_name():
    other = typed(SeveritySheet, dosing_study(), (0, "name", "Trivial"))
    study = add_study(typed(MatrixSheet, dosing_study(), (2, C, "L")), other)
    check_unique_ids(study)
    assert [ranks(study, 0), ranks(study, 1)] == [["L", "H"], ["L", None]]
    assert column(OffScaleSheet, study, "text") == ["5 Trivial (other matrix)"]
    assert "1 entry" in notes(study)
    assert "1 rating" in notes(study)


def test_a_class_is_typed_with_one_key_in_the_window(user):
    user.new_study()
    user.open_page("Risk matrix")
    user.press("Right")
    user.type("l")
    assert column(MatrixSheet, user.study, E) == list("LHHMM")
    user.click(user.view.toolbar.widgetForAction(user.view.commands["preset_4×5"]))
    assert user.study.risk_matrix == four_by_five()
    user.settle()
    assert "unconfirmed" in user.workspace.problems.entries[0].problem.text
