"""The reference cases, through the kind."""

import json
import math

import numpy as np
import pytest
from pytest import approx

from offshore_risk_gui.methods.statistics.processes import rice_exceedance
from tests.analyses.distribution_fit.fits import classes, solve


@pytest.fixture
def case(shared):
    cases = {each["name"]: each for each in json.loads((shared / "reference/statistics.json").read_text())["cases"]}
    return lambda name: (cases[name]["inputs"], cases[name]["expected"], cases[name]["tolerance"]["rel"])


def agree(found, expected, rel):
    for key, value in expected.items():
        assert found[key] == approx(value, rel=rel), key


def with_moments(mean, std):
    return mean + std * np.array([-1.0, 0, 1])


@pytest.mark.parametrize("name", ["k_joint_failure_loads", "ship_impacts", "tether_forces"])
def test_summaries(case, name):
    given, expected, rel = case(name)
    found = solve(given["data"], confidence=given["confidence"])
    summary = found["summary"]
    names = {"skewness_g1": "skewness", "skewness_G1": "adjusted_skewness", "kurtosis_b2": "kurtosis"}
    names |= {"excess_kurtosis_G2": "excess_kurtosis", "mean_interval_t": "mean_interval"}
    summary |= {theirs: summary[ours] for theirs, ours in names.items()}
    agree({**summary, "predictive_5_percent": found["fractiles"][0]["predictive"]}, expected, rel)
    assert ("negative characteristic value" in found["said"]) == (expected["predictive_5_percent"] < 0)


def test_grouped_data(case):
    given, expected, rel = case("concrete_cubes")
    found, likeliest = solve(classes(**given), method="moments"), solve(classes(**given))
    chi = found["chi_square"]
    figures = {**found["summary"], **chi, "chi_square": chi["statistic"], "expected_counts": chi["expected"]}
    figures |= {"cdf_at_upper_edges": found["cumulative_shares"], "normal_5_percent": found["lower_fractile"]}
    agree({**figures, "grouped_mle_open_ends": [likeliest["mean"], likeliest["std"]]}, expected, rel)


@pytest.mark.parametrize("name", ["moments", "mle", "least_squares_gringorten_x_on_y"])
def test_gumbel_fits(case, name):
    given, expected, rel = case("gumbel_fit")
    found = solve(given["data"], law="gumbel", method=name.partition("_gringorten")[0], sampling="annual_maxima")
    found |= {"x100": found["return_level"], "x100_standard_error": found["extremes"]["design"]["standard_error"]}
    # The p-value for known parameters does not hold for a fit, and is not given.
    agree(found, {key: value for key, value in expected[name].items() if "were_known" not in key}, rel)


def test_the_bootstrap_p_value(case):
    _, expected, rel = case("gumbel_ks_bootstrap")
    found = solve(case("gumbel_fit")[0]["data"], law="gumbel", bootstrap_runs=2000)
    assert found["ks_p_value"] == approx(expected["p_value"], rel=rel)


@pytest.mark.parametrize("law", ["normal", "lognormal", "weibull", "gamma", "gev"])
def test_other_laws(case, law):
    _, expected, rel = case("other_mle_fits")
    found = solve(case("gumbel_fit")[0]["data"], law=law, sampling="annual_maxima")
    agree({**found, "x100": found["return_level"]}, expected[law], rel)


def test_run_outs(case):
    given, expected, rel = case("weibull_right_censored")
    agree(solve({"Life": given["failures"], "Run-outs": given["run_outs"]}, law="weibull"), expected, rel)


def test_encounters(case):
    given, expected, rel = case("encounter_probability")
    for period, years, chance in zip(*given.values(), expected["probability"], strict=True):
        found = solve([1, 2, 4], sampling="annual_maxima", return_period=period, service_life=years)
        assert found["extremes"]["design"]["encounter_probability"] == approx(chance, rel=rel)


def test_the_n_year_law(case):
    given, expected, rel = case("gumbel_n_year")
    data = with_moments(given["annual_mean"], given["annual_std"])
    found = solve(data, law="gumbel", method="moments", sampling="annual_maxima", service_life=given["years"])
    life = {"n_year_mean": found["extremes"]["life_mean"], "n_year_std": found["extremes"]["life_std"]}
    agree({**life, "return_value": found["return_level"]}, expected, rel)


def test_characteristic_values(case):
    given, expected, rel = case("characteristic_values")
    rivals = solve(with_moments(given["mean"], given["std"]), method="moments")["rivals"]
    fractiles = {law: [fit["lower_fractile"], fit["upper_fractile"]] for law, fit in rivals.items()}
    agree({**fractiles, "weibull_shape": rivals["weibull"]["parameters"]["shape"]}, expected, rel)


def test_gaussian_peaks(case):
    given, expected, rel = case("gaussian_peaks")
    period, height = given["zero_upcrossing_period"], given["std"] * math.sqrt(2)
    wave = (height * np.sin(2 * np.pi * np.arange(given["duration"] + 1) / period)).round(10)
    wave[-1] = 1e-6
    wave[::period] += 1e-9
    found = solve({"t": range(len(wave)), "Elevation": wave}, level=given["level"])
    level = found["at_level"]
    found |= {"upcrossing_rate": level["rice_rate"], "rayleigh_peak_exceedance": level["rayleigh_peak_share"]}
    found["expected_maximum_asymptotic"] = found["expected_maximum"]
    found["rice_peak_exceedance_bandwidth_0_6"] = rice_exceedance(given["level"] / given["std"], 0.6)
    agree(found, expected, rel)


def test_four_records(case):
    given, expected, rel = case("four_force_records")
    columns = {"t": range(20), **{f"Force {number}": run for number, run in enumerate(given["records"], 1)}}
    found, begun = solve(columns), solve({name: run[:15] for name, run in columns.items()})
    records = found["records"]
    figures = {
        "ensemble_mean_at_t_1_8_15": found["ensemble"]["means"][0:15:7],
        "ensemble_mean_range_over_mean_t_1_to_15": begun["ensemble"]["mean_range_over_mean"],
        "time_means": [record["mean"] for record in records],
        "time_stds": [record["std"] for record in records],
        "record_1_autocorrelation_lags_1_to_3": records[0]["autocorrelation"][1:4],
        "record_1_mean_upcrossings": records[0]["mean_upcrossings"],
    }
    agree(figures, expected, rel)
    assert "Ergodicity is rejected" in found["said"]
    assert found["ensemble"]["mean_trend_p_value"] > 0.05
