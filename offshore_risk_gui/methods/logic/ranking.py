"""The first sets of a family, in order, without listing the rest.

Each event gets one integer weight whose digits are, from the most significant: -ln q, a 1 that counts the order,
and a bit of its own that is dearer for a later event. The weights of a set add up to its rank, no two sets tie,
and the lowest digits spell the set out. So billions of equally probable sets cost no more than a few.
"""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from decimal import Context, Decimal
from functools import lru_cache, reduce
from itertools import islice, takewhile
from typing import TypeAlias

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.logic.families import Families

Pending: TypeAlias = "tuple[int, Pending] | None"
"""A linked list of the families from each of which a set is still to be chosen."""

_PRIMES = [n for n in range(2, 100) if all(n % divisor for divisor in range(2, n))]
_DECIMALS = Context(prec=60)
_STEP = "Ranking the minimal cut sets"


def most_probable_sets(family: Families, q: Sequence[float], n: int, progress: Progress) -> Iterator[tuple[int, ...]]:
    """The first `n` sets by falling probability, then order, then event index."""
    costs = [cost_of(chance) if chance else 0 for chance in q]
    prohibitive = 2 * sum(map(abs, costs)) + 1
    costs = [cost if chance else prohibitive for cost, chance in zip(costs, q, strict=True)]
    ranked, possible = cheapest(family, costs, n, progress), 0
    for events in takewhile(lambda events: all(q[event] for event in events), ranked):
        possible += 1
        yield events
    if possible < n and not all(q):
        # Impossible sets all tie, whatever their other events.
        impossible = (events for events in first_sets(family, len(q), n, progress) if not all(q[i] for i in events))
        yield from islice(impossible, n - possible)


def first_sets(family: Families, event_count: int, n: int, progress: Progress) -> Iterator[tuple[int, ...]]:
    """The first `n` sets by order, then event index."""
    return cheapest(family, [0] * event_count, n, progress)


def exact_product(chances: Iterable[float]) -> float:
    """The product of probabilities as they were typed, rounded once, so that sets which tie show the same number."""
    return float(reduce(_DECIMALS.multiply, map(_as_typed, chances), Decimal(1)))


def complement(chance: float) -> float:
    """1 - `chance` as it was typed, rounded once."""
    return float(_DECIMALS.subtract(1, _as_typed(chance)))


@lru_cache(maxsize=4096)
def _as_typed(chance: float) -> Decimal:
    return Decimal(repr(chance))


@lru_cache(maxsize=4096)
def cost_of(chance: float, bits: int = 53) -> int:
    """-ln q in fixed point, summed over prime factors so that 0.2 x 0.3 ties exactly with 0.1 x 0.6."""
    numerator, denominator = _as_typed(chance).as_integer_ratio()
    return _logarithm(denominator, bits) - _logarithm(numerator, bits)


def _logarithm(number: int, bits: int) -> int:
    total = 0
    for prime in _PRIMES:
        while number % prime == 0:
            number //= prime
            total += int(math.log(prime) * 2**bits)
    return total + int(math.log(number) * 2**bits)


def cheapest(family: Families, costs: list[int], n: int, progress: Progress) -> Iterator[tuple[int, ...]]:
    """Best-first search: each set taken from the heap offers the best set down each branch that it passed by."""
    if not family.root:
        return
    size, first = len(costs), len(costs) + 2
    best = _best_ranks(family, costs, progress)
    factors, lows, highs = family.factors, family.lows, family.highs
    heap: list[tuple[int, Pending]] = [(best[family.root], (family.root, None))]
    worst_needed, walked = None, 0
    for taken in range(n):
        if not heap:
            return
        if walked > 10_000:
            progress(taken / n, _STEP)
            walked = 0
        rank, pending = heapq.heappop(heap)
        yield _events_in(rank, size)
        while pending:
            node, pending = pending
            walked += 1
            if node < first:
                continue
            factor, low, high = factors[node - first], lows[node - first], highs[node - first]
            if not low:
                pending = (factor, (high, pending))
                continue
            detour = best[low] - best[factor] - best[high]
            other: Pending
            if detour > 0:
                other, pending = (low, pending), (factor, (high, pending))
            else:
                other, pending = (factor, (high, pending)), (low, pending)
            other_rank = rank + abs(detour)
            if worst_needed is None or other_rank < worst_needed:
                heapq.heappush(heap, (other_rank, other))
        if len(heap) > 2 * (n - taken):
            heap = sorted(heap)[: n - taken]
            worst_needed = heap[-1][0]


def _best_ranks(family: Families, costs: list[int], progress: Progress) -> list[int]:
    size = len(costs)
    order_bits = size.bit_length() + 1
    best = [0, 0, *((((cost << order_bits) + 1) << size) - (1 << (size - 1 - i)) for i, cost in enumerate(costs))]
    nodes = family.nodes()
    for _ in range(0, len(family.factors), 200_000):
        progress(None, _STEP)
        for factor, low, high in islice(nodes, 200_000):
            rank = best[factor] + best[high]
            best.append(best[low] if low and best[low] < rank else rank)
    return best


def _events_in(rank: int, size: int) -> tuple[int, ...]:
    bits, events = -rank & ((1 << size) - 1), []
    while bits:
        events.append(size - bits.bit_length())
        bits ^= 1 << (bits.bit_length() - 1)
    return tuple(events)
