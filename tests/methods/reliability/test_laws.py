import math

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.methods.reliability import distributions as laws
from offshore_risk_gui.methods.reliability.law import Truncated
from offshore_risk_gui.methods.reliability.nataf import normal_correlations

PEERS = [
    (laws.Normal.of(-3, 2), stats.norm(-3, 2)),
    (laws.Lognormal.of(1, 5, 0.7), stats.lognorm(0.7, 1, 5)),
    (laws.Gumbel.of(10, 3), stats.gumbel_r(10, 3)),
    (laws.GumbelMinima.of(10, 3), stats.gumbel_l(10, 3)),
    (laws.Weibull.of(0.9, 2.8, 1.5), stats.weibull_min(1.5, 0.9, 2.8)),
    (laws.Frechet.of(0, 4, 5.5), stats.invweibull(5.5, 0, 4)),
    (laws.Gev.of(8, 2, 0.2), stats.genextreme(-0.2, 8, 2)),
    (laws.Gev.of(8, 2, -0.3), stats.genextreme(0.3, 8, 2)),
    (laws.Gev.of(8, 2, 0.0), stats.gumbel_r(8, 2)),
    (laws.Exponential.of(0, 3), stats.expon(0, 3)),
    (laws.Rayleigh.of(0, 3), stats.rayleigh(0, 3)),
    (laws.Gamma.of(0, 3, 0.4), stats.gamma(0.4, 0, 3)),
    (laws.Uniform.between(0, 4), stats.uniform(0, 4)),
    (laws.Beta.between(0, 4, 2.5, 7), stats.beta(2.5, 7, 0, 4)),
    (laws.Triangular(1, 2, 5), stats.triang(0.25, 1, 4)),
    (laws.Triangular(0, 0, 5), stats.triang(0, 0, 5)),
    (laws.Triangular(0, 5, 5), stats.triang(1, 0, 5)),
    (Truncated(laws.Normal(1, 2), 0, 4), stats.truncnorm(-0.5, 1.5, 1, 2)),
    (Truncated(laws.Normal(0, 1), 9), stats.truncnorm(9, np.inf)),
    (Truncated(laws.Normal(0, 1), upper=-9), stats.truncnorm(-np.inf, -9)),
    (Truncated(laws.Exponential(2, 2), upper=6), stats.truncexpon(3, 0, 2)),
]


@pytest.mark.parametrize(("law", "peer"), PEERS)
def test_a_law_agrees_with_scipy(law, peer):
    p = np.array([1e-6, 0.05, 0.5, 0.9, 1 - 1e-6])
    x = np.append(peer.ppf(p), [-50, 80])
    assert law.ppf(p) == approx(x[:-2], rel=1e-8, abs=0)
    assert law.moments == approx((peer.mean(), peer.std()), rel=1e-8)
    for function in ("cdf", "sf", "pdf"):
        assert getattr(law, function)(x) == approx(getattr(peer, function)(x), rel=1e-6, abs=1e-300)
    assert (law.cdf(-math.inf), law.sf(math.inf), law.cdf(law.ppf(0.3))) == approx((0, 0, 0.3))


@pytest.mark.parametrize(("law", "peer"), PEERS[:14])
def test_both_far_tails_are_accurate(law, peer):
    z = np.array([8.5, 12])
    assert law.from_normal(z) == approx(peer.isf(special.ndtr(-z)), rel=1e-8, abs=0)
    assert law.from_normal(-z) == approx(peer.ppf(special.ndtr(-z)), rel=1e-8, abs=0)


@pytest.mark.parametrize("cov", [1e-9, 1e-5, 0.02, 0.03, 0.3, 2, 100])
@pytest.mark.parametrize("family", [laws.Weibull, laws.Frechet, laws.Lognormal, laws.Gamma])
def test_the_parameters_found_from_moments_give_them_back(family, cov):
    law = family(7.0, 5 * cov, 2.0)
    assert family.of(law.location, law.scale, *law.shapes).moments == approx((7, 5 * cov), rel=1e-8, abs=0)


@pytest.mark.parametrize(
    "law",
    [laws.Gamma.of(0, 1, k) for k in (0.01, 0.3, 11, 1e4)]
    + [laws.Beta.between(0, 1, *shapes) for shapes in ((0.05, 0.1), (2, 5), (400, 0.7))],
)
def test_large_blocks_agree_with_single_values(law):
    z = np.linspace(-9, 9, 5001)
    assert law.from_normal(z)[::10] == approx(law.from_normal(z[::10]), rel=3e-10, abs=1e-300)


def test_parameters_that_are_not_valid_give_no_value():
    z, bad = np.zeros(2), np.array([1.0, -1.0])
    with np.errstate(all="ignore"):
        found = [
            *(family(bad, 0.1) for family in (laws.Lognormal, laws.Weibull, laws.Gamma, laws.Frechet)),
            *(family(5, bad) for family in (laws.Normal, laws.Lognormal, laws.Weibull, laws.Gamma, laws.Gumbel)),
            *(laws.Weibull.of(0, 1, bad), laws.Uniform.between(0, bad), laws.Triangular(0, bad, 2)),
            *(laws.Beta(bad, 0.1, 0, 2), laws.Gev(1, 1, -0.6 * bad), Truncated(laws.Normal(0, 1), 0, bad)),
        ]
        assert [np.isnan(law.from_normal(z)).tolist() for law in found] == [[False, True]] * len(found)


def test_an_infinite_deviation_needs_spearmans_coefficient():
    pair = {"a": laws.Frechet.of(0, 1, 1.5), "b": laws.Normal(0, 1)}
    assert pair["a"].std == math.inf
    with pytest.raises(Refusal, match=r"a and b .* Spearman"):
        normal_correlations(pair, {("a", "b"): 0.3})
    assert normal_correlations(pair, {}, {("a", "b"): 0.5})["a", "b"] == approx(0.5176381)


def test_a_few_hundred_gamma_quantiles_come_from_the_table(monkeypatch):
    """The searches ask for some hundreds at a time, and iterating for each made them 25 times as slow."""
    law, z = laws.Gamma(0.5, 0.5**0.5), np.linspace(-7, 7, 400)
    expected = np.where(z < 0, stats.gamma(0.5).ppf(stats.norm.cdf(z)), stats.gamma(0.5).isf(stats.norm.sf(z)))
    law.from_normal(z)
    iterated = []
    for name in ("gammaincinv", "gammainccinv"):
        exact = getattr(special, name)
        monkeypatch.setattr(special, name, lambda a, p, exact=exact: iterated.append(np.size(p)) or exact(a, p))
    assert law.from_normal(z) == approx(expected, rel=1e-9, abs=0)
    assert sum(iterated) < 10
