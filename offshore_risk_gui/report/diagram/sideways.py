"""The arrangement of an event tree, a decision tree or a cause-consequence chart."""

from collections.abc import Container, Iterable, Iterator, Sequence

from offshore_risk_gui.report.diagram.arrangement import (
    LARGEST_SCALE,
    SMALLEST_SCALE,
    Arrangement,
    Drop,
    Handle,
    Layer,
    Sheet,
)
from offshore_risk_gui.report.diagram.captions import alarm, box_shapes, box_words
from offshore_risk_gui.report.diagram.lettering import size_to_fit, text_width, wrap
from offshore_risk_gui.report.diagram.outline import Key, Node, Outline
from offshore_risk_gui.report.diagram.primitives import (
    FONT,
    LINE,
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
    Shape,
    Words,
    fill_of,
    mirrored,
    stroke,
)
from offshore_risk_gui.report.diagram.sideways_layout import (
    BOX_WIDTH,
    INSET,
    MARGIN,
    SYMBOL_ROOM,
    Branch,
    Plan,
    TableColumn,
    box_half,
    head_height,
    lay_out_sideways,
)
from offshore_risk_gui.report.diagram.sideways_pages import cut_into_sheets
from offshore_risk_gui.report.diagram.symbols import SMALL_PATHS, Symbol

_FILLS = {Symbol.SQUARE: Ink.GATE, Symbol.CIRCLE: Ink.EVENT}
_STUB = 8.0


class SidewaysTree(Arrangement[Branch]):
    """A tree that grows to the right, or mirrored to the left. In the source:

        def arrange(self, folded):
            table = [TableColumn("End state"), TableColumn("Frequency (per year)", 90, Align.RIGHT)]
            return SidewaysTree(self.outline, Plan([None, *barrier_keys], table), folded)

    The outline's roots are the tree's root and then the headings, which are standard boxes. Every other node is a
    branch together with what it ends in:

    - `tag`, `description` and `remark` stand above the line, and `Look.figure` below it.
    - `column` says under which heading; the parent's line runs on through columns that are skipped.
    - `symbol` ends the line: NONE, SQUARE, CIRCLE or TRIANGLE, with `Look.value` before it; or BOX, which holds the
      description and the value, and whose exits its children's tags label.
    - A leaf has `Look.cells` in the table, or else its `note` after its end.
    - `Look.bold` thickens the branch, and `Look.heat` fills the ground of its words.

    A double click types entry 0 on the tag, 1 on the description, 2 on the figure and 3 onwards on the cells.
    """

    def __init__(self, outline: Outline, plan: Plan, folded: Container[Key] = ()) -> None:
        placed, self._edges = lay_out_sideways(outline, plan, folded)
        foot = max(item.y + item.label.below for item in placed.values())
        super().__init__(outline, placed, self._edges[-1] + plan.tail + MARGIN, foot + MARGIN)
        self.plan, self._head = plan, head_height(outline, plan)

    def _x(self, x: float) -> float:
        return self.width - x if self.plan.mirrored else x

    def _span(self, item: Branch, right: float) -> Rect:
        left, right = sorted((self._x(item.left), self._x(right)))
        return Rect(left, item.y - item.label.above, right, item.y + item.label.below)

    def _turned(self, parts: Iterable[Primitive]) -> Iterable[Primitive]:
        return (mirrored(part, self.width) for part in parts) if self.plan.mirrored else parts

    def _has_cells(self, item: Branch) -> bool:
        return bool(self.plan.table) and not (item.is_heading or item.node.children or item.node.continues)

    def _table(self) -> Iterator[tuple[TableColumn, float]]:
        left = self._edges[-1]
        for column in self.plan.table:
            yield column, left
            left += column.width

    def box(self, item: Branch) -> Rect:
        return self._span(item, item.right)

    def frame(self, item: Branch) -> Rect:
        return self._span(item, self.width - MARGIN if self._has_cells(item) else item.end)

    def extent(self, item: Branch) -> Rect:
        return self._span(item, item.end + self.plan.tail).grown(8)

    def wires(self, item: Branch) -> Sequence[Points]:
        if item.is_heading:
            return ()
        end = self._x(item.end), item.y
        if (parent := self.placed.get(item.node.parent or "")) is None:
            return (((self._x(item.left), item.y), end),)
        fork = self._x(parent.end)
        return (((fork, parent.y), (fork, item.y), end),)

    def backdrop(self) -> Iterable[Primitive]:
        parts: list[Primitive] = []
        if self.plan.headings:
            top, foot = MARGIN + self._head, self.height - MARGIN
            parts += [Line(((x, top), (x, foot)), Ink.RULE, 0.6) for x in self._edges[1 : len(self.plan.headings) + 1]]
        for column, left in self._table():
            parts.append(Box(left + 2, MARGIN, column.width - 4, self._head, Ink.PAPER, Ink.RULE))
            lines = wrap(column.title, column.width - 2 * INSET, SMALL_FONT, True, int(self._head // LINE))
            for row, text in enumerate(lines, 1):
                x, y = _anchor(column, left), MARGIN + 1 + row * LINE
                parts.append(Words(text, x, y, SMALL_FONT, bold=True, align=column.align))
        return self._turned(parts)

    def shapes(self, item: Branch, look: Look) -> Iterable[Primitive]:
        if item.is_heading:
            return box_shapes(self.box(item), look, Ink.GATE)
        return self._turned(self._branch_shapes(item, look))

    def _branch_shapes(self, item: Branch, look: Look) -> Iterator[Primitive]:
        symbol, y, above, (ink, weight) = item.node.symbol, item.y, item.label.above, stroke(look, 2.0)
        if look.heat is not None:
            fill = fill_of(look, Ink.PAPER)
            yield Box(item.left + 3, y - above, item.right - item.left - 6, above - 3, fill, fill)
        if symbol is Symbol.BOX:
            half = box_half(item.label.caption)
            box = Rect(item.end - _STUB - BOX_WIDTH, y - half, item.end - _STUB, y + half)
            yield from box_shapes(box, look._replace(problem=None))
        elif path := SMALL_PATHS.get(symbol):
            x = item.end - 7 - (_STUB if item.node.children else 0)
            yield Shape(path, x, y, fill_of(look, _FILLS.get(symbol, Ink.PAPER)), ink, max(weight, 1.2))
        yield from alarm(look, item.left, y)
        if item.folded:
            count = f"+{len(item.node.children)}"
            width = text_width(count, SMALL_FONT) + 10
            yield Box(item.end, y - 6.5, width, 13, Ink.GATE, ink, radius=6.5)
            yield Words(count, item.end + width / 2, y + 3.5, SMALL_FONT)

    def words(self, item: Branch, look: Look) -> Iterable[Primitive]:
        if item.is_heading:
            return box_words(self.box(item), item.label.caption, look)
        return self._turned(self._branch_words(item, look))

    def _branch_words(self, item: Branch, look: Look) -> Iterator[Primitive]:
        node, (tag, description, remark), x = item.node, item.label.caption, item.left + INSET
        boxed, quiet = node.symbol is Symbol.BOX, Ink.QUIET if look.heat is None else Ink.TEXT
        small = remark if boxed else description + remark
        y = item.y - 5 - LINE * (len(tag) + len(small))
        for text in tag:
            yield Words(text, x, y := y + LINE, bold=look.bold, align=Align.LEFT)
        for text in small:
            yield Words(text, x, y := y + LINE, SMALL_FONT, quiet, align=Align.LEFT)
        last = item.end - (BOX_WIDTH + _STUB + 4 if boxed else INSET if node.symbol is Symbol.NONE else SYMBOL_ROOM)
        value = "" if boxed else look.value
        size = size_to_fit(f"{look.figure}   {value}".strip(), last - x, SMALL_FONT, bold=bool(value))
        if look.figure:
            yield Words(look.figure, x, item.y + LINE, size, Ink.FIGURE, align=Align.LEFT)
        if value:
            yield Words(value, last, item.y + LINE, size, bold=True, align=Align.RIGHT)
        if boxed:
            x, y = item.end - _STUB - BOX_WIDTH / 2, item.y - box_half(item.label.caption) + 1
            for text in description:
                yield Words(text, x, y := y + LINE, SMALL_FONT)
            size = size_to_fit(look.value, BOX_WIDTH - 8, SMALL_FONT)
            yield Words(look.value, x, y + LINE, size, Ink.FIGURE if look.heat is None else Ink.TEXT)
        if self._has_cells(item):
            yield from self._cells(item, look)
        elif not node.children:
            for text in wrap(node.note, self.plan.tail - 4, SMALL_FONT, False, 1):
                yield Words(text, item.end + 4, item.y + 3.5, SMALL_FONT, Ink.QUIET, align=Align.LEFT)

    def _cells(self, item: Branch, look: Look) -> Iterator[Words]:
        for (column, left), cell in zip(self._table(), look.cells, strict=False):
            x, room = _anchor(column, left), column.width - 2 * INSET
            if column.align is Align.RIGHT:
                size = size_to_fit(cell, room, FONT, look.bold)
                yield Words(cell, x, item.y + 4, size, Ink.FIGURE, look.bold, Align.RIGHT)
                continue
            lines = wrap(cell, room, FONT, look.bold, 3)
            for row, text in enumerate(lines):
                y = item.y + 4 + (row - (len(lines) - 1) / 2) * (LINE - 1)
                yield Words(text, x, y, bold=look.bold, align=column.align)

    def part_at(self, item: Branch, x: float, y: float) -> int | Handle | None:
        caption, along = item.label.caption, self._x(x)
        if item.folded and 0 <= along - item.end <= 34 and abs(y - item.y) <= 9:
            return Handle.UNFOLD
        if not self.frame(item).holds(x, y):
            return None
        if item.is_heading:
            return caption.entry_at(y - item.y, item.label.below)
        if along > item.end:
            return 2 + sum(along > left for _, left in self._table())
        boxed = item.node.symbol is Symbol.BOX
        if along > item.end - SYMBOL_ROOM and item.node.children:
            return Handle.SYMBOL
        if boxed and along > item.end - _STUB - BOX_WIDTH:
            return 1
        described = not boxed and caption.description and y > item.y - item.label.above + LINE * len(caption.tag)
        return 2 if y > item.y else 1 if described else 0

    def drop(self, item: Branch, x: float, y: float, takes_children: bool) -> Drop | None:
        """A heading takes a drop whole if its source says so; a fork, except at its upper and lower edge."""
        box = self.box(item)
        inside = item.node.parent is None or box.top + 6 < y < box.bottom - 6
        return super().drop(item, x, y, takes_children) if takes_children and inside else self._between(item, y)

    def _between(self, item: Branch, y: float) -> Drop | None:
        box = self.box(item)
        edge = box.bottom if y > item.y else box.top - 5
        return self.beside(item.node, y > item.y, Rect(box.left, edge, box.right, edge + 5))

    def order(self, item: Branch) -> tuple[float, float]:
        return item.y, item.left

    def neighbour(self, item: Branch, across: int, down: int) -> Key | None:
        """To the parent or the first child; up and down the column, as far as its heading; along the headings."""
        onward = -across if self.plan.mirrored else across
        if across and not item.is_heading:
            return item.node.parent if onward < 0 else next(iter(item.node.children), None)
        ahead = [
            (abs(at.column - item.column), abs(at.y - item.y), key)
            for key, at in self.placed.items()
            if (at.y - item.y) * down > 0 or (at.is_heading and (at.column - item.column) * onward > 0)
        ]
        return min(ahead)[2] if ahead else None

    def sheets(self, looks: Looks, width: float, height: float) -> list[Sheet]:
        scale = min(LARGEST_SCALE, width / self.width, height / self.height)
        if scale >= SMALLEST_SCALE:
            return super().sheets(looks, width, height)

        def look(node: Node) -> Look:
            return looks(self.outline.nodes[node.key]) if node.key in self.outline.nodes else Look()

        sheets = []
        for pieces in cut_into_sheets(self.outline, self.plan, width / SMALLEST_SCALE, height / SMALLEST_SCALE):
            layers, across, down = [], 0.0, 0.0
            for outline, plan in pieces:
                piece = type(self)(outline, plan)
                layers.append(Layer(piece.draw(look), 0, down))
                across, down = max(across, piece.width), down + piece.height
            sheets.append(Sheet(layers, across, down, min(SMALLEST_SCALE, width / across, height / down)))
        return sheets


def _anchor(column: TableColumn, left: float) -> float:
    return left + INSET + (column.width - 2 * INSET) * column.align.value
