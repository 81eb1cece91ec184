import numpy as np
import pytest
from pytest import approx
from scipy import stats

from offshore_risk_gui.analyses.decision_tree.sensitivity import varying
from offshore_risk_gui.analyses.decision_tree.sensitivity.spec import Sensitivity
from tests.analyses.decision_tree.information.choices import (
    chance,
    computed,
    node,
    reference,
    tree_of,
    wildcatter,
    with_variables,
)

NAMES = {"cTest": "cost_Test"}


def ranged(ranges, **plots):
    bounds = {NAMES.get(name, name): {"low": ends[0], "high": ends[-1]} for name, ends in ranges.items()}
    return computed(with_variables(wildcatter(sensitivity=Sensitivity(**plots)), **bounds))


def race(payoff, rival=0.0, low=0.0, high=1.0, **fields):
    nodes = [node("stay", "root", payoff=rival), node("go", "root", payoff=payoff)]
    return computed(tree_of(nodes, {"x": {"value": 0.5, "low": low, "high": high, **fields}}))


def test_reference_tornado(shared):
    inputs, expected = reference(shared, "wildcatter-tornado")
    bars = ranged(inputs["ranges"])[0]["tornado"]
    assert [(bar["variable"], bar["at_low"], bar["at_high"]) for bar in bars] == [
        (NAMES.get(bar["variable"], bar["variable"]), approx(bar["at_low"], rel=1e-9), approx(bar["at_high"], rel=1e-9))
        for bar in expected["bars_widest_first"]
    ]


@pytest.mark.parametrize("case", ["wildcatter-switch-cTest", "wildcatter-switch-pDry"])
def test_reference_switch_points(shared, case):
    inputs, expected = reference(shared, case)
    found = ranged({inputs["variable"]: inputs["range"]})[0]["one_way"]
    assert found["switch_points"] == approx([each["at"] for each in expected["switch_points"]], rel=1e-6)
    for stretch, switch in zip(found["stretches"][1:], expected["switch_points"], strict=True):
        assert list(stretch["policy"]["choices"].values())[-3:] == list(switch["policy_above"].values())[1:]


def test_reference_two_way(shared):
    inputs, expected = reference(shared, "wildcatter-two-way")
    found = ranged({name: inputs[name] for name in ("pDry", "cTest")}, variable="pDry", against="cost_Test")[0][
        "two_way"
    ]
    for x, row in zip(inputs["pDry"], expected["rows_by_pDry"], strict=True):
        for y, cell in zip(inputs["cTest"], row, strict=True):
            i, j = found["x"].index(approx(x)), found["y"].index(approx(y))
            assert found["values"][i][j] == approx(cell["value"], rel=1e-9)
            assert (found["policies"][found["best"][i][j]]["first"] == "Test") == (cell["root"] == "seismic test")


def test_only_bars_in_which_the_policy_changes_are_marked():
    bars = ranged({"cTest": [5, 20], "vWet": [119, 121]})[0]["tornado"]
    assert [(bar["variable"], bar["policy_changes"]) for bar in bars] == [("cost_Test", True), ("vWet", False)]


@pytest.mark.parametrize("centre", [0.0012, 0.31234, 0.5025, 0.9991])
@pytest.mark.parametrize("payoff", ["1e-10 - (x - {})^2", "1e-5 - abs(x - {})"])
def test_a_window_far_narrower_than_the_scan_is_found(payoff, centre):
    assert race(payoff.format(centre))[0]["one_way"]["switch_points"] == approx(
        [centre - 1e-5, centre + 1e-5], abs=1e-10
    )


def test_a_tie_throughout_or_at_an_end_is_no_switch():
    for figures, warnings in (race("x * 0.1 * 3", "0.3 * x"), race("x")):
        assert figures["one_way"]["switch_points"] == [] and not warnings
        assert not figures["tornado"][0]["policy_changes"]


def test_an_extreme_inside_the_range_counts_in_the_swing():
    (bar,) = race("x * (1 - x)")[0]["tornado"]
    assert (bar["at_low"], bar["at_high"], bar["most"]) == approx((0, 0, 0.25))


def test_invalid_points_are_gaps():
    nodes = [*chance("go", "root", "", {"a": "p", "b": 0.3, "c": "#"}, [10, 0, 0]), node("stay", "root", payoff=2)]
    figures, warnings = computed(tree_of(nodes, {"p": {"value": 0.5, "low": 0, "high": 1}}))
    assert figures["tornado"][0]["at_high"] is None and "gaps" in warnings
    last = figures["one_way"]["stretches"][-1]
    assert (last["start"], last["policy"]) == (approx(0.7), None)
    assert figures["one_way"]["switch_points"] == approx([0.2])
    assert figures["one_way"]["options"][0][1][-1] is None


def test_the_search_says_when_it_is_cut_short(monkeypatch):
    monkeypatch.setattr(varying, "WORK", 600)
    assert "work limit" in race("sin(200 * x)")[1]


def test_a_faulty_range_is_a_warning_and_the_tree_still_has_its_value():
    figures, warnings = race("x", low=2.0)
    assert figures["expected_value"] == 0.5 and "low value below a high value" in warnings


def test_simulation_matches_the_closed_form_and_repeats():
    fields = {"low": None, "high": None, "distribution": "normal", "standard_deviation": 2.0}
    found = race("x", 1.0, **fields)[0]["simulation"]
    stay, go = found["options"]
    assert (go["chance_of_best"], stay["chance_of_best"]) == approx(stats.norm.cdf([-0.25, 0.25]), abs=1e-3)
    assert (go["mean"], go["standard_deviation"], stay["standard_deviation"]) == approx((0.5, 2, 0), abs=0.01)
    assert go["percentiles"] == approx(stats.norm(0.5, 2).ppf(np.arange(1, 100) / 100), abs=0.05)
    assert race("x", 1.0, **fields)[0]["simulation"] == found


def test_invalid_trials_and_incomplete_distributions_are_reported():
    assert "trials made the tree invalid" in race("sqrt(x)", distribution="uniform", half_width=1.0)[1]
    figures, warnings = race("x", distribution="normal")
    assert "simulation" not in figures and "needs its standard deviation" in warnings
