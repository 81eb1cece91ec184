"""What is selected, folded and lit in a diagram, and the layout that follows from it. Holds keys, not records."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.diagrams import DiagramSource
from offshore_risk_gui.report.blocks import Tone
from offshore_risk_gui.report.diagram.outline import Key, Node
from offshore_risk_gui.report.diagram.primitives import Look

_SMALL_TREE = 80
"""A tree of up to this many nodes opens whole; a larger one shows as many levels as hold `_FIRST_NODES`."""
_FIRST_NODES = 30


class DiagramState:
    def __init__(self, source: DiagramSource) -> None:
        self.source, self.outline = source, source.outline
        self.folded = self.outline.folds_for(_FIRST_NODES) if self._is_large else set()
        self.selected: list[Key] = [self.outline.roots[0]]
        """The last is the current node."""
        self.lit: set[Key] = set()
        self.looped: set[Key] = set()
        self._folded_before_lighting: set[Key] | None = None
        self.layout = self.source.arrange(self.folded)

    @property
    def _is_large(self) -> bool:
        return self.source.folds and len(self.outline.nodes) > _SMALL_TREE

    @property
    def current(self) -> Node | None:
        return self.outline.nodes[self.selected[-1]] if self.selected else None

    def heads(self) -> list[Node]:
        """The selected nodes that are not below another of them, in the order in which they are drawn."""
        chosen = set(self.selected)
        keys = [key for key in self.selected if len(chosen) == 1 or chosen.isdisjoint(self.outline.ancestors(key))]
        return [item.node for item in sorted((self.layout.placed[key] for key in keys), key=self.layout.order)]

    def look(self, node: Node) -> Look:
        glow = Tone.BAD if node.key in self.looped else Tone.CAUTION if node.key in self.lit else None
        look = self.source.look(node)
        return look._replace(glow=glow) if glow else look

    def set_source(self, source: DiagramSource) -> None:
        before, self.source = self.source, source
        if source.outline is self.outline:
            if source.view != before.view:
                self.layout = source.arrange(self.folded)
            return
        old, self.outline = self.outline, source.outline
        nodes = self.outline.nodes
        survivors = [key for key in self.selected if key in nodes]
        if self.selected and not survivors:
            lost = old.nodes[self.selected[-1]]
            siblings = old.siblings(lost.key)
            at = siblings.index(lost.key)
            moved = [key for key in self.outline.places.get(lost.record, ()) if key not in old.nodes]
            near = (*moved, *siblings[at:], *reversed(siblings[:at]), *old.ancestors(lost.key), *self.outline.roots)
            survivors = [next(key for key in near if key in nodes)]
        self.selected, self.lit, self.looped = survivors, set(), set()
        self._folded_before_lighting = None
        self.folded -= self._above(survivors)
        self.layout = self.source.arrange(self.folded)

    def _above(self, keys: Iterable[Key]) -> set[Key]:
        return self.outline.with_ancestors([parent for key in keys if (parent := self.outline.nodes[key].parent)])

    def set_folded(self, folded: set[Key]) -> None:
        """A selected node that is folded away gives way to the fold."""
        if self.source.folds and folded != self.folded:
            self.folded = folded
            self.layout = self.source.arrange(folded)
            shown = self.layout.placed
            visible = (
                key if key in shown else next(above for above in self.outline.ancestors(key) if above in shown)
                for key in self.selected
            )
            self.selected = list(dict.fromkeys(visible))

    def unfold_to(self, keys: Iterable[Key]) -> None:
        self.set_folded(self.folded - self._above(keys))

    def light(self, keys: set[Key]) -> None:
        """A large tree folds all else while something is lit, so that the lit nodes come close enough to be seen."""
        before = self.folded if self._folded_before_lighting is None else self._folded_before_lighting
        self.lit, self._folded_before_lighting = keys, before if keys else None
        nodes = self.outline.nodes
        folded = {key for key, node in nodes.items() if node.children} if keys and self._is_large else before
        self.set_folded(folded - self._above([*keys, *self.selected]))

    def find(self, parent: Key | None, record: Id) -> Key | None:
        """A record's node under a parent, or else its first."""
        nodes = self.outline.nodes
        near = nodes[parent].children if parent is not None and parent in nodes else ()
        found = [key for key in near if nodes[key].record == record] or self.outline.places.get(record)
        return found[0] if found else None

    def show_loop(self, path: Sequence[Id]) -> None:
        keys = [self.find(None, path[0]), *(self.find(self.find(None, a), b) for a, b in pairwise(path))]
        self.looped = {key for key in keys if key is not None}
        self.unfold_to(self.looped)

    def neighbour(self, across: int, down: int) -> Key | None:
        """Where an arrow key leads."""
        if not self.selected:
            return self.outline.roots[0]
        return self.layout.neighbour(self.layout.placed[self.selected[-1]], across, down)
