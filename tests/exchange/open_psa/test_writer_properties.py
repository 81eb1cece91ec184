"""What we write gives the study's figures, in SCRAM and when it is read back."""

import json

import pytest
from hypothesis import given

from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.exchange.open_psa.reader import read_open_psa
from tests.exchange.open_psa.random_studies import studies
from tests.exchange.open_psa.scram import export, needs_scram, our_figures, scram_figures


@needs_scram
@given(studies())
def test_scram_gives_the_figures_of_random_studies(tmp_path, study):
    assert export(study, tmp_path / "out.xml")[0] == []
    found = scram_figures(tmp_path / "out.xml", study.analyses[0].mission_time)
    assert found == pytest.approx(our_figures(study), rel=1e-5, abs=1e-14)


@given(studies())
def test_random_studies_come_back(tmp_path, study):
    export(study, tmp_path / "out.xml")
    back = read_open_psa([tmp_path / "out.xml"]).study
    expected, found = our_figures(study), our_figures(back)
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-10, abs=1e-14)
    index = logic_index(study)
    reached = index.below([tree.top for tree in study.analyses[:2]], links=True)
    assert {index.caption(node) for node in reached} <= logic_index(back).tags()


def published_models(shared):
    cases = json.loads((shared / "reference" / "mef.json").read_text(encoding="utf-8"))["cases"]
    yield from ([shared / "data" / "mef" / name for name in case["files"]] for case in cases)
    yield from ([shared / "data" / "aralia" / f"{name}.xml"] for name in ("baobab1", "das9601", "isp9605"))


@needs_scram
def test_published_models(shared, tmp_path):
    for paths in published_models(shared):
        study = read_open_psa(paths).study
        assert export(study, tmp_path / "out.xml")[0] == []
        expected, back = our_figures(study), read_open_psa([tmp_path / "out.xml"]).study
        assert scram_figures(tmp_path / "out.xml") == pytest.approx(expected, rel=1e-5, abs=0), paths
        assert our_figures(back) == pytest.approx(expected, rel=1e-12, abs=0), paths
        assert logic_index(back).tags() == logic_index(study).tags()
