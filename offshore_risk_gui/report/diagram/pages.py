"""A tree cut into sheets of a readable size, joined by transfer symbols that give the sheet."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from offshore_risk_gui.report.diagram.arrangement import LARGEST_SCALE, SMALLEST_SCALE, Layer, Sheet
from offshore_risk_gui.report.diagram.layout import Layout, Style, lay_out
from offshore_risk_gui.report.diagram.outline import Key, Node, Outline
from offshore_risk_gui.report.diagram.primitives import Primitive
from offshore_risk_gui.report.diagram.symbols import Symbol

_ROW_GAP = 12.0
_STYLES = [Style(stack, abreast=1, lines=16) for stack in (1, 2, 3, 4, 6, 9, 14)]


@dataclass
class _Piece:
    """The part of a tree below one node that is drawn together."""

    root: Key
    layout: Layout
    sheet: int = 0
    x: float = 0.0
    y: float = 0.0


@dataclass
class _Cutter:
    """Cuts pieces no larger than `width` by `height` from the top down, each as full as it can be."""

    nodes: dict[Key, Node]
    width: float
    height: float
    waiting: deque[Key] = field(default_factory=deque)

    def cut(self, root: Key) -> _Piece:
        layout = self._fit(root, {root}) or self._split(root)
        opened = {root}
        candidates = deque(self.nodes[root].children)
        while candidates:
            node = self.nodes[candidates.popleft()]
            if not node.children:
                continue
            if node.record and (larger := self._fit(root, opened | {node.key})):
                layout = larger
                opened.add(node.key)
                candidates.extend(node.children)
            else:
                self.waiting.append(node.key)
        return _Piece(root, layout)

    def _outline(self, root: Key, opened: set[Key]) -> Outline:
        """The opened nodes and their inputs, among which gates are transfers. Leaves go last, to be stacked."""
        shown = {}
        for key in opened:
            node = self.nodes[key]
            for child in (self.nodes[child] for child in node.children if child not in opened):
                if child.children:
                    child = child._replace(
                        symbol=Symbol.TRANSFER, children=(), mark="", continues=child.key, is_target=False
                    )
                shown[child.key] = child
            inputs = sorted(node.children, key=lambda child: child not in opened)
            shown[key] = node._replace(children=tuple(inputs))
        shown[root] = shown[root]._replace(parent=None)
        return Outline([root], shown)

    def _fit(self, root: Key, opened: set[Key]) -> Layout | None:
        outline = self._outline(root, opened)
        for style in _STYLES:
            layout = lay_out(outline, style=style)
            if layout.height > self.height:
                return None
            if layout.width <= self.width:
                return layout
        return None

    def _split(self, root: Key) -> Layout:
        """Move the inputs that do not fit on a sheet to a continuation of their gate."""
        whole = self.nodes[root]
        if len(whole.children) <= 2:
            return lay_out(self._outline(root, {root}), style=_STYLES[0])
        rest = f"{root}+"

        def keep(count: int) -> None:
            self.nodes[root] = whole._replace(children=(*whole.children[:count], rest))
            self.nodes[rest] = whole._replace(
                key=rest,
                record="",
                parent=root,
                children=whole.children[count:],
                remark="More inputs of the same gate",
                uses=1,
            )

        fits, too_many = 1, min(len(whole.children) - 1, 200)
        while too_many - fits > 1:
            keep(middle := (fits + too_many) // 2)
            fits, too_many = (middle, too_many) if self._fit(root, {root}) else (fits, middle)
        keep(fits)
        for key in whole.children[fits:]:
            self.nodes[key] = self.nodes[key]._replace(parent=rest)
        return self._fit(root, {root}) or lay_out(self._outline(root, {root}), style=_STYLES[0])


def _arrange(pieces: Sequence[_Piece], width: float, height: float) -> list[list[_Piece]]:
    """Set pieces in rows, in order, so that small ones share a sheet."""
    sheets: list[list[_Piece]] = [[]]
    x = y = foot = 0.0
    for piece in pieces:
        if x + piece.layout.width > width:
            x, y = 0.0, foot
        if sheets[-1] and y + piece.layout.height > height:
            sheets.append([])
            x = y = foot = 0.0
        piece.sheet, piece.x, piece.y = len(sheets), x, y
        sheets[-1].append(piece)
        x, foot = x + piece.layout.width, max(foot, y + piece.layout.height + _ROW_GAP)
    return sheets


def _with_references(piece: _Piece, nodes: Mapping[Key, Node], sheet_of: Mapping[Key, int]) -> Layout:
    placed = {}
    for key, item in piece.layout.placed.items():
        node, parent = item.node, nodes[key].parent
        if node.continues is not None:
            node = node._replace(note=f"Sheet {sheet_of[node.continues]}")
        elif key == piece.root and parent is not None:
            node = node._replace(note=f"From {sheet_of[parent]}", is_target=True)
        placed[key] = item._replace(node=node)
    return Layout(placed, piece.layout.width, piece.layout.height)


def paginate(
    outline: Outline, draw: Callable[[Layout], Iterable[Primitive]], width: float, height: float
) -> list[Sheet]:
    """Sheets no larger than `width` by `height` points. The report numbers them."""
    if not outline.roots:
        return []
    cutter = _Cutter(dict(outline.nodes), width / SMALLEST_SCALE, height / SMALLEST_SCALE)
    pieces = []
    for root in outline.roots:
        cutter.waiting.append(root)
        while cutter.waiting:
            pieces.append(cutter.cut(cutter.waiting.popleft()))
    if len(pieces) == 1:
        whole = pieces[0].layout
        scale = min(LARGEST_SCALE, width / whole.width, height / whole.height)
        return [Sheet([Layer(draw(whole))], whole.width, whole.height, scale)]
    sheets = _arrange(pieces, cutter.width, cutter.height)
    sheet_of = {
        key: piece.sheet for piece in pieces for key, item in piece.layout.placed.items() if item.node.continues is None
    }

    pages = []
    for sheet in sheets:
        layers = []
        for piece in sheet:
            layout = _with_references(piece, cutter.nodes, sheet_of)
            layers.append(Layer(draw(layout), piece.x, piece.y))
        across = max(cutter.width, *(piece.x + piece.layout.width for piece in sheet))
        down = max(piece.y + piece.layout.height for piece in sheet)
        pages.append(Sheet(layers, across, down, min(SMALLEST_SCALE, width / across, height / down)))
    return pages
