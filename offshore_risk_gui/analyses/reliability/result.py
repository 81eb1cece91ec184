"""The result of a reliability analysis, as plain data that the window can read without numpy."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.model.kind import Result


class Method(Choice):
    FOSM = "fosm", "FOSM"
    POINT_ESTIMATES = "point_estimates", "Point estimates"
    FORM = "form", "FORM"
    SORM = "sorm", "SORM"
    MONTE_CARLO = "monte_carlo", "Monte Carlo"
    IMPORTANCE_SAMPLING = "importance_sampling", "Importance sampling"
    DESIGN_POINT_SAMPLING = "design_point_sampling", "Design-point sampling"
    MULTI_POINT_SAMPLING = "multi_point_sampling", "Multi-point sampling"
    SPHERE_SAMPLING = "sphere_sampling", "β-sphere sampling"
    HALF_SPACE_SAMPLING = "half_space_sampling", "Half-space sampling"
    DIRECTIONAL = "directional", "Directional simulation"
    SUBSET = "subset", "Subset simulation"
    DIRECT = "direct", "Direct evaluation"


@dataclass(frozen=True, kw_only=True)
class FormFigures:
    pf: float | None
    """None if it is too small for a floating-point number."""
    beta: float
    design_point: Mapping[str, float]
    alpha: Mapping[str, float]
    gamma: Mapping[str, float] | None
    """The sensitivities to show in place of α when variables are correlated."""
    design_point_betas: tuple[float, ...]
    """Of the design points within 1 of the nearest, which comes first."""


@dataclass(frozen=True, kw_only=True)
class SimulationFigures:
    pf: float | None
    beta: float | None
    cov: float | None
    """Of pf, or of 1 − pf if that is the smaller."""
    interval: tuple[float, float]
    samples: int
    failures: int
    undefined: int
    reached_target: bool


@dataclass(frozen=True, kw_only=True)
class ReliabilityResult(Result):
    pf: float | None = None
    beta: float | None = None
    interval: tuple[float, float] | None = None
    method: Method | None = None
    basis: str
    """How `pf` was obtained, or why there is none."""
    form: FormFigures | None = None
    simulations: Mapping[Method, SimulationFigures] = field(default_factory=dict)
    normal_correlations: Mapping[tuple[str, str], float] = field(default_factory=dict)
