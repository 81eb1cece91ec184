import json
import math

import numpy as np
import pytest
from scipy import optimize, stats

from offshore_risk_gui.analyses.factor_calibration.sheets import CaseSheet, CombinationSheet, VariableSheet
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.sheets import Change
from tests.analyses.factor_calibration.calibrations import CASES, G, Q, R, betas, problems_of, solve, subject_of

FREE_G = {**G, "fixed": False}
NORMAL = {"distribution": "normal"}


def reference(shared, name):
    cases = json.loads((shared / "reference" / "statistics.json").read_text())["cases"]
    return next((case["inputs"], case["expected"]) for case in cases if case["name"] == name)


def test_reference_code_calibration(shared):
    _, expected = reference(shared, "code_calibration")
    figures, said = solve()
    assert betas(figures, "present") == pytest.approx(expected["betas_at_gamma_q_1_35"], rel=1e-5)
    assert figures["calibrated_Q"] == pytest.approx(expected["best_gamma_q"], rel=1e-5)
    assert betas(figures, "calibrated") == pytest.approx(expected["betas_at_best"], rel=1e-5)
    assert (figures["factor_R"], figures["factor_G"], figures["factor_Q"], said) == (0.9, 1.2, 1.5, "")


def test_reference_design_value_factors(shared):
    given, expected = reference(shared, "design_value_factors")
    typical = given["characteristic"]
    variables = [
        {"name": v["name"], "distribution": v["distribution"], "cov": v["std"] / v["mean"]}
        | {"bias": v["mean"] / typical[v["name"]]}
        for v in given["variables"]
    ]
    variables[0] |= {"role": "resistance", "factor": 1, "fixed": True}
    loads = {name: share * typical[name] for name, share in {"G": 0.4, "Q1": 0.6, "Q2": 0.3}.items()}
    figures, said = solve(variables, [{"loads": loads}], target_beta=given["target_beta"])
    (found,) = figures["design_values"]
    assert found["resistance"] / typical["R"] == pytest.approx(expected["z"], rel=1e-5)
    assert list(found["factors"].values()) == pytest.approx(expected["design_over_characteristic"], rel=2e-4)
    assert figures["factor_G"] is None
    assert "do not determine the factors on “G”, “Q1”, “Q2”" in said


def test_normal_variables_match_a_search_on_the_closed_form():
    r, weights = np.array([0.2, 0.5, 0.8]), np.array([0.3, 0.4, 0.3])

    def exact(factors):
        z = (factors[0] * (1 - r) + factors[1] * r) / 0.9
        return (1.12 * z - (1 - r) - 0.7 * r) / np.sqrt((0.1232 * z) ** 2 + (0.08 * (1 - r)) ** 2 + (0.21 * r) ** 2)

    best = optimize.minimize(lambda f: weights @ (exact(f) - 3.5) ** 2, [1, 1], method="Nelder-Mead", tol=1e-10).x
    figures, _ = solve([{**R, **NORMAL}, FREE_G, {**Q, **NORMAL, "own_factor": 1.42}])
    assert [figures["calibrated_G"], figures["calibrated_Q"]] == pytest.approx(best, rel=1e-5)
    assert betas(figures, "adopted") == pytest.approx(exact([round(best[0] * 20) / 20, 1.42]), rel=1e-5)
    assert betas(figures, "adopted", "simulated_beta") == pytest.approx(betas(figures, "adopted"), abs=0.02)
    assert dict(figures["sets"]["present"]["curve"])[0.5] == pytest.approx(exact([1.2, 1.35])[1], rel=1e-5)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_a_free_resistance_factor_matches_the_lognormal_closed_form_in_any_unit(scale):
    load = {**Q, "distribution": "lognormal", "fixed": True}
    figures, _ = solve([load, {**R, "fixed": False, "factor": None}], [{"loads": {"Q": scale}}], rounding=None)
    of_r, of_q = math.log1p(0.11**2), math.log1p(0.3**2)
    z = 0.7 / 1.12 * math.exp(3.5 * math.sqrt(of_r + of_q) + (of_r - of_q) / 2)
    assert figures["factor_R"] == pytest.approx(1.35 / z, rel=1e-5)
    assert figures["design_values"][0]["resistance"] == pytest.approx(z * scale, rel=1e-5, abs=0)


def test_present_factors_far_from_the_answer_do_not_stop_the_search():
    tight = {**R, "distribution": "gumbel", "cov": 0.03}
    load = {"name": "Q", "distribution": "weibull", "bias": 0.4, "cov": 0.05, "factor": 5}
    figures, _ = solve([tight, load], [{"loads": {"Q": 1}}])
    assert betas(figures, "calibrated") == pytest.approx([3.5], abs=1e-4)


def test_the_simulation_matches_integration():
    figures, _ = solve([R, {**Q, "fixed": True}], [{"loads": {"Q": 1}}])
    spread, scale = math.sqrt(math.log1p(0.11**2)), 0.21 * math.sqrt(6) / math.pi
    strength = stats.lognorm(spread, scale=1.5 * 1.12 * math.exp(-(spread**2) / 2))
    pf = strength.expect(stats.gumbel_r(0.7 - np.euler_gamma * scale, scale).sf)
    assert betas(figures, "adopted", "simulated_beta") == pytest.approx([stats.norm.isf(pf)], abs=0.015)


def test_turkstra_takes_the_largest_sum_and_the_lowest_beta():
    wave = {**Q, **NORMAL, "fixed": True, "companion_bias": 0.3, "companion_cov": 0.5, "psi": 0.6}
    wind = {**wave, "name": "W", "companion_bias": 0.1, "psi": 0.2}
    figures, _ = solve([{**R, **NORMAL}, wave, wind], [{"loads": {"Q": 2, "W": 1.5}}])
    z = 1.35 * max(2 + 0.2 * 1.5, 0.6 * 2 + 1.5) / 0.9
    wave_leads = (1.12 * z - 1.4 - 0.15) / math.hypot(0.1232 * z, 0.42, 0.075)
    wind_leads = (1.12 * z - 0.6 - 1.05) / math.hypot(0.1232 * z, 0.3, 0.315)
    (case,) = figures["sets"]["adopted"]["cases"]
    assert (case["resistance"], case["beta"]) == pytest.approx((z, min(wave_leads, wind_leads)), rel=1e-5)
    assert case["leading"] == ("Q" if wave_leads < wind_leads else "W")


def test_a_case_without_weight_is_checked_but_changes_nothing():
    figures, _ = solve(cases=[*CASES, {"name": "Storm", "weight": 0, "loads": {"G": 0, "Q": 1}}], target_beta=4)
    assert figures["calibrated_Q"] == pytest.approx(solve(target_beta=4)[0]["calibrated_Q"])
    assert betas(figures, "adopted")[3] < min(betas(figures, "adopted")[:3])
    assert figures["design_values"][3]["factors"]["G"] is None


@pytest.mark.parametrize(
    ("variables", "cases", "words"),
    [
        ([{**R, **NORMAL, "cov": 0.3}, G, Q], CASES, "cannot reach a β of 1/COV"),
        ([R, {**G, "factor": 20}, Q], CASES, "factor on “Q” lies outside"),
        ([R, FREE_G, Q], [{"loads": {"G": 1, "Q": 1}}, {"loads": {"G": 3, "Q": 3}}], "do not determine"),
        ([R, G, Q], [{"loads": {"G": 1, "Q": 0}}], "do not determine the factors on “Q”"),
    ],
)
def test_no_factors_are_given_where_there_are_none(variables, cases, words):
    figures, said = solve(variables, cases)
    assert figures["factor_Q"] is figures["calibrated_Q"] is figures["lowest_beta"] is None
    assert words in said


def test_it_says_when_form_misleads_or_a_case_falls_short():
    load = {"distribution": "lognormal", "bias": 0.5, "cov": 0.8, "factor": 1.5, "fixed": True}
    variables = [R, *({**load, "name": name} for name in "ABCD")]
    _, said = solve(variables, [{"loads": dict.fromkeys("ABCD", 1)}], target_beta=4)
    assert "FORM misleads" in said
    assert "below the target in “Case 1”" in said


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"variables": [{**R, "fixed": False}, FREE_G, Q]}, "at least one"),
        ({"variables": [{**R, "factor": None}, G, Q]}, "enter the present factor"),
        ({"variables": [R, {**G, "role": "resistance"}, Q]}, "more than one resistance"),
        ({"variables": [R, G, {**Q, "psi": 0.5}]}, "enter the point-in-time bias"),
        ({"cases": [{"loads": {"G": 1}}]}, "Case 1: enter the characteristic value of Q"),
        ({"cases": [{"loads": {"G": 1, "Q": 1, "W": 1}}]}, "there is no load “W”"),
        ({"cases": [{"loads": {"G": 0, "Q": 0}}]}, "every load is 0"),
        ({"target_beta": None}, "Enter the target"),
    ],
)
def test_unfinished_input_is_named(fields, words):
    assert words in problems_of(subject_of(**fields))


def test_cases_follow_a_renamed_load_and_drop_a_deleted_one():
    subject = subject_of()
    (renamed,) = VariableSheet(subject).set_cells([Change(2, "name", "Wave")]).analyses
    assert [case.load(renamed.variables[2].id) for case in renamed.cases] == [0.2, 0.5, 0.8]
    (fewer,) = VariableSheet(subject).delete([2], "name").analyses
    assert [len(case.loads) for case in fewer.cases] == [1, 1, 1]
    with pytest.raises(Refusal, match="Row 1, Q: Characteristic load must be from 0"):
        CaseSheet(subject).set_cells([Change(0, subject.analysis.variables[2].id, "-1")])


def test_a_problem_leads_to_the_grid_that_has_its_column():
    subject = subject_of()
    load = subject.analysis.variables[2].id
    assert VariableSheet(subject).locate(load, "psi") is None
    assert CombinationSheet(subject).locate(load, "psi") == (2, "psi")
