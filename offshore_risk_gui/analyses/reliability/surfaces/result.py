"""What the response surfaces gave, as plain data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from offshore_risk_gui.analyses.reliability.surfaces.spec import SurfaceMethod
from offshore_risk_gui.model.kind import Result


@dataclass(frozen=True, kw_only=True)
class ResponseFigures:
    coefficients: Mapping[str, float]
    """By term, in the standardised inputs."""
    r2: float | None
    q2: float | None
    prediction_error: float | None
    fitted: Sequence[float]
    residuals: Sequence[float]


@dataclass(frozen=True, kw_only=True)
class InputFigures:
    centre: float
    scale: float
    lowest: float
    highest: float
    design_value: float | None = None


@dataclass(frozen=True, kw_only=True)
class SurfaceFigures:
    calls: int | None = None
    terms: int | None = None
    form_beta: float | None = None
    miss: float | None = None
    """How much further on than the surface's design point the true limit state lies, in units of β."""
    pf: float | None = None
    cov: float | None = None
    fault: str = ""
    """Why it is not to be relied on."""


@dataclass(frozen=True, kw_only=True)
class SurfaceResult(Result):
    responses: Mapping[str, ResponseFigures] = field(default_factory=dict)
    inputs: Mapping[str, InputFigures] = field(default_factory=dict)
    share_outside: float | None = None
    """Of the failure probability, from where some input is outside the range of the runs."""
    methods: Mapping[SurfaceMethod, SurfaceFigures] = field(default_factory=dict)
