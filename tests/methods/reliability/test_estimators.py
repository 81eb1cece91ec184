import numpy as np
import pytest
from pytest import approx
from scipy import stats

from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.methods.reliability.assessment import contradicts
from offshore_risk_gui.methods.reliability.distributions import Normal
from offshore_risk_gui.methods.reliability.exploration import explore
from offshore_risk_gui.methods.reliability.form import design_points, standard_starts
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.mixture import Mixture, sampling_density
from offshore_risk_gui.methods.reliability.sampling import MonteCarlo, clopper_pearson, importance_sampling


def state(g):
    return LimitState(lambda x: g(x["a"], x["b"]), dict.fromkeys("ab", Normal(0, 1)))


def betas(g):
    return [point.beta for point in design_points(state(g), standard_starts(2, np.random.default_rng(0)))]


def test_form_finds_each_design_point_nearest_first():
    assert betas(lambda a, b: np.minimum(4 - a, 3 + b)) == approx([3, 4])
    assert betas(lambda a, b: 3 - a * b) == approx([6**0.5] * 2)


def test_form_passes_over_the_far_side_of_a_failure_region():
    assert betas(lambda a, b: (a - 2) ** 2 - 0.25) == approx([1.5])


@pytest.mark.parametrize("g", [lambda a, b: 1 + a**2, lambda a, b: np.exp(-a), lambda a, b: np.where(a > 2, -1.0, 1)])
def test_form_gives_nothing_without_convergence(g):
    assert betas(g) == []


def test_clopper_pearson_interval():
    assert clopper_pearson(7, 1000) == approx(tuple(stats.binomtest(7, 1000).proportion_ci()))
    assert clopper_pearson(0, 10**6) == approx((0, 3e-6), rel=2e-3, abs=0)


def test_monte_carlo_stops_at_the_target_or_the_limit():
    def run(limit):
        return MonteCarlo(state(lambda a, b: 2 - a), np.random.default_rng(0)).run(0.02, limit, no_progress)

    pf = stats.norm.sf(2)
    assert run(10**9).samples == approx((1 - pf) / (pf * 0.02**2), abs=25_000)
    assert run(1234).samples == 1234


def test_importance_sampling_intervals_cover_the_truth():
    circle, exact = state(lambda a, b: 25 - a**2 - b**2), np.exp(-12.5)
    rng = np.random.default_rng(0)
    density = sampling_density(circle, [], explore(circle, 2, rng, no_progress), rng, no_progress)
    settings = {"of_survival": False, "plane": None, "target_cov": 0.05, "limit": 5000, "progress": no_progress}
    runs = [importance_sampling(circle, density, rng, **settings) for _ in range(30)]
    assert sum(run.interval[0] < exact < run.interval[1] for run in runs) >= 26


def test_monte_carlo_exposes_a_density_that_misses_a_region():
    two_sided, rng = state(lambda a, b: np.minimum(4 - a, 3 + a)), np.random.default_rng(0)
    one_sided = Mixture.around(np.array([[4.0, 0]]), np.ones(1))
    settings = {"of_survival": False, "plane": None, "target_cov": 0.05, "limit": 20_000, "progress": no_progress}
    weighted = importance_sampling(two_sided, one_sided, rng, **settings)
    assert contradicts(MonteCarlo(two_sided, rng).run(0.01, 100_000, no_progress), weighted)
