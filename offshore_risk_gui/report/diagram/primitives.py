"""The lines, shapes and words of every diagram, which the screen and the SVG writer both draw."""

from collections.abc import Callable, Iterable, Mapping
from enum import Enum, auto
from typing import NamedTuple

from offshore_risk_gui.report.blocks import Tone
from offshore_risk_gui.report.diagram import symbols
from offshore_risk_gui.report.diagram.outline import Node

FONT = 11.0
SMALL_FONT = 10.0
LINE = 13.0

Points = tuple[tuple[float, float], ...]


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def at(cls, left: float, top: float, width: float, height: float) -> "Rect":
        return cls(left, top, left + width, top + height)

    @classmethod
    def around(cls, rects: Iterable["Rect"]) -> "Rect":
        lefts, tops, rights, bottoms = zip(*rects, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def west(self) -> tuple[float, float]:
        return self.left, self.y

    @property
    def east(self) -> tuple[float, float]:
        return self.right, self.y

    @property
    def corners(self) -> Points:
        return (self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)

    def grown(self, by: float) -> "Rect":
        return Rect(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def meets(self, other: "Rect") -> bool:
        return (
            self.left < other.right and self.right > other.left and self.top < other.bottom and self.bottom > other.top
        )


class Align(Enum):
    """The value is the share of the text that lies left of its anchor."""

    LEFT = 0.0
    CENTRE = 0.5
    RIGHT = 1.0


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
    RULE = auto()
    HEAT_1 = auto()
    HEAT_2 = auto()
    HEAT_3 = auto()
    HEAT_4 = auto()
    HEAT_5 = auto()


HEATS = (Ink.HEAT_1, Ink.HEAT_2, Ink.HEAT_3, Ink.HEAT_4, Ink.HEAT_5)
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
    Ink.RULE: ("#c2c8d0", "#4f5761"),
    # One hue in steps of lightness, so that it reads with any colour vision and in grey; blue, as orange is for glow.
    Ink.HEAT_1: ("#eef5fc", "#222c3a"),
    Ink.HEAT_2: ("#cde1f5", "#213a5b"),
    Ink.HEAT_3: ("#a6c9ec", "#20497d"),
    Ink.HEAT_4: ("#7caee1", "#1f58a0"),
    Ink.HEAT_5: ("#5292d5", "#1d66c2"),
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
    """One line, aligned on `x`, with its baseline at `y`."""

    text: str
    x: float
    y: float
    size: float = FONT
    ink: Ink = Ink.TEXT
    bold: bool = False
    align: Align = Align.CENTRE


Primitive = Line | Box | Shape | Words


class Look(NamedTuple):
    """What may change on a node without moving anything."""

    figure: str = ""
    problem: Tone | None = None
    glow: Tone | None = None
    """Lights the node and its connector: BAD for a fault, any other tone for emphasis."""
    bold: bool = False
    """Heavier lines, as for the best policy."""
    heat: float | None = None
    """From 0 to 1, shown in five steps. Give the source a `legend`, and the node the same value in words."""
    value: str = ""
    """In a sideways tree, a second figure, at the node that ends the branch."""
    cells: tuple[str, ...] = ()
    """In a sideways tree, a leaf's row of the table."""


Looks = Callable[[Node], Look]


def stroke(look: Look, heavy: float = 2.6) -> tuple[Ink, float]:
    """The ink and weight of a node's lines."""
    if look.glow:
        return Ink.BAD if look.glow is Tone.BAD else Ink.LIT, heavy
    return (Ink.TEXT, heavy) if look.bold else (Ink.LINE, 1.0)


def fill_of(look: Look, plain: Ink) -> Ink:
    if look.glow:
        return Ink.BAD_FILL if look.glow is Tone.BAD else Ink.LIT_FILL
    if look.heat is None or not look.heat >= 0:
        return plain
    return HEATS[min(len(HEATS) - 1, int(min(look.heat, 1) * len(HEATS)))]


def mirrored(part: Primitive, width: float) -> Primitive:
    """Left for right, within a drawing of some width. Words still read forwards."""
    if isinstance(part, Line):
        return part._replace(points=tuple((width - x, y) for x, y in part.points))
    if isinstance(part, Box):
        return part._replace(x=width - part.x - part.width)
    if isinstance(part, Shape):
        path = tuple((step, tuple(v if at % 2 else -v for at, v in enumerate(values))) for step, values in part.path)
        return part._replace(path=path, x=width - part.x)
    return part._replace(x=width - part.x, align=Align(1 - part.align.value))
