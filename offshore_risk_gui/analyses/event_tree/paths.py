"""The shape of one tree, and the graph of all that its paths lead to."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from offshore_risk_gui.analyses.event_tree.spec import Branch, SequenceModel
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.study import Study

if TYPE_CHECKING:
    from networkx import DiGraph


class Shape:
    """Holds any file's branches as a forest: one whose parent is missing, or is below it, becomes a further root."""

    def __init__(self, tree: SequenceModel) -> None:
        self.tree = tree
        self.barriers = {barrier.id: barrier for barrier in tree.barriers}
        self.columns: dict[Id | None, int] = {barrier.id: column for column, barrier in enumerate(tree.barriers, 1)}
        self.end_states = {state.id: state for state in tree.end_states}
        self.branches: dict[Id, Branch] = {}
        """From the top of the drawing down, parents first."""
        self.children: dict[Id, list[Branch]] = {branch.id: [] for branch in tree.branches}
        self.parents: dict[Id, Branch] = {}
        self.roots: list[Branch] = []
        stated: dict[Id | None, list[Branch]] = {}
        for branch in tree.branches:
            stated.setdefault(branch.parent, []).append(branch)
        for root in sorted(tree.branches, key=lambda branch: (branch.parent is not None, branch.parent in stated)):
            if root.id not in self.branches:
                self.roots.append(root)
                self._grow(root, stated)
        leaves = (branch for branch in self.branches if not self.children[branch])
        self.numbers = {leaf: number for number, leaf in enumerate(leaves, 1)}
        """Of the sequences, by the branch that ends each."""

    def _grow(self, root: Branch, stated: dict[Id | None, list[Branch]]) -> None:
        waiting = [root]
        while waiting:
            branch = waiting.pop()
            self.branches[branch.id] = branch
            below = self.children[branch.id] = [b for b in stated.get(branch.id, ()) if b.id not in self.branches]
            self.parents.update((child.id, branch) for child in below)
            waiting.extend(reversed(below))

    def siblings(self, branch: Branch) -> Sequence[Branch]:
        """With the branch itself."""
        return self.children[self.parents[branch.id].id] if branch.id in self.parents else [branch]

    def below(self, branch: Branch) -> Iterator[Branch]:
        waiting = [branch]
        while waiting:
            yield (found := waiting.pop())
            waiting.extend(self.children[found.id])

    def path(self, branch: Branch) -> list[Branch]:
        """From the first fork to the branch."""
        found = []
        while branch.id in self.parents:
            found.append(branch)
            branch = self.parents[branch.id]
        return found[::-1]

    def label(self, branch: Branch) -> str:
        barrier = self.barriers.get(branch.barrier or "")
        if barrier is None:
            return branch.name
        return f"{barrier.caption}{'' if barrier.caption.endswith('?') else ':'} {branch.caption}"

    def path_text(self, branch: Branch) -> str:
        return "; ".join(filter(None, map(self.label, self.path(branch)))) or "the initiating event"

    def fork_text(self, branch: Branch) -> str:
        """The fork at the end of a branch, in words."""
        barrier = self.barriers.get(self.children[branch.id][0].barrier or "")
        before = self.label(branch) if branch.id in self.parents else ""
        return (barrier.caption if barrier else "the fork") + (f" (after {before})" if before else "")


@by_identity(size=64)
def shape_of(tree: SequenceModel) -> Shape:
    return Shape(tree)


class Routes:
    """Every branch that a tree's paths can reach, through merges and other trees."""

    def __init__(self, tree: SequenceModel, study: Study) -> None:
        import networkx as nx

        trees = {other.id: other for other in study.analyses_of(SequenceModel)}
        self.shape = shape_of(tree)
        self.shapes = {tree.id: self.shape}
        self.owners: dict[Id, Shape] = {}
        self.graph: DiGraph[Id] = nx.DiGraph()
        for shape in (waiting := [self.shape]):
            self.graph.add_nodes_from(shape.branches)
            for branch in shape.branches.values():
                self.owners[branch.id] = shape
                following = shape.children[branch.id]
                self.graph.add_edges_from((branch.id, child.id) for child in following)
                if following:
                    continue
                if (other := trees.get(branch.continues_in or "")) is not None:
                    if other.id not in self.shapes:
                        waiting.append(self.shapes.setdefault(other.id, shape_of(other)))
                    self.graph.add_edges_from((branch.id, root.id) for root in self.shapes[other.id].roots[:1])
                elif branch.joins and shape.children.get(branch.joins):
                    self.graph.add_edges_from((branch.id, child.id) for child in shape.children[branch.joins])

    def branch(self, branch: Id) -> Branch:
        return self.owners[branch].branches[branch]

    @cached_property
    def cycle(self) -> list[Id]:
        """Empty if there is none."""
        import networkx as nx

        if nx.is_directed_acyclic_graph(self.graph):
            return []
        return [edge[0] for edge in nx.find_cycle(self.graph)]

    @property
    def cycle_text(self) -> str:
        trees = list(dict.fromkeys(self.owners[branch].tree.caption for branch in self.cycle))
        if len(trees) == 1 and not any(self.branch(branch).continues_in for branch in self.cycle):
            trees = [self.owners[branch].label(self.branch(branch)) for branch in self.cycle]
        return " → ".join([*trees, trees[0]])

    def unfolded_size(self) -> int:
        """How many branches there would be with every merge and continuation drawn out. Needs no cycle."""
        import networkx as nx

        sizes: dict[Id, int] = {}
        for branch in reversed(list(nx.topological_sort(self.graph))):
            sizes[branch] = 1 + sum(sizes[following] for following in self.graph[branch])
        return sizes[self.shape.roots[0].id]
