import json
import math
import subprocess
import sys

import openpyxl
import pytest
from pypdf import PdfReader

from offshore_risk_gui.cli import main
from offshore_risk_gui.study.storage import load_study, save_study
from tests.studies import PF, both_fail, margin, write_study

TREE = """<opsa-mef><define-fault-tree name="Pump"><define-gate name="top"><or><basic-event name="a"/></or>
</define-gate></define-fault-tree></opsa-mef>"""
DATA = """<opsa-mef><model-data><define-basic-event name="a">
<exponential><float value="1e-4"/><system-mission-time/></exponential></define-basic-event></model-data></opsa-mef>"""
FMEA = "Item,Failure mode,Effect,Severity,Occurrence,Detection\nPump,Stops,No flow,4,5,6\nValve,Leaks,Spill,2,3,\n"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"tree.xml": TREE, "data.xml": DATA, "fmea.csv": FMEA, "notes.doc": "x"}.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def run(capsys, *arguments, status=0):
    assert main(["run", *map(str, arguments), "--json"]) == status
    return json.loads(capsys.readouterr().out)["analyses"]


def test_run_takes_xml_files_as_one_model_beside_other_files(files, capsys):
    tree, fmea = run(capsys, "tree.xml", "fmea.csv", "data.xml", "--set", "mission_time=1000")
    assert list(tree) == ["id", "kind", "name", "status", "warnings", "results"]
    assert (tree["kind"], tree["status"], tree["results"]["top"]) == ("fault_tree", "ok", "top")
    assert tree["results"]["probability"] == pytest.approx(1 - math.exp(-0.1), rel=1e-12)
    assert tree["results"]["cut_set_count"] == 1
    assert '"rrw": "inf"' in json.dumps(tree)
    assert (fmea["results"]["row_count"], fmea["results"]["rpn_total"]) == (2, 120)


def test_a_failed_analysis_gives_status_1_and_the_others_still_compute(files, capsys):
    path = write_study(files / "a.orisk", {"kind": "reliability", "name": "Half built"}, {"kind": "fmea"})
    failed, fine = run(capsys, path, status=1)
    assert (failed["status"], failed["results"], fine["status"]) == ("error", {}, "ok")
    assert "limit state" in failed["message"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run gone.orisk", "gone.orisk"),
        ("run notes.doc", "notes.doc: This is not a type of file"),
        ("run tree.xml", "tree.xml, line 1"),
        ("run fmea.csv --set mission_time=1", "no analysis has a field “mission_time”"),
        ("run tree.xml data.xml --set mission_time=-1", "at least 0, not -1"),
        ("run tree.xml data.xml --set cut_sets=perhaps", "yes or no"),
        ("run fmea.csv --set high_rpn", "KEY=VALUE"),
        ("export fmea.csv -o out.png", ".xlsx or .pdf"),
        ("export fmea.csv -o gone/out.xlsx", "cannot be written"),
        ("export fmea.csv -o out.pdf --analysis Other", "matches 0 analyses"),
        ("import fmea.csv -o fmea.csv", "must end in .orisk"),
        ("rnu", "Nor is it a command"),
    ],
)
def test_an_unusable_file_or_argument_gives_status_2_and_a_message(files, capsys, arguments, message):
    assert main(arguments.split()) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out


def test_import_then_export_both_formats(files, capsys):
    assert main(["import", "tree.xml", "data.xml", "fmea.csv", "-o", "a.orisk"]) == 0
    assert [analysis.kind for analysis in load_study(files / "a.orisk").analyses] == ["fault_tree", "fmea"]
    assert main(["export", "a.orisk", "-o", "a.xlsx"]) == 0
    assert [a["results"]["rpn_total"] for a in run(capsys, "a.xlsx")] == [120]
    assert main(["export", "a.xlsx", "-o", "a.xlsx"]) == 2
    assert main(["export", "a.orisk", "-o", "a.pdf", "--analysis", "Pump"]) == 0
    text = "".join(page.extract_text() for page in PdfReader("a.pdf").pages)
    assert f"{1 - math.exp(-0.876):.4f}" in text
    assert "No flow" not in text


def test_an_export_with_a_failed_analysis_is_written_and_says_so(files):
    save_study(both_fail(PF, margin().replace(limit_state="R - Q")), files / "a.orisk")
    assert main(["export", "a.orisk", "-o", "a.xlsx"]) == 1
    cells = [cell for sheet in openpyxl.load_workbook("a.xlsx") for row in sheet.values for cell in row]
    assert cells.count("This analysis has no result.") == 2


def test_run_needs_no_qt_and_a_worksheet_needs_no_heavy_library(files):
    script = "import sys; from offshore_risk_gui.cli import main; main(['run', 'fmea.csv']); print(*sys.modules)"
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True).stdout
    assert "Stops" in printed
    assert not {"PySide6", "scipy", "numba", "matplotlib"} & set(printed.split())
