"""Minimal cut sets, held as a zero-suppressed decision diagram so that billions can be counted and ranked.

A minimal cut set gives the top event with all other events working, and has no subset that does.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.logic.diagram import Diagram, Probabilities
from offshore_risk_gui.methods.logic.kernels import run
from offshore_risk_gui.methods.logic.ranking import Families, exact_product, first_sets, most_probable_sets
from offshore_risk_gui.methods.logic.structure import TooLarge
from offshore_risk_gui.methods.logic.table import STEPS_PER_NODE, Table
from offshore_risk_gui.methods.logic.table_kernels import mark_edges, minimise
from offshore_risk_gui.methods.logic.value_kernels import sum_products

FAMILY_LIMIT = 4_000_000
"""Counting and ranking keep a Python integer for each node of the finished diagram, so it has its own limit."""
_STEP = "Finding the minimal cut sets"


@dataclass(frozen=True, slots=True)
class CutSet:
    """A minimal cut set: event indices in rising order, and the product of their probabilities."""

    events: tuple[int, ...]
    probability: float


class CutSets:
    """All minimal cut sets of a top event, with no limit on order or probability.

    A top that is true with nothing failed has one set, the empty one; an impossible top has none.
    """

    def __init__(self, diagram: Diagram, node_limit: int, progress: Progress) -> None:
        self._family = family = _minimal_solutions(diagram, node_limit, progress)
        # Edges become the plain numbers of `Families`, which index Python lists without gaps.
        nodes = family.nodes.reshape(-1, 3)[family.first :]
        edges = np.stack([family.sources[nodes[:, 0]], nodes[:, 1], nodes[:, 2]])
        self._products = np.where(edges > 1, (edges >> 1) + 1, edges)
        self._root = family.roots[0] if family.roots[0] <= 1 else (family.roots[0] >> 1) + 1

    @cached_property
    def count(self) -> int:
        """How many sets there are, exactly."""
        counts = [0, *[1] * self._family.first]
        for factor, low, high in self._nodes():
            counts.append(counts[low] + counts[factor] * counts[high])
        return counts[self._root]

    @cached_property
    def count_by_order(self) -> dict[int, int]:
        """Order to count, rising, for the orders that have sets."""
        # A polynomial in the order is packed into one integer, a digit to a coefficient, from its lowest order up.
        width, events = self.count.bit_length(), self._family.first - 1
        lowest, packed = [events + 1, 0, *[1] * events], [0, 1, *[1] * events]
        for factor, low, high in self._nodes():
            order, product = lowest[factor] + lowest[high], packed[factor] * packed[high]
            gap = lowest[low] - order
            if gap >= 0:
                lowest.append(order)
                packed.append(product + (packed[low] << gap * width))
            else:
                lowest.append(lowest[low])
                packed.append(packed[low] + (product << -gap * width))
        counts, order, rest = {}, lowest[self._root], packed[self._root]
        while rest:
            counts[order] = rest & ((1 << width) - 1)
            order, rest = order + 1, rest >> width
        return {order: count for order, count in counts.items() if count}

    def rare_event_sum(self, q: Probabilities) -> float:
        """The sum of the probabilities of all sets: an upper bound on the top probability, which can pass 1."""
        return float(self._family.values(q, sum_products)[self._family.roots[0]])

    def most_probable(self, q: Probabilities | None, n: int, progress: Progress = no_progress) -> list[CutSet]:
        """The first `n` sets by falling probability, then rising order, then event index.

        Without `q` they come by order and index, and their probability is NaN.
        """
        if q is None:
            sets = first_sets(self._ranked(), self._family.first - 1, n, progress)
            return [CutSet(events, math.nan) for events in sets]
        chances = self._family.checked(q).tolist()
        sets = most_probable_sets(self._ranked(), chances, n, progress)
        return [CutSet(events, exact_product(chances[event] for event in events)) for events in sets]

    def _nodes(self) -> Iterator[tuple[int, int, int]]:
        return zip(*(column.data for column in self._products), strict=True)

    def _ranked(self) -> Families:
        factors, lows, highs = (column.data for column in self._products)
        return Families(factors, lows, highs, self._root)


def _minimal_solutions(diagram: Diagram, node_limit: int, progress: Progress) -> Diagram:
    """Rauzy's recursion over all modules. The result shares the BDD's levels; its edges name families."""
    root, first = diagram.roots[0], diagram.first
    if root & 1:
        root = 1
    families = np.zeros(2 * diagram.size, np.int32)
    families[root] = 1
    run(mark_edges, diagram.nodes, diagram.sources, first, families, work=diagram.size, progress=progress)
    edges = (np.flatnonzero(families[2 * first :]) + 2 * first).astype(np.int32)
    families[:2] = 0, 1
    table = Table(len(diagram.sources), progress, _STEP)
    while table.position < len(edges):
        progress(table.position / len(edges), _STEP)
        steps = max(10_000, table.steps // 2)
        table.advance(minimise, steps, diagram.nodes, diagram.monotone, edges, families)
        if table.size > node_limit or table.steps > STEPS_PER_NODE * node_limit:
            raise _too_many(node_limit)
    is_module = diagram.sources >= 2 * first
    nodes, moved = table.extract(families[[root, *diagram.sources[is_module]]], first, 0)
    if len(nodes) > 3 * FAMILY_LIMIT:
        raise _too_many(FAMILY_LIMIT)
    sources = diagram.sources.copy()
    sources[is_module] = moved[1:]
    nodes = np.concatenate([diagram.nodes[: 3 * first], nodes])
    return replace(diagram, nodes=nodes, sources=sources, roots=moved[:1])


def _too_many(limit: int) -> TooLarge:
    return TooLarge(f"The minimal cut sets are too many to hold: their diagram passed the limit of {limit:,} nodes.")
