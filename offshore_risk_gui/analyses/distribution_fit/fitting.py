"""One law fitted to one sample, and its sampling error, or the reason why there is none."""

import math
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from offshore_risk_gui.analyses.distribution_fit.result import Fit, Interval, Numbers
from offshore_risk_gui.analyses.distribution_fit.spec import Direction, Estimator, FitJob, Positions
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.text import counted, format_input, format_number
from offshore_risk_gui.methods.statistics import estimators
from offshore_risk_gui.methods.statistics.family import Family
from offshore_risk_gui.methods.statistics.fit_errors import LARGEST_SIMULATED, Bootstrap, Curvature, bootstrap
from offshore_risk_gui.methods.statistics.goodness import distances
from offshore_risk_gui.methods.statistics.samples import Sample
from offshore_risk_gui.methods.statistics.solvers import Array

Errors = Bootstrap | Curvature | None

OFFSETS = {Positions.GRINGORTEN: 0.44, Positions.WEIBULL: 0.0, Positions.MEDIAN: 0.3}
_NOTABLE_FAILURES, _MOST_FAILURES = 0.01, 0.2


def finite(value: Any) -> float | None:
    return float(value) if math.isfinite(value) else None


def numbers(values: Iterable[Any]) -> Numbers:
    return tuple(map(float, values))


def interval(ends: Iterable[Any]) -> Interval:
    low, high = sorted(numbers(ends))
    return (low, high) if math.isfinite(low + high) else None


def _estimate(job: FitJob) -> estimators.Estimate:
    if job.method is Estimator.LEAST_SQUARES:
        x_on_y = job.direction is Direction.X_ON_Y
        return partial(estimators.by_least_squares, offset=OFFSETS[job.positions], x_on_y=x_on_y)
    return estimators.by_moments if job.method is Estimator.MOMENTS else estimators.by_likelihood


def fitted(family: Family, sample: Sample, job: FitJob) -> Array:
    """Raises Refusal with a cause that follows the law's name."""
    _check_suits(family, sample, job.method)
    theta = _estimate(job)(family, sample)[:, 0]
    if np.isfinite(theta).all():
        return theta
    if job.method is Estimator.MOMENTS:
        raise Refusal("no such law has the sample's moments")
    if job.method is Estimator.LEAST_SQUARES:
        raise Refusal("no shape within the range searched makes the plot straight")
    if family.is_unbounded(estimators.search_likelihood(family, sample)[0])[0]:
        raise Refusal("the likelihood is unbounded, as ξ falls to −1 and the law's end closes on the largest value")
    raise Refusal("the search for the greatest likelihood did not converge")


def _check_suits(family: Family, sample: Sample, method: Estimator) -> None:
    values, weights = sample.points
    held = values[0, weights[0] > 0]
    if family.positive:
        least = float(min(held[0], sample.upper[sample.counts[0] > 0].min(initial=np.inf)))
        # Of the laws that start at 0, only the exponential has a density there.
        if least < 0 or (least == 0 and not np.isfinite(family.log_pdf(np.zeros(1), np.zeros(family.size))[0])):
            raise Refusal(f"it holds only values above 0, and the data reach {format_input(least)}")
    if sample.edges is not None and len(held) <= family.size:
        raise Refusal(f"it needs values in more than {counted(family.size, 'class', 'classes')}")
    if family.size > 2 and len(np.unique(held)) <= family.size:
        raise Refusal(f"it needs more than {family.size} different values")
    if method is Estimator.LIKELIHOOD and not family.regular and not sample.is_complete:
        raise Refusal("its bounds cannot be found by likelihood from censored or grouped data")
    if method is Estimator.LEAST_SQUARES and family.shapes is not None and sample.edges is not None:
        raise Refusal("least squares cannot find its shape from grouped data")


def figures_of(family: Family, theta: Array, sample: Sample, job: FitJob, return_log_f: float | None) -> Fit:
    mean, std = family.moments(theta)
    log_likelihood = float(sample.log_likelihood(family, theta[:, None], np.arange(1))[0])
    ks, anderson = distances(family, theta[:, None], sample.exact)[:, 0] if sample.is_complete else (math.nan,) * 2
    offset = OFFSETS[job.positions]
    return Fit(
        parameters=family.parameters(theta),
        mean=finite(mean),
        std=finite(std),
        log_likelihood=finite(log_likelihood),
        aic=finite(2 * family.size - 2 * log_likelihood),
        ks_d=finite(ks),
        anderson_darling=finite(anderson),
        correlation=sample.plotted(offset) and finite(estimators.plot_correlation(family, theta, sample, offset)),
        lower_fractile=finite(family.level(math.log(job.lower_fractile), theta)),
        upper_fractile=finite(family.level(math.log(job.upper_fractile), theta)),
        return_level=None if return_log_f is None else finite(family.level(return_log_f, theta)),
    )


def errors_of(
    family: Family, theta: Array, sample: Sample, job: FitJob, progress: Progress, warnings: list[Problem]
) -> tuple[Errors, str]:
    """With the method in words."""
    if not sample.is_complete and job.method is Estimator.LIKELIHOOD:
        words = "Intervals from the curvature of the likelihood; too narrow where few values are observed."
        return Curvature.at_maximum(family, theta, sample), words
    runs = job.bootstrap_runs
    found = bootstrap(family, theta, sample, _estimate(job), runs, job.seed, progress)
    failures = f"{format_number(found.failed)} of {format_number(runs)} bootstrap samples could not be refitted"
    if found.failed > _MOST_FAILURES * runs:
        warnings.append(Problem.warning(f"{failures}, so there are no intervals or p-values: the data are too few."))
        return None, "No intervals: too many bootstrap samples could not be refitted."
    if found.failed > _NOTABLE_FAILURES * runs:
        warnings.append(Problem.warning(f"{failures}. Intervals and p-values rest on the others, and are rough."))
    words = f"Intervals by a studentised bootstrap of {counted(runs - found.failed, 'sample')}"
    words += f" of {LARGEST_SIMULATED} values, scaled to the data's size." if found.shrink < 1 else "."
    return found, words + " With ξ fitted to few values they are too narrow." * ("xi" in family.parameters(theta))
