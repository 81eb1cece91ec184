"""A joint in side view, to scale and with its dimensions."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import cos, hypot, radians, sin, sqrt

from offshore_risk_gui.analyses.tubular_joint.geometry import Brace, Geometry, geometry_of
from offshore_risk_gui.analyses.tubular_joint.spec import Joint, JointType, Overlap
from offshore_risk_gui.core.text import format_number, shorten
from offshore_risk_gui.methods.fatigue import efthymiou
from offshore_risk_gui.report.blocks import Diagram
from offshore_risk_gui.report.diagram.lettering import text_width
from offshore_risk_gui.report.diagram.picture import Picture
from offshore_risk_gui.report.diagram.primitives import FONT, Align, Box, Ink, Line, Primitive, Rect, Shape, Words
from offshore_risk_gui.report.diagram.symbols import polygon

Point = tuple[float, float]

_ROOM = (430.0, 165.0)
_LINE = 16.0
_NOTE = (
    "To scale, in mm; a long chord is broken off. Points 1 and 5 are the crowns, at the heel and the toe; 3 is the "
    "near saddle and 7 the far one."
)


@dataclass(frozen=True)
class _Stub:
    """A brace in the drawing's units: x along the chord, and y down from the chord's axis."""

    brace: Brace
    scale: float
    radius: float
    """The chord's."""
    foot: float
    """Where its axis meets the chord's surface."""
    lean: int = 1
    up: int = 1

    @property
    def half(self) -> float:
        return self.brace.diameter * self.scale / 2

    @property
    def reach(self) -> float:
        angle = radians(self.brace.angle)
        return self.half * cos(angle) / sin(angle) + max(1.1 * self.radius, 1.6 * self.half)

    def at(self, along: float, across: float) -> Point:
        """`across` is positive towards the heel."""
        c, s = cos(radians(self.brace.angle)), sin(radians(self.brace.angle))
        return self.foot + self.lean * (along * c + across * s), -self.up * (self.radius + along * s - across * c)

    def weld(self, phi: float) -> Point:
        """Where the two cylinders meet, at φ degrees round the brace from the heel."""
        across, out = self.half * cos(radians(phi)), self.half * sin(radians(phi))
        height, angle = sqrt(max(self.radius**2 - out**2, 0)), radians(self.brace.angle)
        return self.at((height - self.radius + across * cos(angle)) / sin(angle), across)

    def outline(self) -> list[Point]:
        return [self.at(self.reach, self.half), *map(self.weld, range(0, 181, 5)), self.at(self.reach, -self.half)]

    def draw(self) -> Iterator[Primitive]:
        yield Shape(polygon(*self.outline()), 0, 0, Ink.GATE)
        c, s = cos(radians(self.brace.angle)), sin(radians(self.brace.angle))
        inner = self.half - self.brace.wall * self.scale
        for across in (inner, -inner):
            yield Line((self.at(across * c / s, across), self.at(self.reach, across)), Ink.LINE, 0.5)


def joint_sketch(joint: Joint) -> Diagram:
    """Raises Refusal if the joint cannot be built."""
    geometry = geometry_of(joint)
    parts = list(_drawing(joint, geometry))
    drawn = Rect.around(map(_bounds, parts))
    parts += _legend(joint, geometry, drawn.right + 24, drawn.top + FONT)
    picture = Picture(tuple(parts), Rect.around(map(_bounds, parts)).grown(8))
    return Diagram(f"Joint {shorten(joint.name)}", picture, _NOTE)


def _stubs(joint: Joint, geometry: Geometry, scale: float) -> list[_Stub]:
    """Brace A is first."""
    brace, radius = geometry.brace, geometry.diameter * scale / 2
    own = _Stub(brace, scale, radius, (geometry.gap + brace.footprint) * scale / 2)
    if geometry.other:
        return [own, _Stub(geometry.other, scale, radius, -(geometry.gap + geometry.other.footprint) * scale / 2, -1)]
    if joint.type is JointType.TY:
        return [own]
    return [own, _Stub(brace, scale, radius, own.at(-2 * radius / sin(radians(brace.angle)), 0)[0], -1, -1)]


def _chord(geometry: Geometry, stubs: list[_Stub]) -> tuple[Rect, bool]:
    """The part that is drawn, and whether that is less than the whole."""
    radius, length = stubs[0].radius, geometry.length * stubs[0].scale
    welds = [stub.weld(phi)[0] for stub in stubs for phi in (0, 180)]
    middle, wanted = (min(welds) + max(welds)) / 2, max(welds) - min(welds) + 4.4 * radius
    half = min(length, wanted) / 2
    return Rect(middle - half, -radius, middle + half, radius), length > wanted


def _extent(geometry: Geometry, stubs: list[_Stub]) -> Rect:
    corners = (Rect(x, y, x, y) for stub in stubs for x, y in stub.outline())
    return Rect.around([_chord(geometry, stubs)[0], *corners])


def _drawing(joint: Joint, geometry: Geometry) -> Iterator[Primitive]:
    natural = _extent(geometry, _stubs(joint, geometry, 1.0))
    scale = min(_ROOM[0] / natural.width, _ROOM[1] / natural.height)
    stubs = _stubs(joint, geometry, scale)
    (chord, broken), wall = _chord(geometry, stubs), geometry.wall * scale
    yield Box(chord.left, chord.top, chord.width, chord.height, Ink.HEAT_1, Ink.LINE, 1.2, 0)
    for y, ink in ((chord.top + wall, Ink.LINE), (0.0, Ink.RULE), (chord.bottom - wall, Ink.LINE)):
        yield Line(((chord.left, y), (chord.right, y)), ink, 0.5)
    # In an overlap the through brace is whole, and hides the foot of the other.
    for stub in stubs if joint.overlap is Overlap.OVERLAPPING else reversed(stubs):
        yield from stub.draw()
    yield from _dimension((chord.left - 12, chord.top), (chord.left - 12, chord.bottom))
    yield _label(f"D = {_size(geometry.diameter)}", chord.left - 18, -3, Align.RIGHT)
    yield _label(f"T = {_size(geometry.wall)}", chord.left - 18, 11, Align.RIGHT)
    yield from _length(geometry, chord, _extent(geometry, stubs).bottom + 14, broken=broken)
    yield from _brace_dimensions(stubs[0], "")
    if geometry.other:
        yield from _brace_dimensions(stubs[1], "B")
        yield from _gap(geometry, stubs)
    yield from _points(stubs[0])


def _size(value: float) -> str:
    return format_number(value, 6)


def _label(text: str, x: float, y: float, align: Align = Align.CENTRE) -> Words:
    return Words(text, x, y, FONT, Ink.FIGURE, align=align)


def _dimension(start: Point, end: Point) -> Iterator[Primitive]:
    length = hypot(end[0] - start[0], end[1] - start[1]) or 1.0
    dx, dy = 4 * (start[1] - end[1]) / length, 4 * (end[0] - start[0]) / length
    yield Line((start, end), Ink.FIGURE, 0.8)
    for x, y in (start, end):
        yield Line(((x - dx, y - dy), (x + dx, y + dy)), Ink.FIGURE, 0.8)


def _length(geometry: Geometry, chord: Rect, y: float, *, broken: bool) -> Iterator[Primitive]:
    yield from _dimension((chord.left, y), (chord.right, y))
    yield _label(f"L = {_size(geometry.length)}", chord.x, y + 14)
    for x in (chord.left + 12, chord.right - 12) if broken else ():
        for top, bottom in ((chord.top - 4, chord.bottom + 4), (y - 5, y + 5)):
            yield Shape(polygon((x, top), (x + 4, top), (x, bottom), (x - 4, bottom)), 0, 0, Ink.PAPER, Ink.LINE, 0.6)


def _brace_dimensions(stub: _Stub, suffix: str) -> Iterator[Primitive]:
    brace, outward = stub.brace, Align.LEFT if stub.lean > 0 else Align.RIGHT
    yield from _dimension(stub.at(stub.reach + 9, -stub.half), stub.at(stub.reach + 9, stub.half))
    x, y = stub.at(stub.reach + 16, 0)
    yield _label(f"d{suffix} = {_size(brace.diameter)}", x, y - 14, outward)
    yield _label(f"t{suffix} = {_size(brace.wall)}", x, y, outward)
    heel_x, heel_y = stub.weld(0)
    turns = [radians(brace.angle * step / 12) for step in range(13)]
    yield Line(tuple((heel_x + stub.lean * 26 * cos(turn), heel_y - 26 * sin(turn)) for turn in turns), Ink.FIGURE, 0.8)
    clear = max(30.0, min(17 * cos(turns[-1]) / sin(turns[-1]), 120.0))
    yield _label(f"θ{suffix} = {_size(brace.angle)}°", heel_x + stub.lean * clear, heel_y - 5, outward)


def _gap(geometry: Geometry, stubs: list[_Stub]) -> Iterator[Primitive]:
    toes, y = [stub.weld(180)[0] for stub in stubs], stubs[0].radius * 0.2
    for x in toes:
        yield Line(((x, -stubs[0].radius), (x, y)), Ink.FIGURE, 0.5)
    yield from _dimension((toes[0], y), (toes[1], y))
    yield _label(f"g = {_size(geometry.gap)}", max(toes) + 6, y + 9, Align.LEFT)


def _points(stub: _Stub) -> Iterator[Primitive]:
    for number, phi, shift in ((1, 0, 7), (3, 90, 0), (5, 180, 6)):
        x, y = stub.weld(phi)
        yield Box(x - 2.5, y - 2.5, 5, 5, Ink.LIT, Ink.LIT, radius=2.5)
        yield Words(str(number), x + shift, y + 14, FONT, Ink.LIT, bold=True)


def _legend(joint: Joint, geometry: Geometry, x: float, y: float) -> Iterator[Primitive]:
    assert joint.type is not None
    parameters = geometry.parameters
    outside, ranges = {each.name for each in efthymiou.excesses(parameters)}, efthymiou.ranges(parameters)
    yield Words(f"{shorten(joint.name, 20)}: {joint.type.label}", x, y, bold=True, align=Align.LEFT)
    for name, value in parameters._asdict().items():
        if value is not None:
            y += _LINE
            bounds = " to ".join(format_number(bound, 3) for bound in ranges[name])
            text = f"{efthymiou.SYMBOLS[name]} = {format_number(value)}{'°' if 'theta' in name else ''}"
            is_out = name in outside
            yield Words(text, x, y, ink=Ink.BAD if is_out else Ink.TEXT, align=Align.LEFT)
            valid = f"outside {bounds}" if is_out else f"in {bounds}"
            yield Words(valid, x + 80, y, ink=Ink.BAD if is_out else Ink.QUIET, align=Align.LEFT)


def _bounds(part: Primitive) -> Rect:
    if isinstance(part, Words):
        width = text_width(part.text, part.size, part.bold)
        return Rect.at(part.x - width * part.align.value, part.y - part.size, width, part.size + 3)
    if isinstance(part, Box):
        return Rect.at(part.x, part.y, part.width, part.height)
    points = part.points if isinstance(part, Line) else [values for _, values in part.path if values]
    return Rect.around(Rect(x, y, x, y) for x, y in points)
