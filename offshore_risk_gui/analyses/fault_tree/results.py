"""What evaluating a fault tree gives, and what its editor may ask afterwards."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.methods.logic.importance_measures import Importance
from offshore_risk_gui.model.kind import Result


class ListedCutSet(NamedTuple):
    events: tuple[Id, ...]
    probability: float | None


@dataclass(frozen=True)
class CutSetSummary:
    count: int
    count_by_order: Mapping[int, int]
    rare_event_sum: float | None
    listed: tuple[ListedCutSet, ...]
    """The most probable; while an event has no data, the shortest."""


@dataclass(frozen=True, kw_only=True)
class FaultTreeResult(Result):
    probability: float | None
    """Of the top event; None while an event has no data."""
    event_probabilities: Mapping[Id, float]
    """At the mission time, for the events that have data."""
    gate_probabilities: Mapping[Id, float]
    """Exact: every gate of a small tree, only the top of a large one."""
    mission_time: float | None = None
    """In hours; None if no event depends on it."""
    coherent: bool = True
    cut_sets: CutSetSummary | None = None
    importance: Mapping[Id, Importance] = field(default_factory=dict)
    """By event, in falling criticality."""


@dataclass(frozen=True)
class GateProbabilities:
    """Asks for the exact probabilities of some gates. The answer maps the id of each that has one to it."""

    gates: tuple[Id, ...]
