"""The result of a factor calibration, as plain data. Sequences follow the job's variables or its cases."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.model.kind import Result


class Stage(Choice):
    PRESENT = "present", "Present"
    CALIBRATED = "calibrated", "Calibrated"
    ADOPTED = "adopted", "Adopted"


@dataclass(frozen=True, kw_only=True)
class CaseFigures:
    resistance: float | None = None
    """The characteristic resistance, in the unit of the case's loads."""
    beta: float | None = None
    leading: str | None = None
    simulated_beta: float | None = None


@dataclass(frozen=True, kw_only=True)
class StageFigures:
    """The summaries are of the cases that have a weight, and None if one of them has no β."""

    factors: Sequence[float]
    cases: Sequence[CaseFigures]
    mean_beta: float | None
    lowest_beta: float | None
    highest_beta: float | None
    scatter: float | None
    """√(Σw(β − target)²/Σw)."""
    curve: Sequence[tuple[float, float]]
    """The load ratio and β."""


@dataclass(frozen=True, kw_only=True)
class DesignValues:
    """Of one case, sized to meet the target exactly."""

    resistance: float
    factors: Sequence[float | None]
    """None for a load that does not act."""
    alpha: Sequence[float]
    leading: str | None


@dataclass(frozen=True, kw_only=True)
class CalibrationResult(Result):
    target_beta: float
    stages: Mapping[Stage, StageFigures]
    design_values: Sequence[DesignValues | None]
    ratio_load: str
    """The load whose share of the whole is the load ratio."""
    ratios: Sequence[float]
