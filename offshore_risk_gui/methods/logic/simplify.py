"""Rewrites that keep the function of every output and make its decision diagram cheaper to build."""

from collections import defaultdict
from collections.abc import Callable

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.logic.graph import Graph

Rewrite = Callable[[Graph, int, list[int]], int]
"""Given the new graph, a conjunction of the old one and its inputs in the new one, returns its new literal."""

ROUNDS = 6
_STEP = "Simplifying the logic"


def simplified(graph: Graph, progress: Progress) -> Graph:
    """Merge nested gates, factor out common inputs, and group the inputs that always go together."""
    progress(None, _STEP)
    graph = _merged(graph)
    for _ in range(ROUNDS):
        progress(None, _STEP)
        factored = _factored(graph)
        if factored is graph:
            break
        graph = _merged(factored)
    progress(None, _STEP)
    return _grouped(graph)


def rebuilt(graph: Graph, uses: list[int], rewrite: Rewrite | None = None) -> Graph:
    """A copy of the gates in use, with `rewrite` applied to each conjunction."""
    new = Graph(graph.first_gate - 1)
    moved = list(range(0, 2 * len(graph.inputs), 2))
    for vertex in range(graph.first_gate, len(graph.inputs)):
        if uses[vertex]:
            inputs = [moved[literal >> 1] ^ (literal & 1) for literal in graph.inputs[vertex]]
            if vertex in graph.votes:
                moved[vertex] = new.at_least(graph.votes[vertex], inputs)
            else:
                moved[vertex] = rewrite(new, vertex, inputs) if rewrite else new.all_of(inputs)
    new.outputs = [moved[literal >> 1] ^ (literal & 1) for literal in graph.outputs]
    return new


def _is_private_conjunction(graph: Graph, uses: list[int], vertex: int) -> bool:
    return vertex >= graph.first_gate and uses[vertex] == 1 and vertex not in graph.votes


def _merged(graph: Graph) -> Graph:
    """a (b c) = a b c, where nothing else takes (b c). Works from the top, so a long chain costs linear time."""
    uses = graph.uses()
    for vertex in range(len(uses) - 1, graph.first_gate - 1, -1):
        if not uses[vertex] or vertex in graph.votes:
            continue
        flat, pending = [], list(reversed(graph.inputs[vertex]))
        while pending:
            literal = pending.pop()
            if not literal & 1 and _is_private_conjunction(graph, uses, literal >> 1):
                uses[literal >> 1] = 0
                pending.extend(reversed(graph.inputs[literal >> 1]))
            else:
                flat.append(literal)
        graph.inputs[vertex] = tuple(flat)
    return rebuilt(graph, uses)


def _factored(graph: Graph) -> Graph:
    """(a + b)(a + c) = a + b c, a (a + b) = a, and their duals. Returns `graph` itself if none applies."""
    uses = graph.uses()
    changed = False

    def factor(new: Graph, vertex: int, inputs: list[int]) -> int:
        nonlocal changed
        siblings = set(inputs)
        holders: dict[int, list[int]] = defaultdict(list)
        kept = dict(enumerate(inputs))
        for place, (old, literal) in enumerate(zip(graph.inputs[vertex], inputs, strict=True)):
            child = literal >> 1
            if not literal & 1 or child < new.first_gate or child in new.votes:
                continue
            if any(term ^ 1 in siblings for term in new.inputs[child]):
                del kept[place]
                changed = True
            elif uses[old >> 1] == 1:
                for term in new.inputs[child]:
                    holders[term].append(place)
        taken: set[int] = set()
        for shared in sorted((places for places in holders.values() if len(places) > 1), key=len, reverse=True):
            places = [place for place in shared if place not in taken]
            if len(places) > 1:
                taken.update(places)
                kept[places[0]] = _common_factor(new, [new.inputs[inputs[place] >> 1] for place in places]) ^ 1
                for place in places[1:]:
                    del kept[place]
                changed = True
        return new.all_of(kept.values())

    new = rebuilt(graph, uses, factor)
    return new if changed else graph


def _common_factor(graph: Graph, products: list[tuple[int, ...]]) -> int:
    """The sum of `products`, written as what they share times the sum of the rest."""
    common = set(products[0]).intersection(*products[1:])
    rest = graph.any_of([graph.all_of([term for term in product if term not in common]) for product in products])
    return graph.all_of([*(term for term in products[0] if term in common), rest])


def _grouped(graph: Graph) -> Graph:
    """Put inputs that have exactly the same parents under one new gate, which is often a module."""
    uses = graph.uses()
    parents: dict[int, list[int]] = defaultdict(list)
    for vertex in range(graph.first_gate, len(uses)):
        if uses[vertex] and vertex not in graph.votes:
            for literal in graph.inputs[vertex]:
                if uses[literal >> 1] > 1:
                    parents[literal].append(vertex)
    groups: dict[tuple[int, ...], int] = {}
    group_of = {
        literal: groups.setdefault(tuple(takers), literal) for literal, takers in parents.items() if len(takers) > 1
    }
    if len(groups) == len(group_of):
        return graph

    def group(new: Graph, vertex: int, inputs: list[int]) -> int:
        members: dict[int, list[int]] = defaultdict(list)
        for old, literal in zip(graph.inputs[vertex], inputs, strict=True):
            members[group_of.get(old, old)].append(literal)
        return new.all_of([part[0] if len(part) == 1 else new.all_of(part) for part in members.values()])

    return rebuilt(graph, uses, group)
