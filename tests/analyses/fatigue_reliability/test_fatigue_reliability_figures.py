"""Probabilities against closed forms and plain simulation."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.special import gamma, gammainc, gammaincc
from scipy.stats import norm

from tests.analyses.fatigue_reliability.joints import BENCHMARK, CERTAIN, simulated, solved

HISTORIES = {
    "missed at odd times": [{"time": 0, "finding": "nothing"}, {"time": 7.5, "finding": "nothing"}],
    "found": [{"time": 5, "finding": "nothing"}, {"time": 10, "finding": "found"}],
    "measured": [{"time": 10, "finding": "measured", "depth": 3, "sizing_error": 0.5}],
    "repaired": [{"time": 8, "finding": "repaired"}, {"time": 12, "finding": "nothing"}],
    "measured, repaired twice": [
        {"time": 6, "finding": "repaired", "depth": 2, "sizing_error": 0.5},
        {"time": 12.5, "finding": "repaired"},
    ],
}


@pytest.mark.parametrize("name", HISTORIES)
def test_updating_agrees_with_plain_simulation(name):
    found, _ = solved(**BENCHMARK | {"stress_range": 90, "stress_cov": 1 / 9}, inspections=HISTORIES[name])
    pf, error = simulated(HISTORIES[name], 30, stress=90)
    assert error < 0.04 * pf
    assert found["cumulative_pf"] == approx(pf, abs=4 * error)


@pytest.mark.parametrize("stress_sd", [10, 0], ids=["stress", "initial depth"])
def test_updating_with_no_scatter_in_c(stress_sd):
    fields = {"stress_range": 110, "stress_cov": stress_sd / 110, "ln_c_sd": 0}
    found, _ = solved(**BENCHMARK | fields, inspections=HISTORIES["repaired"])
    pf, error = simulated(HISTORIES["repaired"], 30, stress=110, ln_c_sd=0, stress_sd=stress_sd)
    assert found["cumulative_pf"] == approx(pf, abs=4 * error)


def test_a_lognormal_crack_life_is_exact_far_into_the_tail_and_then_a_bound():
    crack = {
        "paris_m": 2,
        "c_mean": 1e-10,
        "c_cov": 0.5,
        "stress_range": 15,
        "initial_depth": 0.5,
        "critical_depth": 20,
    }
    found, _ = solved(**CERTAIN | crack, year=1)
    spread = math.sqrt(math.log(1.25))
    median = math.log(40) / (1e-10 / math.sqrt(1.25) * 1.12**2 * 15**2 * math.pi * 1e6)
    assert found["by_year"]["cumulative_pf"][2] == approx(norm.cdf(math.log(3 / median) / spread), rel=1e-6, abs=0)
    assert found["annual_pf"] == 1e-12 and found["by_year"]["annual_is_bound"][:3] == [True, False, False]


def test_the_standard_error_is_the_scatter_between_seeds():
    runs = [solved(**BENCHMARK, inspections=HISTORIES["measured"], samples=512, seed=seed)[0] for seed in range(20)]
    stated = np.mean([run["by_year"]["cumulative_standard_error"][-1] for run in runs])
    assert np.std([run["cumulative_pf"] for run in runs], ddof=1) == approx(stated, rel=0.5)
    assert solved(**BENCHMARK, inspections=HISTORIES["measured"], samples=512, seed=0)[0] == runs[0]


def test_a_table_of_geometry_factors_and_weibull_ranges():
    depths, factors = [0.1, 2, 20], [2.0, 1.2, 1.6]
    table = [{"depth": depth, "factor": factor} for depth, factor in zip(depths, factors, strict=True)]
    loading = {"loading": "weibull", "weibull_scale": 12, "weibull_shape": 0.8}
    found, _ = solved(**CERTAIN, **loading, shape="table", geometry=table[::-1], critical_depth=20)
    integral = quad(lambda a: (np.interp(a, depths, factors) * math.sqrt(math.pi * a)) ** -2.88, 0.15, 20, points=[2])
    assert found["cycles_at_medians"] == approx(integral[0] / (5.86e-13 * 12**2.88 * gamma(1 + 2.88 / 0.8)), rel=1e-5)


def test_two_slopes_agree_with_sampling():
    def damage(scale):
        z = ((10**12.164 / 1e7) ** (1 / 3) / scale) ** 1.0
        return 5e6 * (scale**3 * 6 * gammaincc(4, z) / 10**12.164 + scale**5 * 120 * gammainc(6, z) / 10**15.606)

    loading = {"curve": "DNV D air", "weibull_shape": 1, "cycles_per_year": 5e6}
    found, _ = solved(model="two_slopes", service_life=25, design_curve_life=float(1 / damage(12)), **loading)
    assert found["weibull_scale_mpa"] == approx(12)
    u = np.random.default_rng(1).normal(size=(3, 300_000))
    miner, error = np.exp(u[0] * math.log(1.09) ** 0.5), np.exp(u[1] * math.log(1.0625) ** 0.5)
    lives = miner * 10 ** (0.4 + 0.2 * u[2]) / damage(12 * error)
    assert found["cumulative_pf"] == approx(np.mean(lives < 25), rel=0.02)


def test_the_two_slope_model_on_one_slope_is_the_closed_form():
    common = {"service_life": 25, "design_curve_life": 500}
    curve = {"curve": "own", "log_a1": 12, "m1": 3, "weibull_shape": 0.9, "cycles_per_year": 5e6}
    found, exact = solved(model="two_slopes", **curve, **common)[0], solved(**common)[0]
    assert found["by_year"]["annual_pf"] == approx(exact["by_year"]["annual_pf"], rel=1e-6, abs=0)


CALIBRATED = {"model": "crack_growth", "calibration": "one_slope", "service_life": 25, "design_curve_life": 75} | {
    "stress_range": 20,
    "cycles_per_year": 5e6,
    "critical_depth": 25,
    "geometry_cov": 0,
    "plan": False,
}


@pytest.mark.parametrize(("fitted", "gap"), [("c_and_scatter", 0.01), ("c", 0.2), ("initial_depth", 0.25)])
def test_a_calibrated_crack_model_mimics_the_s_n_model(fitted, gap):
    found, problems = solved(**CALIBRATED, fitted=fitted)
    wanted = solved(service_life=25, design_curve_life=75)[0]["by_year"]["cumulative_beta"]
    gaps = [abs(a - b) for a, b in zip(found["by_year"]["cumulative_beta"], wanted, strict=True) if b <= 5]
    assert max(gaps) == approx(abs(found["calibration"]["largest_beta_difference"])) and max(gaps) < gap
    assert "poorly" not in problems


def test_a_poor_fit_is_said():
    assert "fits the S-N model poorly" in solved(**CALIBRATED | {"stress_cov": 0.6})[1]


def test_the_plan_keeps_every_year_under_the_target_with_no_spare_inspection():
    found, problems = solved(**BENCHMARK | {"plan": True}, target=2e-4, inspections=[{"time": 2.5}])
    annual, dates = found["planned_by_year"]["annual_pf"], found["inspect_at_end_of_years"]
    assert max(annual) == found["planned_worst_annual_pf"] <= 2e-4 and "unconfirmed" in problems
    assert found["planned_cumulative_pf"] == approx(1 - np.prod(1 - np.array(annual[2:])))
    without_last, _ = solved(**BENCHMARK, inspections=[{"time": time} for time in (2.5, *dates[:-1])])
    assert without_last["by_year"]["annual_pf"][dates[-1]] > 2e-4


def test_a_target_that_no_plan_meets_is_said():
    found, problems = solved(**BENCHMARK | {"plan": True}, target=1e-6, pod="exponential", pod_mean=30, samples=512)
    assert found["plan_meets_target"] is False and "No plan of yearly inspections" in problems


def test_no_plan_assumes_that_a_known_crack_is_not_found():
    found, problems = solved(**BENCHMARK | {"plan": True}, target=1e-3, inspections=HISTORIES["found"])
    assert found["planned_annual_pf"] is None and "found and not repaired" in problems


@pytest.mark.parametrize("stress", [1e-3, 3000])
def test_a_joint_that_never_or_always_fails_gives_probabilities(stress):
    found, _ = solved(**BENCHMARK | {"plan": True, "stress_range": stress}, target=1e-4, samples=256)
    assert found["cumulative_pf"] == approx(float(stress > 1), abs=1e-6)
    assert all(0 < pf <= 1 for pf in found["planned_by_year"]["annual_pf"])
