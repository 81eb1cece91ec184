"""Positions for a tree that grows downwards: a box for each node, with its symbol hanging below."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from math import ceil
from typing import NamedTuple

from offshore_risk_gui.report.diagram.captions import FIGURE_HEIGHT, PADDING, WIDTH, Caption, caption_of
from offshore_risk_gui.report.diagram.outline import Key, Node, Outline
from offshore_risk_gui.report.diagram.primitives import LINE, Points
from offshore_risk_gui.report.diagram.symbols import LEAVES, SIZE
from offshore_risk_gui.report.diagram.tidy import Contour, pack

HALF = WIDTH / 2
GAP = 12.0
STEM = 6.0
DROP = 24.0
"""From the foot of a symbol to the boxes of the next level."""
SPINE = 9.0
"""How far left of a stack its shared line runs."""
MARGIN = 8.0


class Style(NamedTuple):
    stack: int = 4
    """The most leaves in one column."""
    abreast: int = 4
    """A gate with no more inputs than this has none stacked."""
    lines: int = 6
    """The most lines of a description."""


class Placed(NamedTuple):
    """`x` is the middle of the box and `y` its top."""

    node: Node
    caption: Caption
    x: float
    y: float
    height: float
    level: int
    stacked: bool
    folded: bool

    @property
    def symbol_top(self) -> float:
        return self.y + self.height + STEM

    @property
    def bottom(self) -> float:
        return self.y + self.height + STEM + SIZE


@dataclass(frozen=True, eq=False)
class Layout:
    placed: Mapping[Key, Placed]
    width: float
    height: float

    def connector(self, child: Placed) -> Points:
        """The line from a node's parent to it; none for a root."""
        parent = self.placed.get(child.node.parent or "")
        if parent is None:
            return ()
        middle = parent.symbol_top + SIZE / 2
        if child.node.aside:
            return (parent.x, middle), (child.x, middle)
        bus = parent.bottom + DROP / 2
        start = (parent.x, middle), (parent.x, bus)
        if child.stacked:
            spine, entry = child.x - HALF - SPINE, child.y + 10
            return *start, (spine, bus), (spine, entry), (child.x - HALF, entry)
        return *start, (child.x, bus), (child.x, child.y)


def _columns(inputs: Sequence[Node], style: Style) -> list[Sequence[Node]]:
    """Inputs in their order, with each run of leaves dealt into even stacks."""
    if len(inputs) <= style.abreast:
        return [[node] for node in inputs]
    columns: list[Sequence[Node]] = []
    for are_leaves, group in groupby(inputs, lambda node: node.symbol in LEAVES):
        run = list(group)
        size = ceil(len(run) / ceil(len(run) / style.stack)) if are_leaves else 1
        columns.extend(run[start : start + size] for start in range(0, len(run), size))
    return columns


class _Slot(NamedTuple):
    """A node's place relative to its parent."""

    across: float
    down: int
    stacked: bool = False


def _slots(outline: Outline, shown: Sequence[Node], folded: Container[Key], style: Style) -> dict[Key, _Slot]:
    slots: dict[Key, _Slot] = {}
    contours: dict[Key, Contour] = {}

    def contour_of(column: Sequence[Node]) -> Contour:
        if len(column) > 1:
            return Contour([-HALF - SPINE] * len(column), [HALF] * len(column))
        return contours.pop(column[0].key, None) or Contour([-HALF], [HALF])

    for node in reversed(shown):
        if not node.children or node.key in folded:
            continue
        children = [outline.nodes[key] for key in node.children]
        contour, right = Contour([], []), HALF
        if columns := _columns([child for child in children if not child.aside], style):
            contour, offsets = pack([contour_of(column) for column in columns], GAP)
            middle = (offsets[0] + offsets[-1]) / 2
            contour.shift -= middle
            for column, offset in zip(columns, offsets, strict=True):
                for down, child in enumerate(column, 1):
                    slots[child.key] = _Slot(offset - middle, down, len(column) > 1)
        for child in children:
            if child.aside:
                right += GAP + WIDTH
                slots[child.key] = _Slot(right - HALF, 0)
        contour.crown(-HALF, right)
        contours[node.key] = contour
    _, offsets = pack([contour_of([outline.nodes[root]]) for root in outline.roots], 4 * GAP)
    return slots | {root: _Slot(offset, 0) for root, offset in zip(outline.roots, offsets, strict=True)}


def lay_out(outline: Outline, folded: Container[Key] = (), style: Style = Style()) -> Layout:  # noqa: B008
    """Takes time in proportion to the nodes shown, at any depth."""
    shown = [outline.nodes[root] for root in outline.roots]
    if not shown:
        return Layout({}, 2 * MARGIN, 2 * MARGIN)
    for node in shown:
        if node.children and node.key not in folded:
            shown.extend(outline.nodes[key] for key in node.children)
    slots = _slots(outline, shown, folded, style)

    spots: dict[Key | None, tuple[float, int]] = {None: (0.0, 0)}
    captions = [caption_of(node, style.lines) for node in shown]
    lines: dict[int, int] = {}
    for node, caption in zip(shown, captions, strict=True):
        (x, level), slot = spots[node.parent], slots[node.key]
        level += slot.down
        spots[node.key] = x + slot.across, level
        lines[level] = max(lines.get(level, 0), sum(map(len, caption)))
    heights = [lines[level] * LINE + PADDING + 2 + FIGURE_HEIGHT for level in range(len(lines))]
    tops = list(accumulate((height + STEM + SIZE + DROP for height in heights), initial=MARGIN))
    left = min(spots[node.key][0] for node in shown) - HALF - SPINE - MARGIN

    placed = {}
    for node, caption in zip(shown, captions, strict=True):
        x, level = spots[node.key]
        is_folded = bool(node.children) and node.key in folded
        placed[node.key] = Placed(
            node, caption, x - left, tops[level], heights[level], level, slots[node.key].stacked, is_folded
        )
    return Layout(placed, max(item.x for item in placed.values()) + HALF + SPINE + MARGIN, tops[-1] - MARGIN)
