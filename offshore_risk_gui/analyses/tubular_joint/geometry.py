"""A joint's sizes once they are known to be complete and possible."""

from collections.abc import Iterator
from math import radians, sin
from typing import NamedTuple

from offshore_risk_gui.analyses.tubular_joint.spec import K_FIELDS, SIZE_FIELDS, Joint, JointType
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.methods.fatigue.efthymiou import Parameters

_SMALLEST_CHORD, _THINNEST_WALL, _FLATTEST = 20.0, 0.2, 5.0
"""In mm and degrees. Anything less was typed in metres or radians."""


class Brace(NamedTuple):
    diameter: float
    wall: float
    angle: float

    @property
    def footprint(self) -> float:
        """Its length of contact along the chord."""
        return self.diameter / sin(radians(self.angle))


class Geometry(NamedTuple):
    """In mm and degrees."""

    diameter: float
    wall: float
    length: float
    brace: Brace
    other: Brace | None = None
    gap: float = 0.0

    @property
    def footprint(self) -> float:
        return self.brace.footprint + (self.gap + self.other.footprint if self.other else 0)

    @property
    def parameters(self) -> Parameters:
        diameter, wall, brace, other = self.diameter, self.wall, self.brace, self.other
        own = (brace.diameter / diameter, diameter / (2 * wall), brace.wall / wall, 2 * self.length / diameter)
        if other is None:
            return Parameters(*own, brace.angle)
        return Parameters(
            *own, brace.angle, self.gap / diameter, other.diameter / diameter, other.wall / wall, other.angle
        )


def geometry_of(joint: Joint) -> Geometry:
    """Raises Refusal with the first fault, worded to follow the joint's name."""
    if joint.type is None:
        raise Refusal("choose its type.", joint.id, "type")
    is_k = joint.type is JointType.K
    sizes = {field: getattr(joint, field) for field in (*SIZE_FIELDS, *(K_FIELDS if is_k else ()))}
    if missing := [field for field, size in sizes.items() if size is None]:
        titles = ", ".join(fields_of(Joint)[field].title for field in missing)
        raise Refusal(f"enter {titles}.", joint.id, missing[0])
    geometry = Geometry(
        sizes["chord_diameter"],
        sizes["chord_wall"],
        sizes["chord_length"],
        Brace(sizes["brace_diameter"], sizes["brace_wall"], sizes["angle"]),
        Brace(sizes["other_diameter"], sizes["other_wall"], sizes["other_angle"]) if is_k else None,
        sizes.get("gap", 0.0),
    )
    if fault := next(_faults(geometry), None):
        raise Refusal(fault[1], joint.id, fault[0])
    if geometry.gap < 0 and joint.overlap is None:
        raise Refusal("the braces overlap, so say whether this one is through or overlapping.", joint.id, "overlap")
    return geometry


def _mm(size: float) -> str:
    return f"{format_number(size, 6)} mm"


def _faults(geometry: Geometry) -> Iterator[tuple[str, str]]:
    """Only the first is taken, so each test may rely on those before it."""
    if geometry.diameter < _SMALLEST_CHORD:
        yield "chord_diameter", f"the chord is only {_mm(geometry.diameter)} across. Give sizes in mm."
    yield from _wall_faults("chord_wall", "chord", geometry.diameter, geometry.wall)
    braces = [("brace", "brace", "angle", geometry.brace)]
    if geometry.other:
        braces.append(("other", "other brace", "other_angle", geometry.other))
    for prefix, noun, angle_field, brace in braces:
        if brace.diameter > geometry.diameter:
            text = f"the {noun} ({_mm(brace.diameter)}) is wider than the chord ({_mm(geometry.diameter)})."
            yield f"{prefix}_diameter", text
        yield from _wall_faults(f"{prefix}_wall", noun, brace.diameter, brace.wall)
        if not _FLATTEST <= brace.angle <= 90:
            yield (
                angle_field,
                f"give the acute angle between the {noun} and the chord, from {_FLATTEST:g} to 90 degrees.",
            )
    if geometry.other and -geometry.gap > (shorter := min(geometry.brace.footprint, geometry.other.footprint)):
        yield (
            "gap",
            f"the overlap ({_mm(-geometry.gap)}) is longer than a brace's contact with the chord ({_mm(shorter)}).",
        )
    if geometry.length < geometry.footprint:
        text = f"the chord ({_mm(geometry.length)}) is shorter than the joint on it ({_mm(geometry.footprint)})."
        yield "chord_length", text


def _wall_faults(field: str, noun: str, diameter: float, wall: float) -> Iterator[tuple[str, str]]:
    if wall < _THINNEST_WALL:
        yield field, f"the {noun}'s wall is only {_mm(wall)}. Give sizes in mm."
    if 2 * wall >= diameter:
        yield field, f"the {noun}'s wall ({_mm(wall)}) is at least half its diameter ({_mm(diameter)})."
