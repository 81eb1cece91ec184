"""Merging where rows share something: an FMEA's joined modes and actions, and a LOPA's scenarios."""

import pytest

from offshore_risk_gui.exchange.review.changes import Grid
from tests.analyses.lopa.lopas import figures_of, layer, scenario, with_lopa
from tests.exchange.review.books import (
    FMEA,
    HAZOP,
    Reviewer,
    accept_all,
    column,
    export_worksheets,
    reviewed_study,
    sheet_of,
    texts,
    typed,
)

LOPA = Grid("LOPA", "Worksheet")
PFD, FREQUENCY = "PFD or probability (0\u20131)", "Initiating frequency (per year)"


@pytest.fixture
def study():
    """Rows 0 and 1 are one mode, of severity 8. Rows 1 and 3 share A3."""
    study = reviewed_study()
    study = sheet_of(study, FMEA).commands()[0].run([0], "effect").study
    for key, text in {"effect": "Fire", "severity": "8", "action": "Fit a seal", "owner": "Process"}.items():
        study = typed(study, FMEA, 1, key, text)
    return typed(study, FMEA, 3, "action", "A3")


@pytest.fixture
def reviewer(study, tmp_path):
    return Reviewer(export_worksheets(study, tmp_path / "book.xlsx"))


def merged_once(reviewer, study):
    review = reviewer.review(study)
    assert (review.conflicts, review.remarks) == ([], [])
    merged = accept_all(review)
    assert not reviewer.review(merged).proposals
    return merged


@pytest.mark.parametrize("row", [1, 3])
def test_a_shared_action_is_cleared_from_one_row_only(study, reviewer, row):
    reviewer.put("FMEA", row, Action=None, Owner=None)
    merged = merged_once(reviewer, study)
    assert column(merged, FMEA, "action_number") == ["A3" if each == 4 - row else "" for each in range(5)]
    assert merged.actions == study.actions


def test_an_action_that_both_sides_took_off_a_row_stays_on_the_others(study, reviewer):
    reviewer.put("FMEA", 1, Action=None)
    assert not reviewer.review(typed(study, FMEA, 1, "action", "")).proposals


def test_a_number_relinks_the_row_while_the_register_rewords_its_old_action(study, reviewer):
    reviewer.put("FMEA", 1, Action="A1")
    reviewer.put("Actions", 2, Action="Fit a gas seal")
    actions = column(merged_once(reviewer, study), FMEA, "action")
    assert actions == ["", "Fit a duplex strainer", "", "Fit a gas seal", ""]


def test_a_copied_row_stays_in_its_mode_and_is_ranked_by_the_worst_effect(study, reviewer):
    reviewer.arrange("FMEA", [0, 1, 2, 3, 4, 0])
    reviewer.put("FMEA", 5, Cause="Bearing", O=2)
    merged = merged_once(reviewer, study)
    assert texts(merged, FMEA, "cause", "severity", "rpn")[2] == ("Bearing", "4", str(8 * 2 * 6))


@pytest.mark.parametrize(("owner", "number"), [("Process", "A3"), ("Marine", "A4")])
def test_a_copied_row_shares_its_action_unless_that_was_changed(study, reviewer, owner, number):
    reviewer.arrange("FMEA", [0, 1, 2, 3, 4, 3])
    reviewer.put("FMEA", 5, Item="Second hose", Owner=owner)
    rows = texts(merged_once(reviewer, study), FMEA, "action_number", "owner")
    assert (rows[3], rows[5]) == (("A3", "Process"), (number, owner))


def test_clearing_or_merging_the_repeats_of_a_parent_does_not_clear_it(study, reviewer):
    reviewer.put("FMEA", 1, Item=None, Failure_mode=None)
    reviewer.put("HAZOP", 1, Deviation=None, Cause=None)
    reviewer.book["HAZOP"].merge_cells(":".join(reviewer.cell("HAZOP", row, "Node").coordinate for row in (0, 2)))
    review = reviewer.review(study)
    assert not review.proposals
    assert ["clear its top copy" in remark.text for remark in review.remarks] == [True, True]


def test_clearing_the_top_copy_clears_a_parent(study, reviewer):
    reviewer.put("HAZOP", 0, Cause=None)
    assert column(merged_once(reviewer, study), HAZOP, "cause")[:3] == ["", "", "Stroke set high"]


def test_a_sorted_lopa_with_edited_added_and_deleted_layers(tmp_path):
    fire = scenario(layer("PSV-1", 0.01), layer("LAH-7", 0.1), number=1, cause="Valve fails", consequence="Fire")
    spill = scenario(layer("Bund", 0.01), layer("Drain", 0.1), number=2, cause="Overfill", consequence="Spill")
    study = with_lopa(fire, spill, id="LOPA")
    reviewer = Reviewer(export_worksheets(study, tmp_path / "book.xlsx"))
    reviewer.put("LOPA", 0, **{PFD: 0.1})
    reviewer.put("LOPA", 1, **{FREQUENCY: 0.2})
    reviewer.arrange("LOPA", [2, None, 1, 0])
    reviewer.put("LOPA", 1, Layer_or_factor="LSHH-9", Credit="yes", **{PFD: 0.05})
    merged = merged_once(reviewer, study)
    assert column(merged, LOPA, "text") == ["PSV-1", "LAH-7", "Bund", "LSHH-9"]
    needed = [each["required_rrf"] for each in figures_of(merged)["scenarios"]]
    assert needed == pytest.approx([0.2 * 0.1 * 0.1 / 1e-5, 0.1 * 0.01 * 0.05 / 1e-5])
