import json

import numpy as np
import pytest
from scipy import optimize

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.methods.reliability.distributions import Gumbel, Lognormal, Normal, Uniform
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.surfaces import Undetermined, fit_polynomial, polynomial_terms
from offshore_risk_gui.methods.reliability.surfaces_of_state import (
    adaptive_surface,
    chebyshev_coefficients,
    chebyshev_nodes,
    chebyshev_surface,
    quadratic_surface,
    significant_orders,
)


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def reference(shared, name):
    cases = json.loads((shared / "reference" / "statistics.json").read_text())["cases"]
    return next((case["inputs"], case["expected"]) for case in cases if case["name"] == name)


def standard(g, size):
    return LimitState(lambda x: g(*x.values()), {f"u{axis}": Normal(0, 1) for axis in range(size)})


@pytest.mark.parametrize("key", ["no_cross", "cross"])
def test_reference_table(shared, key):
    given, expected = reference(shared, "surface_from_table")
    rows, terms = np.array(given["rows_R_H_g"]), polynomial_terms(2, cross=key == "cross")
    fit = fit_polynomial(rows[:, :2], rows[:, 2], terms, np.array([350, 200]), np.array([30, 25]))
    assert fit.polynomial.coefficients == pytest.approx(expected[key]["coefficients"], rel=1e-6)
    assert (fit.r2, fit.q2) == pytest.approx((expected[key]["r2"], expected[key]["q2_leave_one_out"]), rel=1e-7)


def test_reference_chebyshev_order(shared):
    given, expected = reference(shared, "chebyshev_order")
    u = given["half_width"] * chebyshev_nodes(given["nodes"])
    coefficients = chebyshev_coefficients(3 - u + 0.05 * u**3)
    assert coefficients == pytest.approx(expected["coefficients"], abs=1e-10)
    assert significant_orders(coefficients[None]) == [expected["order"]]


def test_the_prediction_error_is_that_of_refitting_without_each_point(rng):
    x, y = rng.normal(size=9), rng.normal(size=9)
    errors = [y[i] - np.polyval(np.polyfit(np.delete(x, i), np.delete(y, i), 2), x[i]) for i in range(9)]
    fit = fit_polynomial(x[:, None], y, polynomial_terms(1), np.zeros(1), np.ones(1))
    assert fit.prediction_error == pytest.approx(np.sqrt(np.mean(np.square(errors))))
    assert fit_polynomial(x[:3, None], y[:3], polynomial_terms(1), np.zeros(1), np.ones(1)).q2 is None


def test_points_on_the_axes_cannot_give_a_cross_term():
    x = np.array([[0, 0], [1, 0], [2, 0], [-1, 0], [0, 1], [0, 2], [0, -1]], dtype=float)
    with pytest.raises(Undetermined) as raised:
        fit_polynomial(x, x.sum(axis=1), polynomial_terms(2, cross=True), np.zeros(2), np.ones(2))
    assert raised.value.terms == [(0, 1)]


def test_cross_terms_reproduce_a_rotated_parabola_and_the_miss_shows_their_absence(rng):
    state = standard(lambda a, b: 2.5 - (a + b) / np.sqrt(2) + 0.05 * (a - b) ** 2, 2)
    full, plain = (quadratic_surface(state, 3, rng, cross=cross) for cross in (True, False))
    assert (full.point.beta, full.miss(state, full.point.u)) == pytest.approx((2.5, 0), abs=1e-5)
    assert plain.calls == 5
    assert plain.miss(state, plain.point.u) < -0.4


def test_the_adaptive_surface_goes_on_until_it_has_the_true_beta(rng):
    """A shaft in bending and torsion, on which two rounds fall well short of FORM's 3.1945."""
    laws = {"fy": Uniform.between(70, 80), "d": Normal(39, 0.1), "F": Gumbel(1500, 350)}
    laws |= {"L": Normal(400, 0.1), "T": Normal(250_000, 35_000)}
    state = LimitState(lambda x: x["fy"] - 32 / (np.pi * x["d"] ** 3) * np.hypot(x["F"] * x["L"] / 4, x["T"]), laws)
    surface = adaptive_surface(state, 3, rng)
    assert surface.settled
    assert surface.point.beta == pytest.approx(3.1945, abs=3e-3)


def test_the_adaptive_surface_matches_the_lognormal_closed_form(rng):
    state = LimitState(lambda x: x["R"] - x["S"], {"R": Lognormal(10, 2), "S": Lognormal(2, 1)})
    of_r, of_s = np.log1p(0.04), np.log1p(0.25)
    exact = (np.log(5) + (of_s - of_r) / 2) / np.sqrt(of_r + of_s)
    assert adaptive_surface(state, 3, rng).point.beta == pytest.approx(exact, abs=2e-3)


def test_the_adaptive_surface_settles_where_variables_interact_strongly(rng):
    def g(a, b, c):
        return 3 - (1 + 0.1 * a) * ((1 + 0.1 * b) / (1 + 0.1 * c)) ** 3

    on_surface = {"type": "eq", "fun": lambda u: g(*u)}
    nearest = optimize.minimize(lambda u: u @ u, [0, 1, -1], constraints=on_surface)
    surface = adaptive_surface(standard(g, 3), 3, rng)
    assert surface.settled
    assert surface.point.beta == pytest.approx(np.sqrt(nearest.fun), abs=2e-3)


def test_a_limit_state_that_never_fails_does_not_settle(rng):
    assert not adaptive_surface(standard(lambda a: 1 + np.cosh(np.tanh(a - 1)), 1), 3, rng).settled


def test_chebyshev_reproduces_a_quartic_with_mixed_terms(rng):
    state = standard(lambda a, b, c: 4 - a - 0.02 * b**4 + 0.1 * a * b**2 + 0.3 * a * c, 3)
    u = rng.normal(size=(20, 3)) * 3
    assert chebyshev_surface(state, 3, rng).state(u) == pytest.approx(state(u))


def test_an_undefined_fitting_point_is_refused(rng):
    with pytest.raises(Refusal, match="no finite value"):
        quadratic_surface(standard(lambda a: np.where(a < -2, np.nan, 3 - a), 1), 3, rng, cross=False)
