import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.core.problems import FileError, Refusal
from offshore_risk_gui.exchange.data.reader import read_data_file, read_pasted_data


def columns(imported):
    return {(column.name, column.unit): list(column.values) for column in imported.table.columns}


GAUGE = {("Time", "s"): [0, 0.5, 1], ("Stress", "MPa"): [-12.5, 80, 1250.25]}


@pytest.mark.parametrize(
    "text",
    [
        "Time (s),Stress (MPa)\n0,-12.5\n0.5,80\n1,1250.25\n",
        "Gauge 3\r\nRate;2\r\n\r\nTime;Stress\r\ns;MPa\r\n0;-12,5\r\n0,5;80\r\n1;1.250,25\r\n;\r\n",
        "# Time [s]  Stress [MPa]\n  0  -1.25e1\n  0.5  80\n  1  1250.25",
        'sep=,\n"Time","Stress"\n"[s]","[MPa]"\n"0","−12.5"\n"0.5","80"\n"1","1,250.25"',
        "Time\tStress (MPa)\n2027-01-31 23:59:59.5\t-12,5\n2027-02-01 00:00:00\t80\n2027-02-01 00:00:00.5\t1 250,25",
    ],
)
def test_a_table_as_people_save_it(text):
    imported = read_pasted_data(text)
    assert columns(imported) == GAUGE
    assert not imported.notes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Load\n1,5\n2,5", [[1.5, 2.5]]),
        ("a,b\n1,5\n2,5", [[1, 2], [5, 5]]),
        ("1,5\n2\n3,25", [[1.5, 2, 3.25]]),
        ("1,-5\n2,5", [[1, 2], [-5, 5]]),
        ("1 2,5\n3 4,5", [[1, 3], [2.5, 4.5]]),
        ("a, b\n0.5, 1\n1.5, 2", [[0.5, 1.5], [1, 2]]),
        ("x\n(1.5)\n2.5-\n３．５", [[-1.5, -2.5, 3.5]]),
        ("x\nNaN\n1.5\n2.5", [[None, 1.5, 2.5]]),
        ("a;b;c\nabout 1;2;3\n4;5;6\n7;8;9", [[None, 4, 7], [2, 5, 8], [3, 6, 9]]),
        ("a;b\n1;2\n3;", [[1, 3], [2]]),
        ("Life;Run-out\n100;no\n200;yes", [[100, 200], [0, 1]]),
    ],
)
def test_a_comma_is_read_by_its_surroundings(text, expected):
    assert list(columns(read_pasted_data(text)).values()) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,5\n2,5", "one number with a decimal comma, or two"),
        ("a\tb\n1\t1,250\n2\t3,500", "1.250 or 1250"),
        ("a\nb", "no numbers"),
    ],
)
def test_what_is_ambiguous_is_refused(text, message):
    with pytest.raises(Refusal, match=message):
        read_pasted_data(text)


def test_gaps_empty_rows_labels_and_totals_are_named_with_their_rows():
    imported = read_pasted_data("Specimen,Load\nA,1\nB,broke\n\nC,3\nD,NaN\nE,5\nTotal,9")
    assert columns(imported) == {("Load", ""): [1, None, 3, None, 5]}
    notes = " ".join(imported.notes)
    for words in (
        "Row 8 is taken as a footer",
        "1 empty row, the first at row 4",
        "no numbers: “Specimen”",
        "row 3 (“broke”), row 6",
    ):
        assert words in notes


@given(
    st.lists(st.floats(-1e6, 1e6), min_size=2, max_size=5),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", "."), ("  ", ".")]),
    st.sampled_from([1, 300]),
    st.booleans(),
)
def test_short_and_long_tables_read_to_the_last_digit(values, marks, repeats, with_gap):
    (separator, point), values = marks, values * repeats
    lines = [separator.join((str(row), repr(value).replace(".", point))) for row, value in enumerate(values)]
    imported = read_pasted_data("\n".join([f"n{separator}x", *lines, *[f"0{separator}NaN"] * with_gap]))
    assert columns(imported)["x", ""] == values + [None] * with_gap
    assert bool(imported.notes) == with_gap


def test_a_workbook_and_a_windows_text_file(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Gauge 3"],
        [],
        [None, "Time", "Stress"],
        [None, "s", "MPa"],
        *([None, *r] for r in zip(*GAUGE.values(), strict=True)),
    ):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert columns(read_data_file(tmp_path / "a.xlsx")) == GAUGE
    (tmp_path / "a.txt").write_bytes("Strain\r\nµm/m\r\n1,5\r\n-2,5\r\n".encode("utf-16"))
    assert columns(read_data_file(tmp_path / "a.txt")) == {("Strain", "µm/m"): [1.5, -2.5]}


def npy(values, **options):
    stream = io.BytesIO()
    np.save(stream, values, **options)
    return stream.getvalue()


def test_numpy_files(tmp_path):
    path = tmp_path / "a.npy"
    for values in (
        np.arange(6).reshape(3, 2),
        np.asfortranarray(np.arange(6.0).reshape(3, 2)),
        np.arange(6).reshape(3, 2).T,
    ):
        path.write_bytes(npy(values))
        assert list(columns(read_data_file(path)).values()) == [[0, 2, 4], [1, 3, 5]]
    for content, message in ((npy(np.arange(9.0))[:-8], "cut short"), (npy(np.array([{}])), "plain numbers")):
        path.write_bytes(content)
        with pytest.raises(FileError, match=message):
            read_data_file(path)


@pytest.mark.parametrize("top", ["Year,Life\n1990,about 12.5", "Year,Life\n1990,>600", "1990,600+"])
def test_a_doubtful_first_value_is_a_named_gap_and_no_heading(top):
    table, notes = read_pasted_data(f"{top}\n1991,3.5\n1992,4.5\n1993,5.5")
    assert list(table.columns[1].values) == [None, 3.5, 4.5, 5.5]
    assert "kept as a gap" in notes[0]


def test_an_empty_column_with_a_heading_is_named():
    assert "empty: “Life”" in read_pasted_data("Year;Life\n1990;\n1991;\n1992;").notes[0]


def test_a_row_of_units_may_skip_columns():
    columns = read_pasted_data("Year\tTension\n\tkN\n1990\t3.5\n1991\t4.5").table.columns
    assert [(column.name, column.unit) for column in columns] == [("Year", ""), ("Tension", "kN")]
