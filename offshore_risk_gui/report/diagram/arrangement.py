"""What the canvas, the pictures and the report need of a diagram that has positions."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum, auto
from math import ceil
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from offshore_risk_gui.report.diagram.outline import Key, Node, Outline
from offshore_risk_gui.report.diagram.primitives import (
    SMALL_FONT,
    Align,
    Box,
    Ink,
    Line,
    Look,
    Looks,
    Points,
    Primitive,
    Rect,
    Words,
    stroke,
)

SMALLEST_SCALE = 6 / SMALL_FONT
"""Points for each unit at which the smallest text is 6 pt."""
LARGEST_SCALE = 0.8
_TILE_OVERLAP, _TILE_HEAD = 170.0, 18.0


class Item(Protocol):
    @property
    def node(self) -> Node: ...


T = TypeVar("T", bound=Item)


class Handle(Enum):
    """What the pointer can be on, besides an entry."""

    SYMBOL = auto()
    """A double click folds the node, or follows it."""
    UNFOLD = auto()
    """A click unfolds the node."""


class Drop(NamedTuple):
    parent: Node
    before: Node | None
    mark: Rect


class Layer(NamedTuple):
    parts: Iterable[Primitive]
    x: float = 0.0
    y: float = 0.0


class Sheet(NamedTuple):
    """One printed page. `scale` is points for each unit."""

    layers: Sequence[Layer]
    width: float
    height: float
    scale: float


class Arrangement(ABC, Generic[T]):
    """The nodes of an outline that are shown, with positions from (0, 0) to (`width`, `height`).

    Use `TopDown` or `SidewaysTree`, or give `BoxChart` rectangles and wires. Failing those, subclass this: make an
    item (anything with a `node`) for each node shown, and write `box`, `shapes`, `words` and perhaps `wires`. Picking,
    typing, arrow keys, dragging and printing then follow from the rectangles, and each can be overridden.

    An arrangement outlives results, so whatever depends on one must come through the `Look`.
    """

    def __init__(self, outline: Outline, placed: Mapping[Key, T], width: float, height: float) -> None:
        self.outline, self.placed, self.width, self.height = outline, placed, width, height

    @abstractmethod
    def box(self, item: T) -> Rect:
        """What is brought into view."""

    @abstractmethod
    def shapes(self, item: T, look: Look) -> Iterable[Primitive]: ...

    @abstractmethod
    def words(self, item: T, look: Look) -> Iterable[Primitive]:
        """Left out when the zoom is too small to read them."""

    def wires(self, item: T) -> Sequence[Points]:
        """The lines that light up with an item, drawn behind all items."""
        return ()

    def backdrop(self) -> Iterable[Primitive]:
        """Drawn behind everything, and not selectable."""
        return ()

    def frame(self, item: T) -> Rect:
        """What is outlined when the item is selected."""
        return self.box(item)

    def extent(self, item: T) -> Rect:
        """Holds all of the item's shapes and words."""
        return self.frame(item).grown(16)

    def reach(self, item: T) -> Rect:
        """Holds its wires too."""
        area = self.extent(item)
        xs, ys = zip(area[:2], area[2:], *(point for wire in self.wires(item) for point in wire), strict=True)
        return Rect(min(xs) - 2, min(ys) - 2, max(xs) + 2, max(ys) + 2)

    def part_at(self, item: T, x: float, y: float) -> int | Handle | None:
        """The position of the entry that a double click at a point types, or a handle; None if it misses the item."""
        return 0 if self.frame(item).holds(x, y) else None

    def typing_spot(self, item: T, entry: int | None) -> tuple[float, float]:
        """The middle of the typing box's top edge, for an entry or, with None, a command's prompt."""
        box = self.box(item)
        return box.x, box.top if entry == 0 else box.bottom

    def drop(self, item: T, x: float, y: float, takes_children: bool) -> Drop | None:
        """Into a node that takes children; otherwise before or after it, along the way that its siblings run."""
        node, box = item.node, self.box(item)
        if takes_children:
            return Drop(node, None, box.grown(3))
        row = [self.box(self.placed[key]) for key in self.outline.siblings(node.key) if key in self.placed]
        across, down = row[-1].x - row[0].x, row[-1].y - row[0].y
        if abs(across) > abs(down):
            edge = box.right + 3 if x > box.x else box.left - 8
            return self.beside(node, (x > box.x) == (across > 0), Rect(edge, box.top, edge + 5, box.bottom))
        edge = box.bottom if y > box.y else box.top - 5
        return self.beside(node, y > box.y, Rect(box.left, edge, box.right, edge + 5))

    def beside(self, node: Node, after: bool, mark: Rect) -> Drop | None:
        if node.parent is None:
            return None
        nodes, siblings = self.outline.nodes, self.outline.siblings(node.key)
        following = siblings[siblings.index(node.key) + after :]
        return Drop(nodes[node.parent], nodes[following[0]] if following else None, mark)

    def neighbour(self, item: T, across: int, down: int) -> Key | None:
        """Where an arrow key leads: the nearest item that lies that way, preferring one straight ahead."""
        here, found = self.box(item), []
        for key, other in self.placed.items():
            box = self.box(other)
            x, y = box.x - here.x, box.y - here.y
            if (ahead := x * across + y * down) > 1:
                found.append((ahead + 3 * abs(x * down + y * across), key))
        return min(found)[1] if found else None

    def order(self, item: T) -> tuple[float, float]:
        """Sorts a selection before it is moved or copied."""
        box = self.box(item)
        return box.x, box.top

    def draw(self, looks: Looks, within: Rect | None = None) -> Iterator[Primitive]:
        """From back to front."""
        shown = (item for item in self.placed.values() if within is None or self.reach(item).meets(within))
        items = [(item, looks(item.node)) for item in shown]
        yield from self.backdrop()
        for item, look in sorted(items, key=lambda pair: (pair[1].glow is not None, pair[1].bold)):
            yield from (Line(wire, *stroke(look)) for wire in self.wires(item))
        for item, look in items:
            yield from self.shapes(item, look)
            yield from self.words(item, look)

    def sheets(self, looks: Looks, width: float, height: float) -> list[Sheet]:
        """Pages of at most `width` by `height` points: one if its text is then 6 pt, or else overlapping tiles."""
        scale = min(LARGEST_SCALE, width / self.width, height / self.height)
        if scale >= SMALLEST_SCALE:
            return [Sheet([Layer(self.draw(looks))], self.width, self.height, scale)]
        across, down = min(self.width, width / SMALLEST_SCALE), min(self.height, height / SMALLEST_SCALE - _TILE_HEAD)
        lefts, tops = _tile_starts(self.width, across), _tile_starts(self.height, down)
        sheets = []
        for row, top in enumerate(tops, 1):
            for column, left in enumerate(lefts, 1):
                if parts := list(self.draw(looks, Rect(left, top, left + across, top + down))):
                    where = f"Row {row} of {len(tops)}, column {column} of {len(lefts)}; sheets overlap"
                    head: list[Primitive] = [
                        Box(0, 0, across, _TILE_HEAD, Ink.PAPER, Ink.PAPER, radius=0),
                        Words(where, 2, 11, SMALL_FONT, Ink.QUIET, align=Align.LEFT),
                    ]
                    layers = [Layer(parts, -left, _TILE_HEAD - top), Layer(head)]
                    sheets.append(Sheet(layers, across, down + _TILE_HEAD, SMALLEST_SCALE))
        return sheets


AnyArrangement = Arrangement[Any]


def _tile_starts(length: float, room: float) -> list[float]:
    """Evenly spread, and overlapping enough that a standard box is whole on one of them."""
    steps = ceil((length - room) / max(room - _TILE_OVERLAP, room / 2))
    return [(length - room) * step / max(1, steps) for step in range(steps + 1)]
