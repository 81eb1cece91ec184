"""Modules: parts of a tree that share nothing with the rest, and so can be solved apart.

They are found from the dates at which one depth-first walk visits each vertex (the method of Dutuit and Rauzy):
a gate is a module if all visits to its descendants fall between entering it and leaving it.
"""

from dataclasses import dataclass

from offshore_risk_gui.methods.logic.graph import Graph
from offshore_risk_gui.methods.logic.simplify import rebuilt


@dataclass(frozen=True, slots=True)
class Module:
    """Gates that are solved in one diagram, whose variables are events and other modules."""

    roots: list[int]
    """The literals from which all its gates are reached."""
    gates: list[int]
    """Its vertices, each after its inputs."""
    wanted: list[int]
    """The vertices whose results are read: its roots, and any outputs among its gates."""


def split_into_modules(graph: Graph) -> tuple[Graph, list[Module]]:
    """An equivalent graph and its modules, inner ones first. The last holds the outputs that no gate takes."""
    graph = _with_independent_inputs_gathered(graph)
    dates = _Dates(graph)
    heads = {vertex for vertex in dates.gates if dates.encloses(vertex, *dates.below[vertex])}
    outermost = Module(dates.roots, [], [root >> 1 for root in dates.roots])
    inner_outputs = {literal >> 1 for literal in graph.outputs}.difference(heads, outermost.wanted)
    modules = []
    owner = {literal >> 1: outermost for literal in dates.roots}
    for vertex in reversed(dates.gates):
        if vertex in heads:
            owner[vertex] = Module([2 * vertex], [], [vertex])
            modules.append(owner[vertex])
        module = owner[vertex]
        module.gates.append(vertex)
        if vertex in inner_outputs:
            module.wanted.append(vertex)
        for literal in graph.inputs[vertex]:
            owner[literal >> 1] = module
    for module in (outermost, *modules):
        module.gates.reverse()
    return graph, [*reversed(modules), outermost]


class _Dates:
    """When a depth-first walk enters, leaves and last meets each vertex."""

    def __init__(self, graph: Graph) -> None:
        inputs, size = graph.inputs, len(graph.inputs)
        entered, left, last = [0] * size, [0] * size, [0] * size
        self.roots: list[int] = []
        self.gates: list[int] = []
        date = 0
        # Highest first, so that an output under another is met there and does not count as shared.
        for root in sorted(graph.outputs, reverse=True):
            if entered[root >> 1]:
                continue
            self.roots.append(root)
            stack = [(0, iter((root,)))]
            while stack:
                for literal in stack[-1][1]:
                    vertex = literal >> 1
                    last[vertex] = date = date + 1
                    if not entered[vertex]:
                        entered[vertex] = date
                        if inputs[vertex]:
                            stack.append((vertex, iter(inputs[vertex])))
                            break
                else:
                    vertex = stack.pop()[0]
                    if stack:
                        left[vertex] = last[vertex] = date = date + 1
                        self.gates.append(vertex)
        self._entered, self._left = entered, left
        self.earliest, self.latest = entered.copy(), last
        """The span of all visits to a vertex and its descendants."""
        self.below: dict[int, tuple[int, int]] = {}
        """The same for the descendants alone."""
        for vertex in self.gates:
            start = min([self.earliest[literal >> 1] for literal in inputs[vertex]])
            end = max([last[literal >> 1] for literal in inputs[vertex]])
            self.below[vertex] = start, end
            self.earliest[vertex], last[vertex] = min(start, entered[vertex]), max(end, last[vertex])

    def encloses(self, gate: int, start: int, end: int) -> bool:
        return self._entered[gate] < start and end < self._left[gate]


def _with_independent_inputs_gathered(graph: Graph) -> Graph:
    """Move inputs of a conjunction that share nothing with its other inputs, or the rest, under gates of their own."""
    dates = _Dates(graph)

    def gather(new: Graph, vertex: int, inputs: list[int]) -> int:
        if len(inputs) == 2:
            return new.all_of(inputs)
        spans = sorted(
            (dates.earliest[old >> 1], dates.latest[old >> 1], place) for place, old in enumerate(graph.inputs[vertex])
        )
        clusters: list[tuple[int, int, list[int]]] = []
        for start, end, place in spans:
            if clusters and start <= clusters[-1][1]:
                first, last, places = clusters[-1]
                places.append(place)
                clusters[-1] = first, max(last, end), places
            else:
                clusters.append((start, end, [place]))
        independent = [sorted(places) for start, end, places in clusters if dates.encloses(vertex, start, end)]
        if not independent:
            return new.all_of(inputs)
        parts = [inputs[part[0]] if len(part) == 1 else new.all_of([inputs[i] for i in part]) for part in independent]
        kept = dict(enumerate(inputs))
        kept[independent[0][0]] = new.all_of(parts)
        for place in [place for part in independent for place in part][1:]:
            del kept[place]
        return new.all_of(kept.values())

    return rebuilt(graph, graph.uses(), gather)
