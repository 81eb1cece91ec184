"""What evaluating a fault tree gives, and what its editor may ask afterwards."""

from collections.abc import Mapping
from dataclasses import dataclass

from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.kind import Result


@dataclass(frozen=True, kw_only=True)
class FaultTreeResult(Result):
    probability: float | None
    """Of the top event; None while an event has no data."""
    event_probabilities: Mapping[Id, float]
    """At the mission time, for the events that have data."""
    gate_probabilities: Mapping[Id, float]
    """Exact: every gate of a small tree, only the top of a large one."""


@dataclass(frozen=True)
class GateProbabilities:
    """Asks for the exact probabilities of some gates. The answer maps the id of each that has one to it."""

    gates: tuple[Id, ...]
