"""Editing the tree through its grid."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.analyses.hazop.kind import KIND
from offshore_risk_gui.analyses.hazop.list_sheets import MeetingSheet, NodeSheet, ParameterSheet, TeamSheet
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.study.identities import check_unique_ids
from tests.analyses.hazop.worksheets import TREE, Worksheet, dosing


def test_blank_and_repeated_parents_join_but_every_row_stays_one():
    sheet = Worksheet(
        "A|No flow|Shut|Stop", "a|no  FLOW|Shut|Stop", "B|No flow|Shut", "A|No flow|Leak|Spill", "|||Fire"
    )
    assert sheet.numbered("consequence") == ["1.1.1.1 Stop", "1.1.1.2 Stop", "1.1.2.1 Spill", "1.1.2.2 Fire", "2.1.1"]
    assert sheet.figures["row_count"] == 5


def test_typing_in_an_empty_child_cell_creates_it_and_leaves_other_nodes_alone():
    sheet = dosing()
    other = sheet.hazop.nodes[1]
    sheet.set(3, consequence="Under-dosing", cause="Worn pump", severity="2")
    assert sheet.numbered("cause")[3] == "1.2.1.1 Worn pump"
    assert sheet.hazop.nodes[1] is other


def test_a_spanned_cell_takes_one_text_from_a_paste_and_refuses_two():
    sheet = dosing()
    sheet.study = sheet.sheet.set_cells([Change(0, "cause", "Dirt"), Change(1, "cause", "")])
    assert sheet.column("cause")[:2] == ["Dirt", "Dirt"]
    with pytest.raises(Refusal, match=r"1\.1\.1\.1 and 1\.1\.1\.2 share one Cause"):
        sheet.sheet.set_cells([Change(0, "cause", "Dirt"), Change(1, "cause", "Wax")])


@pytest.mark.parametrize(
    ("key", "number"), [("node", "2"), ("deviation", "1.2"), ("cause", "1.1.2"), ("severity", "1.1.1.2")]
)
def test_a_sibling_is_added_at_the_level_of_the_column(key, number):
    sheet = dosing()
    sheet.study, added = sheet.sheet.insert(1, key)
    assert sheet.sheet.row_label(sheet.sheet.locate(added, None)[0]) == number


def test_inserting_above_the_first_cause_keeps_to_its_deviation():
    sheet = dosing()
    sheet.study, _ = sheet.sheet.insert_above(4, "cause")
    assert sheet.numbered("cause")[3:] == ["1.2 Not studied", "2.1.1", "2.1.2.1 Outlet shut"]


def test_delete_duplicate_and_move_take_the_whole_branch():
    sheet = dosing()
    sheet.study = sheet.sheet.move([1], 1, "cause")
    assert sheet.column("consequence")[:3] == ["Pump runs dry", "Poor separation", "Pump cavitates"]
    with pytest.raises(Refusal, match="already the last of its deviation"):
        sheet.sheet.move([1], 1, "cause")
    sheet.study = sheet.sheet.duplicate([2], "cause")
    assert sheet.numbered("consequence")[3:5] == ["1.1.3.1 Poor separation", "1.1.3.2 Pump cavitates"]
    sheet.study = sheet.sheet.delete([0, 1, 4], "cause")
    assert sheet.numbered("cause")[0] == "1.1 Not studied"


def test_deleting_leaves_takes_emptied_parents_but_no_action():
    sheet = dosing()
    sheet.set(4, actions="Fit a trip")
    sheet.study = sheet.sheet.delete_leaves([0, 2, 4])
    assert sheet.numbered("consequence") == ["1.1.1.1 Pump cavitates", "1.2", "2"]
    assert sheet.figures["row_count"] == 2
    assert [action.text for action in sheet.study.actions] == ["Fit a trip"]


def test_the_nodes_page_does_not_delete_findings_that_it_does_not_show():
    with pytest.raises(Refusal, match="“Dosing” holds 2 causes and 3 consequences"):
        NodeSheet(dosing().subject).delete([0], "name")


def test_a_consequence_is_sent_to_lopa_and_a_bare_deviation_is_not():
    sheet = dosing()
    edit = sheet.run("lopa", [1])
    assert sheet.study.owner(edit.record).kind == "lopa"
    with pytest.raises(Refusal, match="Choose one consequence"):
        sheet.run("lopa", [3])


def test_a_kept_order_moves_records_only_among_their_siblings():
    sheet = dosing()
    sheet.study = sheet.sheet.reorder([1, 4, 3, 2, 0])
    assert sheet.column("consequence") == ["Pump cavitates", "Poor separation", "Pump runs dry", "", "Overflow"]


def test_a_copied_branch_shares_its_safeguards():
    sheet = dosing()
    sheet.set(0, safeguards="Low-flow alarm")
    assert sheet.run("copy_branch", [1]).message == "Copied 1 cause and 2 consequences."
    sheet.run("paste_branch", [3])
    sheet.set(3, safeguards="SG1: Low-flow alarm FAL-1")
    assert sheet.numbered("consequence")[3:5] == ["1.2.1.1 Poor separation", "1.2.1.2 Pump cavitates"]
    assert sheet.column("safeguards")[0] == "SG1: Low-flow alarm FAL-1"
    assert sheet.figures["unstudied_deviations"] == 0


@pytest.mark.parametrize("typed", ["see 1.1", "See no flow", "See 1.2 (No flow)"])
def test_see_follows_its_deviation_until_that_is_deleted(typed):
    sheet = dosing()
    sheet.set(3, cause=typed)
    sheet.study = sheet.sheet.move([3], -1, "deviation")
    sheet.set(1, deviation="No dose")
    assert sheet.column("cause")[0] == "See 1.2 (No dose)"
    sheet.study = sheet.sheet.delete([1], "deviation")
    assert "“See” points to a deviation that was deleted: 1.1." in sheet.warnings


def test_see_in_a_duplicated_node_points_within_the_copy():
    sheet = dosing()
    sheet.set(3, cause="see 1.1")
    sheet.study = NodeSheet(sheet.subject).duplicate([0], "name")
    assert sheet.column("cause")[7] == "See 2.1 (No flow)"
    check_unique_ids(sheet.study)


@pytest.mark.parametrize(
    ("row", "typed", "message"),
    [
        (1, "see 1.2", "leads back"),
        (1, "see 1.1", "leads back"),
        (1, "see 1.9", "no deviation 1.9"),
        (2, "ncc", "other"),
    ],
)
def test_states_that_would_hide_something_are_refused(row, typed, message):
    sheet = Worksheet("A|No flow|see More flow", "|More flow", "|Less flow|Leak", "||Wear")
    assert "“See” leads to no studied deviation: 1.1." in sheet.warnings
    with pytest.raises(Refusal, match=message):
        sheet.set(row, cause=typed)


def test_blank_never_means_safe():
    sheet = Worksheet("A|No flow")
    for typed, shown, unstudied in [
        ("ncc: gravity drain", "No credible cause: gravity drain", 0),
        ("", "Not studied", 1),
        ("See-through panel cracks", "See-through panel cracks", 0),
        ("", "Not studied", 1),
    ]:
        sheet.set(0, cause=typed, comment="Asked twice")
        assert (sheet.column("cause"), sheet.figures["unstudied_deviations"]) == ([shown], unstudied)


def test_generating_follows_the_ticks_and_adds_only_what_is_missing():
    sheet = Worksheet("A|no flow", "B")
    assert sheet.run("generate").message == "Added 51 deviations to 2 nodes."
    sheet.set(1, deviation="High flow")
    before = sheet.study
    assert sheet.run("generate").study is before
    lists = ParameterSheet(sheet.subject)
    sheet.study = lists.append([{"name": "H2S", lists.columns[2].key: "x"}])
    sheet.run("generate")
    assert [node.deviations[-1].name for node in sheet.hazop.nodes] == ["More H2S"] * 2
    assert sheet.figures["row_count"] == 54


def test_a_hazid_has_its_own_headings_and_checklist():
    sheet = Worksheet("Wellbay", create=KIND.templates()["HAZID"])
    sheet.run("generate")
    assert [column.title for column in sheet.sheet.columns[:2]] == ["Area", "Hazard"]
    assert sheet.column("deviation")[:2] == ["Hydrocarbon release", "Blowout"]


def test_attendance_is_ticked_and_printed():
    sheet = Worksheet()
    sheet.study = TeamSheet(sheet.subject).append([{"name": "Chair"}, {"name": "Scribe"}])
    meetings = MeetingSheet(sheet.subject)
    sheet.study = meetings.append([{"held_on": "2027-03-01", meetings.columns[-1].key: "yes"}])
    assert next(t for t in KIND.inputs(sheet.subject) if t.title == "Meetings").rows[0][-1] == "Scribe"


_STEP = st.tuples(
    st.sampled_from(["type", "insert", "delete", "duplicate", "move"]),
    st.integers(0, 40),
    st.sampled_from(TREE),
    st.sampled_from(["", "x", "y", "ncc", "see 1.1", "see 1.2"]),
)


@given(st.lists(_STEP, max_size=12))
def test_after_any_edits_each_cell_is_found_again_by_its_record(steps):
    work = dosing()
    for verb, row, key, text in steps:
        sheet = work.sheet
        row %= len(sheet.row_ids) + (verb == "type") or 1
        try:
            if verb == "type":
                work.set(row, **{key: text})
            elif verb == "insert" or not sheet.row_ids:
                work.study = sheet.insert(row, key)[0]
            else:
                work.study = getattr(sheet, verb)(*([row], -1, key) if verb == "move" else ([row], key))
        except Refusal:
            continue
    sheet, rows = work.sheet, range(len(work.sheet.row_ids))
    check_unique_ids(work.study)
    assert work.figures["row_count"] == sum("." in sheet.row_label(row) for row in rows)
    for row in rows:
        for key in TREE[:3]:
            spanned = [other for other in rows if sheet.span(other, key) == sheet.span(row, key)]
            assert list(sheet.rows_under(row, key)) == spanned
            assert sheet.locate(sheet.record_id(row, key), key) == (spanned[0], key)
