import json

from offshore_risk_gui.exchange.opening import read_study
from tests.exchange.tables.files import figures, figures_in, fmea_in, notes, rpns


def listed(shared, kind):
    folder = shared / "data" / "worksheets"
    files = json.loads((folder / "expected.json").read_text())["files"]
    return [(folder / entry["file"], entry) for entry in files if entry["kind"] == kind]


def test_every_real_fmea_gives_its_figures(shared):
    files = listed(shared, "fmea")
    assert files
    for path, expected in files:
        found = figures(fmea_in(path))
        keys = found.keys() & expected.keys()
        assert {key: found[key] for key in keys} == {key: expected[key] for key in keys}, path.name


def test_every_real_hazop_gives_its_rows_and_no_rank(shared):
    files = listed(shared, "hazop")
    assert files
    for path, expected in files:
        study = read_study([path])
        (hazop,) = study.analyses
        found = figures_in(study, hazop)
        assert (found["row_count"], found["ranked_rows"]) == (expected["row_count"], 0), path.name


def test_triceratops(shared):
    fmea = fmea_in(shared / "reference" / "triceratops-fmea.csv")
    assert rpns(fmea) == [112, 72, 63, 70, 60, 48, 56]
    assert not fmea.import_notes
    assert not fmea.custom_columns


def test_the_faults_of_the_ragged_file_are_all_named(shared):
    text = notes(fmea_in(shared / "data" / "worksheets" / "fmea-machinery-ragged.csv"))
    assert text.count("The record has") == 47
    assert all(f"cell J{record}: The stored RPN" in text for record in (99, 100, 105))
    assert all(f"row {record}: The ratings stand one column to the left" in text for record in range(116, 129))
