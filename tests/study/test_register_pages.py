import pytest

from offshore_risk_gui.analyses.fmea.spec import Fmea, FmeaRow
from offshore_risk_gui.analyses.lopa.spec import Factor, Lopa, Scenario
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model import clock
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.study.edits import add_study
from offshore_risk_gui.study.identities import check_unique_ids
from offshore_risk_gui.study.register_pages import ACTIONS_PAGE
from offshore_risk_gui.study.register_sheets import ActionSheet, SafeguardSheet
from tests.ranked_studies import TODAY, column, dosing_study, sheet, typed


@pytest.fixture(autouse=True)
def _fixed_day(monkeypatch):
    monkeypatch.setattr(clock, "today", lambda: TODAY)


def test_an_action_shows_its_rows_their_worst_rank_and_whether_it_is_overdue():
    study = dosing_study()
    assert column(ActionSheet, study, "sources")[0] == "Dosing: 1.1.1.1, 1.1.1.2"
    assert column(ActionSheet, study, "rank") == ["H", "M", "H"]
    assert column(ActionSheet, study, "overdue") == ["Overdue", None, "Overdue"]
    assert column(SafeguardSheet, study, "sources") == ["Dosing: 1.1.1.1, 1.1.1.2"]
    assert ACTIONS_PAGE.report(Subject(study, study))[0].note == "3 actions: 3 open. Overdue on 2027-03-10: 2."


def test_closing_needs_a_response_and_is_dated():
    study = dosing_study()
    for status in ("Closed", "Rejected"):
        with pytest.raises(Refusal, match="A1 needs a response"):
            typed(ActionSheet, study, (0, "status", status))
    closed = typed(ActionSheet, study, (0, "status", "Closed"), (0, "response", "Fitted"))
    assert closed.actions[0].closed_on == TODAY
    assert column(ActionSheet, closed, "overdue")[0] is None
    with pytest.raises(Refusal, match="needs a response"):
        typed(ActionSheet, closed, (0, "response", ""))
    assert typed(ActionSheet, closed, (0, "status", "Open")).actions[0].closed_on is None


def test_numbers_are_never_changed_or_given_again():
    study = sheet(ActionSheet, dosing_study()).duplicate([0, 1], "text")
    assert column(ActionSheet, study, "number") == ["A1", "A2", "A4", "A5", "A3"]
    study = sheet(ActionSheet, study).delete([2, 3], "text")
    study = typed(ActionSheet, study, (0, "number", "A9"), (3, "text", "Pasted"), (4, "text", "Pasted too"))
    study, _ = sheet(ActionSheet, study).insert(0, "text")
    assert column(ActionSheet, study, "number") == ["A8", "A1", "A2", "A3", "A6", "A7"]


def test_an_action_outlives_its_rows_and_says_so():
    study = dosing_study().replace(analyses=())
    assert column(ActionSheet, study, "sources") == ["None: deleted, or never linked"] * 3


def test_deleting_a_listed_record_unlinks_it_and_says_where():
    study = dosing_study().with_analysis(Fmea(name="Pump", rows=(FmeaRow(id="seal", action_id="trip"),)))
    study = sheet(SafeguardSheet, sheet(ActionSheet, study).delete([2], "text")).delete([0], "text")
    assert (study.find("pump").actions, study.find("pump").safeguards) == (("duplex",), ())
    assert study.find("seal").action_id is None
    assert [note.record for note in study.analyses[0].import_notes] == ["pump", "poor", "pump"]
    assert "SG1, “Low flow alarm”, was deleted; 1.1.1.1 listed it" in study.analyses[0].import_notes[1].text


def test_a_safeguard_that_is_a_protection_layer_cannot_be_deleted_from_under_its_credit():
    layer = Factor(safeguard="alarm", probability=0.1, credited=True)
    study = dosing_study().with_analysis(Lopa(name="SIL", scenarios=(Scenario(factors=(layer,)),)))
    with pytest.raises(Refusal, match="“SIL” is computed with SG1"):
        sheet(SafeguardSheet, study).delete([0], "text")


def test_warnings_name_the_first_actions_and_count_the_rest():
    study = typed(ActionSheet, dosing_study(), *((row, "text", "Check") for row in range(3, 18)))
    texts = [problem.text for problem in ACTIONS_PAGE.check(study)]
    assert texts[0] == "Action A1 is overdue: it was due on 2027-03-09."
    assert (texts[2], texts[-1]) == ("Action A4 has no owner.", "No owner: 5 more actions.")


def test_a_joining_file_keeps_its_numbers_unless_they_have_been_given():
    assert add_study(Study(), dosing_study()).actions == dosing_study().actions
    study = add_study(sheet(ActionSheet, dosing_study()).delete([2], "text"), dosing_study())
    check_unique_ids(study)
    assert column(ActionSheet, study, "number") == ["A1", "A2", "A4", "A5", "A6"]
    assert column(ActionSheet, study, "sources")[1::2] == ["Dosing: 1.1.1.1", "Dosing 2: 1.1.1.1"]
    assert any("A3 is now A6" in note.text for note in study.analyses[1].import_notes)
