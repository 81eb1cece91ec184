"""Which node follows which, and what is wrong with that."""

from collections.abc import Iterator
from functools import cached_property

from offshore_risk_gui.analyses.decision_tree.spec import NodeType, TreeNode
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Id


class Structure:
    """Any stored nodes as a forest that can be drawn: one whose parent is missing, or closes a loop, is a root."""

    def __init__(self, stored: tuple[TreeNode, ...]) -> None:
        by_id = {node.id: node for node in stored}
        self.children: dict[Id, list[TreeNode]] = {node.id: [] for node in stored}
        self.roots: list[TreeNode] = []
        for node in stored:
            self.children.get(node.parent or "", self.roots).append(node)
        self.roots.sort(key=lambda node: node.parent is not None)
        self.nodes = {node.id: node for node in self.below(*self.roots)}
        """In reading order: each node, then all that follows it."""
        if len(self.nodes) < len(by_id):
            self._open_loops(by_id)
        tops = {root.id for root in self.roots}
        self.parents = {node.id: by_id[node.parent or ""] for node in self.nodes.values() if node.id not in tops}

    def _open_loops(self, by_id: dict[Id, TreeNode]) -> None:
        import networkx as nx

        graph = nx.DiGraph([(node.parent, node.id) for node in by_id.values() if node.id not in self.nodes])
        for first in sorted(map(min, nx.simple_cycles(graph))):
            node = by_id[first]
            self.children[node.parent or ""].remove(node)
            self.roots.append(node)
        self.nodes = {node.id: node for node in self.below(*self.roots)}

    def below(self, *tops: TreeNode) -> Iterator[TreeNode]:
        """Nodes and all that follow them, in reading order."""
        waiting = list(reversed(tops))
        while waiting:
            node = waiting.pop()
            yield node
            waiting.extend(reversed(self.children[node.id]))

    def label(self, node: TreeNode) -> str:
        """The name of the branch into a node, or else its place among its siblings."""
        if node.branch or node.id not in self.parents:
            return node.branch or node.caption
        return f"Branch {self._numbers[node.id]}"

    @cached_property
    def _numbers(self) -> dict[Id, int]:
        return {node.id: number for siblings in self.children.values() for number, node in enumerate(siblings, 1)}

    def path_text(self, node: TreeNode, steps: int = 8) -> str:
        """The last few branches on the way to a node."""
        labels: list[str] = []
        while node.id in self.parents and len(labels) < steps:
            labels.append(self.label(node))
            node = self.parents[node.id]
        return " › ".join(reversed([*labels, "…"] if node.id in self.parents else labels))

    def place(self, node: TreeNode) -> str:
        """A node as a message names it."""
        name = f"“{node.name}”" if node.name else f"the {node.type.value} node"
        return f"{name} after “{self.path_text(node, 3)}”" if node.id in self.parents else name

    def is_outcome(self, node: TreeNode) -> bool:
        """Whether its branch has a probability."""
        return node.id in self.parents and self.parents[node.id].type is NodeType.CHANCE

    def problems(self) -> Iterator[Problem]:
        if not self.nodes:
            yield Problem.error("The tree has no nodes. Press A in the diagram to add the first branch.")
        for root in self.roots:
            if root.parent is not None or root is not self.roots[0]:
                text = f"“{root.caption}” does not follow from the start of the tree. Drag it onto a node or remove it."
                yield Problem.error(text, root.id)
        for node in self.nodes.values():
            has_branches = bool(self.children[node.id])
            if node.type is NodeType.END and has_branches:
                text = f"Branches leave {self.place(node)}, which is an end. Make it a decision or a chance node."
                yield Problem.error(text, node.id, "type")
            elif not has_branches and (node.type is not NodeType.END or node.id not in self.parents):
                yield Problem.error(f"No branch leaves {self.place(node)}. Add one in the diagram with A.", node.id)


@by_identity(size=8)
def structure_of(nodes: tuple[TreeNode, ...]) -> Structure:
    return Structure(nodes)
