import json

import numpy as np
import pytest
from pytest import approx
from scipy import special

from offshore_risk_gui.methods.reliability.multinormal import bivariate
from tests.analyses.reliability.cases import standard
from tests.analyses.reliability.systems.models import R_AND_S, normal, observed, run, system

PLAIN = {"variables": R_AND_S, "limit_state": "R - S"}


@pytest.fixture
def case(shared):
    def load(name):
        cases = json.loads((shared / "reference" / "statistics.json").read_text())["cases"]
        found = next(each for each in cases if each["name"] == name)
        return found["inputs"], found["expected"], lambda value: approx(value, rel=found["tolerance"]["rel"], abs=0)

    return load


def planes(beta, correlation, arrangement="series", cut_sets=(), **more):
    names = [f"g{n + 1}" for n in range(len(beta))]
    rows = [" + ".join(f"{a} * x{n}" for n, a in enumerate(row, 1)) for row in np.linalg.cholesky(correlation)]
    return run(
        variables=standard(len(beta)),
        sample_limit=50_000,
        limit_state="\n".join(f"{name} = {b} - ({row})" for name, b, row in zip(names, beta, rows, strict=True)),
        system=system(" ".join(names), arrangement, [", ".join(f"g{n}" for n in each) for each in cut_sets], **more),
    )


def test_four_correlated_modes(case):
    given, expected, close = case("four_correlated_modes")
    for key, settings in {
        "parallel_pf": {"arrangement": "parallel"},
        "at_least_2_fail_pf": {"arrangement": "k_of_n", "must_survive": 3},
        "cut_set_pf": {"arrangement": "cut_sets", "cut_sets": given["cut_sets"]},
        "series_pf": {},
    }.items():
        found = planes(given["beta"], given["correlation"], **settings)
        assert found["system"]["multinormal"]["pf"] == close(expected[key])
        assert found["pf"] == approx(expected[key], rel=0.1)
    assert list(found["system"]["simple_bounds"]) == close(expected["simple_bounds"])
    assert list(found["system"]["ditlevsen_bounds"]) == close(expected["ditlevsen_bounds"])
    assert np.array(found["system"]["correlation"]) == close(np.array(given["correlation"]))
    assert bivariate(-2.5, -2.8, 0.72) == close(expected["pair_1_2"])


def test_general_system(case):
    given, expected, close = case("general_system_independent")
    found = planes(-special.ndtri(given["pf"]), np.eye(4), "cut_sets", given["cut_sets"])["system"]
    assert found["multinormal"]["pf"] == close(expected["pf"])
    for key in ("minimal_cut_sets", "minimal_path_sets"):
        assert [[int(name[1:]) for name in each] for each in found[key]] == expected[key]


def test_bivariate_tail(case):
    given, expected, close = case("bivariate_normal_tail")
    for (h, k, rho), pf in zip(given["h_k_rho"], expected["probability"], strict=True):
        assert planes([-h, -k], [[1, rho], [rho, 1]], "parallel")["system"]["multinormal"]["pf"] == close(pf)


def test_equal_members(case):
    given, expected, close = case("equicorrelated")
    members = [{"count": given["n"], "beta": given["beta"], "correlation": rho} for rho in given["rho"]]
    found = [run(**PLAIN, equal_members=each)["equal_members"] for each in members]
    assert [each["series"]["pf"] for each in found] == close(expected["series_pf"])
    assert [each["all_fail"]["pf"] for each in found] == close(expected["parallel_all_fail_pf"])
    assert [each["ductile"]["beta"] for each in found] == close(expected["ductile_parallel_beta"])
    given, expected, close = case("ductile_unequal")
    found = run(**PLAIN, equal_members={"count": 3, "beta": given["beta"], "correlation": expected["mean_rho"]})
    assert found["equal_members"]["ductile"]["beta"] == close(expected["beta"])


def test_reference_period(case):
    given, expected, close = case("reference_period")
    conversion = {"beta": given["beta_1"], "wanted": given["years"], "correlation": given["year_to_year_correlation"]}
    found = run(**PLAIN, conversion=conversion)["conversion"]
    assert {
        f"{key}_{years}": found[years][key] for years in ("independent", "correlated") for key in ("pf", "beta")
    } == close(expected)


def test_updating(case):
    _, expected, close = case("updating")
    for key, row in {"inequality": ("R", "above", 320), "equality": ("R", "measured", 330, 15)}.items():
        found = run(**PLAIN, updating=observed(row))
        assert found["pf"] == close(expected["prior_pf"])
        assert found["updated_pf"] == close(expected[f"pf_after_{key}"])
        assert found["updating"]["simulated"]["pf"] == approx(expected[f"pf_after_{key}"], rel=0.08)


def test_out_crossing(case):
    given, expected, close = case("out_crossing_random_barrier")
    life = {"loading": "gaussian", "unit": "hour", "duration": 3, "load": "S", "crossing_period": 8}
    variables = [given["barrier"], normal("S", 0, 2)]
    found = run(variables=variables, limit_state="R - S", life=life)
    assert found["life_pf"] == close(expected["pf"])
    assert found["life"]["crossing_bound"] == close(expected["mean_crossings_upper_bound"])
    found = run(variables=variables[1:], limit_state="12 - S", life=life)
    # The reference leaves out failure at t = 0.
    assert found["life_pf"] - special.ndtr(-6) == close(expected["pf_with_barrier_fixed_at_mean"])
