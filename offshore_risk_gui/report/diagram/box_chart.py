"""The arrangement for a kind that works out its own rectangles and wires, such as a block diagram or a bow-tie."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import hypot
from typing import NamedTuple

from offshore_risk_gui.report.diagram.arrangement import Arrangement, Handle
from offshore_risk_gui.report.diagram.captions import Caption, alarm, box_shapes, box_words, caption_of
from offshore_risk_gui.report.diagram.lettering import wrap
from offshore_risk_gui.report.diagram.outline import Key, Node, Outline
from offshore_risk_gui.report.diagram.primitives import (
    SMALL_FONT,
    Align,
    Box,
    Ink,
    Line,
    Look,
    Points,
    Primitive,
    Rect,
    Shape,
    Words,
    fill_of,
    stroke,
)
from offshore_risk_gui.report.diagram.symbols import Symbol, polygon

MARGIN = 12.0


class Wire(NamedTuple):
    owner: Key
    """The node with which it lights up."""
    points: Points
    arrow: bool = False


class Block(NamedTuple):
    node: Node
    box: Rect
    caption: Caption
    wires: Sequence[Wire]


def elbow(start: tuple[float, float], end: tuple[float, float], x: float | None = None) -> Points:
    """Across, up or down at `x` (by default half way), and across again."""
    x = (start[0] + end[0]) / 2 if x is None else x
    return start, (x, start[1]), (x, end[1]), end


def arrowhead(points: Points, ink: Ink = Ink.LINE) -> Iterator[Shape]:
    """At the end of a line, unless that has no length."""
    x, y = points[-1]
    if before := next((point for point in reversed(points) if point != (x, y)), None):
        length = hypot(x - before[0], y - before[1])
        u, v = (round(3 * side / length, 1) for side in (x - before[0], y - before[1]))
        yield Shape(polygon((0, 0), (-2.6 * u - v, u - 2.6 * v), (v - 2.6 * u, -u - 2.6 * v)), x, y, ink, ink, 1.0)


class BoxChart(Arrangement[Block]):
    """Captioned boxes and wires. In the source, set `folds = False` unless `arrange` heeds what is folded:

        def arrange(self, folded):
            boxes = {key: Rect.at(x, y, WIDTH, caption_of(node).height) for ...}
            wires = [Wire(b, elbow(boxes[a].east, boxes[b].west), arrow=True) for a, b in ...]
            return BoxChart(self.outline, boxes, wires)

    Give every node a rectangle, at least `MARGIN` from the axes. Parents matter only to dragging, selecting siblings
    and the default highlight, so a network may have all its nodes as roots. By its symbol a node is a JUNCTION (a dot,
    or a ring round its `mark`, such as 2/3), a GROUP (a frame round others, picked by its edge or title) or else a box.
    Override `fill`, `shapes` or `words` for more. Large charts print as overlapping tiles.
    """

    def __init__(
        self,
        outline: Outline,
        boxes: Mapping[Key, Rect],
        wires: Iterable[Wire] = (),
        backdrop: Sequence[Primitive] = (),
    ) -> None:
        owned: dict[Key, list[Wire]] = {key: [] for key in boxes}
        corners = [(box.right, box.bottom) for box in boxes.values()]
        for wire in wires:
            owned[wire.owner].append(wire)
            corners.extend(wire.points)
        nodes = outline.nodes
        placed = {
            key: Block(nodes[key], box, caption_of(nodes[key], width=max(box.width, 40)), owned[key])
            for key, box in boxes.items()
        }
        super().__init__(outline, placed, max(x for x, _ in corners) + MARGIN, max(y for _, y in corners) + MARGIN)
        self._backdrop = backdrop

    def box(self, item: Block) -> Rect:
        return item.box

    def backdrop(self) -> Iterable[Primitive]:
        return self._backdrop

    def wires(self, item: Block) -> Sequence[Points]:
        return [wire.points for wire in item.wires]

    def extent(self, item: Block) -> Rect:
        tips = [Rect(*wire.points[-1], *wire.points[-1]) for wire in item.wires if wire.arrow]
        return Rect.around([item.box, *tips]).grown(16)

    def fill(self, node: Node) -> Ink:
        return Ink.REPEAT if node.uses > 1 else Ink.PAPER

    def shapes(self, item: Block, look: Look) -> Iterator[Primitive]:
        node, box, (ink, weight) = item.node, item.box, stroke(look, 2.0)
        if node.symbol is Symbol.GROUP:
            yield Line((*box.corners, box.corners[0]), ink if look.glow else Ink.RULE, weight)
            yield from alarm(look, box.right, box.top)
        elif node.symbol is Symbol.JUNCTION:
            fill = fill_of(look, Ink.GATE) if node.mark else ink
            yield Box(box.left, box.top, box.width, box.height, fill, ink, weight, box.height / 2)
            yield from alarm(look, box.right + 3, box.top - 3)
        else:
            yield from box_shapes(box, look, self.fill(node))
        for wire in item.wires:
            if wire.arrow:
                yield from arrowhead(wire.points, ink)

    def words(self, item: Block, look: Look) -> Iterator[Primitive]:
        node, box = item.node, item.box
        if node.symbol is Symbol.GROUP:
            for text in wrap(f"{node.tag}  {look.figure}", box.width - 8, SMALL_FONT, False, 1):
                yield Words(text, box.left + 4, box.top + 11, SMALL_FONT, Ink.QUIET, align=Align.LEFT)
        elif node.symbol is Symbol.JUNCTION:
            yield Words(node.mark, box.x, box.y + 3.5, SMALL_FONT)
        else:
            yield from box_words(box, item.caption, look)
            if note := node.note or (f"×{node.uses}" if node.uses > 1 else ""):
                yield Words(note, box.right, box.bottom + 11, SMALL_FONT, Ink.QUIET, align=Align.RIGHT)

    def part_at(self, item: Block, x: float, y: float) -> int | Handle | None:
        box = item.box
        if not box.grown(3).holds(x, y):
            return None
        if item.node.symbol is Symbol.GROUP:
            return None if y > box.top + 15 and box.grown(-5).holds(x, y) else 0
        return 0 if item.node.symbol is Symbol.JUNCTION else item.caption.entry_at(y - box.top, box.height)

    def typing_spot(self, item: Block, entry: int | None) -> tuple[float, float]:
        return item.box.x, item.box.top + item.caption.entry_top(entry, item.box.height)
