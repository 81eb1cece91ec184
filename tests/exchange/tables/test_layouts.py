from datetime import date

import pytest

from offshore_risk_gui.exchange.tables.notes import NOTES_OF_A_SORT
from offshore_risk_gui.exchange.tables.reader import read_tables
from tests.exchange.tables.files import HEADER, actions_in, custom, fmea_in, notes, rpns, text_file, workbook

COLUMNS = HEADER.split(",")
LEAK = "Pump,Leaks,Spill,Seal wear,7,3,4,84,Inspect"
STOP = "Fan,Stops,Heat,Motor,5,2,3,30,"


def read(folder, *lines):
    return fmea_in(text_file(folder, "\n".join(lines)))


def test_titles_repeated_headers_and_footers_are_not_rows_and_are_kept(tmp_path):
    footer = ["Total,,,,,,,114,", "", "Prepared by:,Process group,Date:,2027-01-05", "Page 1 of 1"]
    fmea = read(tmp_path, "Cooling FMEA", "", HEADER, LEAK, "Cooling FMEA", HEADER, STOP, *footer)
    assert rpns(fmea) == [84, 30]
    assert all(text in fmea.description for text in ("Cooling FMEA", "114", "Process group", "Page 1"))
    assert "row 10" in notes(fmea)


def test_a_last_row_is_not_taken_for_a_footer(tmp_path):
    fmea = read(tmp_path, HEADER, LEAK, "", "Total flow meter,Drifts,,,,,,,", "Key,Shears,Shaft slips,,,,,,")
    assert [row.item for row in fmea.rows] == ["Pump", "Total flow meter", "Key"]


def test_blank_parents_continue_but_occurrence_detection_and_action_do_not(tmp_path):
    fmea = read(
        tmp_path, HEADER, LEAK, ",,,Corrosion,,2,5,70,", ",,,Impact,,,5,,", ",Stops,,Power,,1,1,,", "Fan,,Heat,,,,,,"
    )
    assert [(row.item, row.failure_mode, row.effect) for row in fmea.rows] == [
        *[("Pump", "Leaks", "Spill")] * 3,
        ("Pump", "Stops", ""),
        ("Fan", "", "Heat"),
    ]
    assert rpns(fmea) == [84, 70, None, None, None]
    assert [row.action_id for row in fmea.rows[1:]] == [None] * 4


def test_a_line_with_only_an_action_joins_the_row_above(tmp_path):
    fmea = read(tmp_path, HEADER, LEAK, ",,,,,,,,Replace seal", STOP)
    (action,) = actions_in(tmp_path / "pumps.csv")
    assert (action.text, [row.action_id for row in fmea.rows]) == ("Inspect\nReplace seal", [action.id, None])


def test_merged_cells_cover_their_rows_and_merged_ratings_count_once(tmp_path):
    rows = [
        COLUMNS,
        ["Cooling system"],
        ["Pump", "Leaks", "Spill", "Wear", 7, 3, 4],
        ["", "", "", "Rust", "", 2, 2],
        ["Fan", "Stops", "Heat", "Motor", 5, 2, 3],
        ["", "", "", "Belt"],
    ]
    fmea = fmea_in(workbook(tmp_path, rows, ["A2:I2", "A3:A4", "B3:B4", "E3:E4", "E5:E6", "F5:F6", "G5:G6"]))
    assert rpns(fmea) == [84, 28, 30, None]
    assert fmea.rows[1].failure_mode == "Leaks"
    assert custom(fmea, 3) == {"Section": "Cooling system"}


@pytest.mark.parametrize("rating", ["11", "0", "2.5", "3-4", "S2", "high", "100%"])
def test_a_rating_off_the_scale_is_kept_and_its_note_leads_to_it(tmp_path, rating):
    fmea = read(tmp_path, HEADER, LEAK, f"Fan,Stops,Heat,Motor,{rating},2,3,,")
    assert rpns(fmea) == [84, None]
    assert custom(fmea, 1) == {"S as imported": rating}
    (note,) = fmea.import_notes
    assert note.text.startswith("pumps.csv, cell E3:")
    assert (note.record, note.field) == (fmea.rows[1].id, "severity")


@pytest.mark.parametrize("rating", ["7", "7.0", '"7,0"', " 7 ", "'7", "7 - High", "High (7)", '"=""7"""'])
def test_spellings_of_a_rating(tmp_path, rating):
    assert rpns(read(tmp_path, HEADER, f"Pump,Leaks,Spill,Wear,{rating},3,4,84,")) == [84]


def test_a_column_on_another_scale_is_not_read_where_it_happens_to_fit(tmp_path):
    fmea = read(tmp_path, HEADER, *(f"Pump,Leaks,Spill,Wear,{s},3,4,," for s in (100, 50, 80, 5)))
    assert rpns(fmea) == [None] * 4
    assert custom(fmea, 3)["S"] == "5"
    assert "from 5 to 100" in notes(fmea)


def test_a_stored_rpn_that_disagrees_is_noted_and_recomputed(tmp_path):
    fmea = read(tmp_path, HEADER, LEAK.replace("84", "840"))
    assert (rpns(fmea), custom(fmea, 0)) == ([84], {"RPN as imported": "840"})
    assert "cell H2" in notes(fmea)


def test_ragged_records_are_rated_only_if_they_prove_to_line_up(tmp_path):
    lines = ["Pump,Leaks,Spill,2,1,3,6,", "Pump,Leaks,Spill,Wear,4,2,1,3,6,", "Fan,Stops,Heat,Motor,5,2,3,30"]
    fmea = read(tmp_path, HEADER, LEAK, *lines, "Fan,Stops,Heat,Motor,5,2,3", "Fan,Stops,Heat,2,1,3,6,,")
    assert rpns(fmea) == [84, None, None, 30, 30, None]
    assert custom(fmea, 1) == {"Record as imported": "Pump | Leaks | Spill | 2 | 1 | 3 | 6"}


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["01/02/2027", "25/02/2027"], date(2027, 2, 1)),
        (["01/02/2027", "02/25/2027"], date(2027, 1, 2)),
        (["01/02/2027", "03/04/2027"], None),
        (["01/02/2027", "25/02/2027", "02/25/2027"], None),
        (["1.2.27"], date(2027, 2, 1)),
        (["1 févr. 2027"], date(2027, 2, 1)),
        (["Monday 1st February 2027"], date(2027, 2, 1)),
        (["2027-02-01T08:00:00Z"], date(2027, 2, 1)),
        (["20270201"], date(2027, 2, 1)),
        (["46419"], date(2027, 2, 1)),
        (["Q1 2027"], None),
    ],
)
def test_the_order_of_day_and_month_is_decided_by_the_column(tmp_path, texts, expected):
    fmea = read(tmp_path, "Failure mode,Effect,Due date", *(f"Leaks,Spill,{text}" for text in texts))
    due = {action.id: action.due_date for action in actions_in(tmp_path / "pumps.csv")}
    assert due.get(fmea.rows[0].action_id) == expected
    assert custom(fmea, 0) == ({} if expected else {"Due date as imported": texts[0]})


def test_errors_and_uncomputed_formulas_are_reported(tmp_path):
    rows = [COLUMNS, ["Pump", "Leaks", "Spill", ("=A9", "#REF!"), 7, ("=1/0", "#DIV/0!"), ("=2+2", "")]]
    fmea = fmea_in(workbook(tmp_path, rows))
    assert (fmea.rows[0].cause, rpns(fmea)) == ("#REF!", [None])
    assert custom(fmea, 0) == {"O as imported": "#DIV/0!", "D as imported": "=2+2"}
    assert all(f"cell {cell}" in notes(fmea) for cell in ("D2", "F2", "G2"))


def test_each_worksheet_becomes_an_analysis_with_ids_that_repeat(tmp_path):
    rows = [COLUMNS, LEAK.split(",")]
    path = workbook(tmp_path, rows, Template=[COLUMNS], Scales=[["Severity", "Meaning"], [1, "None"]], Fans=rows)
    imported = read_tables(path)
    pumps, fans = imported.study.analyses
    assert (pumps.name, fans.name) == ("Pumps", "Fans")
    assert len({pumps.id, fans.id, pumps.rows[0].id, fans.rows[0].id}) == 4
    assert "“Template”, “Scales”" in imported.notes[0]
    assert read_tables(path) == imported


def test_many_notes_of_one_sort_are_counted(tmp_path):
    fmea = read(tmp_path, HEADER, *[LEAK.replace("84", "85")] * (NOTES_OF_A_SORT + 7))
    assert len(fmea.import_notes) == NOTES_OF_A_SORT + 1
    assert "7 more notes" in fmea.import_notes[-1].text


def test_a_header_of_cells_merged_down_and_across(tmp_path):
    rows = [
        ["Cooling water FMEA"],
        [*COLUMNS, "Action results"],
        [*[""] * 9, "Taken", "S", "O", "D", "RPN"],
        [*LEAK.split(","), "Done", 7, 1, 2, 14],
    ]
    fmea = fmea_in(workbook(tmp_path, rows, ["A1:N1", "J2:N2", *(f"{c}2:{c}3" for c in "ABCDEFGHI")]))
    assert (rpns(fmea), fmea.rows[0].revised_detection, actions_in(tmp_path / "pumps.xlsx")[0].text) == (
        [84],
        2,
        "Inspect",
    )
    assert (fmea.description, custom(fmea, 0), notes(fmea)) == ("Cooling water FMEA", {"Taken": "Done"}, "")


def test_guessed_headings_and_a_short_scale_are_pointed_out(tmp_path):
    text = notes(read(tmp_path, "Failure mode,Effect,G,F,D", *["Leaks,Spill,5,2,3"] * 10))
    assert "“G” as severity, “F” as occurrence." in text
    assert "No rating is above 5" in text
