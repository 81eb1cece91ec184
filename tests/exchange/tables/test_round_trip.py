"""An exported workbook imports again as the same analyses."""

import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from offshore_risk_gui.analyses.fmea.spec import RATINGS, Fmea, FmeaRow
from offshore_risk_gui.exchange.tables.reader import read_tables
from offshore_risk_gui.model.columns import CustomColumn
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.workbook import page
from offshore_risk_gui.report.workbook.writer import write_workbook
from offshore_risk_gui.study.evaluation import evaluate_study
from offshore_risk_gui.study.reporting import build_report
from tests.exchange.tables.files import fmea_in, notes, rpns

AWKWARD = [
    "",
    "=A1",
    "1.10",
    "N/A",
    "-",
    "#N/A",
    "a\r\nb",
    "\x00\x0b",
    " a ",
    "_x000B_",
    "Total",
    "RPN",
    "Item",
    "<r>a</r>",
]
texts = st.sampled_from(AWKWARD) | st.text(max_size=6)
names = texts.filter(str.strip)
ratings = st.none() | st.integers(1, 10)
fields = {
    **dict.fromkeys(("item", "function", "failure_mode", "effect", "cause", "controls"), texts),
    **{prefix + rating: ratings for prefix in ("", "revised_") for rating in RATINGS},
}


@st.composite
def fmeas(draw):
    columns = [CustomColumn(key=str(n), name=name) for n, name in enumerate(draw(st.lists(names, max_size=2)))]
    rows = [
        FmeaRow(**values, custom=tuple((column.key, text) for column in columns if (text := draw(texts))))
        for values in draw(st.lists(st.fixed_dictionaries({}, optional=fields), max_size=4))
    ]
    return Fmea(name=draw(names), high_rpn=draw(st.integers(1, 1000)), custom_columns=tuple(columns), rows=tuple(rows))


def content(fmea):
    rows = [
        (row.model_dump(exclude={"id", "custom"}), [row.custom_text(column.key) for column in fmea.custom_columns])
        for row in fmea.rows
    ]
    return fmea.name, fmea.high_rpn, fmea.medium_rpn, [column.name for column in fmea.custom_columns], rows


@pytest.fixture(autouse=True)
def _no_pictures(monkeypatch):
    monkeypatch.setattr(page.Page, "chart", lambda self, chart: None)


def exported(folder, *analyses):
    path = folder / "study.xlsx"
    path.write_bytes(write_workbook(build_report(evaluate_study(Study(analyses=analyses)))))
    return path


@settings(max_examples=40)
@given(st.lists(fmeas(), min_size=1, max_size=2))
@example([Fmea(name="Sheet1", rows=(*(FmeaRow(item=text, cause=text) for text in AWKWARD), FmeaRow()))])
def test_an_export_imports_as_the_same_rows(tmp_path, analyses):
    again = read_tables(exported(tmp_path, *analyses)).study.analyses
    assert list(map(content, again)) == list(map(content, analyses))
    assert not any(fmea.import_notes for fmea in again)


def test_an_export_that_was_edited_still_imports(tmp_path):
    path = exported(tmp_path, Fmea(name="Pumps", rows=(FmeaRow(item="Pump", severity=7, occurrence=3, detection=4),)))
    book = openpyxl.load_workbook(path)
    sheet = book["Pumps"]
    sheet.title = "Reviewed"
    sheet["I5"], sheet["K5"], sheet["D6"], sheet["X4"], sheet["X5"] = 2, 84, "Added", "Comment", "Too high"
    book.save(path)
    fmea = fmea_in(path)
    assert rpns(fmea) == [56, None]
    assert [column.name for column in fmea.custom_columns] == ["Comment", "RPN as imported"]
    assert "cell K5" in notes(fmea)
