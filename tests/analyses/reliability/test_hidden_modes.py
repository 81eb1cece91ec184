"""A mode in other units is so steep that min() shows it only where it has failed."""

import pytest
from pytest import approx

from tests.analyses.reliability.cases import hard_problem, said, solve, standard
from tests.methods.reliability.hard_problems import HARD, Q, terms


@pytest.mark.parametrize("name", ["steep mode 30", "hidden mode 12"])
def test_the_headline_counts_it(name):
    formula, laws, exact = HARD[name]
    assert solve(**hard_problem(formula, laws)).pf == approx(exact(), rel=0.1, abs=0)


def test_a_single_method_is_checked_against_it():
    formula, laws, _ = HARD["steep mode 30"]
    assert solve(**hard_problem(formula, laws), method="form").beta == approx(5, abs=1e-3)


def test_updating_and_the_service_life_count_it():
    extras = solve(
        **hard_problem(f"min(6.6 - x1, 1e4 * (6 - ({terms(2, 30)}) / sqrt(29)))", 30),
        target_cov=0.03,
        updating={"observations": [{"name": "x1", "finding": "at_most", "value": 7}]},
        life={"loading": "extremes", "duration": 5, "load": "x1"},
    ).systems
    assert extras.updating.updated.pf == approx(Q(6) + Q(6.6) - Q(7), rel=0.12, abs=0)
    assert extras.life.steps[-1].cumulative.pf == approx(Q(6) + 5 * Q(6.6), rel=0.12, abs=0)


def test_the_design_solver_follows_it():
    variables = [*standard(2), {"name": "k", "distribution": "constant", "value": 4.5}]
    result = solve(variables=variables, limit_state="min(6 - x1, 1e6 * (k - x2))", vary="k", target_beta=4.8)
    assert result.sweep.value == approx(4.8, abs=0.01)


def test_form_is_not_blamed_for_missing_the_other_modes_of_a_system():
    fields = {"variables": standard(2), "limit_state": "a = 3 - x1\nb = 3 - x2"}
    system = solve(**fields, system={"modes": [{"name": "a"}, {"name": "b"}]})
    assert (system.pf, said(system)) == (approx(2 * Q(3), rel=0.08), "")
    assert "FORM misleads" in said(solve(**fields | {"limit_state": "min(3 - x1, 3 - x2)"}))
