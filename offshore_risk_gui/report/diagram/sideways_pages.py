"""A sideways tree cut into pieces that fit a sheet, each under its own headings and with references to the others."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from offshore_risk_gui.report.diagram.outline import Key, Node, Outline
from offshore_risk_gui.report.diagram.primitives import LINE
from offshore_risk_gui.report.diagram.sideways_layout import (
    GAP,
    MARGIN,
    Plan,
    column_widths,
    columns_of,
    head_height,
    label_of,
    tree_roots,
)
from offshore_risk_gui.report.diagram.symbols import Symbol


@dataclass
class _Piece:
    root: Key
    opened: set[Key]
    columns: Sequence[int]
    height: float


class _Cutter:
    """Heights are upper bounds, as if every leaf had a row of its own."""

    def __init__(self, outline: Outline, plan: Plan, width: float, height: float) -> None:
        self.nodes, self.plan = dict(outline.nodes), plan
        self.columns = columns_of(outline, plan)
        self.widths = column_widths(outline, plan, self.columns)
        self.labels = {key: label_of(self.nodes[key], plan) for key in self.columns}
        self.width = width - plan.tail - 2 * MARGIN
        self.overhead = head_height(outline, plan) + 2 * MARGIN + 2 * LINE
        self.room = height - self.overhead
        self.whole: dict[Key, float] = {}
        """What opening a node and all below it adds to the height."""
        for key in reversed(list(self.columns)):
            self.whole[key] = self._growth(key) + sum(self.whole[child] for child in self.nodes[key].children)

    def _row(self, key: Key) -> float:
        return self.labels[key].above + self.labels[key].below + GAP

    def _growth(self, key: Key) -> float:
        children, own = self.nodes[key].children, self.labels[key]
        if not children:
            return 0.0
        first, last = self.labels[children[0]], self.labels[children[-1]]
        overhang = max(0.0, own.above - first.above) + max(0.0, own.below - last.below)
        return sum(map(self._row, children)) + overhang - self._row(key)

    def _limit_branches(self, root: Key) -> None:
        """Move the branches that do not fit on a sheet to a continuation of their fork."""
        node, used = self.nodes[root], 2 * self._row(root)
        if self._row(root) + self._growth(root) <= self.room or len(node.children) <= 2:
            return
        count = 0
        while count < len(node.children) - 2 and (used := used + self._row(node.children[count])) <= self.room:
            count += 1
        rest, count = f"{root}\n+", max(1, count)
        self.nodes[root] = node._replace(children=(*node.children[:count], rest))
        self.nodes[rest] = Node(rest, "", Symbol.NONE, "More branches", parent=root, children=node.children[count:])
        self.labels[rest], self.whole[rest] = label_of(self.nodes[rest], self.plan), 0.0
        self.columns[rest] = self.columns[root]

    def _window(self, root: Key) -> list[int]:
        """The root's column, its branches' columns, and as many as fit of those that follow the first of these."""
        own = self.columns[root]
        needed = {self.columns[child] for child in self.nodes[root].children} - {own}
        window = {own, *needed}
        used = sum(self.widths[column] for column in window)
        for column in range(min(needed, default=own) + 1, len(self.widths)):
            if column not in window and (used := used + self.widths[column]) > self.width:
                break
            window.add(column)
        return sorted(window)

    def cut(self, root: Key, waiting: deque[Key]) -> _Piece:
        self._limit_branches(root)
        window, opened = self._window(root), {root}
        used, left_over = self._row(root) + self._growth(root), []
        # Depth first. A branch that fits a sheet of its own is taken whole or not at all.
        candidates = list(reversed(self.nodes[root].children))
        while candidates:
            node = self.nodes[key := candidates.pop()]
            if not node.children:
                continue
            needed = self.whole[key] if self._row(key) + self.whole[key] <= self.room else self._growth(key)
            if node.record and used + needed <= self.room and all(self.columns[at] in window for at in node.children):
                opened.add(key)
                used += self._growth(key)
                candidates.extend(reversed(node.children))
            else:
                left_over.append(key)
        waiting.extendleft(reversed(left_over))
        return _Piece(root, opened, window, used + self.overhead)

    def drawn(
        self, piece: _Piece, starts: dict[Key, int], parts: dict[Key, int], origins: dict[Key, int]
    ) -> tuple[Outline, Plan]:
        position, shown = {column: at for at, column in enumerate(piece.columns)}, {}
        for parent in piece.opened:
            for key in self.nodes[parent].children:
                node = self.nodes[key]._replace(parent=parent, column=position[self.columns[key]])
                if node.children and key not in piece.opened:
                    part = f", part {parts[key]}" if key in parts else ""
                    node = node._replace(children=(), continues=key, note=f"Sheet {starts[key]}{part}")
                shown[key] = node
        root = self.nodes[piece.root]._replace(parent=None, column=0)
        if piece.root in origins:
            start = f"Part {parts[piece.root]}, from" if piece.root in parts else "From"
            root = root._replace(remark=f"{start} sheet {origins[piece.root]}")
        given = self.plan.headings
        headings = [given[column] if column < len(given) else None for column in piece.columns] if given else []
        heads = {key: self.nodes[key] for key in headings if key is not None}
        return Outline([root.key, *heads], {root.key: root, **shown, **heads}), self.plan._replace(headings=headings)


def cut_into_sheets(outline: Outline, plan: Plan, width: float, height: float) -> list[list[tuple[Outline, Plan]]]:
    """For each sheet, the pieces to set one below the other. Sizes are in the drawing's units."""
    cutter, waiting = _Cutter(outline, plan, width, height), deque(tree_roots(outline, plan))
    sheets: list[list[_Piece]] = []
    starts: dict[Key, int] = {}
    origins: dict[Key, int] = {}
    used = height
    while waiting:
        piece = cutter.cut(waiting.popleft(), waiting)
        if used + piece.height > height:
            sheets.append([])
            used = 0.0
        sheets[-1].append(piece)
        used += piece.height
        starts[piece.root] = len(sheets)
        origins.update(
            (child, len(sheets)) for key in piece.opened for child in cutter.nodes[key].children if child not in starts
        )
    # Labels such as "Works" repeat, so pieces that share a sheet need numbers to be told apart.
    parts = {piece.root: number for sheet in sheets if len(sheet) > 1 for number, piece in enumerate(sheet, 1)}
    return [[cutter.drawn(piece, starts, parts, origins) for piece in sheet] for sheet in sheets]
