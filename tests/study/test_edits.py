import pytest
from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.analyses.registry import all_kinds
from offshore_risk_gui.model.records import records_in
from offshore_risk_gui.study import edits
from offshore_risk_gui.study.document import Document
from offshore_risk_gui.study.evaluation import evaluate_study
from offshore_risk_gui.study.example import example_study
from offshore_risk_gui.study.identities import check_unique_ids
from offshore_risk_gui.study.storage import load_study, save_study
from tests.studies import both_fail


def probabilities(study):
    surveyed = evaluate_study(study)
    return [surveyed.figures(analysis)["probability"] for analysis in study.analyses]


def test_a_duplicate_has_its_own_gates_and_shares_the_events():
    study, copy = edits.duplicate_analysis(both_fail(0.1), both_fail(0.1).analyses[0])
    check_unique_ids(study)
    study = study.with_record(study.analysis(copy).gates[0].replace(logic="or"))
    study = study.with_record(study.find("A").replace(probability=0.2))
    assert probabilities(study) == pytest.approx([0.1, 0.6])


def test_an_import_shares_equal_events_and_keeps_unequal_ones_apart():
    study = edits.add_study(both_fail(0.1), both_fail(0.3))
    check_unique_ids(study)
    assert [event.name for event in study.events] == ["A", "B", "A 2"]
    assert probabilities(study) == pytest.approx([0.05, 0.15])
    assert [note.text.rpartition(": ")[2] for note in study.analyses[1].import_notes] == ["B.", "A."]


def test_keystrokes_are_one_undo_step_and_none_if_they_end_where_they_began():
    first = both_fail(0.1)
    document = Document(first)
    for value in (0.2, 0.25):
        document.apply("Type", first.with_record(first.find("A").replace(probability=value)), run="typing")
    assert len(document.done) == 1
    document.apply("Type", first.with_record(first.find("A").replace(probability=0.1)), run="typing")
    assert not document.done
    assert not document.modified


def _edit(study, choice, position):
    if choice < len(all_kinds()) or not study.analyses:
        return edits.add_analysis(study, all_kinds()[choice % len(all_kinds())])[0]
    analysis = study.analyses[position % len(study.analyses)]
    records = [record for record in records_in(study) if hasattr(record, "description")]
    return [
        lambda: edits.duplicate_analysis(study, analysis)[0],
        lambda: edits.delete_analysis(study, analysis.id),
        lambda: edits.move_analysis(study, analysis.id, position),
        lambda: edits.add_study(study, example_study()),
        lambda: study.with_record(records[position % len(records)].replace(description=f"=Ω{position}\n")),
    ][choice % 5]()


@given(st.lists(st.tuples(st.integers(0, len(all_kinds()) + 9), st.integers(0, 40)), max_size=6))
def test_after_any_edits_the_study_reopens_the_same_and_undoing_all_gives_the_first(tmp_path_factory, steps):
    first = example_study()
    document = Document(first)
    for choice, position in steps:
        document.apply("Edit", _edit(document.study, choice, position))
    last, path = document.study, tmp_path_factory.mktemp("edits") / "a.orisk"
    save_study(last, path)
    assert load_study(path) == last
    while document.done:
        document.undo()
    assert document.study is first
    while document.undone:
        document.redo()
    assert document.study is last
