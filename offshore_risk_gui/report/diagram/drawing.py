"""A node of a top-down tree as lines, shapes and words."""

from collections.abc import Iterator

from offshore_risk_gui.report.diagram import symbols
from offshore_risk_gui.report.diagram.captions import box_shapes, box_words
from offshore_risk_gui.report.diagram.layout import HALF, Placed
from offshore_risk_gui.report.diagram.lettering import text_width
from offshore_risk_gui.report.diagram.primitives import (
    SMALL_FONT,
    Box,
    Ink,
    Line,
    Look,
    Primitive,
    Rect,
    Shape,
    Words,
    fill_of,
    stroke,
)
from offshore_risk_gui.report.diagram.symbols import SIZE, Symbol

FOLD_RADIUS = 7.0
FOLD_DROP = SIZE + 8
"""From the top of a symbol to the middle of its fold button."""


def _box(item: Placed) -> Rect:
    return Rect(item.x - HALF, item.y, item.x + HALF, item.y + item.height)


def shapes(item: Placed, look: Look) -> Iterator[Primitive]:
    node, x, top = item.node, item.x, item.symbol_top
    edge, weight = stroke(look, 2.0)
    yield Line(((x, item.y + item.height), (x, top + (SIZE + 4 if item.folded else 8))), edge, weight)
    yield from box_shapes(_box(item), look)
    if node.is_target:
        yield Line(((x - 36, top + 16), (x, top + 16)))
        yield Shape(symbols.TRANSFER_OUT, x - 36, top, Ink.PAPER)
    if node.symbol in symbols.EVENTS:
        fill = Ink.REPEAT if node.uses > 1 else Ink.EVENT
    else:
        fill = Ink.PAPER if node.symbol in symbols.LEAVES else Ink.GATE
    yield Shape(symbols.PATHS[node.symbol], x, top, fill_of(look, fill) if look.glow else fill, edge, max(weight, 1.2))
    if item.folded:
        label = f"+{len(node.children)}"
        half = text_width(label, SMALL_FONT) / 2 + 5
        yield Box(x - half, top + FOLD_DROP - FOLD_RADIUS + 2, 2 * half, 13, Ink.GATE, edge, radius=6.5)
        yield Words(label, x, top + FOLD_DROP + 5, SMALL_FONT)


def words(item: Placed, look: Look) -> Iterator[Primitive]:
    node, x, top = item.node, item.x, item.symbol_top
    yield from box_words(_box(item), item.caption, look)
    if node.mark:
        yield Words(node.mark, x, top + (21 if node.symbol in (Symbol.HOUSE, Symbol.VOTE) else 18), SMALL_FONT)
    if note := node.note or (f"×{node.uses}" if node.uses > 1 else ""):
        clear = 24 if node.symbol in (Symbol.UNDEVELOPED, Symbol.CONDITION, Symbol.VOTE) else 17
        yield Words(note, x + clear + text_width(note, SMALL_FONT) / 2, top + 12, SMALL_FONT, Ink.QUIET)
