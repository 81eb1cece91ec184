"""When a network of failing connections no longer joins its source to its sink, as AND and OR gates."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from offshore_risk_gui.methods.logic.structure import Logic, Node, Operator, TooLarge

GATE_LIMIT = 5_000
_NEVER = -1
"""In place of an index: a failure that cannot occur."""


class Edge(NamedTuple):
    start: Hashable
    end: Hashable
    two_way: bool = False
    can_fail: bool = True


class NoRoute(Exception):
    """Nothing leads from the source to the sink, even with every edge working."""


class ShortCircuit(Exception):
    """Edges that cannot fail lead from the source to the sink."""


def distances(neighbours: Mapping[Hashable, Iterable[Hashable]], start: Hashable) -> dict[Hashable, int]:
    """The fewest steps to each vertex that can be reached."""
    found, waiting = {start: 0}, deque([start])
    while waiting:
        here = waiting.popleft()
        for there in neighbours.get(here, ()):
            if there not in found:
                found[there] = found[here] + 1
                waiting.append(there)
    return found


def disconnection(edges: Sequence[Edge], source: Hashable, sink: Hashable) -> Logic:
    """Event i is the failure of edge i, and the last gate is true when no route works.

    With C(a, b) true when the way from a to b is cut, eliminating a vertex v sets, for each a before it and b after,
    C(a, b) ← C(a, b) and (C(a, v) or C(v, b)). This is Gaussian elimination over Boolean functions: it is exact, has
    no negation, and lists no paths. Vertices with two neighbours go first, which reduces series and parallel parts.
    Raises NoRoute, ShortCircuit, or TooLarge past GATE_LIMIT.
    """
    gates: dict[Node, int] = {}
    after: dict[Hashable, dict[Hashable, int]] = defaultdict(dict)
    before: dict[Hashable, dict[Hashable, None]] = defaultdict(dict)

    def gate(operator: Operator, first: int, second: int) -> int:
        if _NEVER in (first, second):
            return _NEVER if operator is Operator.AND else max(first, second)
        if first == second:
            return first
        if len(gates) >= GATE_LIMIT:
            raise TooLarge(f"The network needs more than {GATE_LIMIT:,} gates.")
        return gates.setdefault(Node(operator, (min(first, second), max(first, second))), len(edges) + len(gates))

    def join(start: Hashable, end: Hashable, cut: int) -> None:
        if start not in (end, sink) and end != source:
            after[start][end] = gate(Operator.AND, after[start].get(end, cut), cut)
            before[end][start] = None

    for index, edge in enumerate(edges):
        join(edge.start, edge.end, index if edge.can_fail else _NEVER)
        if edge.two_way:
            join(edge.end, edge.start, index if edge.can_fail else _NEVER)
    steps = distances(after, source)
    if sink not in steps:
        raise NoRoute

    # The rest go in a sweep from the source, which keeps the decision diagrams narrow.
    inner = [vertex for vertex in steps if vertex not in (source, sink)]
    while inner:
        vertex = next((each for each in inner if len(after[each].keys() | before[each].keys()) <= 2), inner[0])
        inner.remove(vertex)
        onward = after.pop(vertex)
        for end in onward:
            del before[end][vertex]
        for start in before.pop(vertex):
            first = after[start].pop(vertex)
            for end, second in onward.items():
                if end != start and start in steps:
                    join(start, end, gate(Operator.OR, first, second))
    if after[source][sink] == _NEVER:
        raise ShortCircuit
    return _below(after[source][sink], len(edges), list(gates))


def _below(top: int, events: int, gates: Sequence[Node]) -> Logic:
    """Only what `top` depends on, with a gate that has one parent of its own kind merged into that parent."""
    if top < events:
        return Logic(events, (Node(Operator.OR, (top,)),))
    parents: dict[int, list[Operator]] = {top: []}
    for index in range(top, events - 1, -1):
        for child in gates[index - events].inputs if index in parents else ():
            parents.setdefault(child, []).append(gates[index - events].operator)
    stands_for = {index: [index] for index in range(events)}
    kept: list[Node] = []
    for index in sorted(index for index in parents if index >= events):
        node = gates[index - events]
        inputs = list(dict.fromkeys(entry for child in node.inputs for entry in stands_for[child]))
        if parents[index] == [node.operator]:
            stands_for[index] = inputs
        else:
            stands_for[index] = [events + len(kept)]
            kept.append(Node(node.operator, tuple(inputs)))
    return Logic(events, tuple(kept))
