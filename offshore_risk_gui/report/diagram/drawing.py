"""A placed node as lines, shapes and words, which the screen and the SVG writer both draw."""

from collections.abc import Callable, Iterator, Mapping
from enum import Enum, auto
from typing import NamedTuple

from offshore_risk_gui.report.blocks import Tone
from offshore_risk_gui.report.diagram import symbols
from offshore_risk_gui.report.diagram.layout import (
    FIGURE_HEIGHT,
    FONT,
    HALF,
    LINE,
    PADDING,
    SMALL_FONT,
    WIDTH,
    Layout,
    Placed,
    Points,
)
from offshore_risk_gui.report.diagram.lettering import text_width
from offshore_risk_gui.report.diagram.outline import Node
from offshore_risk_gui.report.diagram.symbols import SIZE, Symbol


class Ink(Enum):
    """What a colour is for."""

    PAPER = auto()
    LINE = auto()
    TEXT = auto()
    QUIET = auto()
    FIGURE = auto()
    GATE = auto()
    EVENT = auto()
    REPEAT = auto()
    LIT = auto()
    LIT_FILL = auto()
    BAD = auto()
    BAD_FILL = auto()
    CAUTION = auto()


Palette = Mapping[Ink, str]

_COLOURS = {
    Ink.PAPER: ("#ffffff", "#262a30"),
    Ink.LINE: ("#56606d", "#98a2b0"),
    Ink.TEXT: ("#1b2028", "#e6e9ee"),
    Ink.QUIET: ("#626a75", "#a3acb8"),
    Ink.FIGURE: ("#14508c", "#8fc4ff"),
    Ink.GATE: ("#d9e8f8", "#2c4a6b"),
    Ink.EVENT: ("#e4f2e5", "#2b4a35"),
    Ink.REPEAT: ("#e6d9f7", "#523b78"),
    Ink.LIT: ("#c85a00", "#ffab52"),
    Ink.LIT_FILL: ("#ffecd1", "#4d3517"),
    Ink.BAD: ("#c0261c", "#ff8a80"),
    Ink.BAD_FILL: ("#fde4e2", "#52221f"),
    Ink.CAUTION: ("#9a6b00", "#f0c850"),
}
LIGHT: Palette = {ink: pair[0] for ink, pair in _COLOURS.items()}
DARK: Palette = {ink: pair[1] for ink, pair in _COLOURS.items()}


class Line(NamedTuple):
    points: Points
    ink: Ink = Ink.LINE
    weight: float = 1.0


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    fill: Ink
    ink: Ink
    weight: float = 1.0
    radius: float = 3.0


class Shape(NamedTuple):
    path: symbols.Path
    x: float
    y: float
    fill: Ink
    ink: Ink = Ink.LINE
    weight: float = 1.2


class Words(NamedTuple):
    """One line, centred on `x`, with its baseline at `y`."""

    text: str
    x: float
    y: float
    size: float = FONT
    ink: Ink = Ink.TEXT
    bold: bool = False


Primitive = Line | Box | Shape | Words


class Look(NamedTuple):
    """What may change on a node without moving anything."""

    figure: str = ""
    problem: Tone | None = None
    glow: Tone | None = None
    """Lights the node and its connector: BAD for a fault, any other tone for emphasis."""


Looks = Callable[[Node], Look]

FOLD_RADIUS = 7.0
FOLD_DROP = SIZE + 8
"""From the top of a symbol to the middle of its fold button."""


def _glow(look: Look) -> tuple[Ink, Ink]:
    return (Ink.BAD, Ink.BAD_FILL) if look.glow is Tone.BAD else (Ink.LIT, Ink.LIT_FILL)


def connector(layout: Layout, item: Placed, look: Look) -> Iterator[Line]:
    if points := layout.connector(item):
        yield Line(points, _glow(look)[0], 2.6) if look.glow else Line(points)


def shapes(item: Placed, look: Look) -> Iterator[Primitive]:
    node, x, top = item.node, item.x, item.symbol_top
    edge, paper, weight = (*_glow(look), 2.0) if look.glow else (Ink.LINE, Ink.PAPER, 1.0)
    alarm = {Tone.BAD: Ink.BAD, Tone.CAUTION: Ink.CAUTION}.get(look.problem) if look.problem else None
    yield Line(((x, item.y + item.height), (x, top + (SIZE + 4 if item.folded else 8))), edge, weight)
    yield Box(x - HALF, item.y, WIDTH, item.height, paper, alarm or edge, 1.8 if alarm else weight)
    if node.is_target:
        yield Line(((x - 36, top + 16), (x, top + 16)))
        yield Shape(symbols.TRANSFER_OUT, x - 36, top, Ink.PAPER)
    if node.symbol in symbols.EVENTS:
        fill = Ink.REPEAT if node.uses > 1 else Ink.EVENT
    else:
        fill = Ink.PAPER if node.symbol in symbols.LEAVES else Ink.GATE
    yield Shape(symbols.PATHS[node.symbol], x, top, paper if look.glow else fill, edge, max(weight, 1.2))
    if alarm:
        yield Box(x + HALF - 9, item.y - 6, 13, 13, alarm, alarm, radius=6.5)
        yield Words("!", x + HALF - 2.5, item.y + 4.2, SMALL_FONT, Ink.PAPER, True)
    if item.folded:
        label = f"+{len(node.children)}"
        half = text_width(label, SMALL_FONT) / 2 + 5
        yield Box(x - half, top + FOLD_DROP - FOLD_RADIUS + 2, 2 * half, 13, Ink.GATE, edge, radius=6.5)
        yield Words(label, x, top + FOLD_DROP + 5, SMALL_FONT)


def words(item: Placed, look: Look) -> Iterator[Primitive]:
    node, x, top = item.node, item.x, item.symbol_top
    y = item.y + PADDING - 3
    for text in item.caption.tag:
        yield Words(text, x, y := y + LINE, bold=True)
    for text in item.caption.description:
        yield Words(text, x, y := y + LINE)
    for text in item.caption.remark:
        yield Words(text, x, y := y + LINE, SMALL_FONT, Ink.QUIET)
    if look.figure:
        size = min(FONT, (WIDTH - 2 * PADDING) / text_width(look.figure, 1))
        yield Words(look.figure, x, item.y + item.height - FIGURE_HEIGHT + 11, size, Ink.FIGURE)
    if node.mark:
        yield Words(node.mark, x, top + (21 if node.symbol in (Symbol.HOUSE, Symbol.VOTE) else 18), SMALL_FONT)
    if note := node.note or (f"×{node.uses}" if node.uses > 1 else ""):
        clear = 24 if node.symbol in (Symbol.UNDEVELOPED, Symbol.CONDITION, Symbol.VOTE) else 17
        yield Words(note, x + clear + text_width(note, SMALL_FONT) / 2, top + 12, SMALL_FONT, Ink.QUIET)


def draw(layout: Layout, looks: Looks) -> Iterator[Primitive]:
    """A whole layout, from back to front."""
    items = [(item, looks(item.node)) for item in layout.placed.values()]
    for item, look in sorted(items, key=lambda pair: pair[1].glow is not None):
        yield from connector(layout, item, look)
    for item, look in items:
        yield from shapes(item, look)
        yield from words(item, look)
