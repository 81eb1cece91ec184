"""The inputs of a factor calibration."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import ValidationInfo, field_validator

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.spec import Flag, Id, Label, Number, Quantity, Real, Record, Ref, Spec, Whole
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.study import Analysis, Output


class Role(Choice):
    LOAD = "load", "Load"
    RESISTANCE = "resistance", "Resistance"


class Family(Choice):
    """The distributions that a mean and a COV define."""

    NORMAL = "normal", "Normal"
    LOGNORMAL = "lognormal", "Lognormal"
    GUMBEL = "gumbel", "Gumbel (maxima)"
    WEIBULL = "weibull", "Weibull"
    GAMMA = "gamma", "Gamma"


COMBINATION_FIELDS = ("companion_bias", "companion_cov", "psi")

_BIAS_HELP = "The mean divided by the characteristic value. For a load, of its maximum in the reference period."
_COV_HELP = "Standard deviation divided by mean, such as 0.1."
_FACTOR_HELP = "As it stands today. It multiplies the characteristic value, so that of a resistance is usually below 1."
_FIXED_HELP = "Keep the present factor. Only ratios of factors matter, so at least one must be fixed."
_OWN_HELP = "Adopted in place of the rounded calibrated factor, and checked."
_COMPANION_HELP = "Of the load at any one time, over the same characteristic value. Empty if it always acts in full."
_PSI_HELP = "What the format multiplies the load by while another one leads. Empty means 1."


def _factor(title: str, help: str) -> Quantity:
    return Quantity(title, width=8, minimum=0.01, maximum=100, help=help)


class Variable(Record):
    """A resistance or a load, divided by its characteristic value."""

    noun: ClassVar[str] = "variable"

    name: Annotated[str, Label("Name", width=10)] = ""
    role: Annotated[Role, Label("Role", width=11)] = Role.LOAD
    distribution: Annotated[Family, Label("Distribution")] = Family.NORMAL
    bias: Annotated[Number | None, Quantity("Bias", width=7, minimum=1e-3, maximum=1e3, help=_BIAS_HELP)] = None
    cov: Annotated[Number | None, Quantity("COV", width=7, minimum=0, maximum=3, help=_COV_HELP)] = None
    factor: Annotated[Number | None, _factor("Present factor", _FACTOR_HELP)] = None
    fixed: Annotated[Flag, Label("Fixed", width=6, help=_FIXED_HELP)] = False
    own_factor: Annotated[Number | None, _factor("Own factor", _OWN_HELP)] = None
    description: Annotated[str, Label("Description", multiline=True)] = ""
    companion_bias: Annotated[
        Number | None, Quantity("Point-in-time bias", minimum=1e-3, maximum=1e3, help=_COMPANION_HELP)
    ] = None
    companion_cov: Annotated[Number | None, Quantity("Point-in-time COV", minimum=0, maximum=3, help=_COV_HELP)] = None
    psi: Annotated[Number | None, Quantity("Combination factor, ψ", minimum=0, maximum=1, help=_PSI_HELP)] = None

    @property
    def is_blank(self) -> bool:
        return not self.name and self.bias is None and self.cov is None and self.factor is None

    def applies(self, field: str) -> bool:
        """A stray value stays in view, so that it can be cleared."""
        return field not in COMBINATION_FIELDS or self.role is Role.LOAD or getattr(self, field) is not None


class CaseLoad(Spec):
    variable: Ref
    value: Annotated[Real, Quantity("Characteristic load", None, minimum=0, maximum=1e15)]


class DesignCase(Record):
    noun: ClassVar[str] = "design case"

    name: Annotated[str, Label("Case", width=24)] = ""
    weight: Annotated[
        Real, Quantity("Weight", width=8, minimum=0, maximum=1e9, help="How common it is. With 0 it is only checked.")
    ] = 1.0
    loads: tuple[CaseLoad, ...] = ()

    @property
    def is_blank(self) -> bool:
        return not self.name and not self.loads

    def load(self, variable: Id) -> float | None:
        return next((each.value for each in self.loads if each.variable == variable), None)

    @field_validator("loads", mode="before")
    @classmethod
    def _read_mapping(cls, given: Any) -> Any:
        """A hand-written file may give {"G": 0.8, "Q": 0.2}."""
        return [{"variable": k, "value": v} for k, v in given.items()] if isinstance(given, dict) else given


class FactorCalibration(Analysis):
    kind: Literal["factor_calibration"] = "factor_calibration"
    variables: tuple[Variable, ...] = ()
    cases: tuple[DesignCase, ...] = ()
    target_beta: Annotated[
        Number | None, Quantity("Target β", above=0, maximum=8, help="For the reference period.")
    ] = None
    reference_period: Annotated[
        Real | None,
        Quantity(
            "Reference period", Unit.YEAR, above=0, help="Of the target and of the loads' maxima. It scales nothing."
        ),
    ] = None
    rounding: Annotated[
        Real | None,
        Quantity(
            "Round factors to", minimum=1e-3, maximum=0.5, help="The step of the adopted factors. Empty for none."
        ),
    ] = 0.05
    seed: Annotated[
        Whole, Quantity("Random seed", minimum=0, maximum=2**32 - 1, help="Of the simulation that checks FORM.")
    ] = 1

    @property
    def entered(self) -> list[Variable]:
        """The resistance first, and then the loads."""
        variables = (each for each in self.variables if not each.is_blank)
        return sorted(variables, key=lambda each: each.role is Role.LOAD)

    @property
    def loads(self) -> list[Variable]:
        return [each for each in self.entered if each.role is Role.LOAD]

    @property
    def entered_cases(self) -> list[DesignCase]:
        return [case for case in self.cases if not case.is_blank]

    def outputs(self) -> tuple[Output, ...]:
        names = dict.fromkeys(each.name for each in self.entered if each.name)
        return (
            *(Output(f"factor_{name}", f"adopted factor on {name}", Unit.NUMBER) for name in names),
            *(Output(f"calibrated_{name}", f"calibrated factor on {name}", Unit.NUMBER) for name in names),
            Output("lowest_beta", "lowest β with the adopted factors", Unit.NUMBER),
            Output("mean_beta", "mean β with the adopted factors", Unit.NUMBER),
        )

    @field_validator("cases")
    @classmethod
    def _bind_names(cls, cases: tuple[DesignCase, ...], info: ValidationInfo) -> tuple[DesignCase, ...]:
        """A load that is given by its name gets its variable's id, which survives renaming."""
        variables: tuple[Variable, ...] = info.data.get("variables", ())
        ids = {each.name: each.id for each in variables} | {each.id: each.id for each in variables}

        def bound(case: DesignCase) -> DesignCase:
            loads = tuple(each.replace(variable=ids.get(each.variable, each.variable)) for each in case.loads)
            return case if loads == case.loads else case.replace(loads=loads)

        return tuple(map(bound, cases))


class CaseJob(Spec):
    name: str
    weight: float
    loads: tuple[float, ...]


class CalibrationJob(Spec):
    variables: tuple[Variable, ...]
    """The resistance first."""
    cases: tuple[CaseJob, ...]
    target_beta: Annotated[Number, Quantity("Target β", above=0, maximum=8)]
    rounding: float | None
    seed: int
