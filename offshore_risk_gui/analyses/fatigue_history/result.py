"""What counting a series gives. Stresses are in MPa, before the SCF and the thickness factor."""

from dataclasses import dataclass
from typing import NamedTuple

from offshore_risk_gui.methods.fatigue import SECONDS_PER_YEAR
from offshore_risk_gui.model.kind import Result


class Principal(NamedTuple):
    """Of a rosette. Angles are in degrees from its 0° gauge."""

    sigma1: float
    """The highest in the record."""
    sigma2: float
    """The lowest in the record."""
    angle: float
    """Of σ1 when it is highest."""
    counted_angle: float


@dataclass(frozen=True)
class ChannelCount:
    name: str
    samples: int
    duration: float | None
    """In seconds, without the gaps."""
    cycles: float
    damage: float
    largest_range: float
    equivalent_range: float
    equivalent_cycles: float
    """Of that range, in the record."""
    principal: Principal | None

    @property
    def damage_per_year(self) -> float | None:
        return self.damage * SECONDS_PER_YEAR / self.duration if self.duration else None

    @property
    def cycles_per_year(self) -> float | None:
        """Of the equivalent range, so that the two together stand for the loading."""
        return self.equivalent_cycles * SECONDS_PER_YEAR / self.duration if self.duration else None


class Bin(NamedTuple):
    lower: float
    upper: float
    cycles: float
    damage: float


class CountedRange(NamedTuple):
    range: float
    cycles: float
    endurance: float
    damage: float


@dataclass(frozen=True)
class Spectrum:
    """The cycles of one channel, arranged for display. A bin holds its upper edge."""

    ranges: tuple[CountedRange, ...]
    """The largest ones, largest first."""
    range_count: int
    bins: tuple[Bin, ...]
    mean_edges: tuple[float, ...]
    matrix: tuple[tuple[float, ...], ...]
    """The cycles in each bin of range, by bin of mean."""
    exceedance: tuple[tuple[float, float], ...]
    """Cycles, and the range that so many reach."""


@dataclass(frozen=True, kw_only=True)
class HistoryResult(Result):
    channels: tuple[ChannelCount, ...]
    reported: ChannelCount
    spectrum: Spectrum | None
    stress_factor: float
    thickness_factor: float

    @property
    def hot_spot_range(self) -> float:
        """The equivalent range with the SCF, but not the thickness factor, which belongs to the S-N curve."""
        return self.reported.equivalent_range * self.stress_factor / self.thickness_factor
