import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.methods.reliability.distributions import (
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Uniform,
    Weibull,
)
from offshore_risk_gui.methods.reliability.nataf import normal_correlation, normal_correlations


@pytest.mark.parametrize(
    ("law", "peer"),
    [
        (Normal, stats.norm(-3, 2)),
        (Lognormal, stats.lognorm(0.7, scale=5)),
        (Gumbel, stats.gumbel_r(10, 3)),
        (Weibull, stats.weibull_min(0.6, scale=4)),
        (Weibull, stats.weibull_min(40, scale=4e8)),
        (Gamma, stats.gamma(2.5, scale=3)),
        (Exponential, stats.expon(2, 3)),
    ],
)
def test_fractiles_agree_with_scipy_far_into_both_tails(law, peer):
    z = np.array([0.3, 2, 6, 12, 33])
    ours, tail = law(peer.mean(), peer.std()), stats.norm.sf(z)
    assert ours.from_normal(z) == approx(peer.isf(tail), rel=1e-6, abs=0)
    assert ours.from_normal(-z) == approx(peer.ppf(tail), rel=1e-6, abs=0)


def test_uniform_keeps_its_precision_at_a_bound():
    assert Uniform.between(0, 4).from_normal(np.array([-9.0, 0, 9])) == approx([4 * stats.norm.sf(9), 2, 4], abs=0)


def test_nataf_matches_the_closed_forms():
    zeta = math.sqrt(math.log(1.16)), math.sqrt(math.log(1.64))
    both = math.log(1 + 0.6 * 0.4 * 0.8) / (zeta[0] * zeta[1])
    assert normal_correlation(Lognormal(10, 4), Lognormal(2, 1.6), 0.6) == approx(both)
    assert normal_correlation(Normal(1, 5), Lognormal(10, 4), -0.5) == approx(-0.5 * 0.4 / zeta[0])
    uniform = Uniform.between(0, 1)
    assert normal_correlation(uniform, uniform, 0.7) == approx(2 * math.sin(math.pi * 0.7 / 6))


def test_a_correlation_that_the_laws_cannot_reach_is_refused():
    # Two exponentials reach down to 1 − π²/6.
    with pytest.raises(Refusal, match=r"a and b .* between -0\.6449 and 1"):
        normal_correlations({"a": Exponential(1, 1), "b": Exponential(1, 1)}, {("a", "b"): -0.7})


def test_contradictory_correlations_name_only_the_variables_at_fault():
    pairs = {("a", "b"): 0.1, ("b", "c"): 0.9, ("c", "d"): 0.9, ("b", "d"): -0.9}
    with pytest.raises(Refusal, match="among b, c, d contradict"):
        normal_correlations(dict.fromkeys("abcde", Normal(0, 1)), pairs)
