"""The inputs of a reliability analysis."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal

from pydantic import ValidationInfo, field_validator

from offshore_risk_gui.analyses.reliability.surfaces.columns import response_names
from offshore_risk_gui.analyses.reliability.surfaces.spec import Surfaces
from offshore_risk_gui.analyses.reliability.systems import extension as systems
from offshore_risk_gui.analyses.reliability.systems.spec import (
    EqualMembers,
    PeriodConversion,
    ServiceLife,
    System,
    SystemsJob,
    Updating,
)
from offshore_risk_gui.analyses.reliability.variables import Correlation, Variable, with_ends
from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.formula.editing import TermName
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Label, Quantity, Real, Spec, Whole
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.study import Analysis, Output

LOOSEST_COV = 0.1
"""A simulation that is less precise than this gives no failure probability."""


class Approach(Choice):
    """A single method has the key of its `Method`."""

    AUTOMATIC = "automatic", "Automatic"
    ALL = "all", "All, side by side"
    FOSM = "fosm", "FOSM"
    POINT_ESTIMATES = "point_estimates", "Point estimates"
    FORM = "form", "FORM"
    SORM = "sorm", "SORM"
    MONTE_CARLO = "monte_carlo", "Monte Carlo"
    DESIGN_POINT_SAMPLING = "design_point_sampling", "Design-point sampling"
    MULTI_POINT_SAMPLING = "multi_point_sampling", "Multi-point sampling"
    SPHERE_SAMPLING = "sphere_sampling", "β-sphere sampling"
    HALF_SPACE_SAMPLING = "half_space_sampling", "Half-space sampling"
    DIRECTIONAL = "directional", "Directional simulation"
    SUBSET = "subset", "Subset simulation"

    @property
    def uses_moments(self) -> bool:
        return self in (Approach.FOSM, Approach.POINT_ESTIMATES)

    @property
    def simulates(self) -> bool:
        return not self.uses_moments and self not in (Approach.FORM, Approach.SORM)


class SormFormula(Choice):
    BREITUNG = "breitung", "Breitung"
    HOHENBICHLER = "hohenbichler", "Hohenbichler"
    TVEDT = "tvedt", "Tvedt"


class Varied(Choice):
    """The keys are fields of a variable."""

    MEAN = "mean", "Mean, or a constant's value"
    STD = "std", "Standard deviation"
    COV = "cov", "COV"


_RANGE_HELP = "Leave both ends empty to have the range chosen, and widened until the target is met."


class Sweep(Spec):
    """β against one parameter of the variable of this name."""

    name: str
    parameter: Varied
    lower: float | None
    upper: float | None
    target: float | None


class Reliability(Analysis):
    kind: Literal["reliability"] = "reliability"
    variables: tuple[Variable, ...] = ()
    correlations: tuple[Correlation, ...] = ()
    limit_state: Annotated[
        str,
        Label(
            "Limit state, g",
            multiline=True,
            formula=True,
            help="Failure is g ≤ 0, as in R - S. Earlier lines can name parts, as in M = F * L; # begins a comment.",
        ),
    ] = ""
    reference_period: Annotated[
        Real | None,
        Quantity("Reference period", Unit.YEAR, above=0, help="The time that the loads refer to. It scales nothing."),
    ] = None
    target_beta: Annotated[
        Real | None, Quantity("Target β", minimum=0, maximum=20, help="For the same reference period.")
    ] = None
    method: Annotated[
        Approach, Label("Method", help="Automatic checks FORM and SORM by simulation, and uses what it can trust.")
    ] = Approach.AUTOMATIC
    sorm_formula: Annotated[SormFormula, Label("SORM formula")] = SormFormula.HOHENBICHLER
    target_cov: Annotated[
        Real,
        Quantity("Target COV", minimum=1e-4, maximum=LOOSEST_COV, help="Simulation stops at this relative error."),
    ] = 0.02
    sample_limit: Annotated[
        Whole, Quantity("Sample limit", minimum=1000, maximum=10**10, help="The most that each simulation may draw.")
    ] = 500_000
    seed: Annotated[
        Whole, Quantity("Random seed", minimum=0, maximum=2**32 - 1, help="The same seed gives the same result.")
    ] = 1
    vary: Annotated[
        str, TermName("Variable to vary", help="Its name. With a target β, the value that meets it is found.")
    ] = ""
    vary_parameter: Annotated[Varied, Label("Parameter")] = Varied.MEAN
    vary_from: Annotated[Real | None, Quantity("From", None)] = None
    vary_to: Annotated[Real | None, Quantity("To", None, help=_RANGE_HELP)] = None
    plot_x: Annotated[str, TermName("Variable across", help="Its name. If empty, the most important is taken.")] = ""
    plot_y: Annotated[str, TermName("Variable up")] = ""
    surfaces: Surfaces = Surfaces()
    system: System = System()
    updating: Updating = Updating()
    life: ServiceLife = ServiceLife()
    equal_members: EqualMembers = EqualMembers()
    conversion: PeriodConversion = PeriodConversion()

    def applies(self, field: str) -> bool:
        conditions = {
            "sorm_formula": self.method is Approach.SORM,
            "target_cov": self.method.simulates,
            "sample_limit": self.method.simulates,
            **dict.fromkeys(("vary_parameter", "vary_from", "vary_to"), bool(self.vary.strip())),
        }
        return conditions.get(field, True)

    def formula_names(self) -> Mapping[str, str]:
        variables = super().formula_names()
        return {**variables, **dict.fromkeys(response_names(self.surfaces, variables), "Fitted to the table of runs")}

    def outputs(self) -> tuple[Output, ...]:
        own = Output("pf", "failure probability", Unit.PROBABILITY), Output("beta", "reliability index", Unit.NUMBER)
        return *own, *systems.outputs(self)

    @field_validator("correlations", mode="before")
    @classmethod
    def _read_triples(cls, given: Any, info: ValidationInfo) -> Any:
        """A hand-written file may give ["R", "S", 0.2], which gets the same id each time that it is read."""
        if not isinstance(given, list | tuple):
            return given
        entries = []
        for number, entry in enumerate(given, 1):
            if isinstance(entry, list | tuple):
                if len(entry) != 3:
                    raise Refusal(f'Correlation {number} must be two names and a number, such as ["R", "S", 0.2].')
                own = f"{info.data.get('id')}.correlations-{number}"
                entry = {"id": own, "first": entry[0], "second": entry[1], "coefficient": entry[2]}
            entries.append(entry)
        return entries

    @field_validator("correlations")
    @classmethod
    def _bind_names(cls, correlations: tuple[Correlation, ...], info: ValidationInfo) -> tuple[Correlation, ...]:
        variables: Sequence[Variable] = info.data.get("variables", ())
        names, own = [variable.name for variable in variables], {variable.id for variable in variables}
        ids = {each.name: each.id for each in variables if each.name not in own and names.count(each.name) == 1}
        ids.pop("", None)
        return with_ends(correlations, ids)


class ReliabilityJob(Spec):
    variables: tuple[Variable, ...]
    correlations: tuple[Correlation, ...]
    limit_state: str
    target_cov: float
    sample_limit: int
    seed: int
    method: Approach = Approach.AUTOMATIC
    sorm_formula: SormFormula = SormFormula.HOHENBICHLER
    sweep: Sweep | None = None
    plotted: tuple[str, str] = ("", "")
    surfaces: Surfaces = Surfaces()
    systems: SystemsJob = SystemsJob()
