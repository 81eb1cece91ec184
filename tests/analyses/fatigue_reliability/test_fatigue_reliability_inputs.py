"""Links in and out, and inputs that are refused or doubted."""

import math

import pytest
from pytest import approx

from offshore_risk_gui.analyses.fatigue_long_term.spec import LongTermFatigue
from offshore_risk_gui.analyses.fatigue_reliability.kind import KIND
from offshore_risk_gui.analyses.fatigue_reliability.spec import FatigueReliability
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.study import Parameter, Study
from offshore_risk_gui.study.evaluation import evaluate_study
from tests.analyses.fatigue_reliability.joints import BENCHMARK, solved
from tests.studies import both_fail


def test_every_output_links_into_a_fault_tree_with_its_period():
    fields = BENCHMARK | {"plan": True, "target": 1e-3, "samples": 512, "inspections": [{"time": 4}]}
    joint = FatigueReliability(id="f", **fields)
    assert [output.years for output in joint.outputs()] == [1, 1, 26, 1, 1, 26]
    for output in joint.outputs():
        study = both_fail(Link(source="f", output=output.key), joint)
        surveyed = evaluate_study(study)
        tree = study.analysis("tree")
        assert surveyed.figures(tree)[tree.outputs()[0].key] == approx(surveyed.figures(joint)[output.key] / 2)


def test_a_long_term_loading_gives_the_range_the_cycles_and_the_life_to_calibrate_to():
    loading = {"loading": "weibull", "shape": 1, "largest_range": 180, "reference_cycles": 1e8, "cycles": 5e6}
    source = LongTermFatigue(id="s", curve="DNV D air", duration=1, **loading)
    outputs = {"stress_range": "equivalent_range", "cycles_per_year": "cycles_per_year"}
    links = {
        field: Link(source="s", output=key) for field, key in (outputs | {"design_curve_life": "life_years"}).items()
    }
    fields = {"model": "crack_growth", "service_life": 20, "critical_depth": 25, "samples": 512, "weibull_shape": 1}
    joint = FatigueReliability(id="f", calibration="two_slopes", curve="DNV D air", **fields, **links)
    surveyed = evaluate_study(Study(analyses=(source, joint)))
    assert surveyed.figures(joint)["weibull_scale_mpa"] == approx(180 / math.log(1e8))
    assert any("equivalent for a slope of 3" in problem.text for problem in surveyed.standing("f").problems)


def test_linked_inputs_are_converted_to_their_units():
    given = {"wall": (0.02, "m"), "when": (87_600.0, "h"), "life": (30.0, "yr"), "rate": (1e6 / 8760, "1/h")}
    parameters = [Parameter(id=name, name=name, value=value, unit=unit) for name, (value, unit) in given.items()]
    links = {"critical_depth": "wall", "service_life": "life", "cycles_per_year": "rate"}
    fields = BENCHMARK | {field: Link(source=source) for field, source in links.items()}
    linked, _ = solved(parameters, **fields, inspections=[{"time": Link(source="when")}])
    assert linked["cumulative_pf"] == approx(solved(**BENCHMARK, inspections=[{"time": 10}])[0]["cumulative_pf"])


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"critical_depth": None}, "Give a value for “Critical depth”"),
        ({"critical_depth": 0.5}, "less than the critical depth"),
        ({"year": 31}, "from 1 to 30"),
        ({"pod": "log_logistic"}, "“X0”"),
        ({"inspections": [{"time": 3, "pod": "exponential"}]}, "“Mean detectable depth”"),
        ({"inspections": [{"finding": "found"}]}, "Inspection 1 has no time"),
        ({"inspections": [{"time": 30}]}, "not before the end"),
        ({"inspections": [{"time": 3, "finding": "measured", "depth": 2}]}, "no sizing error"),
        ({"inspections": [{"time": 3, "finding": "measured", "depth": 20, "sizing_error": 1}]}, "has failed"),
        (
            {
                "inspections": [
                    {"time": t, "finding": "measured", "depth": 10 / t, "sizing_error": 0.01} for t in (1, 2)
                ]
            },
            "No sampled crack agrees",
        ),
        ({"shape": "table"}, "two depths or more"),
        ({"shape": "table", "geometry": [{"depth": 1, "factor": 1}] * 2}, "given twice"),
    ],
)
def test_what_is_refused(fields, words):
    found, problems = solved(**BENCHMARK | fields)
    assert found is None and words in problems


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"c_units": "m"}, "Check the units of C"),
        ({"c_form": "mean_cov"}, "still the starting value"),
        ({"service_life": 9.5}, "rounded up to 10"),
        ({"year": 2, "inspections": [{"time": 5}]}, "Year 2 is past"),
        ({"shape": "table", "geometry": [{"depth": d, "factor": 1} for d in (0.1, 5)]}, "end values are held"),
        ({"inspections": [{"time": 9, "finding": "measured", "depth": 2, "sizing_error": 0.002}]}, "is coarse"),
    ],
)
def test_what_is_doubted(fields, words):
    found, problems = solved(**BENCHMARK | fields, samples=256)
    assert found and words in problems


def test_only_heavy_sampling_waits_for_run():
    def is_long(**fields):
        return KIND.is_long(KIND.job(FatigueReliability(**BENCHMARK, **fields), Study()))

    assert not is_long(inspections=[{"time": 5}, {"time": 10}]) and is_long(samples=65_536)
