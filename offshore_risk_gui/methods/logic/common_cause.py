"""Common-cause models: the share Qk / Qt of the event that fails one given set of k out of n alike members.

Each function returns the shares for k = 1 to n. Factors are numbers, or arrays of samples. With c = C(n − 1, k − 1),
the sum of c Qk is Qt in every model but phi. The forms are those of the Open-PSA Model Exchange Format.
"""

from collections.abc import Sequence
from math import comb
from typing import Any


def beta_factor(size: int, factors: Sequence[Any]) -> list[Any]:
    """Q1 = (1 − β) Qt and Qn = β Qt: a common cause fails all members or none."""
    return [1 - factors[0], *[0.0] * (size - 2), factors[0]]


def multiple_greek_letters(size: int, factors: Sequence[Any]) -> list[Any]:
    """Qk = ρ1 ρ2 … ρk (1 − ρ(k+1)) Qt / c, with ρ1 = 1, ρ2 = β, ρ3 = γ and so on, and ρ(n+1) = 0."""
    shares, reached = [], 1.0
    for others, onward in enumerate((*factors, 0.0)):
        shares.append(reached * (1 - onward) / comb(size - 1, others))
        reached = reached * onward
    return shares


def alpha_factor(size: int, factors: Sequence[Any]) -> list[Any]:
    """Qk = k αk Qt / (c Σ i αi), for members that are all tested together."""
    total = sum(k * alpha for k, alpha in enumerate(factors, 1))
    return [k * alpha / (total * comb(size - 1, k - 1)) for k, alpha in enumerate(factors, 1)]


def staggered_alpha_factor(size: int, factors: Sequence[Any]) -> list[Any]:
    """Qk = αk Qt / c, for staggered tests. The factors are scaled to sum to 1, which samples of them do not."""
    total = sum(factors)
    return [alpha / (total * comb(size - 1, others)) for others, alpha in enumerate(factors)]


def phi_factor(size: int, factors: Sequence[Any]) -> list[Any]:
    """Qk = φk Qt for each set, so that with three or more members a member's total is above Qt."""
    return list(factors[:size])
