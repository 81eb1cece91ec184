"""The library of S-N curves, and how a study holds one."""

import json
import math

import pytest
from pytest import approx
from scipy import integrate, stats

from offshore_risk_gui.analyses.fatigue.checks import curve_problems, loading_problems
from offshore_risk_gui.analyses.fatigue.library import LIBRARY
from offshore_risk_gui.analyses.fatigue.report import curve_facts, verdict_facts
from offshore_risk_gui.analyses.fatigue.spec import FatigueSettings

D_AIR = FatigueSettings(curve="DNV D air")


def texts(settings):
    return " ".join(problem.text for problem in curve_problems(settings))


def test_the_library_holds_the_reference_curves(shared):
    curves = json.loads((shared / "reference/sn-curves.json").read_text())["curves"]
    keys = ("log_a1", "m1", "log_a2", "m2", "n_knee", "k", "t_ref_mm")
    assert {name: (*curve.numbers.values(), curve.status) for name, curve in LIBRARY.items()} == {
        curve["name"]: (*map(curve.get, keys), curve["status"]) for curve in curves
    }


def test_the_reference_endurances_and_sums(shared):
    cases = json.loads((shared / "reference/fatigue.json").read_text())["cases"]
    cases = [case for case in cases if case["kind"] in ("sn_cycles", "miner", "weibull")]
    assert len(cases) > 10
    for case in cases:
        given, expected = case["inputs"], case["expected"]
        job = FatigueSettings(curve=given["curve"], thickness=given["thickness_mm"], scf=given.get("scf", 1))
        curve, factor = job.sn_curve, job.stress_factor
        if case["kind"] == "sn_cycles":
            assert curve.cycles(given["range_mpa"] * factor) == approx(expected["cycles"], rel=1e-8)
        elif case["kind"] == "miner":
            damage = curve.damage([size * factor for size in given["ranges_mpa"]], given["cycles_per_year"])
            job = job.replace(design_life=given["design_life_years"], design_fatigue_factor=given["dff"])
            assert job.usage(damage) == approx(expected["utilisation"], rel=1e-8)
            assert [f.value for f in verdict_facts(job, damage)] == [approx(expected["life_years"]), damage, "fail"]
        else:
            scale = factor * given["largest_range_mpa"] / math.log(given["n0"]) ** (1 / given["shape"])
            assert curve.weibull_damage(given["cycles"], scale, given["shape"]) == approx(expected["damage"])


@pytest.mark.parametrize("name", ["DNV D air", "DNV T CP", "API X"])
def test_the_weibull_closed_form_is_the_integral(name):
    curve, law = FatigueSettings(curve=name).sn_curve, stats.weibull_min(0.9, scale=15)
    whole, _ = integrate.quad(lambda s: 1e8 * law.pdf(s) / curve.cycles(s), 0, 3000, points=[curve.knee_range, 300])
    assert curve.weibull_damage(1e8, [15, 0], 0.9) == approx([whole, 0])


def test_every_curve_that_is_not_confirmed_says_so():
    for name, curve in LIBRARY.items():
        settings = FatigueSettings(curve=name)
        assert curve.status in texts(settings) if curve.status != "confirmed" else not texts(settings)
        assert curve_facts(settings).facts[1].value == curve.status


def test_numbers_follow_the_name_and_stay_for_an_own_curve():
    corroding = D_AIR.replace(curve="DNV D FC")
    assert (D_AIR.log_a1, D_AIR.m2, corroding.log_a1, corroding.m2) == (12.164, 5, 11.687, None)
    own = D_AIR.replace(curve="own")
    assert own.sn_curve == D_AIR.sn_curve and own.applies("m1") and not D_AIR.applies("m1")
    assert "Slope m2" in texts(own.replace(m2=None))
    assert "do not meet" in texts(own.replace(log_a2=16.0))
    assert "Choose an S-N curve" in texts(FatigueSettings())


def test_stored_numbers_win_and_say_so():
    stored = FatigueSettings.model_validate({**D_AIR.model_dump(mode="json"), "thickness_exponent": 0.25})
    assert stored.replace(thickness=400.0).stress_factor == approx(2)
    assert "0.25, not 0.2" in texts(stored) and "altered" in stored.curve_title


def test_low_cycle_ranges_are_out_of_range():
    assert [len(list(loading_problems(D_AIR, size))) for size in (520, 530)] == [0, 1]
