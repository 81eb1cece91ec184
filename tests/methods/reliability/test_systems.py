import math
from itertools import combinations, product

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special

from offshore_risk_gui.methods.reliability import systems
from offshore_risk_gui.methods.reliability.multinormal import Region, bivariate, total_probability
from offshore_risk_gui.methods.reliability.systems import Structure
from offshore_risk_gui.methods.reliability.time_periods import converted_pf


def one_factor(loadings):
    loadings = np.asarray(loadings, dtype=float)
    return np.column_stack([loadings, np.diag(np.sqrt(1 - loadings**2))])


def by_enumeration(fails, beta, loadings):
    """Modes with one common factor are independent given it."""
    t = np.linspace(-12, 12, 2401)[:, None]
    given = (beta - loadings * t) / np.sqrt(1 - loadings**2)
    states = [np.array(state) for state in product([False, True], repeat=len(beta))]
    total = sum(special.ndtr(np.where(s, -given, given)).prod(axis=1) for s in states if fails(set(np.flatnonzero(s))))
    return float(total @ np.exp(-(t[:, 0] ** 2) / 2)) * 0.01 / math.sqrt(2 * math.pi)


@pytest.mark.parametrize(
    ("h", "k", "rho"), [(-5, -5, 0.5), (-3, -3, -0.5), (-6, -4, 0.95), (-8, 7, -0.99), (1, 2, -0.3), (-9, -9, 0.999)]
)
def test_the_bivariate_normal_keeps_its_digits_in_the_tails(h, k, rho):
    def density(t):
        return math.exp(-t * t / 2) * special.ndtr((k - rho * t) / math.sqrt(1 - rho**2)) / math.sqrt(2 * math.pi)

    assert bivariate(h, k, rho) == approx(integrate.quad(density, h - 12, h, epsabs=0)[0], rel=1e-7, abs=0)


def test_the_bivariate_normal_at_full_correlation():
    assert bivariate(-3, -2, 1) == approx(special.ndtr(-3))
    assert bivariate(-3, -2, -1) == 0
    assert bivariate(-3, 4, -1) == approx(special.ndtr(-3) - special.ndtr(-4))


@pytest.mark.parametrize("seed", range(12))
def test_random_systems_match_enumeration_and_lie_within_their_bounds(seed):
    rng = np.random.default_rng(seed)
    beta, loadings = rng.uniform(-1 if seed % 4 == 0 else 2, 6, 5), rng.uniform(-0.9 if seed % 3 else 0, 0.95, 5)
    sets = systems.minimal(rng.choice(5, rng.integers(2, 4), replace=False).tolist() for _ in range(3))
    alpha, failures = one_factor(loadings), 1 + seed % 5
    for structure, fails in (
        (Structure(5, failures), lambda failed: len(failed) >= failures),
        (Structure(5, cut_sets=sets), lambda failed: any(each <= failed for each in sets)),
    ):
        exact = by_enumeration(fails, beta, loadings)
        assert systems.first_order(structure, beta, alpha).value == approx(exact, rel=2e-3, abs=0)
        bounds = [systems.simple_bounds(structure, beta, alpha @ alpha.T)]
        bounds += [systems.ditlevsen_bounds(beta, alpha @ alpha.T)] * structure.is_series
        assert all(lower * (1 - 1e-9) <= exact <= upper * (1 + 1e-9) for lower, upper in bounds)


def test_more_modes_than_variables():
    angles = np.arange(12) * math.pi / 6
    alpha = np.column_stack([np.cos(angles), np.sin(angles)])
    outside = 12 / math.pi * integrate.quad(lambda a: math.exp(-((6 / math.cos(a)) ** 2) / 2), 0, math.pi / 12)[0]
    assert systems.first_order(Structure(12), np.full(12, 6.0), alpha).value == approx(outside, rel=1e-3, abs=0)


def test_planes_that_repeat_or_exclude_each_other():
    line = np.array([[1.0], [1.0], [-1.0]])
    between = special.ndtr(-5) - special.ndtr(-6)
    assert total_probability([Region(line, np.array([4, 5, -6.0]))]).value == approx(between, rel=1e-9, abs=0)
    assert total_probability([Region(line, np.array([4, 5, 3.0]))]).value == 0


def test_a_system_with_too_many_terms_has_no_estimate():
    assert systems.first_order(Structure(30, 15), np.full(30, 3.0), np.eye(30)) is None


def test_path_sets_are_the_least_sets_that_meet_every_cut_set():
    cuts = systems.minimal([[0, 1], [2, 3], [0, 4, 3], [1, 4, 2], [0, 1, 2]])
    meeting = [s for n in range(6) for s in combinations(range(5), n) if all(cut & set(s) for cut in cuts)]
    assert len(cuts) == 4
    assert systems.path_sets(cuts) == systems.minimal(meeting)


@pytest.mark.parametrize("rho", [0, 0.3, 0.9, 0.999999, 1])
def test_two_equal_members_are_a_bivariate_normal(rho):
    both = bivariate(-6, -6, rho)
    assert systems.equal_parallel(2, 6, rho) == approx(both, rel=1e-7, abs=0)
    assert systems.equal_series(2, 6, rho) == approx(2 * special.ndtr(-6) - both, rel=1e-7, abs=0)


@pytest.mark.parametrize("rho", [0, 0.5, 1])
def test_a_change_of_period_can_be_undone(rho):
    beta = -special.ndtri(converted_pf(4.7, 1, 50, rho))
    assert converted_pf(beta, 50, 1, rho) == approx(special.ndtr(-4.7), rel=1e-8, abs=0)
