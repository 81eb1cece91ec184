from offshore_risk_gui.analyses.fmea.sheet import FmeaSheet
from offshore_risk_gui.analyses.fmea.spec import Fmea
from offshore_risk_gui.model.columns import CustomColumnSheet
from offshore_risk_gui.model.records import with_new_ids
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject


def subject(study):
    return Subject(study, study.analyses[0])


def custom_cells(study):
    sheet = FmeaSheet(subject(study))
    return [(column.title, sheet.cell(0, column.key).value) for column in sheet.columns[len(sheet.own_columns()) :]]


def filled():
    study = Study(analyses=(Fmea(),))
    study = CustomColumnSheet(subject(study)).set_cells([Change(0, "name", "Tag"), Change(1, "name", "Area")])
    sheet = FmeaSheet(subject(study))
    return sheet.set_cells([Change(0, sheet.columns[-2].key, "P-101"), Change(0, sheet.columns[-1].key, "Deck")])


def test_texts_follow_their_column_when_it_is_moved_and_renamed():
    study = CustomColumnSheet(subject(filled())).move([1], -1, "name")
    study = CustomColumnSheet(subject(study)).set_cells([Change(0, "name", "Zone")])
    assert custom_cells(study) == [("Zone", "Deck"), ("Tag", "P-101")]


def test_deleting_a_column_deletes_its_texts():
    study = CustomColumnSheet(subject(filled())).delete([0], "name")
    assert custom_cells(study) == [("Area", "Deck")]
    assert "P-101" not in study.model_dump_json()


def test_a_duplicated_column_starts_empty():
    study = CustomColumnSheet(subject(filled())).duplicate([0], "name")
    assert custom_cells(study) == [("Tag", "P-101"), ("Tag 2", ""), ("Area", "Deck")]


def test_a_duplicated_analysis_keeps_its_texts():
    assert custom_cells(with_new_ids(filled())) == [("Tag", "P-101"), ("Area", "Deck")]
