"""Families of sets held as a diagram, and the parts of them that pass a filter."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.logic.structure import TooLarge

FAMILY_LIMIT = 4_000_000
"""Counting and ranking keep a Python integer for each node of the finished diagram, so it has its own limit."""
_STEP = "Filtering the sets"
_NODES_PER_REPORT = 100_000


@dataclass(frozen=True)
class Families:
    """Numbered families of sets: 0 is empty, 1 holds the empty set, and i + 2 holds event i.

    Each later one, from `first`, is its low family together with every union of a set of its factor and a set of its
    high family. A factor shares no event with its high family, and neither is empty.
    """

    first: int
    factors: Sequence[int]
    lows: Sequence[int]
    highs: Sequence[int]
    root: int

    def nodes(self) -> Iterator[tuple[int, int, int]]:
        return zip(self.factors, self.lows, self.highs, strict=True)

    @cached_property
    def count(self) -> int:
        return self.count_without(())

    def count_without(self, events: Collection[int]) -> int:
        counts = [0, 1, *(int(event not in events) for event in range(self.first - 2))]
        for factor, low, high in self.nodes():
            counts.append(counts[low] + counts[factor] * counts[high])
        return counts[self.root]

    def without(self, events: Collection[int], progress: Progress) -> "Families":
        """The sets that hold none of `events`."""
        if not events:
            return self
        new = _Builder(self.first, progress)
        moved = [0 if family - 2 in events else family for family in range(self.first)]
        for factor, low, high in self.nodes():
            moved.append(new.add(moved[factor], moved[low], moved[high]))
        return new.finish(moved[self.root])

    def containing(self, event: int, progress: Progress) -> "Families":
        """The sets that hold `event`."""
        new = _Builder(self.first, progress, self)
        held = [family if family == event + 2 else 0 for family in range(self.first)]
        for factor, low, high in self.nodes():
            factor, high = (held[factor], high) if held[factor] else (factor, held[high])
            held.append(new.add(factor, held[low], high))
        return new.finish(held[self.root])

    def flat(self, progress: Progress) -> "Families":
        """The same sets with no module as a factor, and every low or high family a node, 0 or 1."""
        first, new = self.first, _Builder(self.first, progress)
        # (a, b) stands for the unions of a set of the old family a and a set of the new family b.
        made: dict[tuple[int, int], int] = {}
        stack = [(self.root, 1)]
        while stack:
            family, tail = key = stack[-1]
            if family < first:
                made[key] = tail * family if family <= 1 else new.add(family, 0, tail)
            else:
                factor, low, high = self.factors[family - first], self.lows[family - first], self.highs[family - first]
                needed = [(low, tail), (high, tail)]
                if factor >= first and needed[1] in made:
                    needed.append((factor, made[needed[1]]))
                missing = [each for each in needed if each not in made]
                if missing:
                    stack += missing
                    continue
                if key not in made and factor < first:
                    made[key] = new.add(factor, made[needed[0]], made[needed[1]])
                elif key not in made:
                    made[key] = new.join(made[needed[2]], made[needed[0]])
            stack.pop()
        return new.finish(made[self.root, 1])

    def between(self, weights: Sequence[int], least: int, most: int, progress: Progress) -> "Families":
        """The sets of a flat family whose events' weights add up to at least `least` and at most `most`."""
        if not self.root:
            return self
        first, new = self.first, _Builder(self.first, progress, self)
        lightest, heaviest = self.extremes(weights)
        made: dict[tuple[int, int], int] = {}

        def known(family: int, spent: int) -> int | None:
            if not family or spent + lightest[family] > most or spent + heaviest[family] < least:
                return 0
            if least <= spent + lightest[family] and spent + heaviest[family] <= most:
                return family
            return made.get((family, spent))

        stack = [(self.root, 0)]
        while stack:
            family, spent = stack[-1]
            if known(family, spent) is not None:
                stack.pop()
                continue
            factor = self.factors[family - first]
            low, high = (self.lows[family - first], spent), (self.highs[family - first], spent + lightest[factor])
            if (new_low := known(*low)) is None:
                stack.append(low)
            elif (new_high := known(*high)) is None:
                stack.append(high)
            else:
                made[stack.pop()] = new.add(factor, new_low, new_high)
        return new.finish(known(self.root, 0) or 0)

    def extremes(self, weights: Sequence[int]) -> tuple[list[int], list[int]]:
        """For each family, the weight of its lightest set and of its heaviest."""
        lightest, heaviest = [0, 0, *weights], [0, 0, *weights]
        for factor, low, high in self.nodes():
            light, heavy = lightest[factor] + lightest[high], heaviest[factor] + heaviest[high]
            lightest.append(lightest[low] if low and lightest[low] < light else light)
            heaviest.append(heaviest[low] if low and heaviest[low] > heavy else heavy)
        return lightest, heaviest


def too_many(limit: int) -> TooLarge:
    return TooLarge(f"The minimal sets are too many to hold: their diagram passed the limit of {limit:,} nodes.")


class _Builder:
    """Makes new families, after those of `base` if it is given."""

    def __init__(self, first: int, progress: Progress, base: Families | None = None) -> None:
        self._first, self._progress, self._calls = first, progress, 0
        self._nodes = list(base.nodes()) if base else []

    def add(self, factor: int, low: int, high: int) -> int:
        self._calls += 1
        if self._calls % _NODES_PER_REPORT == 0:
            self._progress(None, _STEP)
            if self._calls > FAMILY_LIMIT:
                raise too_many(FAMILY_LIMIT)
        if not (factor and high):
            return low
        self._nodes.append((factor, low, high))
        return self._first + len(self._nodes) - 1

    def join(self, one: int, other: int) -> int:
        """Both families, which share no set. The factor 1, the empty set, adds no event and costs one node."""
        return self.add(1, other, one) if other else one

    def finish(self, root: int) -> Families:
        """The families under `root`, renumbered."""
        first, nodes = self._first, self._nodes
        moved = [*range(first), *[0] * len(nodes)]
        used = bytearray(len(moved))
        used[root] = 1
        for family in range(root, first - 1, -1):
            if used[family]:
                factor, low, high = nodes[family - first]
                used[factor] = used[low] = used[high] = 1
        factors: list[int] = []
        lows, highs = factors.copy(), factors.copy()
        for family, (factor, low, high) in enumerate(nodes, first):
            if used[family]:
                moved[family] = first + len(factors)
                factors.append(moved[factor])
                lows.append(moved[low])
                highs.append(moved[high])
        return Families(first, factors, lows, highs, moved[root])
