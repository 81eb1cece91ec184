"""Which field of a variable a sweep varies."""

from offshore_risk_gui.analyses.reliability.spec import Varied
from offshore_risk_gui.analyses.reliability.variables import Variable
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Refusal


def varied_field(variable: Variable, parameter: Varied) -> str:
    """Raises Refusal if the variable, as it is entered, has no such number."""
    wanted = ("mean", "value", "characteristic") if parameter is Varied.MEAN else (parameter.value,)
    for field in wanted:
        if field in variable.fields and not variable.fit and not variable.is_overridden(field):
            return field
    word = {Varied.MEAN: "mean", Varied.STD: "standard deviation", Varied.COV: "COV"}[parameter]
    raise Refusal(f"The {word} of {variable.name} cannot be varied, since it is not entered by one.")


def parameter_text(variable: Variable, parameter: Varied) -> str:
    field = varied_field(variable, parameter)
    return variable.name if field == "value" else f"{fields_of(Variable)[field].title} of {variable.name}"


def held_text(variable: Variable, parameter: Varied) -> str:
    """What stays as it is entered."""
    field = varied_field(variable, parameter)
    if field == "value":
        return ""
    if field in ("std", "cov"):
        return "Its mean is held." if "mean" in variable.fields else "Its characteristic value is held."
    return "Its COV is held." if variable.cov is not None else "Its standard deviation is held."
