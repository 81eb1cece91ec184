"""The result of a model calibration, as plain data that the window can read without numpy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from offshore_risk_gui.model.kind import Result


class Estimate(NamedTuple):
    mean: float
    std: float
    lower: float
    upper: float


@dataclass(frozen=True, kw_only=True)
class ParameterFigures:
    name: str
    key: str
    unit: str
    estimate: Estimate
    bounds: tuple[float, float]
    prior_mean: float
    prior_std: float
    finding: str
    """Why it is not to be trusted, or nothing."""
    r_hat: float | None
    effective_samples: float | None
    values: Sequence[float]
    prior_density: Sequence[float]
    density: Sequence[float]


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """Along one input, with the others at their means over the tests."""

    heading: str
    held: str
    x: Sequence[float]
    model: Sequence[float]
    response: Sequence[Estimate]
    discrepancy: Sequence[Estimate]
    tested: Sequence[float]


@dataclass(frozen=True, kw_only=True)
class CalibrationResult(Result):
    response: str
    unit: str
    parameters: Sequence[ParameterFigures]
    on_grid: bool
    correlations: Sequence[Sequence[float]]
    predictions: Mapping[str, Estimate]
    sweeps: Sequence[Sweep]
    measured: Sequence[float]
    left_out: Sequence[Estimate]
    noise: float
    discrepancy: float
    emulator_error: float
    emulator_q2: float
    factor: tuple[float, float] | None
    prior_factor: tuple[float, float] | None

    @property
    def inside(self) -> list[bool]:
        return [each.lower <= y <= each.upper for y, each in zip(self.measured, self.left_out, strict=True)]

    @property
    def left_out_error(self) -> float:
        squares = [(y - each.mean) ** 2 for y, each in zip(self.measured, self.left_out, strict=True)]
        return (sum(squares) / len(squares)) ** 0.5
