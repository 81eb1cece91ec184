import pytest

from offshore_risk_gui.analyses.fault_tree.sheets import GateSheet, TreeEventSheet
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.subject import Subject
from tests.analyses.fault_tree.trees import figures_of, gate, study_of, tree

STUDY = study_of(
    tree("T", gate("G1", "or", "A", "G2"), gate("G2", "and", "A", "C")),
    tree("U", gate("H", "or", "B")),
    A=0.1,
    B=0.2,
    C=0.3,
    spare=0.4,
)
SUBJECT = Subject(STUDY, STUDY.analyses[0])


def test_a_trees_events_are_edited_without_touching_those_of_other_trees():
    sheet = TreeEventSheet(SUBJECT)
    assert sheet.row_ids == ["A", "C", "spare"]
    assert [event.name for event in sheet.move([1], -1, "name").events] == ["C", "B", "A", "spare"]
    assert [event.name for event in sheet.delete([2], "name").events] == ["A", "B", "C"]
    added = sheet.set_cells([Change(3, "probability", "0.5")])
    assert TreeEventSheet(Subject(added, added.analyses[0])).cell(3, "name").value == "E1"


def test_pasted_gates_name_each_other_and_other_trees():
    changes = [Change(0, "inputs", "new; A"), Change(2, "name", "new"), Change(2, "logic", "and")]
    study = GateSheet(SUBJECT).set_cells([*changes, Change(2, "inputs", "H, C")])
    assert figures_of(study)["probability"] == pytest.approx(0.154)
    assert GateSheet(Subject(study, study.analyses[0])).cell(2, "inputs").value == "H (in U), C"


@pytest.mark.parametrize(("text", "words"), [("A, Z", "no gate or event has the tag “Z”"), ("G1", "G1 → G2 → G1")])
def test_bad_inputs_are_refused(text, words):
    with pytest.raises(Refusal, match=words):
        GateSheet(SUBJECT).set_cells([Change(1, "inputs", text)])


@pytest.mark.parametrize(("row", "words"), [(0, "top gate"), (1, "G2 is an input of G1")])
def test_a_gate_in_use_is_not_deleted(row, words):
    with pytest.raises(Refusal, match=words):
        GateSheet(SUBJECT).delete([row], "name")


def test_a_duplicated_gate_gets_a_free_tag():
    gates = GateSheet(SUBJECT).duplicate([0, 1], "name").analyses[0].gates
    assert [each.name for each in gates] == ["G1", "G2", "G3", "G4"]
