"""What information is worth, with the working."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Id


@dataclass(frozen=True)
class Choice:
    """The best option and its value, once something is known."""

    known: str
    probability: float
    best: str
    value: float | None


@dataclass(frozen=True)
class PriorOption:
    name: str
    by_state: Sequence[float]
    value: float


@dataclass(frozen=True)
class Signal(Choice):
    """An outcome of an inspection. Its value leaves out the inspection's cost."""

    likelihood: Sequence[float | None]
    posterior: Sequence[float | None]


@dataclass(frozen=True)
class Inspection:
    node: Id
    name: str
    is_first: bool
    """Whether it is an option of the first decision. If not, its figures hold once its decision is reached."""
    prior: Sequence[float]
    options: Sequence[PriorOption]
    signals: Sequence[Signal]
    prior_value: float
    value_with_free_signal: float
    evsi: float
    cost: float


@dataclass(frozen=True)
class Worth:
    states: Sequence[Choice]
    prior_value: float
    value_with_perfect_information: float
    evpi: float
    inspections: Sequence[Inspection]


@dataclass(frozen=True)
class InformationResult:
    uncertainties: Mapping[str, Worth]
    refused: Mapping[str, str]
    """The uncertainties that have no EVPI, each with the reason."""
    warnings: tuple[Problem, ...] = ()
