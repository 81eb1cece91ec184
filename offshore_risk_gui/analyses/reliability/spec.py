"""The inputs of a reliability analysis."""

from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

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
from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Label, Number, Quantity, Real, Record, Ref, Spec, Whole
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.study import Analysis, Output

LOOSEST_COV = 0.1
"""A simulation that is less precise than this gives no failure probability."""


class Distribution(Choice):
    NORMAL = "normal", "Normal"
    LOGNORMAL = "lognormal", "Lognormal"
    GUMBEL = "gumbel", "Gumbel (maxima)"
    WEIBULL = "weibull", "Weibull"
    GAMMA = "gamma", "Gamma"
    EXPONENTIAL = "exponential", "Exponential"
    UNIFORM = "uniform", "Uniform"
    CONSTANT = "constant", "Constant"

    @property
    def fields(self) -> tuple[str, ...]:
        """The fields of a variable that define it."""
        special = {Distribution.UNIFORM: ("lower", "upper"), Distribution.CONSTANT: ("value",)}
        return special.get(self, ("mean", "std", "cov"))


NUMERIC_FIELDS = ("mean", "std", "cov", "lower", "upper", "value")

_LAW_HELP = "Lognormal, Weibull and gamma start at 0; exponential starts one standard deviation below its mean."
_COV_HELP = "Standard deviation divided by mean, such as 0.1. Give this or the standard deviation."


class Variable(Record):
    noun: ClassVar[str] = "variable"

    name: Annotated[str, Label("Name", width=9, help="As the limit state calls it; capitals count.")] = ""
    distribution: Annotated[Distribution, Label("Distribution", help=_LAW_HELP)] = Distribution.NORMAL
    mean: Annotated[Number | None, Quantity("Mean", None, width=10, help="Of the variable, not its logarithm.")] = None
    std: Annotated[
        Number | None,
        Quantity("Standard deviation", None, width=10, minimum=0, help="Of the variable, not its logarithm."),
    ] = None
    cov: Annotated[Number | None, Quantity("COV", width=7, minimum=0, help=_COV_HELP)] = None
    lower: Annotated[Number | None, Quantity("Lower bound", None, width=8, help="Of a uniform variable.")] = None
    upper: Annotated[Number | None, Quantity("Upper bound", None, width=8, help="Of a uniform variable.")] = None
    value: Annotated[Number | None, Quantity("Value", None, width=8, help="Of a constant.")] = None
    unit: Annotated[str, Label("Unit", width=7, help="A label only: nothing is converted.")] = ""
    description: Annotated[str, Label("Description", multiline=True)] = ""

    @property
    def is_blank(self) -> bool:
        return not self.name and all(getattr(self, field) is None for field in NUMERIC_FIELDS)

    def applies(self, field: str) -> bool:
        """A stray value from a hand-written file stays in view, so that it can be cleared."""
        return field not in NUMERIC_FIELDS or field in self.distribution.fields or getattr(self, field) is not None

    def replace(self, **changes: Any) -> Self:
        """A new distribution clears the fields that it does not use; a deviation and a COV replace each other."""
        changed = super().replace(**changes)
        cleared = []
        if changed.distribution is not self.distribution:
            cleared = [field for field in NUMERIC_FIELDS if field not in changed.distribution.fields]
        for given, other in (("std", "cov"), ("cov", "std")):
            if getattr(self, given) is None and changes.get(given) is not None:
                cleared.append(other)
        return changed.model_copy(update={field: None for field in cleared if field not in changes})


class Correlation(Record):
    """Each end is a variable's id, which survives renaming, or a name that no variable has yet."""

    noun: ClassVar[str] = "correlation"

    first: Ref = ""
    second: Ref = ""
    coefficient: Annotated[
        Number | None,
        Quantity("Correlation", above=-1, below=1, help="Pearson's coefficient of the variables themselves."),
    ] = None

    @property
    def is_blank(self) -> bool:
        return not self.first and not self.second and self.coefficient is None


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


def with_ends(correlations: Sequence[Correlation], new: dict[str, str]) -> tuple[Correlation, ...]:
    """The correlations, with each end that is a key of `new` replaced."""
    return tuple(
        each.replace(first=new.get(each.first, each.first), second=new.get(each.second, each.second))
        if each.first in new or each.second in new
        else each
        for each in correlations
    )


class ReliabilityJob(Spec):
    variables: tuple[Variable, ...]
    correlations: tuple[Correlation, ...]
    limit_state: str
    target_cov: float
    sample_limit: int
    seed: int
    surfaces: Surfaces = Surfaces()
    systems: SystemsJob = SystemsJob()
