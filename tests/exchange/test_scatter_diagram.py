"""Scatter diagrams as people keep them."""

import openpyxl
import pytest

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.exchange.scatter_diagram import read_pasted_scatter, read_scatter_file

CLEAN = {"Hs": [0.5, 1.5, 2.5], "5": [30, 10, 0], "7": [20, 25.5, 4], "9": [0, 8, 2.5]}


def numbers(read):
    return {column.name: list(column.values) for column in read.table.columns}


@pytest.mark.parametrize(
    "text",
    [
        "Hs/Tp,5E+00,7E+00,9E+00\n5E-01,30,20,0\n1.5,10,25.5,8\n2.5,0,4,2.5",
        "Hs/Tp,5,7,9\n0.5,30,20,0\n1.5,10,25.5,8\n2.5,0,4,2.5",
        "Site 3, all year\n\tTp (s)\nHs (m)\t4-6\t6 – 8\t8 to 10\tTotal\n0-1\t30\t20\t\t50\n1-2\t10\t25.5\t8\t43.5\n"
        "2-3\t-\t4\t2.5\t6.5\nTotal\t40\t49.5\t10.5\t100\nSource: hindcast",
        "Hs;5,0;7,0;9,0\n2,5;;4 %;2,5 %\n1,5;10 %;25,5 %;8 %\n0,5;30 %;20 %;",
        "Hs/Tp\t0.5\t1.5\t2.5\n5\t30\t10\t0\n7\t20\t25.5\t4\n9\t0\t8\t2.5",
        "Hs (m)  5  7  9\n0.5  30  20  0\n1.5  10  25.5  8\n2.5  0  4  2.5",
        "5\t7\t9\n0.5\t30\t20\t0\n1.5\t10\t25.5\t8\n2.5\t0\t4\t2.5",
        "Hs,<6,6-8,>8,\n<1,30,20,,50\n1-2,10,25.5,8,43.5\n2+,,4,2.5,6.5\n,40,49.5,10.5,100",
        ",,4,6,8\n,,6,8,10\n0,1,30,20,0\n1,2,10,25.5,8\n2,3,0,4,2.5",
        "No,Tz (s),Hs (m),Count\n1,5,.5,30\n2,7,.5,20\n3,5,1.5,10\n4,7,1.5,25.5\n5,9,1.5,8\n6,7,2.5,4\n7,9,2.5,2.5",
    ],
)
def test_each_form_gives_the_same_diagram(text):
    assert numbers(read_pasted_scatter(text)) == CLEAN


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Hs,Tp,Probability\nNaN,5,7\n1,5,3\n2,7,1", "“NaN” is not a class"),
        ("Hs,5,7\n1,3,x\n2,1,1", "cell C2"),
        ("Hs,5,7\n1,3,-2\n2,1,1", "not a count"),
        ("Hs,5,7\n0-1,3,2\n01-Feb,1,1", "not a class"),
        ("Hs,5,7\n0,3,2\n1,1,1", "labelled 0"),
        ("Hs,5,7\n1,3,2\n1,1,1", "twice"),
        ("Hs,5,7,\n1,3,2,8\n2,1,1,9", "not the totals"),
        ("Hs (ft),5,7\n1,3,2\n2,1,1", "not in metres"),
        ("Hs\t5\t7\n1\t1,234\t2\n2\t1\t1", "could be"),
        ("Hs 5 7 9\n1 3 2 1\n2 1 1", "empty cells"),
        ("1,3,20\n2,10,11", "No scatter diagram"),
        ("Hs;5;7\n1;1.200;20\n2;300;1", "decimal or thousands"),
        ("Hs,#N/A,7,9\n1,3,2,1\n2,1200,1,1", "cell B1"),
        ("", "No scatter diagram"),
        ("1,2\n" * 6000, "at most"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_doubtful_is_refused_with_its_cause(text, words):
    with pytest.raises(Refusal, match=words):
        read_pasted_scatter(text)


def test_points_group_thousands_beside_decimal_commas():
    assert numbers(read_pasted_scatter("Hs;5.5;7.5\n1;1.200;20,5\n2;3;1"))["5.5"] == [1200, 3]


def test_wrong_totals_and_the_named_period_are_passed_on():
    read = read_pasted_scatter("Hs/Tz,5,7,Sum\n1,3,2,50\n2,1,1,2")
    assert "do not match" in read.notes[0] and read.table.columns[0].role == "tz"


def test_a_workbook_with_a_cover_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Metocean report"])
    sheet = book.create_sheet("Annual")
    for row in ([], [None, "Hs", 5, 7, 9], *([None, *cells] for cells in zip(*CLEAN.values(), strict=True))):
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    assert numbers(read_scatter_file(tmp_path / "a.xlsx")) == CLEAN
