"""Adding, deleting, copying and moving whole branches."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from offshore_risk_gui.analyses.hazop.draft import Draft
from offshore_risk_gui.analyses.hazop.outline import LEVEL_TYPES, Outline, Path, outline_of
from offshore_risk_gui.analyses.hazop.spec import Hazop
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, new_id
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.model.records import records_in, rewrite_ids


def branches_at(outline: Outline, rows: Iterable[int], level: int) -> list[Path]:
    """The rows' records at a level, in order; for a row that ends above the level, its last record."""
    return sorted({outline.path(row)[: level + 1] for row in rows})


def records_at(outline: Outline, paths: Iterable[Path]) -> list[Any]:
    return [outline.leaf_at(path).at(len(path) - 1) for path in paths]


def contents(records: Iterable[Any]) -> str:
    """Such as “1 cause and 3 consequences”."""
    counts = Counter(type(record) for top in records for record in records_in(top))
    *first, last = [counted(counts[level], level.noun) for level in LEVEL_TYPES if counts[level]]
    return f"{', '.join(first)} and {last}" if first else last


def inserted(hazop: Hazop, beside: Path, level: int, new: Sequence[Any], *, after: bool) -> tuple[Hazop, Id]:
    """Put records of a level next to a row's record of that level, or under the row if it has none."""
    root = Draft.of(hazop)
    parent = root.at(beside[:level])
    while parent.level < level - 1:
        parent = parent.add()
    position = beside[level] + after if len(beside) > level else len(parent.children)
    for offset, record in enumerate(new):
        parent.add(record, position + offset)
    return root.finished(), new[0].id


def deleted(hazop: Hazop, paths: Sequence[Path], *, with_empty_parents: bool = False) -> Hazop:
    """A node is never taken for an empty parent, since it holds more than the worksheet shows."""
    root = Draft.of(hazop)
    for path in sorted(paths, reverse=True):
        del root.at(path[:-1]).children[path[-1]]
        while with_empty_parents and len(path) > 2 and not root.at(path[:-1]).children:
            path = path[:-1]
            del root.at(path[:-1]).children[path[-1]]
    return root.finished()


def copies(records: Sequence[Any]) -> list[Any]:
    """With new ids. A “see” between the records follows to the copy."""
    fresh = {record.id: new_id() for top in records for record in records_in(top)}
    return [rewrite_ids(record, fresh.__getitem__, lambda old: fresh.get(old, old)) for record in records]


def duplicated(hazop: Hazop, paths: Sequence[Path]) -> Hazop:
    root, outline = Draft.of(hazop), outline_of(hazop.nodes)
    last = {path[:-1]: path[-1] for path in paths}
    parents = {parent: root.at(parent) for parent in last}
    for path, copy in reversed(list(zip(paths, copies(records_at(outline, paths)), strict=True))):
        parents[path[:-1]].add(copy, last[path[:-1]] + 1)
    return root.finished()


def moved(hazop: Hazop, paths: Sequence[Path], step: int) -> Hazop:
    """Among their siblings: a consequence never slips under another cause."""
    root = Draft.of(hazop)
    families = [root.at(path[:-1]).children for path in paths]
    for path, siblings in zip(paths, families, strict=True):
        if not 0 <= path[-1] + step < len(siblings):
            noun, end = LEVEL_TYPES[len(path) - 1].noun, "last" if step > 0 else "first"
            within = f" of its {LEVEL_TYPES[len(path) - 2].noun}" if len(path) > 1 else ""
            raise Refusal(f"This {noun} is already the {end}{within}.")
    for path, siblings in list(zip(paths, families, strict=True))[::-step]:
        here, there = path[-1], path[-1] + step
        siblings[here], siblings[there] = siblings[there], siblings[here]
    return root.finished()


def reordered(hazop: Hazop, rows: Sequence[int]) -> Hazop:
    """Each record takes, among its siblings, the place of its first row."""
    outline, root = outline_of(hazop.nodes), Draft.of(hazop)
    orders: dict[Path, dict[int, None]] = {}
    for path in map(outline.path, rows):
        for depth, position in enumerate(path):
            orders.setdefault(path[:depth], {})[position] = None
    for siblings, order in [(root.at(parent).children, order) for parent, order in orders.items()]:
        siblings[:] = [siblings[position] for position in order]
    return root.finished()
