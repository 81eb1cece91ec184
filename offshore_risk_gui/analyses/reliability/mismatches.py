"""Inputs that compute well, but give a pf for another unit or another period than the one that is stated."""

from collections.abc import Iterator

from offshore_risk_gui.analyses.distribution_fit.spec import DistributionFit, Sampling
from offshore_risk_gui.analyses.distribution_fit.wording import measured
from offshore_risk_gui.analyses.reliability.spec import Reliability
from offshore_risk_gui.analyses.reliability.systems.spec import Loading, TimeUnit
from offshore_risk_gui.analyses.reliability.variables import Variable
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.text import format_input, shorten
from offshore_risk_gui.model.study import Study

_ONE_VALUE = {Sampling.ANNUAL: "one year's maximum", Sampling.RATE: "one observation", Sampling.THRESHOLD: "one storm"}
_ONE_LOAD = {Loading.PULSES: "one pulse", Loading.GAUSSIAN: "one moment"}


def mismatches(analysis: Reliability, study: Study) -> Iterator[Problem]:
    for variable in analysis.variables:
        if variable.fit and isinstance(fit := study.analysis(variable.fit), DistributionFit):
            for cause in (*_of_unit(variable, fit), *_of_period(analysis, variable, fit)):
                text = f"Variable {variable.name} follows “{fit.caption}”, {cause}"
                yield Problem.warning(text, variable.id, "distribution")
    field = "target_beta" if analysis.reference_period is None else "reference_period"
    if analysis.life.loading in _ONE_LOAD and getattr(analysis, field) is not None:
        text = (
            f"The headline pf, its reference period and its target are for {_ONE_LOAD[analysis.life.loading]} only. "
            "For a span of time, use the figures of the service life."
        )
        yield Problem.warning(text, analysis.id, field)


def _of_unit(variable: Variable, fit: DistributionFit) -> Iterator[str]:
    unit = measured(fit).unit.strip()
    if unit and variable.unit.strip() not in ("", unit):
        yield f"whose data are in {shorten(unit)}, not in {shorten(variable.unit)}. Nothing is converted."


def _of_period(analysis: Reliability, variable: Variable, fit: DistributionFit) -> Iterator[str]:
    if fit.sampling is Sampling.NONE:
        return
    life, period = analysis.life, analysis.reference_period
    is_annual, law = fit.sampling is Sampling.ANNUAL, f"which is the law of {_ONE_VALUE[fit.sampling]}"
    if fit.sampling is Sampling.THRESHOLD:
        yield "but only its law of all the peaks: the Pareto tail, which gives the return levels, is not used."
    if life.applies("load") and life.load.strip() == variable.name:
        is_yearly = life.loading is Loading.EXTREMES and life.unit is TimeUnit.YEAR
        if is_yearly != is_annual:
            yield f"{law}, but the service life takes it for {_ONE_LOAD.get(life.loading, f'one {life.unit.value}')}."
    elif period is not None and not (is_annual and period == 1):
        yield f"{law}, not of the largest in the reference period of {format_input(period)} yr. Nothing is scaled."
