"""From a job to its result."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from offshore_risk_gui.analyses.distribution_fit.fitting import (
    OFFSETS,
    Errors,
    errors_of,
    figures_of,
    finite,
    fitted,
    interval,
    numbers,
)
from offshore_risk_gui.analyses.distribution_fit.plots import plots_of
from offshore_risk_gui.analyses.distribution_fit.reading import read_classes, read_values
from offshore_risk_gui.analyses.distribution_fit.result import (
    ChiSquareTest,
    Fit,
    FitResult,
    Fractile,
    Interval,
    SeriesResult,
)
from offshore_risk_gui.analyses.distribution_fit.return_levels import Tail, extremes_of, threshold_tail, yearly_rate
from offshore_risk_gui.analyses.distribution_fit.roles import Layout, layout_of, roles_of
from offshore_risk_gui.analyses.distribution_fit.series import compute_series
from offshore_risk_gui.analyses.distribution_fit.spec import Estimator, FitJob, Law, Sampling
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.methods.statistics.estimators import FAMILIES
from offshore_risk_gui.methods.statistics.extremes import return_log_f
from offshore_risk_gui.methods.statistics.family import Family
from offshore_risk_gui.methods.statistics.fit_errors import Bootstrap
from offshore_risk_gui.methods.statistics.goodness import chi_square
from offshore_risk_gui.methods.statistics.samples import Sample
from offshore_risk_gui.methods.statistics.solvers import Array
from offshore_risk_gui.methods.statistics.summaries import Summary, compare_mean, predictive_fractile, summarise

_FEW_VALUES = 10
_CLEARLY_BETTER = 10
"""A difference in AIC."""


def compute(job: FitJob, progress: Progress) -> FitResult | SeriesResult:
    layout, warnings = layout_of(roles_of(job.data)), list[Problem]()
    with np.errstate(all="ignore"):
        if layout is Layout.SERIES:
            return compute_series(job, progress)
        sample = read_classes(job.data) if layout is Layout.GROUPED else read_values(job.data, warnings)
        result = _fit(sample, job, progress, warnings)
    return replace(result, warnings=(*warnings, *_doubts(result, sample, job)))


def _fit(sample: Sample, job: FitJob, progress: Progress, warnings: list[Problem]) -> FitResult:
    if sample.is_censored and job.method is not Estimator.LIKELIHOOD:
        raise Refusal("Censored values can only be fitted by maximum likelihood.", field="method")
    family, rate = FAMILIES[job.law], yearly_rate(job)
    try:
        theta = fitted(family, sample, job)
    except Refusal as cause:
        raise Refusal(f"The {job.law.in_text} law cannot be fitted: {cause}.", field="law") from None
    rivals, not_fitted = _rivals(theta, sample, job, progress)
    errors, interval_method = errors_of(family, theta, sample, job, progress, warnings)
    tail = Tail(family, theta, sample, errors, interval_method, rate) if rate else None
    if job.sampling is Sampling.THRESHOLD:
        tail = threshold_tail(sample, job, progress, warnings)
    summary = None if sample.is_censored else summarise(sample, job.confidence)
    ks_p_value, anderson_p_value = _p_values(rivals[job.law], errors)
    shares = job.lower_fractile, job.upper_fractile
    lower, upper = (_fractile(p, family, theta, sample, errors, summary, job) for p in shares)
    return FitResult(
        n=sample.size,
        censored=int(sample.counts.sum()) if sample.is_censored else 0,
        summary=summary,
        cumulative_shares=None if sample.edges is None else numbers(sample.counts.cumsum() / sample.size),
        mean_test=compare_mean(summary, job.specified_mean) if summary and job.specified_mean is not None else None,
        fit=rivals[job.law],
        parameter_intervals=_parameter_intervals(family, theta, errors, job.confidence),
        interval_method=interval_method,
        fractiles=(lower, upper),
        ks_p_value=ks_p_value,
        anderson_darling_p_value=anderson_p_value,
        chi_square=None if sample.is_censored else _chi_square(family, theta, sample),
        rivals=rivals,
        not_fitted=not_fitted,
        extremes=extremes_of(tail, job, warnings) if tail else None,
        plots=plots_of(family, theta, sample, OFFSETS[job.positions], tail),
    )


def _rivals(chosen: Array, sample: Sample, job: FitJob, progress: Progress) -> tuple[dict[Law, Fit], dict[Law, str]]:
    """Every law by the same method, best AIC first, and why the others have no fit."""
    rate, fits, causes = yearly_rate(job), {}, {}
    log_f = return_log_f(job.return_period, rate) if rate else None
    for law in Law:
        progress(None, f"Fitting the {law.in_text} law")
        try:
            theta = chosen if law is job.law else fitted(FAMILIES[law], sample, job)
            fits[law] = figures_of(FAMILIES[law], theta, sample, job, log_f)
        except Refusal as cause:
            causes[law] = str(cause)
    return dict(sorted(fits.items(), key=lambda entry: math.inf if entry[1].aic is None else entry[1].aic)), causes


def _p_values(fit: Fit, errors: Errors) -> tuple[float | None, float | None]:
    if not isinstance(errors, Bootstrap) or errors.distances is None:
        return None, None
    ks, anderson = errors.p_values(np.array([fit.ks_d, fit.anderson_darling], dtype=float))
    return float(ks), None if fit.anderson_darling is None else float(anderson)


def _chi_square(family: Family, theta: Array, sample: Sample) -> ChiSquareTest:
    test = chi_square(family, theta, sample)
    classes = numbers(test.edges), numbers(test.observed), numbers(test.expected)
    return ChiSquareTest(*classes, test.statistic, max(test.dof, 0), finite(test.p_value))


def _parameter_intervals(family: Family, theta: Array, errors: Errors, confidence: float) -> dict[str, Interval]:
    names = family.parameters(theta)
    if errors is None:
        return dict.fromkeys(names)
    if not family.regular:
        bounds = (interval(errors.level_interval(log_f, confidence)) for log_f in (-25, -1e-9))
        return dict(zip(names, bounds, strict=True))
    return {each.name: interval(map(each.of, errors.entry_interval(each.entry, confidence))) for each in family.natives}


def _fractile(
    share: float, family: Family, theta: Array, sample: Sample, errors: Errors, summary: Summary | None, job: FitJob
) -> Fractile:
    normal = lognormal = None
    if summary:
        normal = finite(predictive_fractile(summary.mean, summary.std, summary.n, share))
    if sample.is_complete and sample.exact[0, 0] > 0:
        logs = np.log(sample.exact[0])
        lognormal = finite(np.exp(predictive_fractile(logs.mean(), logs.std(ddof=1), len(logs), share)))
    closed_forms = {Law.NORMAL: normal, Law.LOGNORMAL: lognormal}
    predictive = closed_forms.get(job.law)
    # An average over the refits says nothing of a tail that only a few of them reach.
    resolved = min(share, 1 - share) * job.bootstrap_runs >= 2
    if job.law not in closed_forms and isinstance(errors, Bootstrap) and sample.is_complete and resolved:
        predictive = finite(errors.predictive_level(share))
    ends = interval(errors.level_interval(math.log(share), job.confidence)) if errors else None
    return Fractile(share, finite(family.level(math.log(share), theta)), ends, predictive, normal, lognormal)


def _doubts(result: FitResult, sample: Sample, job: FitJob) -> Iterator[Problem]:
    fit, law = result.fit, f"{job.law.in_text} law"

    def doubt(text: str) -> Problem:
        return Problem.warning(text, field="law")

    rejecting = [name for name, p in result.p_values.items() if p < 1 - job.confidence]
    best, best_fit = next(iter(result.rivals.items()))
    if rejecting:
        yield doubt(f"The {law} is rejected at the {100 * (1 - job.confidence):g}% level by: {', '.join(rejecting)}.")
    if fit.aic is None:
        yield doubt(f"Some of the data lie outside the range of the fitted {law}, which calls them impossible.")
    elif best_fit.aic is not None and fit.aic - best_fit.aic > _CLEARLY_BETTER:
        lower = format_number(fit.aic - best_fit.aic, 3)
        yield doubt(f"The {best.in_text} law fits far better than the {law}: its AIC is lower by {lower}.")
    if fit.std is None:
        missing = "mean or standard deviation" if fit.mean is None else "standard deviation"
        yield doubt(f"The tail of the fitted {law} is so heavy that it has no finite {missing}.")
    if fit.parameters.get("xi", 0) < -0.5 and job.method is Estimator.LIKELIHOOD:
        yield doubt("With ξ below −0.5, maximum likelihood and its intervals are unreliable.")
    lowest = min(value for each in result.fractiles for value in (each.value or 0, each.predictive or 0))
    if lowest < 0 < sample.points[0].min():
        yield doubt(f"The data are positive, but the {law} gives a negative characteristic value. It may not suit.")
    if (observed := result.n - result.censored) < _FEW_VALUES:
        yield Problem.warning(f"With {observed} observed values the tests can hardly tell one law from another.")
    if job.specified_mean is not None and result.mean_test is None:
        yield Problem.warning("The mean of censored data cannot be tested.", field="specified_mean")
