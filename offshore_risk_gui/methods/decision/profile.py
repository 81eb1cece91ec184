"""The risk profile: the distribution of path totals under one policy."""

from collections.abc import Sequence
from math import fsum, hypot, sqrt
from typing import NamedTuple

from offshore_risk_gui.methods.decision.rollback import Rollback

_SAME_TOTAL = 1e-12


class Profile(NamedTuple):
    """Distinct totals, rising, each with a probability above 0."""

    totals: tuple[float, ...]
    probabilities: tuple[float, ...]

    @property
    def mean(self) -> float:
        return fsum(p * total for total, p in zip(self.totals, self.probabilities, strict=True))

    @property
    def standard_deviation(self) -> float:
        if len(self.totals) == 1:
            return 0.0
        mean = self.mean
        return hypot(*(sqrt(p) * (total - mean) for total, p in zip(self.totals, self.probabilities, strict=True)))

    def probability_of_loss(self, maximise: bool) -> float:
        """Of a value below 0, or of a cost above 0."""
        pairs = zip(self.totals, self.probabilities, strict=True)
        return min(1.0, fsum(p for total, p in pairs if (total < 0 if maximise else total > 0)))


def risk_profile(rollback: Rollback, payoffs: Sequence[float], start: int = 0) -> Profile:
    """From `start` on, with the first of the best options taken at each decision.

    Totals that differ only by rounding are one, and a total that is 0 but for rounding is 0.
    """
    parents, totals, sizes, ends = rollback.shape.parents, dict[int, float](), dict[int, float](), []
    before, node = [], start
    while node:
        before.append(payoffs[node])
        node = parents[node]
    for node, reach in rollback.followed(start):
        if node == start:
            total, size = fsum(before), fsum(map(abs, before))
        else:
            total, size = totals[parents[node]] + payoffs[node], sizes[parents[node]] + abs(payoffs[node])
        totals[node], sizes[node] = total, size
        if reach > 0 and not rollback.shape.children[node]:
            ends.append((total if abs(total) > _SAME_TOTAL * size else 0.0, reach, size))
    distinct: list[float] = []
    shares: list[float] = []
    for total, reach, size in sorted(ends):
        if distinct and total - distinct[-1] <= _SAME_TOTAL * size:
            shares[-1] += reach
        else:
            distinct.append(total)
            shares.append(reach)
    return Profile(tuple(distinct), tuple(shares))
