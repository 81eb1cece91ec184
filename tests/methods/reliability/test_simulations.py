import numpy as np
import pytest
from pytest import approx
from scipy import stats

from offshore_risk_gui.analyses.reliability.verdict import verdict
from offshore_risk_gui.core.formula import parse_formula
from offshore_risk_gui.methods.reliability import distributions, importance
from offshore_risk_gui.methods.reliability.assessment import assess
from offshore_risk_gui.methods.reliability.directional import directional_simulation
from offshore_risk_gui.methods.reliability.modes import formula_modes
from offshore_risk_gui.methods.reliability.sampling import monte_carlo
from offshore_risk_gui.methods.reliability.search import global_design_points
from offshore_risk_gui.methods.reliability.subset import subset_simulation
from tests.methods.reliability.hard_problems import HARD, Q, expect, state_of

SETTINGS = {"seed": 1, "target_cov": 0.03, "limit": 200_000}
AROUND_A_POINT = [importance.at_design_point, importance.outside_sphere, importance.in_half_space]
# The others are run by tests/benchmarks/reliability_accuracy.py.
QUICK = [
    *("rp28", "rp31", "rp77", "rp110", "rp111", "inside ball 10", "blind island", "island 12 and plane"),
    *("thin slab", "parallel 8", "noisy", "stairs", "yes or no 5", "pole", "heavy pair"),
]


def automatic(formula, laws):
    modes = formula_modes(parse_formula(formula), {})
    return verdict(assess(state_of(formula, laws), seed=1, target_cov=0.03, limit=500_000, modes=modes), 0.03)


def assert_agrees(run, rare):
    assert run.doubt is None
    assert run.cov <= 0.03
    assert run.rare == approx(rare, rel=4 * run.cov + 1e-4, abs=0)
    assert run.history[-1][:2] == approx((run.samples, run.pf))
    assert np.all(np.diff([point.samples for point in run.history]) > 0)


@pytest.mark.parametrize("name", QUICK)
def test_hard_problems(name):
    formula, laws, exact = HARD[name]
    assert automatic(formula, laws).pf == approx(exact(), rel=0.12, abs=0)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("max(3 - x1, 2 - x2)", "corner"),
        ("3.5 - abs(x1) + 0*x2", "several design points"),
        ("3 - x1 + 0.5*x2^2", "which SORM allows for"),
        ("3 - x1 + 5*x2^4", "SORM does not capture"),
        ("x1^2 + x2^2 - 0.1 + 0.001*x1", None),
    ],
)
def test_the_verdict_says_why_form_misleads(formula, cause):
    [warning] = automatic(formula, 2).warnings
    assert "FORM misleads" in warning.text
    assert (cause or "median fails") in warning.text


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("method", [*AROUND_A_POINT, monte_carlo, directional_simulation, subset_simulation])
def test_each_simulation_on_a_parabola(method, sign):
    state = state_of(f"{sign}*(2 - x1 + 0.2*x2^2)", 2)
    points = global_design_points(state, seed=1) if method in AROUND_A_POINT else []
    run = method(state, *points, **SETTINGS)
    assert run.of_survival == (sign < 0)
    assert_agrees(run, expect(lambda z: Q(2 + 0.2 * z**2)))


@pytest.mark.parametrize("method", AROUND_A_POINT)
def test_sampling_around_the_wrong_point_is_doubted(method):
    state = state_of("min(4 - x1, 3.8 + x1) + 0*x2", 2)
    points = global_design_points(state, seed=1)
    assert "does not sample" in method(state, points[1], **SETTINGS).doubt
    assert_agrees(importance.at_design_points(state, points, **SETTINGS), Q(4) + Q(3.8))


def test_directional_simulation_takes_every_sign_change():
    run = directional_simulation(state_of("cos(2*sqrt(x1^2 + x2^2))", 2), **SETTINGS)
    edges = stats.chi2.sf((np.pi / 4 + np.pi / 2 * np.arange(12)) ** 2, 2)
    assert run.pf == approx(edges[::2].sum() - edges[1::2].sum(), rel=1e-4)


@pytest.mark.parametrize("method", [monte_carlo, directional_simulation, subset_simulation])
def test_no_failure_and_undefined_values_are_not_figures(method):
    few = {**SETTINGS, "limit": 20_000}
    never = method(state_of("1 + x1^2 + x2^2", 2), **few)
    assert (never.pf, never.beta, never.failures) == (None, None, 0)
    partly = method(state_of("2 - x1 + 0*sqrt(x1 + 1.5)", 1), **few)
    assert (partly.pf, partly.undefined_probability) == approx((Q(2), Q(1.5)), rel=0.2)


@pytest.mark.parametrize("name", ["Exponential", "Rayleigh", "Gumbel", "Weibull", "Frechet", "Gamma"])
def test_direct_draws_follow_the_law(name):
    law = getattr(distributions, name)(10, 3)
    assert_agrees(monte_carlo(state_of(f"{float(law.ppf(0.9))} - x1", [law]), **SETTINGS), 0.1)


def test_the_modes_of_a_formula():
    modes = formula_modes(parse_formula("d = min(a, 2*a, k)\n1 + if(a > 1, d, 7)"), {"k": 5})
    assert sorted(float(mode({"a": 3})) for mode in modes) == [2, 4, 4, 6, 7, 8]
