"""Return levels, and the largest value in the service life."""

import math
from dataclasses import dataclass

import numpy as np

from offshore_risk_gui.analyses.distribution_fit.fitting import Errors, errors_of, finite, fitted, interval
from offshore_risk_gui.analyses.distribution_fit.result import Extremes, ReturnLevel
from offshore_risk_gui.analyses.distribution_fit.spec import Estimator, FitJob, Law, Sampling
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.text import format_input, format_number
from offshore_risk_gui.methods.statistics import extremes
from offshore_risk_gui.methods.statistics.family import Family
from offshore_risk_gui.methods.statistics.fit_errors import Bootstrap
from offshore_risk_gui.methods.statistics.samples import Sample
from offshore_risk_gui.methods.statistics.shape_laws import Pareto
from offshore_risk_gui.methods.statistics.solvers import Array

FAR_BEYOND = 4
"""A return period of more than this many record lengths is warned of."""
_PERIODS = (1.1, 2, 5, 10, 25, 50, 100, 1000, 10_000)
_FEWEST_PEAKS = 10


@dataclass(frozen=True)
class Tail:
    """The law that return levels come from: that of `rate` values a year, less `origin`."""

    family: Family
    theta: Array
    sample: Sample
    errors: Errors
    interval_method: str
    rate: float
    origin: float = 0.0


def yearly_rate(job: FitJob) -> float | None:
    """Of the values themselves, if the fitted law gives the return levels."""
    return {Sampling.ANNUAL: 1.0, Sampling.RATE: job.rate}.get(job.sampling)


def threshold_tail(sample: Sample, job: FitJob, progress: Progress, warnings: list[Problem]) -> Tail:
    assert job.threshold is not None and job.record_years is not None
    values, family = sample.exact[0], Pareto()
    peaks = Sample(values[values > job.threshold][None] - job.threshold)
    if peaks.size < _FEWEST_PEAKS:
        raise Refusal(f"{_FEWEST_PEAKS} values must exceed the threshold, and {peaks.size} do.", field="threshold")
    rate, origin = peaks.size / job.record_years, job.threshold
    job = job.replace(method=Estimator.LIKELIHOOD)
    if rate * job.return_period <= 1:
        raise Refusal("The return period must be longer than the time between peaks.", field="return_period")
    try:
        theta = fitted(family, peaks, job)
    except Refusal as cause:
        text = f"The generalised Pareto law cannot be fitted over this threshold: {cause}."
        raise Refusal(text, field="threshold") from None
    return Tail(family, theta, peaks, *errors_of(family, theta, peaks, job, progress, warnings), rate, origin)


def extremes_of(tail: Tail, job: FitJob, warnings: list[Problem]) -> Extremes:
    years = tail.sample.size / tail.rate
    if job.return_period > FAR_BEYOND * years:
        text = (
            f"The return period of {format_input(job.return_period)} years is "
            f"{format_number(job.return_period / years, 2)} times the record of {format_number(years, 3)} years. "
            "So far out, the choice of law matters more than the interval shows."
        )
        warnings.append(Problem.warning(text, field="return_period"))
    periods = sorted({float(period) for period in (*_PERIODS, job.return_period) if period * tail.rate > 1})
    levels = {period: _return_level(tail, period, job) for period in periods}
    count = tail.rate * job.service_life
    mean, std = extremes.moments_of_largest(tail.family, tail.theta, count)
    median, high = tail.origin + tail.family.level(np.log([0.5, 0.9]) / count, tail.theta)
    return Extremes(
        rate=tail.rate,
        record_years=years,
        levels=tuple(levels.values()),
        design=levels[job.return_period],
        life_mean=finite(tail.origin + mean),
        life_std=finite(std),
        life_median=finite(median),
        life_90_percent=finite(high),
        pareto=tail.family.parameters(tail.theta) if job.sampling is Sampling.THRESHOLD else None,
        interval_method=tail.interval_method,
    )


def _return_level(tail: Tail, period: float, job: FitJob) -> ReturnLevel:
    log_f, errors, n = extremes.return_log_f(period, tail.rate), tail.errors, tail.sample.size
    ends, error = np.full(2, np.nan), math.nan
    if isinstance(errors, Bootstrap) and job.sampling is Sampling.THRESHOLD:
        # The number of storms is as much a matter of chance as their heights.
        simulated = n * errors.shrink**2
        rates = tail.rate * np.random.default_rng(job.seed).poisson(simulated, errors.refits.shape[1]) / simulated
        ends = np.maximum(errors.level_interval(log_f, job.confidence, np.log1p(-1 / (rates * period))), 0)
    elif errors is not None:
        ends, error = errors.level_interval(log_f, job.confidence), errors.standard_error(log_f)
        if job.law is Law.GUMBEL and job.method is Estimator.LIKELIHOOD and tail.sample.is_complete:
            error = extremes.gumbel_standard_error(math.exp(tail.theta[1]), n, log_f)
    return ReturnLevel(
        period,
        finite(tail.origin + tail.family.level(log_f, tail.theta)),
        interval(tail.origin + ends),
        finite(error),
        extremes.encounter_probability(period, job.service_life, tail.rate),
    )
