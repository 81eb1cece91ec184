"""Positions for a block diagram, from IN on the left to OUT on the right."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from offshore_risk_gui.analyses.block_diagram.lanes import ends_of, lanes_of
from offshore_risk_gui.analyses.block_diagram.places import Places
from offshore_risk_gui.analyses.block_diagram.spec import IN, OUT, Group, Structure
from offshore_risk_gui.report.diagram.box_chart import MARGIN, Block, BoxChart, Wire
from offshore_risk_gui.report.diagram.captions import caption_of
from offshore_risk_gui.report.diagram.lettering import wrap
from offshore_risk_gui.report.diagram.outline import Key, Outline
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
    Words,
)
from offshore_risk_gui.report.diagram.symbols import Symbol

_WIDTH = 122.0
_GAP, _PAD, _HEAD, _LEAD, _TERMINAL, _RING, _BAR, _DOT = 16.0, 10.0, 22.0, 14.0, 44.0, 13.0, 34.0, 2.5


def junction_key(network: Group, name: str) -> Key:
    return f"{network.id}\njunction\n{name}"


class _Plan(NamedTuple):
    """One node, measured from its own top left corner. Its wire enters and leaves at the height `axis`."""

    width: float
    height: float
    axis: float
    corners: Sequence[tuple[Key, float, float]] = ()
    wires: Sequence[Wire] = ()


class BlockChart(BoxChart):
    """A group's frame gives its rule and figure, and a junction is named and has a dot where each wire joins it."""

    def shapes(self, item: Block, look: Look) -> Iterator[Primitive]:
        yield from super().shapes(item, look)
        if item.node.symbol is Symbol.JUNCTION:
            for x, y in (point for wire in item.wires for point in wire.points):
                yield Box(x - _DOT, y - _DOT, 2 * _DOT, 2 * _DOT, Ink.LINE, Ink.LINE, radius=_DOT)

    def extent(self, item: Block) -> Rect:
        points = [Rect(*point, *point) for wire in item.wires for point in wire.points]
        return Rect.around([item.box, *points]).grown(_BAR)

    def words(self, item: Block, look: Look) -> Iterator[Primitive]:
        node, box = item.node, item.box
        if node.symbol is Symbol.JUNCTION:
            for text in wrap(node.tag, 2 * _BAR - 14, SMALL_FONT, False, 1):
                yield Words(text, box.x, box.top - 4, SMALL_FONT, Ink.QUIET)
        elif node.symbol is Symbol.GROUP:
            title = f"{node.tag}: {node.remark}" if node.tag else node.remark
            for text in wrap(title, box.width - 12 - 5.8 * len(look.figure), SMALL_FONT, False, 1):
                yield Words(text, box.left + 4, box.top + 12, SMALL_FONT, Ink.QUIET, align=Align.LEFT)
            yield Words(look.figure, box.right - 4, box.top + 12, SMALL_FONT, Ink.FIGURE, align=Align.RIGHT)
            if node.mark:
                x, y = next(wire.points[0] for wire in item.wires if box.x < wire.points[0][0] < box.right - 1)
                yield Box(x - _RING - 2, y - 9, 2 * _RING + 4, 18, Ink.GATE, Ink.LINE, radius=9)
                yield Words(node.mark, x, y + 3.5, SMALL_FONT)
        else:
            yield from super().words(item, look)

    def neighbour(self, item: Block, across: int, down: int) -> Key | None:
        """Arrows go from block to block, and from a group to its first."""
        blocks = [node for node in self.outline.branch(*self.outline.roots) if node.symbol is Symbol.BOX]
        if item.node.children:
            return next((node.key for node in self.outline.branch(item.node.key) if node.symbol is Symbol.BOX), None)
        found = []
        for node in blocks:
            box = self.placed[node.key].box
            x, y = box.x - item.box.x, box.y - item.box.y
            if (ahead := x * across + y * down) > 20:
                found.append((ahead + 3 * abs(x * down + y * across), node.key))
        return min(found)[1] if found else None


def arrange(outline: Outline, places: Places) -> BlockChart:
    plans: dict[Key, _Plan] = {}
    nodes = list(outline.branch(*outline.roots))
    for node in reversed(nodes):
        if node.symbol is Symbol.GROUP:
            group = places.groups[node.key]
            members = [(place.key, plans[place.key]) for place in places.members[group.id]]
            plan = {Structure.SERIES: _series, Structure.NETWORK: _network}.get(group.structure, _parallel)
            plans[node.key] = plan(group, members)
        elif node.symbol is Symbol.JUNCTION:
            plans[node.key] = _Plan(8, 8, 4)
        elif node.mark:
            plans[node.key] = _Plan(44, 20, 10)
        else:
            height = caption_of(node, width=_WIDTH).height
            plans[node.key] = _Plan(_WIDTH, height, height / 2)
    root = outline.roots[0]
    boxes = {root: Rect.at(MARGIN + _TERMINAL, MARGIN, plans[root].width, plans[root].height)}
    wires = []
    for node in nodes:
        left, top = boxes[node.key][:2]
        for key, x, y in plans[node.key].corners:
            boxes[key] = Rect.at(left + x, top + y, plans[key].width, plans[key].height)
        wires += [w._replace(points=tuple((left + x, top + y) for x, y in w.points)) for w in plans[node.key].wires]
    y, right = MARGIN + plans[root].axis, boxes[root].right
    ends: list[Primitive] = [
        Words(IN, MARGIN + 20, y + 4, bold=True, align=Align.RIGHT),
        Line(((MARGIN + 25, y), (MARGIN + _TERMINAL, y))),
        Line(((right, y), (right + 15, y))),
        Words(OUT, right + 20, y + 4, bold=True, align=Align.LEFT),
    ]
    chart = BlockChart(outline, boxes, wires, ends)
    chart.width += _TERMINAL
    return chart


def _across(start: float, end: float, y: float) -> Points:
    return (start, y), (end, y)


def _series(group: Group, members: Sequence[tuple[Key, _Plan]]) -> _Plan:
    axis = _HEAD + max(plan.axis for _, plan in members)
    corners, wires, x = [], [], 0.0
    for key, plan in members:
        start = x + (_GAP if x else _PAD)
        corners.append((key, start, axis - plan.axis))
        wires.append(Wire(key, _across(x, start, axis)))
        x = start + plan.width
    wires.append(Wire(members[-1][0], _across(x, x + _PAD, axis)))
    height = axis + max(plan.height - plan.axis for _, plan in members) + _GAP
    return _Plan(x + _PAD, height, axis, corners, wires)


def _parallel(group: Group, members: Sequence[tuple[Key, _Plan]]) -> _Plan:
    room = max(plan.width for _, plan in members)
    ring = _RING + 2 if group.structure is Structure.VOTE else 0.0
    left, right = _PAD, _PAD + 2 * _LEAD + room + ring
    tops = list(accumulate((plan.height + _GAP for _, plan in members), initial=_HEAD))
    axis = (tops[0] + members[0][1].axis + tops[-2] + members[-1][1].axis) / 2
    width = right + ring + _PAD
    # A k-of-n group has its ring where its outgoing wire begins.
    corners, wires = [], [Wire(group.id, _across(right, width, axis)), Wire(group.id, _across(0, left, axis))]
    for (key, plan), top in zip(members, tops, strict=False):
        x, y = left + _LEAD + (room - plan.width) / 2, top + plan.axis
        corners.append((key, x, top))
        wires.append(Wire(key, ((left, axis), *_across(left, x, y))))
        wires.append(Wire(key, (*_across(x + plan.width, right, y), (right, axis))))
    return _Plan(width, tops[-1], axis, corners, wires)


def _network(group: Group, members: Sequence[tuple[Key, _Plan]]) -> _Plan:
    ends = ends_of(group)
    lanes = lanes_of(ends)
    gaps = [_GAP] * lanes.columns[OUT]
    above, below = ([0.0] * (max(lanes.rows) + 1) for _ in range(2))
    # A member that spans columns stands in the first of them, or in the last if it leads to OUT.
    slots = [len(gaps) - 1 if right == OUT else lanes.columns[left] for left, right in lanes.ends]
    for (_, plan), slot, row in zip(members, slots, lanes.rows, strict=True):
        gaps[slot] = max(gaps[slot], plan.width)
        above[row], below[row] = max(above[row], plan.axis), max(below[row], plan.height - plan.axis)
    tops = list(accumulate((a + b + _GAP for a, b in zip(above, below, strict=True)), initial=_HEAD + 8))
    xs, starts, x = {}, [], -_BAR / 4
    for column, gap in enumerate([*gaps, 0.0]):
        for name in (name for name, own in lanes.columns.items() if own == column):
            xs[name] = x = x + _BAR
        starts.append(x + _BAR * 0.75)
        x += gap + _BAR / 2
    corners, wires, joins = [], [], defaultdict(list)
    for at, (key, plan) in enumerate(members):
        (left, right), row = lanes.ends[at], lanes.rows[at]
        x, y = starts[slots[at]] + (gaps[slots[at]] - plan.width) / 2, tops[row] + above[row]
        corners.append((key, x, y - plan.axis))
        two_way, forward = group.connections[at].two_way, ends[at][0] == left
        wires.append(Wire(key, _across(xs[left], x, y), two_way or forward))
        wires.append(Wire(key, _across(xs[right], x + plan.width, y), two_way or not forward))
        joins[left].append(y)
        joins[right].append(y)
    axis, width = (tops[0] + above[0] + tops[-2] + above[-1]) / 2, xs[OUT] + _BAR * 0.75
    # A slight step where the wire enters would look like a fault.
    axis = next((y for y in (*joins[IN], *joins[OUT]) if abs(y - axis) < _GAP), axis)
    joins[IN].append(axis)
    joins[OUT].append(axis)
    wires += [Wire(group.id, _across(0, xs[IN], axis)), Wire(group.id, _across(xs[OUT], width, axis))]
    for name, ys in joins.items():
        corners.append((junction_key(group, name), xs[name] - 4, min(ys) - 4))
        wires.append(Wire(junction_key(group, name), tuple((xs[name], y) for y in sorted(ys))))
    return _Plan(width, tops[-1], axis, corners, wires)
