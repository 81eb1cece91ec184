"""A workbook that LibreOffice itself has sorted, edited and saved."""

import shutil
import subprocess

import pytest

from offshore_risk_gui.exchange.exporting import export_study
from offshore_risk_gui.exchange.review.reading import review_workbook
from tests.exchange.review.books import FMEA, HAZOP, Reviewer, accept_all, column, reviewed_study, texts

pytestmark = pytest.mark.skipif(shutil.which("soffice") is None, reason="LibreOffice is not installed")

MACRO = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic">
Sub Review
  book = StarDesktop.loadComponentFromURL("{url}", "_blank", 0, Array())
  fmea = book.Sheets.getByName("FMEA")
  fmea.getCellRangeByName("{severity}").Value = 7
  fmea.Annotations.insertNew(fmea.getCellRangeByName("B6").CellAddress, "Which valve?")
  Dim keys(0) As New com.sun.star.table.TableSortField
  keys(0).Field = 1 : keys(0).IsAscending = True
  Dim order(0) As New com.sun.star.beans.PropertyValue
  order(0).Name = "SortFields" : order(0).Value = keys()
  fmea.getCellRangeByName("A5:AZ8").sort(order())
  fmea.Rows.removeByIndex(4, 1)
  fmea.Rows.insertByIndex(5, 1)
  fmea.getCellRangeByName("B6").String = "Flare"
  fmea.Columns.insertByIndex(3, 1)
  book.Sheets.getByName("HAZOP").getCellRangeByName("{cause}").String = "Dirt"
  book.calculateAll()
  book.store()
  book.close(True)
End Sub
</script:module>"""


def test_it_merges_back(tmp_path):
    study, path = reviewed_study(), tmp_path / "book.xlsx"
    export_study(study, path)
    cell = Reviewer(path).cell
    macro = MACRO.format(
        url=path.as_uri(), severity=cell("FMEA", 0, "S").coordinate, cause=cell("HAZOP", 1, "Cause").coordinate
    )
    office = ["soffice", "--headless", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"]
    subprocess.run([*office, "--terminate_after_init"], check=True, timeout=120)
    (tmp_path / "profile/user/basic/Standard/Module1.xba").write_text(macro)
    subprocess.run([*office, "macro:///Standard.Module1.Review"], check=True, timeout=120)

    review = review_workbook(study, path)

    assert (review.conflicts, review.remarks) == ([], [])
    merged = accept_all(review)
    assert texts(merged, FMEA, "item", "severity") == [("Pump", "7"), ("Valve", "2"), ("Hose", "9"), ("Flare", "")]
    assert [text for _, text in merged.analyses[0].rows[1].custom] == ["Item: Which valve?"]
    assert column(merged, HAZOP, "cause")[:2] == ["Dirt", "Dirt"]
    assert not review_workbook(merged, path).proposals
