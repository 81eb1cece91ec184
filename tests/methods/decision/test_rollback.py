from itertools import product
from math import exp, log

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from offshore_risk_gui.methods.decision.profile import risk_profile
from offshore_risk_gui.methods.decision.rollback import Criterion, Rule, Shape, certainty_equivalent, roll_back


@st.composite
def trees(draw):
    count = draw(st.integers(2, 16))
    parents = [0, *(draw(st.integers(max(0, node - 5), node - 1)) for node in range(1, count))]
    shape = Shape(parents, [draw(st.booleans()) for _ in parents])
    weights = [draw(st.integers(1, 9)) for _ in parents]
    probabilities = [1.0] * count
    for fork in shape.forks:
        for child in shape.children[fork] if shape.is_chance[fork] else ():
            probabilities[child] = weights[child] / sum(weights[each] for each in shape.children[fork])
    return shape, probabilities, [0.0, *(float(draw(st.integers(-30, 30))) for _ in parents[1:])]


def lotteries(shape, probabilities, payoffs, node=0):
    """For every policy, the total and the probability of each of its paths."""
    below = [lotteries(shape, probabilities, payoffs, child) for child in shape.children[node]]
    if not below:
        found = [[(0.0, 1.0)]]
    elif shape.is_chance[node]:
        found = [[path for part in parts for path in part] for parts in product(*below)]
    else:
        found = [lottery for options in below for lottery in options]
    return [[(total + payoffs[node], p * probabilities[node]) for total, p in lottery] for lottery in found]


def worth(lottery, criterion):
    sign, totals = 1 if criterion.maximise else -1, [total for total, _ in lottery]
    if criterion.rule is Rule.EXPECTED:
        return sum(total * p for total, p in lottery)
    if criterion.rule is Rule.UTILITY:
        return -sign * 40 * log(sum(p * exp(-sign * total / 40) for total, p in lottery))
    return min(totals) if (criterion.rule is Rule.WORST) == criterion.maximise else max(totals)


@given(trees(), st.booleans())
def test_it_agrees_with_enumerating_every_policy(tree, maximise):
    for rule in Rule:
        criterion = Criterion(maximise, rule, 40.0)
        best = (max if maximise else min)(worth(lottery, criterion) for lottery in lotteries(*tree))
        rollback = roll_back(*tree, criterion)
        assert rollback.values[0] == approx(best, abs=1e-9)
        profile = risk_profile(rollback, tree[2])
        assert sum(profile.probabilities) == approx(1)
        assert worth(list(zip(*profile, strict=True)), criterion) == approx(best, abs=1e-6)


def test_certainty_equivalents_at_the_extremes():
    assert certainty_equivalent([-1e6, 0], [1e-30, 1], 1, True) == approx(-1e6 + 30 * log(10), rel=1e-12)
    assert certainty_equivalent([1e6, 0], [0.5, 0.5], 1, False) == approx(1e6 - log(2), rel=1e-12)
    assert certainty_equivalent([-1e9, 3], [0, 1], 1, True) == 3
    assert certainty_equivalent([0, 10], [0.3, 0.7], 1e15, True) == approx(7, rel=1e-12)


def test_rounding_ties_but_a_remote_catastrophe_does_not():
    shape = Shape([0, 0, 0, 1, 1], [False, True, False, False, False])
    assert roll_back(shape, [1, 1, 1, 0.5, 0.5], [0, 0.1, 0.3, 0.2, 0.2], Criterion()).best[0] == [1, 2]
    assert roll_back(shape, [1, 1, 1, 1e-12, 1 - 1e-12], [0, 0, -2, -1e12, 0], Criterion()).best[0] == [1]


def test_totals_that_differ_by_rounding_are_one_and_no_loss():
    shape, payoffs = Shape([0, 0, 0, 1, 3], [True] * 5), [0, 0.3, 0, -0.1, -0.2]
    profile = risk_profile(roll_back(shape, [1, 0.5, 0.5, 1, 1], payoffs, Criterion()), payoffs)
    assert profile == ((0,), (1,))
    assert profile.probability_of_loss(maximise=True) == 0
