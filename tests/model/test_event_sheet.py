import math

import pytest

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.event_sheet import EventSheet, check_events
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.subject import Subject
from tests.analyses.fault_tree.trees import gate, study_of, tree

RATE = {"model": "rate", "failure_rate": 1e-3}


def sheet_of(study):
    return EventSheet(Subject(study, study))


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (0.25, 0.25),
        (RATE, 1 - math.exp(-0.1)),
        (RATE | {"time_factor": 20}, 1 - math.exp(-2)),
        (RATE | {"time_factor": 20, "exposure_time": 5}, 1 - math.exp(-0.005)),
        (RATE | {"model": "tested"}, None),
        ({"type": "house", "state": True}, 1),
    ],
)
def test_the_probability_used(data, expected):
    sheet = sheet_of(study_of(tree("T", gate("G", "or", "A"), mission_time=100), A=data))
    assert sheet.cell(0, "computed").value == pytest.approx(expected)


def test_no_one_probability_where_mission_times_differ():
    sheet = sheet_of(study_of(tree("T", gate("G", "or", "A"), mission_time=1), tree("U", gate("H", "or", "A")), A=RATE))
    assert (sheet.cell(0, "computed").value, sheet.cell(0, "used_in").value) == (None, "T, U")


def test_a_copied_row_pastes_whatever_its_model():
    sheet = sheet_of(study_of(A=RATE | {"exposure_time": 5}))
    original, copy = sheet.set_cells(Change(1, c.key, sheet.edit_text(0, c.key)) for c in sheet.columns).events
    assert copy.replace(id="A") == original


def test_new_and_duplicated_events_get_free_tags():
    sheet = sheet_of(study_of(E1=0.1, E3=0.1))
    assert [event.name for event in sheet.set_cells([Change(3, "probability", "0.1")]).events[2:]] == ["E2", "E4"]
    assert [event.name for event in sheet.duplicate([0], "name").events] == ["E1", "E1 2", "E3"]


def test_a_used_event_is_not_deleted():
    with pytest.raises(Refusal, match="A is used in T"):
        sheet_of(study_of(tree("T", gate("G", "or", "A")), A=0.1)).delete([0], "name")


def test_empty_and_repeated_tags_are_reported():
    problems = check_events(study_of(A=0.1, B={"name": "A"}, C={"name": ""}, D=0.1))
    assert [(problem.record, problem.text[:24]) for problem in problems] == [
        ("A", "2 events have the tag A."),
        ("C", "The event in row 3 has n"),
    ]
