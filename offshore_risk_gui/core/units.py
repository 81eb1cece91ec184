"""Units, and the one place where they are converted."""

from typing import NamedTuple

from offshore_risk_gui.core.choice import Choice

HOURS_PER_YEAR = 8760.0


class Unit(Choice):
    NUMBER = "1", "no unit"
    PROBABILITY = "probability", "probability"
    PER_HOUR = "1/h", "per hour"
    PER_YEAR = "1/yr", "per year"
    SECOND = "s", "s"
    HOUR = "h", "h"
    YEAR = "yr", "years"
    METRE = "m", "m"
    MILLIMETRE = "mm", "mm"
    NEWTON = "N", "N"
    KILONEWTON = "kN", "kN"
    MEGANEWTON = "MN", "MN"
    MEGAPASCAL = "MPa", "MPa"

    @property
    def dimension(self) -> str:
        """What the unit measures, in words that fit "is ..." in a message."""
        return _SCALES[self].dimension

    @property
    def suffix(self) -> str:
        """What stands after a number or in a heading's brackets."""
        return {Unit.NUMBER: "", Unit.PROBABILITY: "0–1"}.get(self, self.label)


class _Scale(NamedTuple):
    dimension: str
    factor: float = 1.0


_SCALES = {
    Unit.NUMBER: _Scale("a plain number"),
    Unit.PROBABILITY: _Scale("a probability"),
    Unit.PER_HOUR: _Scale("a frequency", HOURS_PER_YEAR),
    Unit.PER_YEAR: _Scale("a frequency"),
    Unit.SECOND: _Scale("a time"),
    Unit.HOUR: _Scale("a time", 3600.0),
    Unit.YEAR: _Scale("a time", 3600.0 * HOURS_PER_YEAR),
    Unit.METRE: _Scale("a length"),
    Unit.MILLIMETRE: _Scale("a length", 1e-3),
    Unit.NEWTON: _Scale("a force"),
    Unit.KILONEWTON: _Scale("a force", 1e3),
    Unit.MEGANEWTON: _Scale("a force", 1e6),
    Unit.MEGAPASCAL: _Scale("a stress"),
}


def convertible(source: Unit, target: Unit | None) -> bool:
    """A target of None is a field in the user's own units, which takes any number as it is."""
    return target is None or source.dimension == target.dimension


def convert(value: float, source: Unit, target: Unit | None) -> float:
    if target is None or source is target:
        return value
    if not convertible(source, target):
        raise ValueError(f"{source.dimension} cannot be given as {target.dimension}")
    return value * _SCALES[source].factor / _SCALES[target].factor
