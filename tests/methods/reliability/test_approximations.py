import json
import math

import numpy as np
import pytest
from pytest import approx

from offshore_risk_gui.core.formula import parse_formula
from offshore_risk_gui.methods.reliability.distributions import Exponential, Lognormal, Normal
from offshore_risk_gui.methods.reliability.form import first_order
from offshore_risk_gui.methods.reliability.moments import fosm, point_estimates
from offshore_risk_gui.methods.reliability.search import global_design_points
from offshore_risk_gui.methods.reliability.sorm import FORMULAS, second_order
from tests.methods.reliability.hard_problems import Q, reference_model, reference_state, state_of, terms


def nearest(formula, size):
    return global_design_points(state_of(formula, size), seed=1)[0]


@pytest.mark.parametrize("number", range(28))
def test_reference_design_points_and_approximations(shared, number):
    problem = json.loads((shared / "reference/reliability.json").read_text())["problems"][number]
    expected, state = problem["expected"], reference_state(problem)
    point = global_design_points(state, seed=2)[0]
    assert point.beta == approx(expected["form_beta"], abs=1e-3)
    curved = second_order(state, point)
    for name in FORMULAS:
        if (key := f"sorm_{name.lower()}_pf") in expected:
            assert curved.pf[name] == approx(expected[key], rel=0.01, abs=0)
        elif state.size > 1:
            assert name in curved.undefined
    if "fosm_beta" in expected:
        assert fosm(*reference_model(problem)).beta == approx(expected["fosm_beta"], abs=1e-3)


def test_fosm_of_correlated_normals_and_where_it_is_undefined():
    laws = {"R": Normal(10, 2), "S": Normal(4, 1)}
    assert fosm(lambda x: x["R"] - x["S"], laws, {("R", "S"): 0.5}).beta == approx(6 / 3**0.5)
    flat = fosm(lambda x: 1 + (x["R"] - 10) ** 2, laws)
    assert flat.beta is None and "no slope" in flat.doubt
    assert "no finite value" in fosm(parse_formula("sqrt(S - 4)").evaluate, laws).doubt


def test_point_estimates_of_an_oscillator():
    g = parse_formula("F/(k*sqrt((1 - 490/k)^2 + 4*z^2*490/k))").evaluate
    found = point_estimates(
        g, {"F": Normal(100, 20), "k": Normal(1000, 100), "z": Normal(0.05, 0.01)}, {("F", "k"): 0.3}
    )
    assert (found.mean, found.std, found.calls) == approx((0.19934519, 0.04752404, 8))


def test_point_estimates_keep_the_third_moment_and_name_their_limits():
    assert point_estimates(lambda x: x["a"] ** 3, {"a": Exponential(1, 1)}).mean == approx(6)
    laws = dict.fromkeys("abc", Lognormal(1, 0.1))
    strong = {("a", "b"): 0.9, ("a", "c"): 0.9, ("b", "c"): 0.7}
    assert "negative" in point_estimates(lambda x: x["a"], laws, strong).doubt
    assert "at most 12" in point_estimates(lambda x: x["a"], dict.fromkeys("abcdefghijklm", Normal(0, 1))).doubt


def test_one_start_keeps_its_history():
    run = first_order(state_of("2.5 - x1 - x2", [Lognormal(1, 0.2)] * 2))
    zeta = math.log(1.04) ** 0.5
    assert run.point.beta == approx(2**0.5 * (math.log(1.25) / zeta + zeta / 2), abs=1e-5)
    assert run.history[0].beta == 0
    assert run.history[-1] == approx((run.point.beta, 0), abs=1e-5)


@pytest.mark.parametrize(
    ("formula", "cause"), [("3 - x1*x2", "no slope"), ("sqrt(x1 - 1)", "no finite"), ("exp(-x1)", "did not settle")]
)
def test_one_start_says_why_it_failed(formula, cause):
    run = first_order(state_of(formula, 2))
    assert run.point is None and cause in run.reason


def test_a_saddle_is_left_for_the_points_beside_it():
    state = state_of("6 - x2 - 0.3*x1^2", 2)
    assert set(second_order(state, first_order(state).point).undefined) == set(FORMULAS)
    assert [point.beta for point in global_design_points(state, seed=1)] == approx([(20 - 25 / 9) ** 0.5] * 2)


@pytest.mark.parametrize(
    ("formula", "size", "u"),
    [
        ("max(3 - x1, 200*(2 - x2))", 2, [3, 2]),
        (f"0.5 - min({terms(1, 15, joint=',')})", 15, [0.5] * 15),
        ("min(4.5 + x1, max(2 - x1, 3 - x2))", 2, [2, 3]),
        ("if(x1 + x2 > 6, -1, 1)", 2, [3, 3]),
        ("min(x1 - 1, x2 - 2)", 2, [1, 2]),
    ],
    ids=["corner", "many faces", "beside a plane", "jump", "of survival"],
)
def test_corners_and_jumps_are_found(formula, size, u):
    point = nearest(formula, size)
    assert not point.smooth
    assert point.u == approx(u, abs=5e-3)
    assert point.beta == approx(np.linalg.norm(u) * np.sign(state_of(formula, size)(np.zeros((1, size)))[0]), abs=1e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_breitung_on_a_paraboloid(sign):
    state = state_of(f"{sign}*(3 - x3 + 0.1*x1^2 + 0.1*x1*x2 + 0.1*x2^2)", 3)
    found, rare = second_order(state, first_order(state).point), Q(3) / (1.3 * 1.9) ** 0.5
    assert np.abs(found.curvatures) == approx([0.1, 0.3][::sign], rel=1e-4)
    assert found.pf["Breitung"] == approx(rare if sign > 0 else 1 - rare, rel=1e-5)


def test_a_kink_has_no_curvature():
    state = state_of("3 - x2 + abs(x1)", 2)
    assert "not smooth" in second_order(state, first_order(state).point).undefined["Tvedt"]
