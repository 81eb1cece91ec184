"""The result of a reliability analysis, as plain data that the window can read without numpy."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from offshore_risk_gui.analyses.reliability.surfaces.result import SurfaceResult
from offshore_risk_gui.analyses.reliability.systems.result import SystemsResult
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


Interval = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class MomentFigures:
    pf: float | None
    beta: float | None
    mean: float | None
    """Of g, like `std`."""
    std: float | None
    doubt: str | None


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
    smooth: bool
    """False at a corner or a jump."""
    omission_factors: Mapping[str, float]
    characteristic_values: Mapping[str, float]
    design_over_characteristic: Mapping[str, float]
    dbeta_dmean: Mapping[str, float]
    dbeta_dstd: Mapping[str, float]


@dataclass(frozen=True, kw_only=True)
class SormFigures:
    pf: float | None
    beta: float | None
    formula: str
    """The one that `pf` and `beta` are from."""
    curvatures: tuple[float, ...]
    pf_by_formula: Mapping[str, float]
    beta_by_formula: Mapping[str, float]
    undefined: Mapping[str, str]
    """Why a formula has no figure."""


@dataclass(frozen=True, kw_only=True)
class SimulationFigures:
    pf: float | None
    beta: float | None
    cov: float | None
    """Of pf, or of 1 − pf if that is the smaller."""
    interval: Interval
    samples: int
    calls: int
    failures: int
    undefined: int
    reached_target: bool
    doubt: str | None
    history: tuple[tuple[int, float, float], ...]
    """Samples, pf and COV as the run went on."""


class Curve(NamedTuple):
    x: tuple[float, ...]
    y: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class PlaneFigures:
    names: tuple[str, str]
    boundary: tuple[Curve, ...]
    failing: Curve
    rings: Mapping[int, Curve]
    """By radius in standard normal space."""
    design_points: Curve
    others: int
    """How many random variables are not shown."""


@dataclass(frozen=True, kw_only=True)
class Trial:
    """The chosen method's answer at one value of the varied parameter."""

    value: float
    pf: float | None
    beta: float | None
    interval: Interval | None
    basis: str


@dataclass(frozen=True, kw_only=True)
class SweepFigures:
    entered: float
    values: tuple[float, ...]
    betas: tuple[float | None, ...]
    """By FORM; None where it has no answer."""
    form_value: float | None = None
    """The value at which FORM meets the target."""
    form: FormFigures | None = None
    """At `form_value`."""
    other_form_values: tuple[float, ...] = ()
    trials: tuple[Trial, ...] = ()
    """At `form_value`, and then at each correction of it."""
    value: float | None = None
    """The value at which the chosen method meets the target."""
    remark: str = ""
    """Why there is no `value`."""


@dataclass(frozen=True, kw_only=True)
class ReliabilityResult(Result):
    pf: float | None = None
    beta: float | None = None
    interval: Interval | None = None
    method: Method | None = None
    basis: str
    """How `pf` was obtained, or why there is none."""
    is_doubtful: bool = False
    """Whether `pf` is that of a chosen method which does not suit the problem."""
    moments: Mapping[Method, MomentFigures] = field(default_factory=dict)
    form: FormFigures | None = None
    sorm: SormFigures | None = None
    simulations: Mapping[Method, SimulationFigures] = field(default_factory=dict)
    check: tuple[Method, SimulationFigures] | None = None
    """The rough simulation that a single method was held against."""
    normal_correlations: Mapping[tuple[str, str], float] = field(default_factory=dict)
    plane: PlaneFigures | None = None
    sweep: SweepFigures | None = None
    surfaces: SurfaceResult = field(default_factory=SurfaceResult)
    systems: SystemsResult = field(default_factory=SystemsResult)

    @property
    def sought_design_point(self) -> bool:
        return bool(self.simulations or self.check)
