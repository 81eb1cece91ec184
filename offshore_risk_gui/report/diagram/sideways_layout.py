"""Positions for a tree that grows to the right: each node is a branch, which ends in a fork or a leaf."""

from collections.abc import Container, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from offshore_risk_gui.report.diagram.captions import Caption
from offshore_risk_gui.report.diagram.lettering import wrap
from offshore_risk_gui.report.diagram.outline import Key, Node, Outline
from offshore_risk_gui.report.diagram.primitives import FONT, LINE, SMALL_FONT, Align
from offshore_risk_gui.report.diagram.symbols import Symbol
from offshore_risk_gui.report.diagram.tidy import Contour, pack

MARGIN = 10.0
GAP = 6.0
INSET = 7.0
BOX_WIDTH = 120.0
SYMBOL_ROOM = 26.0
"""At the end of a branch, for a small symbol and the stub to its fork."""
TAIL = 76.0
"""The least room after the last column, for a fold's count or a sheet's number."""


class TableColumn(NamedTuple):
    title: str
    width: float = 110.0
    align: Align = Align.LEFT
    """RIGHT for numbers, which are never wrapped or cut short."""


class Plan(NamedTuple):
    headings: Sequence[Key | None] = ()
    """For each column from the root's (0), the node that heads it: a childless root of the outline."""
    table: Sequence[TableColumn] = ()
    """At the right of the leaves, filled from `Look.cells`."""
    column_width: float = 130.0
    align_leaves: bool = True
    """Without a table, leaves may instead end in their own columns, so that branches tuck in."""
    mirrored: bool = False
    """Grows to the left."""
    lines: int = 3
    """The most lines of a tag or a description."""

    @property
    def tail(self) -> float:
        return max(TAIL, sum(column.width for column in self.table))


class Label(NamedTuple):
    caption: Caption
    above: float
    below: float


class Branch(NamedTuple):
    """Its line is at `y`, from its words at `left` to `end`. Mirroring comes later."""

    node: Node
    label: Label
    column: int
    left: float
    right: float
    end: float
    y: float
    folded: bool = False
    is_heading: bool = False


def label_of(node: Node, plan: Plan) -> Label:
    boxed = node.symbol is Symbol.BOX
    room = plan.column_width - INSET - (INSET if boxed or node.symbol is Symbol.NONE else SYMBOL_ROOM)
    caption = Caption(
        wrap(node.tag, room, FONT, True, plan.lines) or ("",),
        wrap(node.description, BOX_WIDTH - 8 if boxed else room, SMALL_FONT, False, plan.lines + 3 * boxed),
        wrap(node.remark, room, SMALL_FONT, False, 2),
    )
    half = box_half(caption) + 4 if boxed else 0.0
    lines = len(caption.tag) + len(caption.remark) + (0 if boxed else len(caption.description))
    return Label(caption, max(half, lines * LINE + 4), max(half, LINE + 4))


def box_half(caption: Caption) -> float:
    """Half the height of a box that holds the description and a value."""
    return (len(caption.description) + 1) * LINE / 2 + 4


def heading_of(node: Node, plan: Plan) -> Label:
    room = plan.column_width - 2 * INSET
    caption = Caption(
        wrap(node.tag, room, FONT, True, plan.lines) or ("",),
        wrap(node.description, room, FONT, False, plan.lines),
        wrap(node.remark, room, SMALL_FONT, False, 2),
    )
    return Label(caption, 0.0, caption.height)


def head_height(outline: Outline, plan: Plan) -> float:
    heights = [heading_of(outline.nodes[key], plan).below for key in plan.headings if key is not None]
    return max([2 * LINE + 8 if plan.table else 0.0, *heights])


def tree_roots(outline: Outline, plan: Plan) -> list[Key]:
    headings = set(plan.headings)
    return [root for root in outline.roots if root not in headings]


def columns_of(outline: Outline, plan: Plan, folded: Container[Key] = ()) -> dict[Key, int]:
    """The column of each branch shown, parents first: its own, but at least one beyond its parent's."""
    shown, columns = tree_roots(outline, plan), dict[Key, int]()
    for key in shown:
        node = outline.nodes[key]
        columns[key] = max(node.column, 0 if node.parent is None else columns[node.parent] + 1)
        if key not in folded:
            shown.extend(node.children)
    return columns


def fork_column(node: Node, columns: Mapping[Key, int]) -> int:
    """The column at whose start a branch ends."""
    return min((columns[key] for key in node.children if key in columns), default=columns[node.key] + 1)


def column_widths(outline: Outline, plan: Plan, columns: Mapping[Key, int]) -> list[float]:
    widths = [plan.column_width] * max(len(plan.headings), max(columns.values(), default=0) + 1)
    for key in columns:
        if (node := outline.nodes[key]).symbol is Symbol.BOX:
            widths[fork_column(node, columns) - 1] = plan.column_width + BOX_WIDTH + 12
    return widths


def _rows(outline: Outline, plan: Plan, columns: Mapping[Key, int], labels: Mapping[Key, Label]) -> dict[Key, float]:
    """Each line's height relative to its parent's. A leaf that runs to the right edge lets nothing tuck in beside it,
    so then a subtree's contour is a single level.
    """
    aligned = plan.align_leaves or bool(plan.table)
    contours: dict[Key, Contour] = {}
    rows: dict[Key, float] = {}
    for key in reversed(list(columns)):
        node, (_, above, below) = outline.nodes[key], labels[key]
        # The one level beyond a tip holds its fold's count or its note.
        contour = Contour([-above], [below])
        if children := [child for child in node.children if child in columns]:
            contour, offsets = pack([contours.pop(child) for child in children], GAP)
            middle = (offsets[0] + offsets[-1]) / 2
            contour.shift -= middle
            rows.update((child, offset - middle) for child, offset in zip(children, offsets, strict=True))
        if aligned:
            low, high = contour.low[0] + contour.shift, contour.high[0] + contour.shift
            contour = Contour([min(low, -above)], [max(high, below)])
        else:
            start = 0 if node.parent is None else fork_column(outline.nodes[node.parent], columns)
            for _ in range(start, fork_column(node, columns)):
                contour.crown(-above, below)
        contours[key] = contour
    if roots := tree_roots(outline, plan):
        rows.update(zip(roots, pack([contours[root] for root in roots], 3 * GAP)[1], strict=True))
    return rows


def lay_out_sideways(outline: Outline, plan: Plan, folded: Container[Key]) -> tuple[dict[Key, Branch], list[float]]:
    """The headings and branches, and the edges of the columns."""
    nodes, columns = outline.nodes, columns_of(outline, plan, folded)
    labels = {key: label_of(nodes[key], plan) for key in columns}
    edges = list(accumulate(column_widths(outline, plan, columns), initial=MARGIN))
    rows = _rows(outline, plan, columns, labels)
    for key in columns:
        if (parent := nodes[key].parent) is not None:
            rows[key] += rows[parent]
    top = MARGIN + head_height(outline, plan) + GAP - min((rows[key] - labels[key].above for key in rows), default=0)
    placed = {}
    for key, column in columns.items():
        node, left = nodes[key], edges[column]
        runs_out = not (node.children or node.continues) and (plan.align_leaves or bool(plan.table))
        end = edges[-1 if runs_out else fork_column(node, columns)]
        is_folded = bool(node.children) and key in folded
        placed[key] = Branch(node, labels[key], column, left, left + plan.column_width, end, rows[key] + top, is_folded)
    height = head_height(outline, plan)
    for column, heading in enumerate(plan.headings):
        if heading is not None:
            label, left, right = heading_of(nodes[heading], plan), edges[column] + 2, edges[column + 1] - 2
            label = label._replace(below=height)
            placed[heading] = Branch(nodes[heading], label, column, left, right, right, MARGIN, is_heading=True)
    return placed, edges
