"""The inputs of a reliability analysis."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

from pydantic import ValidationInfo, field_validator

from offshore_risk_gui.analyses.reliability.surfaces.spec import Surfaces
from offshore_risk_gui.analyses.reliability.systems.spec import (
    EqualMembers,
    PeriodConversion,
    ServiceLife,
    System,
    SystemsJob,
    Updating,
)
from offshore_risk_gui.analyses.reliability.variables import Correlation, Variable, with_ends
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Label, Quantity, Real, Spec, Whole
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.study import Analysis, Output

LOOSEST_COV = 0.1
"""A simulation that is less precise than this gives no failure probability."""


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
    surfaces: Surfaces = Surfaces()
    system: System = System()
    updating: Updating = Updating()
    life: ServiceLife = ServiceLife()
    equal_members: EqualMembers = EqualMembers()
    conversion: PeriodConversion = PeriodConversion()

    def outputs(self) -> tuple[Output, ...]:
        return Output("pf", "failure probability", Unit.PROBABILITY), Output("beta", "reliability index", Unit.NUMBER)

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
    surfaces: Surfaces = Surfaces()
    systems: SystemsJob = SystemsJob()
