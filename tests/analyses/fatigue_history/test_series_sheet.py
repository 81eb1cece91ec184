"""Editing the numbers of a series."""

from offshore_risk_gui.analyses.fatigue_history.sheets import ChannelSheet, SeriesSheet
from offshore_risk_gui.analyses.fatigue_history.spec import FatigueHistory
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject

HISTORY = FatigueHistory(series={"columns": [{"name": "A", "values": [1, 2, 3]}, {"name": "B", "values": [4]}]})
SUBJECT = Subject(Study(analyses=(HISTORY,)), HISTORY)


def numbers(study):
    return [list(column.values) for column in study.analyses[0].series.columns]


def test_cells_are_cleared_and_added_in_columns_of_unequal_length():
    changes = [Change(2, "0", ""), Change(0, "0", "7"), Change(3, "1", "5")]
    assert numbers(SeriesSheet(SUBJECT).set_cells(changes)) == [[7, 2], [4, None, None, 5]]


def test_rows_are_inserted_moved_and_deleted():
    sheet = SeriesSheet(SUBJECT)
    assert numbers(sheet.insert(1, "0")[0]) == [[1, None, 2, 3], [4]]
    assert numbers(sheet.move([0], 1, "0")) == [[2, 1, 3], [None, 4]]
    assert numbers(sheet.delete([0, 1, 2], "0")) == [[], []]


def test_a_use_is_stated():
    study = ChannelSheet(SUBJECT).set_cells([Change(0, "role", "time")])
    assert [column.role for column in study.analyses[0].series.columns] == ["time", ""]
