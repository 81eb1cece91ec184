import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from offshore_risk_gui.methods.logic import event_models as models

RATES = st.sampled_from([1e-4, 1e-7, 0.003, 0.05, 2.0, 0.0])


def close(value):
    return pytest.approx(value, rel=1e-8, abs=0)


def test_tiny_rates_keep_their_digits():
    assert models.exponential(1e-20, 10) == close(1e-19)
    assert models.repairable(0, 1e-20, 0.1, 1e4) == close(1e-19)
    assert models.periodically_tested_with_repair(1e-20, 10, 100, 0, 1050) == close(50e-20)


def test_weibull():
    assert models.weibull(100, 2, 50, 250) == close(1 - math.exp(-4))
    assert (models.weibull(100, 2, 50, 40), models.weibull(1, 500, 0, 1e6)) == (0, 1)


@pytest.mark.parametrize(
    ("interval", "first", "t", "since"),
    [(720, 100, 50, 50), (720, 100, 100, 100), (720, 100, 2000, 460), (720, 0, 1440, 720), (0.1, 0, 0.1 + 0.2, 0.1)],
)
def test_a_test_renews_just_after_its_instant(interval, first, t, since):
    assert models.periodically_tested(1e-3, interval, first, t) == close(1 - math.exp(-1e-3 * since))


@given(st.sampled_from([0, 0.3, 1]), RATES, RATES, st.integers(0, 2000))
def test_repairable_follows_its_markov_chain(initial, rate, repair, t):
    state = np.array([1 - initial, initial]) @ expm(np.array([[-rate, rate], [repair, -repair]]) * t)
    assert models.repairable(initial, rate, repair, t) == pytest.approx(state[1], rel=1e-8, abs=1e-15)


@given(RATES, RATES, st.sampled_from([24, 100, 720]), st.sampled_from([0, 100]), st.integers(0, 2000))
def test_tested_with_repair_follows_its_markov_chain(rate, repair, interval, first, t):
    generator = np.array([[-rate, rate, 0], [0, 0, 0], [repair, 0, -repair]])
    state, now = np.array([1.0, 0, 0]), 0
    for moment in [*range(first, t, interval), t]:
        working, failed, in_repair = state @ expm(generator * (moment - now))
        state, now = np.array([working, 0, failed + in_repair]), moment
    found = models.periodically_tested_with_repair(rate, repair, interval, first, t)
    assert found == pytest.approx(state[2], rel=1e-7, abs=1e-15)
