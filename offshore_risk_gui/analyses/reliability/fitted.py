"""Variables that follow a distribution fit."""

from collections.abc import Sequence
from typing import Any

from offshore_risk_gui.analyses.distribution_fit.spec import PARAMETERS, DistributionFit
from offshore_risk_gui.analyses.reliability.variables import Distribution, Entry, Variable
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.study import Study


def job_variables(variables: Sequence[Variable], study: Study) -> tuple[Variable, ...]:
    """The variables as a job holds them: no blank rows, no labels, and links in place of fits."""
    return tuple(following_fit(each, study).replace(unit="", description="") for each in variables if not each.is_blank)


def following_fit(variable: Variable, study: Study) -> Variable:
    """With the law that its fit has now, and a link for each parameter. Raises Refusal."""
    if not variable.fit:
        return variable
    fit, place = study.analysis(variable.fit), f"Variable {variable.name or 'with no name'}"
    if not isinstance(fit, DistributionFit):
        text = f"{place} follows a fit that is not in the study. Choose another fit, or a distribution."
        raise Refusal(text, variable.id, "distribution")
    if not {output.key for output in fit.outputs()}.issuperset(PARAMETERS[fit.law]):
        raise Refusal(f"{place} follows “{fit.caption}”, which fits no distribution.", variable.id, "distribution")
    update: dict[str, Any] = {key: Link(source=fit.id, output=key) for key in PARAMETERS[fit.law]}
    update |= {"fit": "", "distribution": Distribution(fit.law.value), "entry": Entry.PARAMETERS}
    return variable.model_copy(update=update)


def fits_in(study: Study) -> list[DistributionFit]:
    return study.analyses_of(DistributionFit)
