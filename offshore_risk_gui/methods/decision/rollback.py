"""Rolling back a decision tree. Nodes are numbered from the root (0), each after its parent, so nothing recurses."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import exp, expm1, fsum, log, log1p
from typing import NamedTuple

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.problems import Refusal

TOLERANCE = 1e-9
"""How far probabilities may sum from 1, and the relative difference within which options tie."""
_ROUNDING = 1e-12


class Rule(Choice):
    """How a chance node is valued. Maxi-min maximises the worst case, and mini-max minimises it."""

    EXPECTED = "expected", "Expected value"
    UTILITY = "utility", "Exponential utility"
    WORST = "worst", "Worst case"
    BEST = "best", "Best case"


class Criterion(NamedTuple):
    maximise: bool = True
    rule: Rule = Rule.EXPECTED
    risk_tolerance: float = 1.0


@dataclass(frozen=True)
class Shape:
    """A node without children is an end; one with children that is not chance is a decision."""

    parents: Sequence[int]
    """The root's is not read."""
    is_chance: Sequence[bool]

    @cached_property
    def children(self) -> Sequence[Sequence[int]]:
        found: list[list[int]] = [[] for _ in self.parents]
        for node in range(1, len(found)):
            found[self.parents[node]].append(node)
        return found

    @cached_property
    def forks(self) -> Sequence[int]:
        """The nodes with children, in the order in which they are rolled back."""
        return [node for node, below in enumerate(self.children) if below][::-1]

    def totals(self, payoffs: Sequence[float]) -> list[float]:
        """The sum of the payoffs from the root to each node."""
        totals, parents = [0.0] * len(payoffs), self.parents
        for node in range(1, len(totals)):
            totals[node] = totals[parents[node]] + payoffs[node]
        return totals


@dataclass(frozen=True)
class Rollback:
    shape: Shape
    probabilities: Sequence[float]
    """Of the branch into each node; 1 below a decision."""
    values: Sequence[float]
    """Of each node, with the payoffs before it included."""
    best: Mapping[int, Sequence[int]]
    """The best children of each decision: several if they tie."""
    forced: Mapping[int, int]

    def followed(self, start: int = 0, *, ties: bool = False) -> Iterator[tuple[int, float]]:
        """The nodes that the best policy can lead to from `start`, top down, each with its probability.

        Of tied options only the first is followed, unless `ties` is set.
        """
        waiting, children = [(start, 1.0)], self.shape.children
        while waiting:
            node, reach = waiting.pop()
            yield node, reach
            if node in self.best:
                waiting += [(child, reach) for child in reversed(self.best[node][: None if ties else 1])]
            elif node in self.forced:
                waiting.append((self.forced[node], reach))
            else:
                waiting += [(child, reach * self.probabilities[child]) for child in reversed(children[node])]


def completed(stated: Sequence[float | None]) -> list[float]:
    """A chance node's probabilities, where each None shares the remainder equally. Nothing is ever rescaled.

    Raises Refusal, in words that follow "The probabilities of X".
    """
    given = [probability for probability in stated if probability is not None]
    for probability in given:
        if not -_ROUNDING <= probability <= 1 + _ROUNDING:
            raise Refusal(f"include {probability:.12g}. Each must be from 0 to 1.")
    total, open_count = fsum(given), len(stated) - len(given)
    if open_count and total > 1 + TOLERANCE:
        raise Refusal(f"sum to {total:.12g} before the remainder, which is more than 1.")
    if not open_count and abs(total - 1) > TOLERANCE:
        raise Refusal(f"sum to {total:.12g}, not 1. Type # on one branch to give it the remainder.")
    share = max(0.0, 1 - total) / (open_count or 1)
    return [share if p is None else 0.0 if p < 0 else 1.0 if p > 1 else p for p in stated]


def certainty_equivalent(
    values: Sequence[float], probabilities: Sequence[float], tolerance: float, maximise: bool
) -> float:
    """-R ln Σ p exp(-v / R) for gains and +R ln Σ p exp(v / R) for costs, with the risk tolerance R in the unit of v.

    The worst possible value is taken out of the sum so that nothing overflows, and log1p keeps a large R accurate.
    """
    scale = -tolerance if maximise else tolerance
    possible = [(value, p) for value, p in zip(values, probabilities, strict=True) if p > 0]
    worst = (min if maximise else max)(possible)[0]
    shortfall = fsum(p * expm1((value - worst) / scale) for value, p in possible)
    if shortfall > -0.5:
        return worst + scale * log1p(shortfall)
    return worst + scale * log(fsum(p * exp((value - worst) / scale) for value, p in possible))


def roll_back(
    shape: Shape,
    probabilities: Sequence[float],
    payoffs: Sequence[float],
    criterion: Criterion,
    forced: Mapping[int, int] | None = None,
) -> Rollback:
    """V(end) = the sum of the payoffs on its path; V(decision) = the best child's; V(chance) = Σ p V, or by the rule.

    `probabilities` and `payoffs` are those of the branch into each node. `forced` gives nodes the one child that they
    are sure to lead to. Worst and best case ignore probabilities, even those of 0.
    """
    forced, children, is_chance, rule = forced or {}, shape.children, shape.is_chance, criterion.rule
    better, worse = (max, min) if criterion.maximise else (min, max)
    values = shape.totals(payoffs)
    # The size of the terms behind each value. Judging ties by the largest total instead would let one remote
    # catastrophe hide real differences everywhere.
    sizes = shape.totals(list(map(abs, payoffs)))
    best: dict[int, Sequence[int]] = {}
    for node in shape.forks:
        below = (forced[node],) if node in forced else children[node]
        if not is_chance[node]:
            chosen = better(below, key=values.__getitem__)
            value, size = values[chosen], sizes[chosen]
            best[node] = [c for c in below if abs(values[c] - value) <= TOLERANCE * max(size, sizes[c])]
        elif node in forced or rule in (Rule.WORST, Rule.BEST):
            chosen = (worse if rule is Rule.WORST else better)(below, key=values.__getitem__)
            value, size = values[chosen], sizes[chosen]
        else:
            value = size = 0.0
            for child in below:
                value += probabilities[child] * values[child]
                size += probabilities[child] * sizes[child]
            if rule is Rule.UTILITY:
                outcomes, weights = [values[c] for c in below], [probabilities[c] for c in below]
                value = certainty_equivalent(outcomes, weights, criterion.risk_tolerance, criterion.maximise)
        values[node], sizes[node] = value, size
    return Rollback(shape, probabilities, values, best, forced)
