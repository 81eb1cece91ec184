"""Long-term fatigue through the kind: reference cases, closed forms, a simulation, and bad input."""

import json
import math

import numpy as np
import pytest
from pytest import approx

from offshore_risk_gui.analyses.fatigue_long_term.spec import LongTermFatigue
from offshore_risk_gui.exchange.exporting import export_study
from offshore_risk_gui.methods.fatigue.rainflow import rainflow
from offshore_risk_gui.methods.fatigue.spectra import tz_over_tp, wave_spectrum, wave_variance
from offshore_risk_gui.methods.fatigue.waves import amplification
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study

METHODS = ("narrow_band", "wirsching_light", "dirlik", "tovo_benasciutti")
ONE_SLOPE = {"curve": "own", "log_a1": 12.0, "m1": 3.0, "thickness_exponent": 0.25, "reference_thickness": 25.0}
YEAR = 365.25 * 86400


def table(**columns):
    return {"columns": [{"name": name, "values": list(values)} for name, values in columns.items()]}


def sea(states=((3, 8, 1),), **changes):
    periods = {str(t): [p if t == tp else 0 for _, tp, p in states] for _, t, _ in states}
    scatter = table(Hs=[hs for hs, _, _ in states], **periods)
    return {
        "scatter": scatter,
        "period": "tp",
        "transfer": table(f=[0.01, 1], all=[12, 12]),
        "abscissa": "hz",
    } | changes


def spectrum(points):
    frequencies, densities = zip(*points, strict=True)
    return {"loading": "stress_spectrum", "abscissa": "hz", "stress_spectrum": table(f=frequencies, G=densities)}


def histogram(*rows, **changes):
    return {"loading": "histogram", "duration": 1, "bins": [{"stress_range": s, "count": n} for s, n in rows]} | changes


def waves(**changes):
    rows = [{"height": 2, "period": 6, "count": 1e6, "direction": "N"}, {"height": 8, "period": 9, "count": 1e3}]
    return {"loading": "waves", "duration": 1, "waves": rows, "laws": [{"c": 5, "g": 1}]} | changes


def surveyed(inputs):
    analysis = LongTermFatigue(**(inputs if "curve" in inputs else ONE_SLOPE | inputs))
    return evaluate_study(Study(analyses=(analysis,))), analysis


def messages(inputs):
    survey, analysis = surveyed(inputs)
    return " ".join(problem.text for problem in survey.standing(analysis.id).problems)


def figures(inputs):
    survey, analysis = surveyed(inputs)
    assert not survey.standing(analysis.id).errors
    return survey.figures(analysis)


def damage(inputs):
    return figures(inputs)["damage_per_year"]


def outcome_of(kind, given):
    """A reference case's expected keys, from the kind."""
    common = {"curve": given.get("curve"), "thickness": given.get("thickness_mm"), "scf": given.get("scf", 1)}
    common |= {"design_fatigue_factor": given.get("dff", 1), "design_life": given.get("design_life_years", 1)}
    if kind == "miner":
        found = figures(histogram(*zip(given["ranges_mpa"], given["cycles_per_year"], strict=True)) | common)
        return found | {"utilisation": found["usage"]}
    if kind == "joint_life":
        found = figures(histogram((given["nominal_range_mpa"], given["cycles_per_year"])) | common)
        return found | {"cycles": found["life_years"] * found["cycles_per_year"]}
    if kind in ("weibull", "weibull_allowable"):
        law = {"shape": given["shape"], "reference_cycles": given["n0"], "cycles": given["cycles"], "duration": 1}
        found = figures({"loading": "weibull", "largest_range": given.get("largest_range_mpa", 100)} | law | common)
        names = {"scale_mpa": "weibull_scale", "damage": "damage_per_year", "largest_range_mpa": "allowable_range"}
        return {name: found[key] for name, key in names.items()}
    if kind == "discrete_wave":
        law = {name: given[name] for name in ("c", "g", "a1", "a2") if name in given}
        heights = {"shape": given["height_shape"], "height_scale": given["height_scale_m"], "cycles": given["waves"]}
        return {"damage": damage({"loading": "weibull_waves", "duration": 1, "laws": [law]} | heights | common)}
    if kind == "daf":
        rows = [{"height": 1, "count": 1, "period": period} for period in given["wave_periods_s"]]
        return figures(waves(waves=rows, natural_period=given["natural_period_s"], damping=given["damping_ratio"]))
    if kind == "wave_spectrum":
        hs, tp, gamma = given["hs_m"], given["tp_s"], given["gamma"]
        peak, height = float(wave_spectrum(1 / tp, hs, tp, gamma)), 4 * hs * math.sqrt(wave_variance(gamma))
        return {"density_at_peak_m2_per_hz": peak, "hs_from_m0": height, "tz_s": tp * tz_over_tp(gamma)}
    if points := given.get("psd_points_hz_mpa2_per_hz"):
        loading = spectrum(points)
    else:
        states = given.get("hs_tp_probability") or [(given["hs_m"], given["tp_s"], 1)]
        loading = sea(states, gamma=given["gamma"], natural_period=3, damping=0.02)
    found = figures(loading | common | {"method": "narrow_band"})
    by_state = [state["damage_per_year"] for state in found.get("sea_states", ())]
    extra = {"nu0_hz": found["worked_state"]["nu0"], "narrow_band_by_state": by_state}
    return found["worked_state"] | found["damage_by_method"] | extra


@pytest.mark.parametrize(
    "kind",
    "miner joint_life weibull weibull_allowable discrete_wave daf wave_spectrum spectral spectral_scatter".split(),  # noqa: SIM905
)
def test_reference_cases(shared, kind):
    cases = [c for c in json.loads((shared / "reference/fatigue.json").read_text())["cases"] if c["kind"] == kind]
    assert cases
    for case in cases:
        found = outcome_of(kind, case["inputs"])
        for key, expected in case["expected"].items():
            assert found[key] == approx(expected, rel=case["tolerance"]["rel"]), (case["id"], key)


def test_spectral_and_rainflow_damage_agree_on_a_simulated_narrow_band_sea():
    count, step, band = 2**21, 0.25, ([0.01, 0.09, 0.1, 0.11, 0.12, 1], [0, 0, 30, 30, 0, 0])
    f = np.fft.rfftfreq(count, step)
    amplitudes = np.interp(f, *band) * np.sqrt(2 * wave_spectrum(f, 4, 10, 3.3) * f[1])
    phases = np.exp(2j * np.pi * np.random.default_rng(1).random(len(f)))
    series = np.fft.irfft(amplitudes * phases) * count / 2
    inputs = sea([(4, 10, 1)], transfer=table(f=band[0], all=band[1]), curve="DNV D air")
    counted = rainflow(series).damage(LongTermFatigue(**inputs).sn_curve) * YEAR / (count * step)
    assert figures(inputs)["damage_by_method"] == approx(dict.fromkeys(METHODS, counted), rel=0.05)


def test_a_single_frequency_gives_the_rayleigh_closed_form():
    found = figures(spectrum([(0.19999, 0), (0.2, 1e7), (0.20001, 0)]))
    expected = 0.2 * YEAR * (2 * math.sqrt(2) * 10) ** 3 * math.gamma(2.5) / 1e12
    assert found["damage_by_method"] == approx(dict.fromkeys(METHODS, expected), rel=1e-4)
    assert found["cycles_per_year"] * found["equivalent_range"] ** 3 / 1e12 == approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    "same",
    [
        sea(transfer=table(w=[0.02 * math.pi, 2 * math.pi], all=[12, 12]), abscissa="rad/s"),
        sea(transfer=table(T=[1, 100], all=[12, 12]), abscissa="s"),
        sea(transfer=table(f=[0.01, 1], all=[24, 24]), ordinate="range_per_amplitude"),
        sea(transfer=table(f=[0.01, 5], all=[12, 12]), cut_off=1),
        sea([(3, 8 * 0.7774, 250)], period="tz"),
    ],
)
def test_other_conventions_give_the_same_damage(same):
    assert damage(same) == approx(damage(sea()), rel=1e-4)


def test_headings_are_weighted_and_matched_by_name():
    transfer = table(f=[0.01, 1], N=[12, 12], E=[6, 6])
    found = figures(sea(transfer=transfer, headings=[{"name": "e", "share": 75}, {"name": "N", "share": 25}]))
    assert found["damage_by_heading"] == approx({"N": 0.25 * damage(sea()), "e": 0.75 * damage(sea()) / 8})


def test_a_sharp_resonance_is_resolved():
    f = np.linspace(0.01, 1, 400_000)
    m0 = np.trapezoid((12 * amplification(3, 0.001, f)) ** 2 * wave_spectrum(f, 3, 8, 3.3), f)
    assert figures(sea(natural_period=3, damping=0.001))["worked_state"]["m0"] == approx(m0, rel=1e-4)


def test_hot_spots_take_defaults_and_the_check_follows_the_largest_usage():
    spots = [
        {"name": "A", "design_fatigue_factor": 10},
        {"name": "B", "scf": 1, "stress_scale": 2, "thickness": 50},
        {},
    ]
    found = figures(histogram((50, 1e4), hot_spots=spots, scf=2, design_life=20))
    assert [spot["hot_spot"] for spot in found["hot_spots"]] == ["B", "A"]
    assert (found["A.life_years"], found["life_years"]) == approx((100, 100 / 2**0.75))
    assert (found["B.equivalent_range"], found["usage"], found["passes"]) == (approx(100), approx(2), False)


@pytest.mark.parametrize(("counts", "ranges"), [("exceedances", (50, 100)), ("exceedances_middle", (25, 75))])
def test_exceedances_are_differenced(counts, ranges):
    expected = (9900 * ranges[0] ** 3 + 99 * ranges[1] ** 3 + 100**3) / 1e12 / 2
    assert damage(histogram((100, 1), (0, 1e4), (50, 100), counts=counts, duration=2)) == approx(expected)


@pytest.mark.parametrize(("source", "law"), [("power", lambda h: 4 * h**1.5), ("quadratic", lambda h: 3 * h + h * h)])
def test_laws_are_fitted_by_direction(source, law):
    runs = [
        {"height": h, "stress_range": k * law(h), "direction": d} for h in (1, 5, 9) for d, k in (("n", 2), ("", 1))
    ]
    assert damage(waves(law_source=source, runs=runs)) == approx((1e6 * (2 * law(2)) ** 3 + 1e3 * law(8) ** 3) / 1e12)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (sea(period=None), "Tp or Tz"),
        (sea(abscissa=None), "Hz, rad/s or seconds"),
        (sea(transfer=table(f=[0.15, 1], all=[1, 1])), "of the wave energy"),
        (sea(natural_period=0.5, damping=0.02), "resonance at 2 Hz"),
        (sea(transfer=table(f=[0.01, 0.3, 1], all=[1, 9, 1])), "rests on one point"),
        (sea(transfer=table(f=[0.01, 0.3, 1], all=[1, None, 1])), "no number in row 2"),
        (sea(transfer=table(f=[0.01, 1], N=[1, 1], E=[1, 1])), "List “N”"),
        (sea(transfer=table(f=[0.01, 1], all=[0, 0])), "no damage at all"),
        (sea([(9, 4, 1)]), "steeper"),
        (histogram((10, 5), (20, 9), counts="exceedances"), "must fall"),
        (histogram((10, 50), (20, 9), counts="exceedances"), "understates"),
        (histogram((10, None)), "Row 1 of the histogram"),
        (histogram((900, 1)), "low-cycle"),
        (waves(laws=[{"direction": "N", "c": 1, "g": 1}]), "no stress-height law"),
        (waves(laws=[{"a1": 5, "a2": -1}]), "negative range at 8 m"),
        (waves(natural_period=6, damping=0.02), "near resonance"),
    ],
)
def test_doubts_and_faults_are_named(inputs, words):
    assert words in messages(inputs)


def test_every_loading_exports(tmp_path):
    law = {"shape": 1, "cycles": 1e8, "duration": 20, "design_life": 20}
    loadings = [
        *(sea(method=method) for method in METHODS),
        spectrum([(0, 0), (0.1, 900), (0.3, 0)]),
        histogram((0, 9), (50, 1e4)),
        waves(natural_period=2, damping=0.02),
        {"loading": "weibull", "largest_range": 200} | law,
        {"loading": "weibull_waves", "height_scale": 1.3, "laws": [{"c": 6, "g": 1.2}]} | law,
    ]
    study = Study(analyses=tuple(LongTermFatigue(curve="DNV D air", **inputs) for inputs in loadings))
    assert export_study(study, tmp_path / "a.xlsx") == []
