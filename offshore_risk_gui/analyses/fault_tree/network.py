"""All the study's fault trees as one graph, since transfers and links cross from tree to tree."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter

from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.common_cause_groups import groups_of
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.logic_models import logic_view
from offshore_risk_gui.model.study import Analysis, Study

_Edges = tuple[tuple[Id, tuple[Id, ...]], ...]


class _Shape:
    """What depends on the connections alone, and so outlives edits to text and numbers."""

    def __init__(self, edges: _Edges) -> None:
        self.below: dict[Id, list[Id]] = {}
        self.cycles: list[list[Id]] = []
        try:
            TopologicalSorter(dict(edges)).prepare()
        except CycleError:
            self._find_cycles(edges)

    def _find_cycles(self, edges: _Edges) -> None:
        # Only when there is one: loading networkx takes longer than solving most trees.
        import networkx as nx

        graph = nx.DiGraph()
        graph.add_nodes_from(node for node, _ in edges)
        graph.add_edges_from((node, child) for node, children in edges for child in children)
        for knot in nx.strongly_connected_components(graph):
            if len(knot) > 1 or graph.has_edge(*knot, *knot):
                first = next(node for node, _ in edges if node in knot)
                second = next(child for child in graph[first] if child in knot)
                self.cycles.append([first, *nx.shortest_path(graph, second, first)])


_shape = lru_cache(maxsize=4)(_Shape)


class Network:
    """An edge runs from a gate to each input, and from an event that is linked to a tree to that tree's top."""

    def __init__(self, study: Study) -> None:
        self._index = index = logic_index(study)
        self.events, self.gates, self.owners = index.events, index.gates, index.trees
        self.linked_trees = index.linked_trees
        self._groups = groups_of(study)
        self._shape = _shape(
            tuple((node, index.inputs(node, links=True)) for node in (*self.gates, *self.linked_trees))
        )

    @property
    def cycles(self) -> Sequence[Sequence[Id]]:
        """One path for each knot in the graph, ending where it began."""
        return self._shape.cycles

    def below(self, top: Id | None) -> Sequence[Id]:
        """`top` and all that it depends on, each after its inputs."""
        if not top:
            return ()
        if top not in self._shape.below:
            self._shape.below[top] = self._index.below([top], links=True)
        return self._shape.below[top]

    def gates_below(self, top: Id | None) -> list[Gate]:
        return [self.gates[node] for node in self.below(top) if node in self.gates]

    def events_below(self, top: Id | None) -> list[Event]:
        return [self.events[node] for node in self.below(top) if node in self.events]

    def initiators_below(self, top: Id | None) -> list[Event]:
        return [event for event in self.events_below(top) if event.is_initiator]

    def tag(self, node: Id) -> str:
        """Of a gate or an event, which may be one that `gather` made for a common-cause group."""
        record = self._index.record(node)
        return record.caption if record else self._groups.identity(node).name

    def tag_from(self, tree: FaultTree, node: Id) -> str:
        """A tag, with its tree if that is not `tree`."""
        owner = self.owners.get(node, tree)
        return self.tag(node) if owner.id == tree.id else f"{self.tag(node)} (in {owner.caption})"

    def path_text(self, tree: FaultTree, path: Iterable[Id]) -> str:
        return " → ".join(self.tag_from(tree, node) for node in path)


@by_identity(size=4)
def network_of(study: Study) -> Network:
    """Other logic models, such as block diagrams, are in it as their fault trees."""
    return Network(logic_view(study))


def holding(study: Study, model: Analysis) -> Study:
    """Logic is looked up in the study, so that must hold this very version of the model."""
    return study if study.analysis(model.id) is model else study.with_analysis(model)
