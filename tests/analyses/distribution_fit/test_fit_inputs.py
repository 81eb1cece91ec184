"""Awkward data, the roles of columns, and time series."""

import numpy as np
import pytest
from pytest import approx
from scipy import signal, stats

from offshore_risk_gui.analyses.distribution_fit.roles import roles_of
from offshore_risk_gui.analyses.distribution_fit.sheets import RoleSheet
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.sheets import Change
from tests.analyses.distribution_fit.fits import classes, errors_of, solve, subject_of

SOME = [3.1, 4.7, 5.2, 3.9, 6.8, 4.4]


@pytest.mark.parametrize(
    ("columns", "settings", "cause"),
    [
        ([5, 5, 5], {}, "Constant data"),
        ([5], {}, "at least two"),
        ([1, 2, 1e200], {}, "Row 3 .* beyond the limit"),
        ([1, 2, -3], {"law": "lognormal"}, "only values above 0, and the data reach -3"),
        ([0, 2, 3], {"law": "weibull"}, "only values above 0"),
        ([1, 7, 9, 9.7, 9.9, 9.95, 10], {"law": "gev"}, "unbounded"),
        ([1, 2, 3], {"law": "gev"}, "more than 3 different"),
        ({"Life": SOME, "Run-outs": [7]}, {"method": "moments"}, "only be fitted by maximum likelihood"),
        ({"Life": SOME, "Censored": [0, 1, None, 0, 0, 0]}, {}, "Row 3 of “Censored” must be 0 or 1"),
        (classes([0, 1, 2, 3], [0.2, 0.5, 0.3]), {}, "not a share"),
        (classes([0, 1, 2, 3], [4, 5, 0]), {}, "more than 2 classes"),
        ({"From": [0, 2], "To": [1, 3], "Count": [4, 5]}, {}, "Row 2 .* where the class before it ends"),
        ({"t": range(6), "x": [1, 2, None, 4, 3, 1]}, {}, "Row 3 .* cannot be bridged"),
        ({"t": [0, 1, 2, 4, 5, 6], "x": SOME}, {}, "Row 4 .* uniform step"),
        (SOME, {"sampling": "threshold", "threshold": 5, "record_years": 2}, "and 2 do"),
    ],
)
def test_what_cannot_be_fitted_is_named(columns, settings, cause):
    with pytest.raises(Refusal, match=cause):
        solve(columns, **settings)


def test_a_gap_is_named_and_is_not_zero():
    found = solve([1, None, 2, 6, None, 3])
    assert (found["n"], found["mean"]) == (4, 3)
    assert "no number in 2 rows (2, 5)" in found["said"]


def test_a_poor_or_heavy_fit_says_so():
    heavy = stats.invweibull(1.5).ppf(np.arange(1, 61) / 61)
    assert "normal law is rejected at the 5% level by: Anderson-Darling" in solve(heavy)["said"]
    found = solve(heavy, law="frechet", sampling="annual_maxima")
    assert found["std"] is found["extremes"]["life_std"] is None
    assert "no finite standard deviation" in found["said"]
    assert "outside the range" in solve(heavy, law="uniform", method="moments")["said"]


def test_the_seed_decides_the_bootstrap():
    assert solve(SOME) == solve(SOME) != solve(SOME, seed=2)


@pytest.mark.parametrize(
    ("headings", "roles"),
    [
        (["Year", "Hs"], "unused values"),
        (["Time"], "values"),
        (["Year"], "unused"),
        (["Specimen", "Time"], "unused values"),
        (["Time", "Run-outs"], "values run_outs"),
        (["Time", "A", "B"], "time record record"),
        (["From", "To", "Count", "Share"], "lower upper count unused"),
    ],
)
def test_headings_suggest_roles(headings, roles):
    assert " ".join(roles_of(subject_of(dict.fromkeys(headings, SOME)).analysis.data)) == roles


def test_a_column_that_may_hold_counts_is_never_passed_over():
    assert "Class count" in errors_of(subject_of({"Strength": SOME, "Count": [1, 2, 3, 4, 5, 6]}))


def test_two_candidates_wait_for_a_choice_which_survives_renaming():
    subject = subject_of({"Hs": SOME, "Tp": SOME})
    assert "“Tp” is a second column" in errors_of(subject)
    study = RoleSheet(subject).set_cells([Change(1, "role", "not"), Change(1, "name", "Period")])
    assert roles_of(study.analyses[0].data) == ["values", "unused"]


def waves(seed, count=40_000):
    band = signal.butter(4, [0.04, 0.06], "bandpass", output="sos")
    return signal.sosfilt(band, np.random.default_rng(seed).standard_normal(count))


def test_gaussian_records_follow_rice_and_raise_no_doubt():
    first, second = waves(1), waves(2)
    level = 1.5 * first.std()
    found = solve({"t": np.arange(40_000) * 0.2, "A": first, "B": second}, level=level)
    at = found["at_level"]
    assert at["upcrossings"] == sum(((x[:-1] < level) & (x[1:] >= level)).sum() for x in (first, second))
    assert at["observed_rate"] == approx(at["rice_rate"], rel=0.1)
    assert at["observed_peak_share"] == approx(at["rayleigh_peak_share"], rel=0.1)
    assert found["zero_upcrossing_period"] == approx(8, rel=0.03)
    assert found["records"][0]["kurtosis"] == approx(stats.kurtosis(first, fisher=False))
    assert found["said"] == ""


def test_a_drift_and_drag_are_named():
    x, times = waves(3), np.arange(40_000)
    assert "Stationarity is rejected" in solve({"t": times, "x": x + times * 1e-5})["said"]
    assert "not Gaussian" in solve({"t": times, "x": x * abs(x)})["said"]
    assert solve({"t": range(6), "x": range(6)})["most_probable_maximum"] is None
