"""The symbols as paths. A fault tree's hang from the origin and are `SIZE` high; small ones are centred on it."""

from enum import Enum, auto

SIZE = 30.0

Path = tuple[tuple[str, tuple[float, ...]], ...]
"""SVG's absolute commands M, L, C and Z with their coordinates."""


class Symbol(Enum):
    AND = auto()
    OR = auto()
    VOTE = auto()
    NOT = auto()
    XOR = auto()
    INHIBIT = auto()
    NAND = auto()
    NOR = auto()
    BASIC = auto()
    UNDEVELOPED = auto()
    HOUSE = auto()
    CONDITION = auto()
    TRANSFER = auto()
    UNKNOWN = auto()
    # Those of sideways trees and box charts.
    NONE = auto()
    SQUARE = auto()
    CIRCLE = auto()
    TRIANGLE = auto()
    BOX = auto()
    JUNCTION = auto()
    GROUP = auto()


def polygon(*points: tuple[float, float]) -> Path:
    return (("M", points[0]), *(("L", point) for point in points[1:]), ("Z", ()))


def ellipse(y: float, rx: float, ry: float) -> Path:
    # The usual four Bézier arcs, whose handles are 4(√2 − 1)/3 of the radius.
    hx, hy = 0.5523 * rx, 0.5523 * ry
    return (
        ("M", (0, y - ry)),
        ("C", (hx, y - ry, rx, y - hy, rx, y)),
        ("C", (rx, y + hy, hx, y + ry, 0, y + ry)),
        ("C", (-hx, y + ry, -rx, y + hy, -rx, y)),
        ("C", (-rx, y - hy, -hx, y - ry, 0, y - ry)),
        ("Z", ()),
    )


def _dome(top: float) -> Path:
    return (
        ("M", (-15, SIZE)),
        ("L", (-15, top + 15)),
        ("C", (-15, top + 6.7, -8.3, top, 0, top)),
        ("C", (8.3, top, 15, top + 6.7, 15, top + 15)),
        ("L", (15, SIZE)),
        ("Z", ()),
    )


def _shield(top: float, foot: float = SIZE, half: float = 15) -> Path:
    return (
        ("M", (-half, foot)),
        ("C", (-half, top + 12, 4 - half, top + 5, 0, top)),
        ("C", (half - 4, top + 5, half, top + 12, half, foot)),
        ("C", (7, foot - 7, -7, foot - 7, -half, foot)),
        ("Z", ()),
    )


_BUBBLE = ellipse(3.5, 3.5, 3.5)
# Drawn there and back, so that filling it adds nothing.
_SECOND_ARC: Path = (("M", (-15, 31)), ("C", (-7, 24, 7, 24, 15, 31)), ("C", (7, 24, -7, 24, -15, 31)))

PATHS: dict[Symbol, Path] = {
    Symbol.AND: _dome(0),
    Symbol.OR: _shield(0),
    Symbol.VOTE: _shield(0, half=19),
    Symbol.NOT: _BUBBLE + polygon((0, 7), (13, SIZE), (-13, SIZE)),
    Symbol.XOR: _shield(0, 26) + _SECOND_ARC,
    Symbol.INHIBIT: polygon((0, 0), (13, 7.5), (13, 22.5), (0, SIZE), (-13, 22.5), (-13, 7.5)),
    Symbol.NAND: _BUBBLE + _dome(7),
    Symbol.NOR: _BUBBLE + _shield(7),
    Symbol.BASIC: ellipse(13, 13, 13),
    Symbol.UNDEVELOPED: polygon((0, 0), (20, 14), (0, 28), (-20, 14)),
    Symbol.HOUSE: polygon((0, 0), (14, 10), (14, 27), (-14, 27), (-14, 10)),
    Symbol.CONDITION: ellipse(15, 22, 11),
    Symbol.TRANSFER: polygon((0, 0), (15, 26), (-15, 26)),
    Symbol.UNKNOWN: polygon((-12, 0), (12, 0), (12, 26), (-12, 26)),
}
SMALL_PATHS: dict[Symbol, Path] = {
    Symbol.SQUARE: polygon((-7, -7), (7, -7), (7, 7), (-7, 7)),
    Symbol.CIRCLE: ellipse(0, 7, 7),
    Symbol.TRIANGLE: polygon((-6, 0), (7, -7), (7, 7)),
}
TRANSFER_OUT = polygon((0, 7), (8, 22), (-8, 22))

EVENTS = frozenset({Symbol.BASIC, Symbol.UNDEVELOPED, Symbol.HOUSE, Symbol.CONDITION})
LEAVES = EVENTS | {Symbol.TRANSFER, Symbol.UNKNOWN}
