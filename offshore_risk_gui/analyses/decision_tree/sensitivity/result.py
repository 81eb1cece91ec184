"""The outcome of varying a tree's variables. A value is None where the tree's numbers are not valid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from offshore_risk_gui.core.problems import Problem


@dataclass(frozen=True)
class Policy:
    first: str
    """Its first choice."""
    choices: Mapping[str, str]
    """The branches that lead to each decision that it can reach ("" for the root) → the option chosen."""

    @property
    def text(self) -> str:
        steps = (f"after {path}: {option}" if path else option for path, option in self.choices.items())
        return "; ".join(steps) or self.first


@dataclass(frozen=True)
class Bar:
    variable: str
    low: float
    base: float
    high: float
    at_low: float | None
    at_high: float | None
    least: float | None
    most: float | None
    policy_changes: bool

    @property
    def swing(self) -> float:
        return 0.0 if self.least is None or self.most is None else self.most - self.least


@dataclass(frozen=True)
class Stretch:
    start: float
    end: float
    policy: Policy | None
    value_at_start: float | None


@dataclass(frozen=True)
class OneWay:
    variable: str
    points: Sequence[float]
    options: Sequence[tuple[str, Sequence[float | None]]]
    stretches: Sequence[Stretch]
    switch_points: Sequence[float]
    scanned: int


@dataclass(frozen=True)
class TwoWay:
    across: str
    up: str
    x: Sequence[float]
    y: Sequence[float]
    policies: Sequence[Policy]
    best: Sequence[Sequence[int | None]]
    """For each x and each y, the place of the best policy."""
    values: Sequence[Sequence[float | None]]


@dataclass(frozen=True)
class Spread:
    option: str
    mean: float
    standard_deviation: float
    percentiles: Sequence[float]
    """The 1st to the 99th."""
    chance_of_best: float


@dataclass(frozen=True)
class Simulation:
    variables: Sequence[str]
    trials: int
    valid: int
    seed: int
    options: Sequence[Spread]


@dataclass(frozen=True)
class SensitivityResult:
    base: float
    tornado: Sequence[Bar] = ()
    tornado_points: int = 0
    one_way: OneWay | None = None
    two_way: TwoWay | None = None
    simulation: Simulation | None = None
    warnings: tuple[Problem, ...] = ()
