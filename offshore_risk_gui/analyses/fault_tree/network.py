"""All the study's fault trees as one graph, since transfers and links cross from tree to tree."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.study import Study

_Edges = tuple[tuple[Id, tuple[Id, ...]], ...]


class _Shape:
    """What depends on the connections alone, and so outlives edits to text and numbers."""

    def __init__(self, edges: _Edges) -> None:
        import networkx as nx

        self._graph = nx.DiGraph()
        self._graph.add_nodes_from(node for node, _ in edges)
        self._graph.add_edges_from((node, child) for node, children in edges for child in children)
        self._below: dict[Id, list[Id]] = {}
        self.cycles: list[list[Id]] = []
        for knot in nx.strongly_connected_components(self._graph):
            if len(knot) > 1 or self._graph.has_edge(*knot, *knot):
                first = next(node for node, _ in edges if node in knot)
                second = next(child for child in self._graph[first] if child in knot)
                self.cycles.append([first, *nx.shortest_path(self._graph, second, first)])

    def below(self, top: Id) -> Sequence[Id]:
        import networkx as nx

        if top not in self._below:
            self._below[top] = list(nx.dfs_postorder_nodes(self._graph, top)) if top in self._graph else [top]
        return self._below[top]


_shape = lru_cache(maxsize=4)(_Shape)


class Network:
    """An edge runs from a gate to each input, and from an event that is linked to a tree to that tree's top."""

    def __init__(self, study: Study) -> None:
        trees = {tree.id: tree for tree in study.analyses_of(FaultTree)}
        self.events = {event.id: event for event in study.events}
        self.gates = {gate.id: gate for tree in trees.values() for gate in tree.gates}
        self.owners = {gate.id: tree for tree in trees.values() for gate in tree.gates}
        self.linked_trees = {
            event.id: trees[link.source]
            for event in study.events
            if isinstance(link := event.probability, Link)
            and link.source in trees
            and event.applies("probability")
            and study.link_output(link)
        }
        """By event: the tree whose logic takes its place."""
        links = ((event, (tree.top,)) for event, tree in self.linked_trees.items() if tree.top)
        self._shape = _shape((*((gate.id, gate.inputs) for gate in self.gates.values()), *links))

    @property
    def cycles(self) -> Sequence[Sequence[Id]]:
        """One path for each knot in the graph, ending where it began."""
        return self._shape.cycles

    def below(self, top: Id | None) -> Sequence[Id]:
        """`top` and all that it depends on, each after its inputs."""
        return self._shape.below(top) if top else ()

    def gates_below(self, top: Id | None) -> list[Gate]:
        return [self.gates[node] for node in self.below(top) if node in self.gates]

    def events_below(self, top: Id | None) -> list[Event]:
        return [self.events[node] for node in self.below(top) if node in self.events]

    def tag(self, node: Id) -> str:
        record = self.gates.get(node) or self.events.get(node)
        return record.caption if record else "(missing)"

    def tag_from(self, tree: FaultTree, node: Id) -> str:
        """A tag, with its tree if that is not `tree`."""
        owner = self.owners.get(node, tree)
        return self.tag(node) if owner.id == tree.id else f"{self.tag(node)} (in {owner.caption})"

    def path_text(self, tree: FaultTree, path: Iterable[Id]) -> str:
        return " → ".join(self.tag_from(tree, node) for node in path)


@by_identity(size=4)
def network_of(study: Study) -> Network:
    return Network(study)
