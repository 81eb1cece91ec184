"""A HAZOP's tree as rows: one for each consequence, and for each cause, deviation or node with nothing under it."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, chain
from typing import Any, NamedTuple

from offshore_risk_gui.analyses.hazop.spec import Cause, Consequence, Deviation, Node
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id

NODE, DEVIATION, CAUSE, CONSEQUENCE = range(4)
LEVEL_TYPES = (Node, Deviation, Cause, Consequence)
LEVEL_KEYS = ("node", "deviation", "cause", "consequence")
TEXT_FIELDS = ("name", "name", "text", "text")
CHILD_FIELDS = ("deviations", "causes", "consequences")

NODES_REMEMBERED = 4096
"""An edit changes one node, so what is derived from the others is kept."""

Path = tuple[int, ...]
"""Positions from the node downwards."""


def level_of(key: str) -> int:
    """The level of the record that holds a column's value."""
    return {"node": NODE, "deviation": DEVIATION, "cause": CAUSE, "mode": CAUSE}.get(key, CONSEQUENCE)


def number_of(path: Path) -> str:
    return ".".join(str(position + 1) for position in path)


def text_of(record: Any, level: int) -> str:
    return getattr(record, TEXT_FIELDS[level])


def children_of(record: Any, level: int) -> tuple[Any, ...]:
    return getattr(record, CHILD_FIELDS[level]) if level < CONSEQUENCE else ()


class Leaf(NamedTuple):
    path: Path
    node: Node
    deviation: Deviation | None = None
    cause: Cause | None = None
    consequence: Consequence | None = None

    def at(self, level: int) -> Any:
        """The record at a level, or None."""
        return self[level + 1]

    @property
    def number(self) -> str:
        return number_of(self.path)


class NodeRows:
    """One node's rows. Paths begin below the node, and rows count from its first."""

    def __init__(self, node: Node) -> None:
        self.node = node
        self.paths: list[Path] = [] if node.deviations else [()]
        self.ids: list[Id] = [] if node.deviations else [node.id]
        self.parents: dict[Id, int] = {node.id: 0}
        """The first row of the node, and of each deviation and cause."""
        paths, ids = self.paths, self.ids
        for d, deviation in enumerate(node.deviations):
            self.parents[deviation.id] = len(ids)
            if not deviation.causes:
                paths.append((d,))
                ids.append(deviation.id)
            for c, cause in enumerate(deviation.causes):
                self.parents[cause.id] = len(ids)
                if not cause.consequences:
                    paths.append((d, c))
                    ids.append(cause.id)
                for q, consequence in enumerate(cause.consequences):
                    paths.append((d, c, q))
                    ids.append(consequence.id)

    @cached_property
    def rows(self) -> Mapping[Id, int]:
        return {**self.parents, **dict(zip(self.ids, range(len(self.ids)), strict=True))}


node_rows = by_identity(size=NODES_REMEMBERED)(NodeRows)


class Outline:
    def __init__(self, nodes: tuple[Node, ...]) -> None:
        self.nodes = nodes
        self.parts = [node_rows(node) for node in nodes]
        self.starts = [0, *accumulate(len(part.ids) for part in self.parts)]

    def __len__(self) -> int:
        return self.starts[-1]

    def __iter__(self) -> Iterator[Leaf]:
        return (self.leaf_at((n, *below)) for n, part in enumerate(self.parts) for below in part.paths)

    @cached_property
    def ids(self) -> Sequence[Id]:
        return list(chain.from_iterable(part.ids for part in self.parts))

    def path(self, row: int) -> Path:
        n = bisect_right(self.starts, row) - 1
        return (n, *self.parts[n].paths[row - self.starts[n]])

    def leaf(self, row: int) -> Leaf:
        return self.leaf_at(self.path(row))

    def leaf_at(self, path: Path) -> Leaf:
        records: list[Any] = [self.nodes[path[0]]]
        for level, position in enumerate(path[1:]):
            records.append(children_of(records[-1], level)[position])
        return Leaf(path, *records)

    def row_of(self, record: Id) -> int | None:
        """The first row of a record at any level."""
        for start, part in zip(self.starts, self.parts, strict=False):
            if (row := part.rows.get(record)) is not None:
                return start + row
        return None

    def find(self, record: Id | None) -> Leaf | None:
        """A record with its parents, and nothing below it."""
        if record is None or (row := self.row_of(record)) is None:
            return None
        leaf = self.leaf(row)
        level = next(level for level in range(len(leaf.path)) if leaf.at(level).id == record)
        return self.leaf_at(leaf.path[: level + 1])

    def rows_under(self, path: Path) -> range:
        """The rows of the branch at a path."""
        paths, start = self.parts[path[0]].paths, self.starts[path[0]]
        first = self.parts[path[0]].rows[self.leaf_at(path).at(len(path) - 1).id]
        below = path[1:]
        return range(start + first, start + bisect_right(paths, below, key=lambda each: each[: len(below)]))


outline_of = by_identity(size=8)(Outline)
