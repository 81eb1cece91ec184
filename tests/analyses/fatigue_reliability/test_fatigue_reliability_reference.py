"""The reference cases, through the kind."""

import json

import pytest
from pytest import approx

from tests.analyses.fatigue_reliability.joints import BENCHMARK, CERTAIN, solved

PODS = {
    None: {},
    "1 - exp(-a/8)": {"pod": "exponential", "pod_mean": 8},
    "1 - 1/(1 + (a/0.45)^0.90)": {"pod": "normal"},
}


@pytest.fixture
def cases(shared):
    every = json.loads((shared / "reference/fatigue.json").read_text())["cases"]

    def of(kind):
        found = [(case["inputs"], case["expected"]) for case in every if case["kind"] == kind]
        assert found
        return found

    return of


def at(values, years):
    return [values[year - 1] for year in years]


def nothing_at(times):
    return [{"time": time} for time in times]


def test_lognormal_format(cases):
    for given, expected in cases("fatigue_reliability"):
        found, problems = solved(
            service_life=40,
            year=20,
            design_curve_life=given["design_curve_life_years"],
            sd_log_n=given["sd_log10_n"],
            miner_median=given["median_miner"],
            miner_cov=given["cov_miner"],
            stress_error_median=given["median_b"],
            stress_error_cov=given["cov_b"],
            slope=given["m"],
        )
        assert not problems
        assert at(found["by_year"]["cumulative_pf"], given["years"]) == approx(expected["pf"], rel=1e-6, abs=0)
        assert at(found["by_year"]["cumulative_beta"], given["years"]) == approx(expected["beta"], rel=1e-6)
        assert found["annual_pf"] == approx(expected["annual_pf_in_year_20"], rel=1e-6, abs=0)
        assert (found["median_life_years"], found["cov_a"], found["sigma_ln_life"]) == approx(
            (expected["median_life_years"], expected["cov_a"], expected["sigma_ln_t"])
        )


def test_paris_law_in_both_units_and_both_geometries(cases):
    for given, expected in cases("paris"):
        crack = {"paris_m": given["m"], "stress_range": given["range_mpa"], "c_mean": given["C"]}
        crack |= {"initial_depth": given["a0_mm"], "critical_depth": given["ac_mm"], "geometry_factor": given["Y"]}
        table = {"shape": "table", "geometry": [{"depth": depth, "factor": given["Y"]} for depth in (0, 20)]}
        metres = {"c_units": "m", "c_mean": given["C"] / 1000 * 1000 ** (given["m"] / 2)}
        for variant in ({}, table, metres):
            found, problems = solved(**CERTAIN | crack | variant)
            assert found["cycles_at_medians"] == approx(expected["cycles"], rel=1e-6)
            assert found["depth_at_medians_mm"][-1] == approx(given["ac_mm"])
            assert found["cumulative_pf"] is None and "Nothing is uncertain" in problems


def test_updating(cases):
    for given, expected in cases("crack_reliability"):
        found, _ = solved(**BENCHMARK, **PODS[given["pod"]], inspections=nothing_at(given["no_detection_at_years"]))
        assert at(found["by_year"]["cumulative_pf"], given["years"]) == approx(expected["pf"], rel=0.01)


def test_plan(cases):
    for given, expected in cases("inspection_plan"):
        dates = expected["inspect_at_end_of_years"]
        found, _ = solved(**BENCHMARK | {"plan": True}, **PODS[given["pod"]], target=given["target_annual_pf"])
        assert found["inspect_at_end_of_years"] == approx(dates, abs=1) and found["plan_meets_target"]
        imposed, _ = solved(**BENCHMARK, inspections=nothing_at(dates))
        assert imposed["by_year"]["annual_pf"] == approx(expected["annual_pf"], rel=0.02, abs=0)
