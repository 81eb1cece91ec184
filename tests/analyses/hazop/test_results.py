"""Ranks, the completeness check and what is printed. Expected classes are read from the 5×5 matrix by hand."""

import openpyxl
import pytest
from pypdf import PdfReader

from offshore_risk_gui.analyses.hazop.kind import KIND
from offshore_risk_gui.analyses.hazop.preparation import as_template
from offshore_risk_gui.analyses.hazop.tally import Gap
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.exchange.exporting import export_study
from offshore_risk_gui.model.registers import ActionStatus
from offshore_risk_gui.model.risk_matrix import Rating
from offshore_risk_gui.study.storage import load_study, save_study
from tests.analyses.hazop.worksheets import Worksheet, dosing


def rate(sheet, row, codes, **texts):
    """`codes` are the three ratings, such as "5E 5B --"."""
    for prefix, code in zip(("before_", "", "after_"), codes.split(), strict=True):
        texts |= {f"{prefix}severity": code[0].strip("-"), f"{prefix}likelihood": code[1].strip("-")}
    sheet.set(row, **texts)


@pytest.mark.parametrize(
    ("codes", "texts", "gaps"),
    [
        ("5E 5A --", {"safeguards": "Trip"}, []),
        ("5E 5A --", {}, [Gap.NO_SAFEGUARD]),
        ("-- 5E --", {}, [Gap.NO_ACTION]),
        ("5E -- --", {}, [Gap.NO_ACTION, Gap.UNRANKED]),
        ("-- 5E 5A", {"actions": "Fit a trip"}, []),
        ("-- 3C 3A", {}, [Gap.UNEARNED]),
        ("3A 3C --", {}, [Gap.WORSE]),
        ("3A -- 3C", {}, [Gap.WORSE, Gap.UNRANKED]),
        ("4B 3B --", {}, [Gap.SEVERITY_FALLS]),
        ("4B 3B --", {"comment": "The bund holds it"}, []),
        ("4- 4B --", {}, [Gap.HALF_RATED]),
    ],
)
def test_the_check_finds_just_the_gaps_of_a_row(codes, texts, gaps):
    sheet = Worksheet("A|No flow|Shut|Stop")
    rate(sheet, 0, codes, **texts)
    assert sheet.warnings == [f"{gap.value}: 1.1.1.1." for gap in gaps]


def test_a_rejected_or_deleted_action_answers_nothing():
    sheet = Worksheet("A|No flow|Shut|Stop")
    rate(sheet, 0, "-- 5E --", actions="Fit a trip")
    sheet.study = sheet.study.with_record(sheet.study.actions[0].replace(status=ActionStatus.REJECTED))
    assert sheet.warnings == [f"{Gap.ALL_REJECTED.value}: 1.1.1.1."]
    sheet.study = sheet.study.replace(actions=())
    assert sheet.warnings == [f"{Gap.LOST_RECORD.value}: 1.1.1.1."]


def test_an_imported_code_off_the_scale_is_kept_and_gives_no_rank():
    sheet = Worksheet("A|No flow|Shut|Stop")
    row = sheet.study.find(sheet.sheet.row_ids[0])
    sheet.study = sheet.study.with_record(row.replace(current=Rating(severity="S9")))
    sheet.set(0, severity="S9", likelihood="e")
    assert [sheet.column(key) for key in ("severity", "likelihood", "risk")] == [["S9"], ["E"], [""]]
    assert f"{Gap.OFF_SCALE.value}: 1.1.1.1." in sheet.warnings
    with pytest.raises(Refusal, match=r"Row 1\.1\.1\.1, S: “7” is not a severity"):
        sheet.set(0, severity="7")


@pytest.fixture
def ranked():
    sheet = dosing()
    rate(sheet, 0, "2E 2B --", safeguards="Alarm")
    rate(sheet, 1, "4E 4D 4A", safeguards="Alarm", actions="=Fit a trip")
    rate(sheet, 4, "-- 2B --", category="EN")
    return sheet


def test_results_count_and_point_to_the_rows(ranked):
    blocks = {block.title: block for block in KIND.results(ranked.subject, ranked.result)}
    ids = ranked.sheet.row_ids
    cells = blocks["Risk with safeguards"].cells
    filled = {(r, c): cell.targets for r, row in enumerate(cells) for c, cell in enumerate(row) if cell.targets}
    assert filled == {(1, 1): [ids[1]], (3, 3): [ids[0], ids[4]]}
    assert "not counted: 1 of 4" in blocks["Risk with safeguards"].note
    assert [row[0].value for row in blocks["Top risks"].rows] == ["1.1.1.2", "1.1.1.1", "2.1.1.1"]
    check = blocks["Completeness check"]
    assert [(check.rows[n][0], *check.targets(n)) for n in range(len(check.rows))] == [
        ("1.1.2.1", ids[2]),
        ("1.2", ids[3]),
    ]
    assert ranked.figures["risk_counts"] == {"H": 1, "M": 0, "L": 2}


def test_the_registers_learn_where_a_record_is_used(ranked):
    mentions = [(m.field, m.number, m.rank) for m in KIND.mentions(ranked.hazop, ranked.study)]
    assert mentions == [("safeguards", "1.1.1.1", "L"), ("safeguards", "1.1.1.2", "H"), ("actions", "1.1.1.2", "H")]


def test_it_saves_and_prints(ranked, tmp_path):
    save_study(ranked.study, tmp_path / "a.orisk")
    assert load_study(tmp_path / "a.orisk") == ranked.study
    for name in ("a.pdf", "a.xlsx"):
        export_study(ranked.study, tmp_path / name)
    printed = " ".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages)
    assert "1.1.1.2" in printed
    book = openpyxl.load_workbook(tmp_path / "a.xlsx", data_only=True)
    assert any({"1.1.1.2", "H", "A1: =Fit a trip"} <= set(row) for page in book for row in page.values)


def test_a_template_holds_no_findings(ranked):
    ranked.set(3, cause="ncc")
    ranked.study = as_template(ranked.study)
    assert ranked.numbered("cause") == ["1.1 Not studied", "1.2 Not studied", "2.1 Not studied"]
    assert not ranked.study.actions + ranked.study.safeguards
