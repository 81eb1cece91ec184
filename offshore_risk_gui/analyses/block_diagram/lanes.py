"""A network on a grid: each junction is a vertical bar in a column, and each connection runs along a row."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache
from random import Random
from typing import NamedTuple

from offshore_risk_gui.analyses.block_diagram.spec import IN, OUT, Group
from offshore_risk_gui.methods.logic.networks import distances

Ends = tuple[tuple[str, str], ...]
_EFFORT = 600
"""Orders tried, times connections."""


class Lanes(NamedTuple):
    columns: Mapping[str, int]
    """By junction. No connection joins two of the same column."""
    ends: Ends
    """Each connection's left and right junction."""
    rows: Sequence[int]


def ends_of(network: Group) -> Ends:
    """An end that is missing, or the same as the other, hangs from a junction of its own."""
    return tuple(
        (each.start or f"?\n{at}", each.end if each.end and each.end != each.start else f"?\n{at}\n")
        for at, each in enumerate(network.connections)
    )


@lru_cache(maxsize=64)
def lanes_of(connections: Ends) -> Lanes:
    rank = {name: at for at, name in enumerate(_left_to_right(connections))}
    ends = tuple((a, b) if rank[a] < rank[b] else (b, a) for a, b in connections)
    columns = dict.fromkeys(rank, 1) | {IN: 0}
    for left, right in sorted(ends, key=lambda pair: rank[pair[0]]):
        columns[right] = max(columns[right], columns[left] + 1)
    columns[OUT] = max(column for name, column in columns.items() if name != OUT) + 1
    random, order = Random(0), list(range(len(ends)))
    tried = []
    for _ in range(max(1, _EFFORT // (len(ends) + 10))):
        lanes = Lanes(columns, ends, _rows(columns, ends, order))
        tried.append((_crossings(lanes), lanes))
        if not tried[-1][0]:
            break
        random.shuffle(order)
    return min(tried, key=lambda pair: (pair[0], max(pair[1].rows, default=0)))[1]


def _left_to_right(connections: Ends) -> list[str]:
    """By how far each junction lies along the way from IN to OUT."""
    neighbours: dict[Hashable, list[Hashable]] = defaultdict(list)
    for a, b in connections:
        neighbours[a].append(b)
        neighbours[b].append(a)
    gone, left, far = distances(neighbours, IN), distances(neighbours, OUT), len(connections) + 1
    inner = dict.fromkeys(name for pair in connections for name in pair if name not in (IN, OUT))
    return [IN, *sorted(inner, key=lambda name: gone.get(name, far) / left.get(name, far)), OUT]


def _rows(columns: Mapping[str, int], ends: Ends, order: Sequence[int]) -> list[int]:
    """Depth first, each connection takes the highest row below all that its columns already hold."""
    leaving: dict[str, list[int]] = defaultdict(list)
    for at in order:
        leaving[ends[at][0]].append(at)
    rows, free = [0] * len(ends), [0] * columns[OUT]
    held: dict[tuple[int, int], str] = {}
    for first in columns:
        waiting = leaving.pop(first, [])[::-1]
        while waiting:
            at = waiting.pop()
            left, right = (columns[name] for name in ends[at])
            row = max(free[left:right])
            # Wires of two junctions that met in one column would look joined.
            while any(held.get((columns[name], row), name) != name for name in ends[at]):
                row += 1
            held.update(((columns[name], row), name) for name in ends[at])
            rows[at], free[left:right] = row, [row + 1] * (right - left)
            waiting += leaving.pop(ends[at][1], [])[::-1]
    return rows


def _crossings(lanes: Lanes) -> int:
    """How often a wire enters a column within the bar of a junction that is not its own."""
    touched: dict[str, list[int]] = defaultdict(list)
    for pair, row in zip(lanes.ends, lanes.rows, strict=True):
        for name in pair:
            touched[name].append(row)
    bars = [(name, lanes.columns[name], min(rows), max(rows)) for name, rows in touched.items()]
    return sum(
        top < row < bottom and lanes.columns[left] <= column <= lanes.columns[right] and name not in (left, right)
        for (left, right), row in zip(lanes.ends, lanes.rows, strict=True)
        for name, column, top, bottom in bars
    )
