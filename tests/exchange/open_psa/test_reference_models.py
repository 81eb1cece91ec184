"""Published models, from the file to the figures."""

import json
import re

import pytest

from offshore_risk_gui.analyses.event_tree.spec import EventTree
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree
from offshore_risk_gui.exchange.open_psa.reader import read_open_psa
from offshore_risk_gui.study.evaluation import evaluate_study
from tests.analyses.fault_tree.trees import cut_sets_of, figures_of, subject_of
from tests.exchange.open_psa.models import event, formula, gate, group, model, number, read


def close(value, rel):
    return pytest.approx(float(value), rel=rel, abs=0)


@pytest.fixture(scope="module")
def reference(shared):
    return json.loads((shared / "reference" / "mef.json").read_text(encoding="utf-8"))


def studies(shared, reference, key):
    cases = [case for case in reference["cases"] if key in case]
    assert cases
    return [(case, read_open_psa([shared / "data" / "mef" / name for name in case["files"]]).study) for case in cases]


def test_models_with_one_top(shared, reference):
    for case, study in studies(shared, reference, "top"):
        figures = figures_of(study)
        assert (len(study.analyses), figures["top"]) == (1, case["top"])
        assert figures["probability"] == close(case["enumerated"]["probability"], 1e-8)
        assert figures["rare_event_sum"] == close(case["enumerated"]["rare_event"], 1e-8)
        assert figures["cut_set_count"] == case["cut_set_count"]
        if not study.common_causes:
            assert cut_sets_of(subject_of(study)) == sorted(map(sorted, case["cut_sets"]))
        found = {row["event"]: row for row in figures["importance"]}
        for name, expected in case["importance"].items():
            for key in ("probability", "birnbaum", "criticality", "raw", "rrw"):
                assert found[name][key] == close(expected[key], 1e-5), (case["name"], name, key)


def test_the_fault_trees_of_event_tree_models(shared, reference):
    for case, study in studies(shared, reference, "fault_trees"):
        found = map(evaluate_study(study).figures, study.analyses_of(FaultTree))
        assert {tree["top"]: (tree["probability"], tree["cut_set_count"]) for tree in found} == {
            tree["top"]: (close(tree["probability"], 1e-5), tree["cut_set_count"]) for tree in case["fault_trees"]
        }


def test_event_trees(shared, reference):
    for case, study in studies(shared, reference, "event_trees"):
        surveyed = evaluate_study(study)
        assert {
            tree.name: {end["name"]: end["frequency"] for end in surveyed.figures(tree)["outcomes"]}
            for tree in study.analyses_of(EventTree)
        } == {
            tree["initiating_event"]: {
                name: close(sequence["enumerated_probability"], 1e-8) for name, sequence in tree["sequences"].items()
            }
            for tree in case["event_trees"]
        }


def test_common_cause_models(reference, tmp_path):
    for case in (case for case in reference["small_cases"] if "q_by_level" in case and "," not in case["name"]):
        members = group(case["name"].removeprefix("CCF "), case["factors_by_level"], case["total_probability"])
        study = read(tmp_path, model(gate("top", formula(case["formula"])), members)).study
        assert figures_of(study)["probability"] == close(case["probability"], 1e-8)


def test_small_formulas(reference, tmp_path):
    for case in (case for case in reference["small_cases"] if "probabilities" in case):
        events = [event(name, number(value)) for name, value in case["probabilities"].items()]
        study = read(tmp_path, model(gate("top", formula(case["formula"])), *events)).study
        figures = figures_of(study)
        assert figures["probability"] == close(case["probability"], 1e-8)
        assert cut_sets_of(subject_of(study)) == sorted(case["cut_sets"])
        for key in case.keys() & {"birnbaum", "rrw"}:
            found = {row["event"]: row[key] for row in figures["importance"]}
            assert found == {name: close(value, 1e-8) for name, value in case[key].items()}


def test_event_models(reference, tmp_path):
    for case in (case for case in reference["small_cases"] if "arguments" in case):
        tag, (*arguments, time) = case["name"].split()[0], case["arguments"]
        data = f"<{tag}>{''.join(map(number, arguments))}<system-mission-time/></{tag}>"
        study = read(tmp_path, model(gate("top", formula("A")), event("A", data))).study
        timed = study.with_analysis(study.analyses[0].replace(mission_time=time))
        assert figures_of(timed)["probability"] == close(case["probability"], 1e-8)


def varied(xml):
    def rewritten(match):
        return f"{match[1]}{(1 + 37 * int(match[2]) % 101) / 5000}"

    return re.sub(r'(<define-basic-event name="e(\d+)">\s*<float value=")[^"]*', rewritten, xml)


def test_aralia_trees_that_scram_solves_in_a_second(shared, tmp_path):
    trees = json.loads((shared / "reference" / "aralia.json").read_text(encoding="utf-8"))["trees"]
    quick = [tree for tree in trees if (tree["scram_cpu_s"] or 1) < 1]
    assert quick
    for tree in quick:
        path = shared / "data" / "aralia" / tree["file"]
        figures = figures_of(read_open_psa([path]).study)
        found = figures["top"], figures["probability"], figures["cut_set_count"]
        assert found == (tree["top"], close(tree["probability"], 1e-9), tree["cut_set_count"]), path.name
        result = subject_of(read(tmp_path, varied(path.read_text(encoding="utf-8"))).study).result
        assert result.probability == close(tree["varied"]["probability"], 1e-9), path.name
        leading = [close(value, 1e-8) for value in tree["varied"]["top_10_cut_set_probabilities"]]
        assert [found.probability for found in result.cut_sets.listed[:10]] == leading, path.name
