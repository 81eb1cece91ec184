"""What a diagram shows, before it has positions: a forest of labelled nodes, stored flat."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from offshore_risk_gui.report.diagram.symbols import Symbol

Key = str
"""Names one place in a diagram. A record that is used in several places has a node for each."""


class Node(NamedTuple):
    key: Key
    record: str
    symbol: Symbol
    tag: str
    description: str = ""
    parent: Key | None = None
    children: tuple[Key, ...] = ()
    remark: str = ""
    """Quiet words under the description."""
    mark: str = ""
    """A few characters inside the symbol."""
    note: str = ""
    """A few characters beside the symbol."""
    uses: int = 1
    aside: bool = False
    """A leaf that stands beside its parent, not below it."""
    continues: Key | None = None
    """For a transfer, the node where its branch is drawn."""
    is_target: bool = False
    """Whether a transfer leads here."""
    column: int = 0
    """In a sideways tree, the column of its words, if that is further on than the one after its parent's."""


@dataclass(frozen=True, eq=False)
class Outline:
    roots: Sequence[Key]
    nodes: Mapping[Key, Node]

    def ancestors(self, key: Key) -> Iterator[Key]:
        """From the parent up to the root."""
        while (parent := self.nodes[key].parent) is not None:
            yield (key := parent)

    def with_ancestors(self, keys: Sequence[Key]) -> set[Key]:
        found: set[Key] = set()
        for start in keys:
            key: Key | None = start
            while key is not None and key not in found:
                found.add(key)
                key = self.nodes[key].parent
        return found

    def branch(self, *keys: Key) -> Iterator[Node]:
        """Nodes and all below them, in reading order."""
        waiting = list(reversed(keys))
        while waiting:
            node = self.nodes[waiting.pop()]
            yield node
            waiting.extend(reversed(node.children))

    def siblings(self, key: Key) -> Sequence[Key]:
        parent = self.nodes[key].parent
        return self.roots if parent is None else self.nodes[parent].children

    @cached_property
    def places(self) -> Mapping[str, list[Key]]:
        """Where each record is drawn; its own place comes before any transfer to it."""
        found: dict[str, list[Key]] = {}
        for node in sorted(self.branch(*self.roots), key=lambda node: node.continues is not None):
            found.setdefault(node.record, []).append(node.key)
        return found

    def search(self, text: str) -> list[Key]:
        """The nodes whose tag or description holds every word; a tag that is exactly the text comes first."""
        words = text.casefold().split()
        hits = [
            node
            for node in self.branch(*self.roots)
            if words and all(word in f"{node.tag} {node.description}".casefold() for word in words)
        ]
        hits.sort(key=lambda node: (node.tag.casefold().split() != words, node.continues is not None))
        return [node.key for node in hits]

    def folds_for(self, budget: int) -> set[Key]:
        """What to fold so that whole levels show, about `budget` nodes at most. Roots are always open."""
        level = [child for root in self.roots for child in self.nodes[root].children]
        shown = len(self.roots) + len(level)
        while below := [child for key in level for child in self.nodes[key].children]:
            shown += len(below)
            if shown > budget:
                return {node.key for node in self.branch(*level) if node.children}
            level = below
        return set()
