"""The arrangement of a fault tree: it grows downwards, and each box has its symbol below it."""

from collections.abc import Container, Iterable, Sequence

from offshore_risk_gui.report.diagram import drawing
from offshore_risk_gui.report.diagram.arrangement import Arrangement, Drop, Handle, Sheet
from offshore_risk_gui.report.diagram.layout import DROP, GAP, HALF, SPINE, Layout, Placed, lay_out
from offshore_risk_gui.report.diagram.outline import Key, Node, Outline
from offshore_risk_gui.report.diagram.pages import paginate
from offshore_risk_gui.report.diagram.primitives import Look, Looks, Points, Primitive, Rect


class TopDown(Arrangement[Placed]):
    def __init__(self, outline: Outline, layout: Layout) -> None:
        super().__init__(outline, layout.placed, layout.width, layout.height)
        self._layout = layout

    @classmethod
    def of(cls, outline: Outline, folded: Container[Key] = ()) -> "TopDown":
        return cls(outline, lay_out(outline, folded))

    def box(self, item: Placed) -> Rect:
        return Rect(item.x - HALF, item.y, item.x + HALF, item.bottom)

    def frame(self, item: Placed) -> Rect:
        return Rect(item.x - HALF, item.y, item.x + HALF, item.y + item.height)

    def extent(self, item: Placed) -> Rect:
        return Rect(item.x - HALF - 16, item.y - 8, item.x + HALF + 16, item.bottom + DROP)

    def reach(self, item: Placed) -> Rect:
        above = self.placed.get(item.node.parent or "", item)
        left, right = min(item.x - HALF - SPINE, above.x), max(item.x + HALF + SPINE, above.x)
        return Rect(left - 4, min(item.y, above.symbol_top) - 8, right + 4, item.bottom + DROP)

    def shapes(self, item: Placed, look: Look) -> Iterable[Primitive]:
        return drawing.shapes(item, look)

    def words(self, item: Placed, look: Look) -> Iterable[Primitive]:
        return drawing.words(item, look)

    def wires(self, item: Placed) -> Sequence[Points]:
        points = self._layout.connector(item)
        return (points,) if points else ()

    def part_at(self, item: Placed, x: float, y: float) -> int | Handle | None:
        if self.frame(item).holds(x, y):
            return item.caption.entry_at(y - item.y, item.height)
        if abs(x - item.x) > 24 or not item.y <= y <= item.bottom + DROP * 0.7 * item.folded:
            return None
        return Handle.UNFOLD if y > item.bottom else Handle.SYMBOL

    def typing_spot(self, item: Placed, entry: int | None) -> tuple[float, float]:
        return item.x, item.y + item.caption.entry_top(entry, item.height)

    def drop(self, item: Placed, x: float, y: float, takes_children: bool) -> Drop | None:
        """Into a node that takes children; beside one that does not, or at the very edge of one that does."""
        if takes_children and (item.node.parent is None or abs(x - item.x) < HALF - 14):
            return Drop(item.node, None, self.box(item).grown(3))
        if item.stacked:
            after = y > item.y + item.height / 2
            top = item.bottom + 4 if after else item.y - 10
            return self.beside(item.node, after, Rect(item.x - HALF, top, item.x + HALF, top + 5))
        middle = item.x + (HALF + GAP / 2) * (1 if x > item.x else -1)
        return self.beside(item.node, x > item.x, Rect(middle - 2.5, item.y, middle + 2.5, item.y + item.height))

    def neighbour(self, item: Placed, across: int, down: int) -> Key | None:
        """Along the level, or up and down the tree and its stacks."""
        node = item.node
        stack = [self.placed[key] for key in self.outline.siblings(node.key)] if item.stacked else []
        if across:
            beside = [at for at in stack if (at.x - item.x) * across > 1] or [
                at for at in self.placed.values() if at.level == item.level and (at.x - item.x) * across > 0
            ]
            near = min(beside, key=lambda at: (round(abs(at.x - item.x)), abs(at.level - item.level)), default=None)
            return near.node.key if near else None
        for at in stack:
            if at.x == item.x and at.level == item.level + down:
                return at.node.key
        return node.parent if down < 0 else next(iter(node.children), None)

    def sheets(self, looks: Looks, width: float, height: float) -> list[Sheet]:
        def look(node: Node) -> Look:
            return looks(node) if node.record else Look()

        return paginate(self.outline, lambda piece: TopDown(self.outline, piece).draw(look), width, height)
