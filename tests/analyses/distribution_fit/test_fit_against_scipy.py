import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from tests.analyses.distribution_fit.fits import classes, solve

FROZEN = {
    "normal": lambda p: stats.norm(p["mean"], p["std"]),
    "lognormal": lambda p: stats.lognorm(p["log_std"], scale=np.exp(p["log_mean"])),
    "gumbel": lambda p: stats.gumbel_r(p["location"], p["scale"]),
    "frechet": lambda p: stats.invweibull(p["shape"], scale=p["scale"]),
    "weibull": lambda p: stats.weibull_min(p["shape"], scale=p["scale"]),
    "exponential": lambda p: stats.expon(scale=p["scale"]),
    "gamma": lambda p: stats.gamma(p["shape"], scale=p["scale"]),
    "rayleigh": lambda p: stats.rayleigh(scale=p["scale"]),
    "uniform": lambda p: stats.uniform(p["lower"], (p["upper"] - p["lower"]) * (1 + 1e-12)),
    "gev": lambda p: stats.genextreme(-p["xi"], p["location"], p["scale"]),
}
DATA = np.sort(stats.gumbel_r(8, 1.5).rvs(60, random_state=3))


def is_likeliest(law, fit, log_likelihood):
    names, start = list(fit["parameters"]), list(fit["parameters"].values())

    def loss(values):
        return -log_likelihood(FROZEN[law](dict(zip(names, values, strict=True))))

    nudged = [loss(start * (1 + step)) for sign in (1e-4, -1e-4) for step in sign * np.eye(len(start))]
    return -loss(start) == approx(fit["log_likelihood"]) and min(nudged) > loss(start)


def test_every_law_has_scipys_figures_at_its_greatest_likelihood():
    rivals = solve(DATA, sampling="annual_maxima")["rivals"]
    assert set(rivals) == set(FROZEN)
    for law, fit in rivals.items():
        frozen = FROZEN[law](fit["parameters"])
        assert [fit["mean"], fit["std"]] == approx([frozen.mean(), frozen.std()])
        assert [fit[key] for key in ("lower_fractile", "upper_fractile", "return_level")] == approx(
            frozen.ppf([0.05, 0.98, 0.99])
        )
        assert fit["ks_d"] == approx(stats.kstest(DATA, frozen.cdf).statistic)
        assert is_likeliest(law, fit, lambda each: each.logpdf(DATA).sum()), law


def test_moments_are_matched():
    for law, fit in solve(DATA, method="moments")["rivals"].items():
        found = FROZEN[law](fit["parameters"]).stats("mvs")[: len(fit["parameters"])]
        assert found == approx((DATA.mean(), DATA.var(ddof=1), stats.skew(DATA, bias=False))[: len(found)]), law


@pytest.mark.parametrize("direction", ["x_on_y", "y_on_x"])
def test_least_squares_recovers_a_law_from_its_own_fractiles(direction):
    for law, fit in solve(DATA)["rivals"].items():
        exact = FROZEN[law](fit["parameters"]).ppf(np.arange(1, 21) / 21)
        found = solve(exact, law=law, method="least_squares", positions="weibull", direction=direction)
        assert found["parameters"] == approx(fit["parameters"], rel=1e-3, abs=1e-4), law


def test_the_direction_of_regression_counts():
    line = stats.linregress(DATA, stats.norm.ppf((np.arange(1, 61) - 0.3) / 60.4))
    found = solve(DATA, method="least_squares", positions="median", direction="y_on_x")
    assert (found["std"], found["correlation"]) == approx((1 / line.slope, line.rvalue))


def test_censoring_on_both_sides():
    seen, high, low = DATA[(DATA > 7) & (DATA < 11)], (DATA >= 11).sum(), (DATA <= 7).sum()
    columns = [("values", seen), ("run_outs", [11] * high), ("at_most", [7] * low)]
    data = {"columns": [{"name": role, "role": role, "values": list(map(float, run))} for role, run in columns]}
    found = solve([], data=data)
    assert set(found["not_fitted"]) == {"uniform"}
    assert found["ks_p_value"] is found["summary"] is None
    for law, fit in found["rivals"].items():
        assert is_likeliest(law, fit, lambda f: f.logpdf(seen).sum() + high * f.logsf(11) + low * f.logcdf(7)), law


@pytest.mark.parametrize(("heading", "flags"), [("Censored", DATA > 10), ("Failed", DATA <= 10)])
def test_flagged_run_outs_and_their_interval(heading, flags):
    lives, failures = np.minimum(DATA, 10), (DATA <= 10).sum()
    found = solve({"Life": lives, heading: flags}, law="exponential")
    assert found["scale"] == approx(lives.sum() / failures, rel=1e-5)
    ends = found["scale"] * np.exp(stats.norm.ppf([0.025, 0.975]) / np.sqrt(failures))
    assert found["parameter_intervals"]["scale"] == approx(ends, rel=1e-4)


def test_classes_by_likelihood_and_on_paper():
    edges = np.array([4.0, 7, 8, 9, 10, 12, 20])
    counts, open_ends = np.histogram(DATA, edges)[0], np.r_[-np.inf, edges[1:-1], np.inf]
    for law, fit in solve(classes(edges, counts))["rivals"].items():
        assert is_likeliest(law, fit, lambda each: counts @ np.log(np.diff(each.cdf(open_ends)))), law
    line = stats.linregress(stats.norm.ppf(counts.cumsum()[:-1] / 60), edges[1:-1])
    found = solve(classes(edges, counts), method="least_squares")
    assert (found["mean"], found["std"]) == approx((line.intercept, line.slope))


@pytest.mark.parametrize("n", [12, 3000])
def test_bootstrap_intervals_agree_with_normal_theory(n):
    x = stats.norm(50, 5).rvs(n, random_state=1)
    found, error = solve(x, bootstrap_runs=4000, specified_mean=51), stats.sem(x)
    assert found["parameter_intervals"]["mean"] == approx(found["summary"]["mean_interval"], abs=0.15 * error)
    assert found["parameter_intervals"]["std"] == approx(found["summary"]["std_interval"], abs=0.15 * error)
    ends = x.mean() + error * stats.nct(n - 1, stats.norm.ppf(0.98) * np.sqrt(n)).ppf([0.025, 0.975])
    assert found["fractiles"][1]["interval"] == approx(ends, abs=0.4 * error)
    p_values = [stats.ttest_1samp(x, 51, alternative=side).pvalue for side in ("two-sided", "less", "greater")]
    assert [found["mean_test"][key] for key in ("p_differs", "p_below", "p_above")] == approx(p_values)
    peer = stats.goodness_of_fit(stats.norm, x, statistic="ad", n_mc_samples=500, rng=1)
    assert found["anderson_darling_p_value"] == approx(peer.pvalue, abs=0.07)


def test_the_predictive_fractile_of_an_exponential_law():
    found = solve(DATA[:10], law="exponential", bootstrap_runs=8000)
    assert found["fractiles"][1]["predictive"] == approx(DATA[:10].sum() * (0.02 ** (-1 / 10) - 1), rel=0.02)


def test_return_levels_at_a_rate():
    found = solve(DATA, law="weibull", sampling="rate", rate=2922)
    assert found["return_level"] == approx(FROZEN["weibull"](found).isf(1 / 292_200))
    assert "times the record of 0.0205 years" in found["said"]


def test_peaks_over_a_threshold():
    excess = stats.genpareto(0.1, scale=1.2).rvs(80, random_state=5)
    best = optimize.minimize(lambda p: stats.genpareto.nnlf((p[0], 0, p[1]), excess), [0.1, 1], method="Nelder-Mead")
    xi, scale = best.x
    found = solve(np.r_[6 + excess, 3, 4, 6], sampling="threshold", threshold=6, record_years=20)
    assert found["return_level"] == approx(6 + scale / xi * ((4 * 100) ** xi - 1), rel=1e-3)
    low, high = found["extremes"]["design"]["interval"]
    assert low < found["return_level"] < high


@pytest.mark.parametrize(("shift", "factor"), [(1e6, 1), (0, 1e-12), (0, 1e12)])
def test_units_and_offsets_change_nothing(shift, factor):
    plain, moved = solve(DATA)["rivals"], solve(shift + factor * DATA)["rivals"]
    for law in ("normal", "gumbel", "gev") if shift else FROZEN:
        assert (moved[law]["upper_fractile"] - shift) / factor == approx(plain[law]["upper_fractile"], rel=1e-4)
