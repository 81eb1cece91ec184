"""What is computed for a bow-tie. A figure that depends on a missing number is left out, or None."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.kind import Result


class Passage(NamedTuple):
    """One threat's way to the top event, or on to a consequence."""

    probability: float
    """That everything on the way fails together."""
    frequency: float | None


class Worth(NamedTuple):
    """An outcome's frequency if one barrier were always failed, and if it never failed."""

    without: float
    perfect: float


@dataclass(frozen=True, kw_only=True)
class BowTieResult(Result):
    """Frequencies are per year. An outcome is a consequence's id, or None for the top event."""

    top_frequency: float | None = None
    frequencies: Mapping[Id, float] = field(default_factory=dict)
    """Of threats and consequences."""
    own_probabilities: Mapping[Id, float] = field(default_factory=dict)
    probabilities: Mapping[Id, float] = field(default_factory=dict)
    """With escalation. A safeguard is under the id of its first place, and a condition under its consequence's."""
    passages: Mapping[tuple[Id, Id | None], Passage] = field(default_factory=dict)
    """By threat and outcome."""
    worths: Mapping[tuple[Id, Id | None], Worth] = field(default_factory=dict)
    """By barrier or control, and outcome."""
    mission_time: float | None = None
    """In hours; None if no event depends on it."""
