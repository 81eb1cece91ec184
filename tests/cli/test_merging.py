import pytest

from offshore_risk_gui.cli import main
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.storage import load_study, save_study
from tests.exchange.review.books import FMEA, Reviewer, export_worksheets, reviewed_study, texts, typed

STUDY = reviewed_study()


@pytest.fixture
def merge(tmp_path):
    reviewer = Reviewer(export_worksheets(STUDY, tmp_path / "book.xlsx"))
    reviewer.arrange("FMEA", [1, 0])
    reviewer.put("FMEA", 1, S=7, O=12)
    reviewer.book.save(reviewer.path)

    def run(study, *flags):
        save_study(study, tmp_path / "in.orisk")
        return main(
            ["merge", str(tmp_path / "in.orisk"), str(reviewer.path), "-o", str(tmp_path / "out.orisk"), *flags]
        )

    return run


@pytest.mark.parametrize(("flags", "rows"), [((), 4), (("--delete",), 2)])
def test_it_lists_what_it_did_and_did_not_take(merge, tmp_path, capsys, flags, rows):
    assert merge(STUDY, *flags) == 0
    merged, said = texts(load_study(tmp_path / "out.orisk"), FMEA, "severity", "occurrence"), capsys.readouterr()
    assert (merged[0], len(merged)) == (("7", "5"), rows)
    assert "“4” → “7”" in said.out
    assert "Gauge" in said.out
    assert "“12” is not taken" in said.err


def test_a_conflict_writes_nothing(merge, tmp_path, capsys):
    assert merge(typed(STUDY, FMEA, 0, "severity", "8")) == 1
    assert "Exported “4”; study “8”; workbook “7”" in capsys.readouterr().out
    assert not (tmp_path / "out.orisk").exists()


def test_another_studys_workbook_is_a_plain_import(merge, capsys):
    assert merge(Study()) == 2
    assert "plain import" in capsys.readouterr().err
