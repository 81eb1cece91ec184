import json
import math

import pytest
from pytest import approx
from scipy import integrate, stats

from offshore_risk_gui.analyses.reliability.result import Method
from offshore_risk_gui.core.problems import Refusal
from tests.analyses.reliability.cases import BRACE, said, solve, standard

Q = stats.norm.sf


def terms(count, pattern="x{}", joint="+"):
    return joint.join(pattern.format(number) for number in range(1, count + 1))


@pytest.mark.parametrize("number", range(28))
def test_reference_problem_under_the_defaults(shared, number):
    problem = json.loads((shared / "reference/reliability.json").read_text())["problems"][number]
    expected, tolerance = problem["expected"], problem["tolerance"]
    result = solve(**{key: problem[key] for key in ("variables", "correlations", "limit_state")})
    cov = min(run.cov for run in result.simulations.values() if run.cov)
    assert cov <= 0.02
    assert result.pf == approx(expected["pf"], rel=4 * cov + tolerance["pf_rel"], abs=0)
    assert result.form.smooth == (problem["name"] != "rp25")
    assert result.form.beta == approx(expected["form_beta"], abs=1e-3)
    for key in {"alpha", "gamma"} & expected.keys():
        assert getattr(result.form, key) == approx(expected[key], abs=tolerance["alpha_abs"])
    for name, value in expected.get("design_point", {}).items():
        assert result.form.design_point[name] == approx(value, rel=tolerance["design_point_rel"])
    for first, second, value in expected.get("nataf_correlations", []):
        assert result.normal_correlations[first, second] == approx(value, abs=1e-5)
    if "local_design_point_betas" in expected:
        assert result.form.design_point_betas == approx(expected["local_design_point_betas"], abs=1e-3)
    if abs(abs(math.log(expected["form_pf"] / expected["pf"])) - math.log(1.5)) > 4 * cov:
        assert ("FORM misleads" in said(result)) == expected["form_misleads"]


def test_a_linear_margin_gets_the_exact_figure_without_sampling_error():
    variables = [{"name": "R", "mean": 10, "cov": 0.1}, {"name": "S", "mean": -4, "cov": 0.25}]
    result = solve(variables=variables, correlations=[["R", "S", -0.5]], limit_state="R + S")
    assert (result.method, result.warnings) == (Method.FORM, ())
    assert result.beta == approx(6)
    assert result.pf == approx(Q(6), rel=1e-5, abs=0)


def _parabola_or_plane(x):
    return stats.norm.pdf(x) * Q(min(8 - x**2, 6 - x / 5))


@pytest.mark.parametrize(
    ("size", "limit_state", "exact"),
    [
        (1, "30 - x1", Q(30)),
        (1, "1e-200*(4 - x1)", Q(4)),
        (1, "max(0, 4 - x1)", Q(4)),
        (2, "if(x1 + x2 > 7, -1, 1)", Q(7 / 2**0.5)),
        (20, f"if({terms(20)} > 22, -1, 1)", Q(22 / 20**0.5)),
        (2, "if(x1 > 4.5, -1, 6 - x2)", Q(4.5) + Q(6)),
        (2, "min(8 - x1^2 - x2, 6 - x1/5 - x2)", integrate.quad(_parabola_or_plane, -8, 8)[0]),
        (2, "(x1 - 3)^2 + (x2 - 3)^2 - 0.04", stats.ncx2.cdf(0.04, 2, 18)),
        (10, f"50 - ({terms(10, 'x{}^2')})", stats.chi2.sf(50, 10)),
        (30, f"min({terms(30, '5 - abs(x{})', ',')})", 60 * Q(5)),
        (3, f"max({terms(3, '2.5 - x{}', ',')})", Q(2.5) ** 3),
        (50, f"5*sqrt(50) - ({terms(50)})", Q(5)),
    ],
    ids=lambda each: str(each)[:24],
)
def test_awkward_limit_states_against_closed_forms(size, limit_state, exact):
    assert solve(variables=standard(size), limit_state=limit_state).pf == approx(exact, rel=0.08, abs=0)


@pytest.mark.parametrize(("limit_state", "beta"), [("x1 - 1", -1), ("x1 - 12", -12), ("max(0, x1 - 4)", -4)])
def test_likely_failure_has_a_negative_beta(limit_state, beta):
    result = solve(variables=standard(1), limit_state=limit_state)
    assert (result.beta, result.pf) == approx((beta, Q(beta)), rel=1e-4)
    assert "more likely than not" in said(result)


def test_no_failure_region_gives_a_bound_and_no_figure():
    result = solve(variables=standard(2), limit_state="1 + x1^2 + x2^2")
    assert (result.pf, result.beta, result.form) == (None, None, None)
    assert result.simulations[Method.MONTE_CARLO].pf is None
    assert result.interval == approx((0, 3 / 500_000), rel=2e-3, abs=0)
    assert "No failure was seen" in said(result)


def test_certain_failure_has_no_beta():
    result = solve(variables=standard(1), limit_state="-1 - x1^2")
    assert (result.pf, result.beta) == (1, None)
    assert "survived" in said(result)


def test_a_probability_that_underflows_is_not_zero():
    result = solve(variables=standard(1), limit_state="60 - x1", sample_limit=50_000)
    assert (result.pf, result.form.pf, result.form.beta) == (None, None, approx(60))
    assert "too small" in said(result)


@pytest.mark.parametrize("limit_state", ["sqrt(x1 + 2) + 3 - x2", "0*sqrt(x1 + 5) + 5.5 - x2", "sqrt(-1 - x1^2)"])
def test_undefined_values_that_could_change_the_answer_withhold_it(limit_state):
    result = solve(variables=standard(2), limit_state=limit_state, sample_limit=50_000)
    assert result.pf is None
    assert "undefined in" in said(result)


def test_a_few_undefined_values_are_counted_and_reported():
    result = solve(variables=standard(2), limit_state="0*sqrt(x1 + 4.5) + 3 - x2")
    assert result.pf == approx(Q(3), rel=0.06)
    assert result.simulations[Method.IMPORTANCE_SAMPLING].undefined > 0
    assert "undefined in" in said(result)


def test_too_few_samples_are_named_and_leave_form_unconfirmed():
    thin = {"variables": standard(12), "limit_state": f"abs(x1 - 4) - 1e-7 + 0*({terms(12)})"}
    assert "short of the target" in said(solve(**BRACE, target_cov=1e-4, sample_limit=5000))
    result = solve(**thin, sample_limit=1000)
    assert result.pf is None
    assert "unconfirmed" in said(result)


def test_constants_alone():
    variables = [{"name": "a", "distribution": "constant", "value": 2}, {"name": "b", "mean": 3, "std": 0}]
    assert [solve(variables=variables, limit_state=g).pf for g in ("b - a", "a - b", "a - 2")] == [0, 1, 1]
    with pytest.raises(Refusal, match="no finite value"):
        solve(variables=variables, limit_state="b/(a - 2)")


def test_a_correlated_variable_that_is_not_used_changes_nothing():
    result = solve(variables=standard(2), correlations=[["x1", "x2", 0.8]], limit_state="3 - x2")
    assert (result.beta, result.form.design_point) == (approx(3), approx({"x2": 3}))


def test_the_seed_decides_the_result():
    first = solve(**BRACE)
    assert first == solve(**BRACE)
    assert first.pf != solve(**BRACE, seed=2).pf


def test_a_variable_whose_tail_would_overflow_is_refused():
    with pytest.raises(Refusal, match="too large"):
        solve(variables=[{"name": "a", "mean": 1e308, "cov": 0.1}], limit_state="a")
