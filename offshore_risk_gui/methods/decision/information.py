"""The value of information about one uncertainty, read from a drawn tree.

A tree implies a joint distribution. Learning the state s before the first decision turns the probability of each
earlier branch z into P(z | s) = P(z) P(s | z) / P(s), so trees that already hold a test are treated rightly.
EVPI = |Σ P(s) V(s) - V0| and EVSI = |Σ P(z) V(z) - V0|, where V0 is the value with no test. Under exponential utility
each sum is a certainty equivalent, and the difference is exactly the most that the information is worth paying for.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import fsum, isclose
from typing import NamedTuple

from offshore_risk_gui.methods.decision.rollback import (
    TOLERANCE,
    Criterion,
    Rollback,
    Rule,
    Shape,
    certainty_equivalent,
    roll_back,
)

Beliefs = Sequence[float]


class NotOneUncertainty(ValueError):
    """The probabilities that two branches of `node` imply for the states do not fit together."""

    def __init__(self, node: int, first: int, second: int) -> None:
        super().__init__(node, first, second)
        self.node, self.first, self.second = node, first, second


class Test(NamedTuple):
    """An option of a decision that reveals something, and then offers options that are open without it too."""

    node: int
    cost: float
    without: float
    free: float
    """The decision's value if the test cost nothing."""
    left_out: Sequence[int]
    """Options of the decision that some outcome does not offer."""


@dataclass(frozen=True)
class _Without(Shape):
    barred: frozenset[int]

    @cached_property
    def children(self) -> Sequence[Sequence[int]]:
        whole = Shape(self.parents, self.is_chance).children
        return [[child for child in below if child not in self.barred] or below for below in whole]


class Uncertainty:
    """`places` gives each of its chance nodes its children in the order of the states; none may follow another.

    It is taken to be independent of a chance node that leads to it on some branches only. Raises NotOneUncertainty.
    """

    def __init__(
        self,
        shape: Shape,
        probabilities: Sequence[float],
        payoffs: Sequence[float],
        criterion: Criterion,
        places: Mapping[int, Sequence[int]],
    ) -> None:
        self.shape, self.probabilities, self.payoffs, self.criterion = shape, probabilities, payoffs, criterion
        self.places, self.sign = places, 1 if criterion.maximise else -1
        self.beliefs: dict[int, Beliefs] = {}
        """The probability of each state on reaching a node, for the nodes that lead to the uncertainty."""
        self.informative: set[int] = set()
        """The chance nodes whose outcome changes those."""
        for node in shape.forks:
            self._believe(node)
        self.prior = self.beliefs[0]

    def _believe(self, node: int) -> None:
        if node in self.places:
            self.beliefs[node] = [self.probabilities[child] for child in self.places[node]]
            return
        children = self.shape.children[node]
        possible = [child for child in children if self.probabilities[child] > 0]
        known = [child for child in possible if child in self.beliefs] or [c for c in children if c in self.beliefs][:1]
        if not known:
            return
        first = self.beliefs[known[0]]
        other = next((child for child in known if not _agree(first, self.beliefs[child])), None)
        if other is None:
            self.beliefs[node] = first
        elif not self.shape.is_chance[node]:
            raise NotOneUncertainty(node, known[0], other)
        elif len(known) < len(possible):
            raise NotOneUncertainty(node, known[0], next(child for child in possible if child not in known))
        else:
            self.informative.add(node)
            self.beliefs[node] = [
                fsum(self.probabilities[child] * self.beliefs[child][state] for child in known)
                for state in range(len(first))
            ]

    def likelihood(self, outcome: int, state: int) -> float | None:
        """P(outcome | state); None for a state that cannot occur."""
        before = self.beliefs[self.shape.parents[outcome]]
        after = self.beliefs.get(outcome, before)
        return self.probabilities[outcome] * after[state] / before[state] if before[state] > 0 else None

    def _knowing(self, state: int, shape: Shape) -> Rollback:
        revised = list(self.probabilities)
        for outcome in (child for node in self.informative for child in self.shape.children[node]):
            if (likelihood := self.likelihood(outcome, state)) is not None:
                revised[outcome] = likelihood
        forced = {node: children[state] for node, children in self.places.items()}
        return roll_back(shape, revised, self.payoffs, self.criterion, forced)

    @cached_property
    def _given(self) -> Sequence[Rollback]:
        return [self._knowing(state, self.shape) for state in range(len(self.prior))]

    def options(self, node: int) -> Iterator[int]:
        """What can be chosen at a node, looking through decisions that follow decisions."""
        waiting = [node]
        while waiting:
            node = waiting.pop()
            if self.shape.children[node] and not self.shape.is_chance[node]:
                waiting += reversed(self.shape.children[node])
            else:
                yield node

    @cached_property
    def candidates(self) -> Sequence[int]:
        """The options that are drawn as a test is: a chance node, then a decision, then the uncertainty."""
        shape = self.shape
        return [
            node
            for node in sorted(self.beliefs.keys() - self.places.keys() - {0})
            if shape.is_chance[node]
            and not shape.is_chance[shape.parents[node]]
            and any(shape.children[child] and not shape.is_chance[child] for child in shape.children[node])
        ]

    @cached_property
    def _offered(self) -> Mapping[int, set[int]]:
        """Each test → the options beside it that follow all its outcomes too, at the same payoffs in every state."""
        offered: dict[int, set[int]] = {}
        for test in reversed(self.candidates):
            beside = [option for option in self.options(self.shape.parents[test]) if option != test]
            everywhere = set(beside)
            for outcome in (child for child in self.shape.children[test] if self.probabilities[child] > 0):
                copies = (copy for copy in self.options(outcome) if copy not in offered)
                twins = [[o for o in beside if self._is_copy(copy, o, test, outcome)] for copy in copies]
                if not all(twins):
                    break
                everywhere &= {twin for each in twins for twin in each}
            else:
                offered[test] = everywhere
        # Two gambles that merely copy each other are no tests.
        return {test: twins for test, twins in offered.items() if twins - offered.keys() or test in self.informative}

    def _is_copy(self, copy: int, option: int, test: int, outcome: int) -> bool:
        price, beliefs = self.payoffs[test], self.beliefs.get(outcome, self.beliefs[test])
        return all(
            isclose(given.values[copy] - price, given.values[option], rel_tol=TOLERANCE, abs_tol=TOLERANCE * abs(price))
            for given, belief in zip(self._given, beliefs, strict=True)
            if belief > 0
        )

    @cached_property
    def untested(self) -> Rollback:
        """The tree with no test of this uncertainty on offer. The nodes within a test still have their values."""
        shape = _Without(self.shape.parents, self.shape.is_chance, frozenset(self._offered))
        return roll_back(shape, self.probabilities, self.payoffs, self.criterion)

    @cached_property
    def informed(self) -> Sequence[Rollback]:
        """The same, with each state known from the start."""
        if not self._offered:
            return self._given
        return [self._knowing(state, self.untested.shape) for state in range(len(self.prior))]

    @property
    def perfect(self) -> float:
        values, criterion = [given.values[0] for given in self.informed], self.criterion
        if criterion.rule is Rule.UTILITY:
            return certainty_equivalent(values, self.prior, criterion.risk_tolerance, criterion.maximise)
        return fsum(p * value for p, value in zip(self.prior, values, strict=True))

    def gain(self, value: float, over: float) -> float:
        """Never below 0, since information can be ignored; a difference of rounding is 0."""
        difference = self.sign * (value - over)
        return difference if difference > 1e-13 * max(abs(value), abs(over)) else 0.0

    def tests(self) -> Iterator[Test]:
        values = self.untested.values
        for node, offered in sorted(self._offered.items()):
            decision = self.shape.parents[node]
            others = [option for option in self.options(decision) if option not in self._offered]
            if others:
                left_out = [option for option in others if option not in offered]
                price = self.payoffs[node]
                yield Test(node, 0.0 - self.sign * price, values[decision], values[node] - price, left_out)


def _agree(first: Beliefs, second: Beliefs) -> bool:
    return all(isclose(a, b, rel_tol=1e-8, abs_tol=1e-15) for a, b in zip(first, second, strict=True))
