"""CPU time of a whole distribution fit beside SciPy's bootstrap of one test, and how often its intervals hold."""

import time

import numpy as np
from scipy import stats

from offshore_risk_gui.analyses.distribution_fit.compute import compute
from offshore_risk_gui.analyses.distribution_fit.spec import FitJob
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.core.samples import Samples
from offshore_risk_gui.methods.statistics.estimators import FAMILIES, by_likelihood
from offshore_risk_gui.methods.statistics.fit_errors import bootstrap
from offshore_risk_gui.methods.statistics.samples import Sample
from offshore_risk_gui.model.data_table import DataColumn, DataTable

RANDOM = np.random.default_rng(1)


def seconds(run, *arguments, **options):
    start = time.process_time()
    run(*arguments, **options)
    return f"{time.process_time() - start:.2f} s"


def timed(values, role="", **settings):
    data = DataTable(columns=(DataColumn(name="x", role=role, values=Samples.of_array(values)),))
    return seconds(compute, FitJob(data=data, **settings), no_progress)


def coverage(law, theta, trials=500):
    """Of the 95% interval of the 100-year level from 30 annual maxima."""
    family, log_f, held = FAMILIES[law], np.log(0.99), []
    for trial in range(trials):
        sample = Sample(np.sort(family.draw(theta, (1, 30), RANDOM)))
        fit = by_likelihood(family, sample)[:, 0]
        if np.isfinite(fit).all():
            errors = bootstrap(family, fit, sample, by_likelihood, 300, trial, no_progress)
            low, high = errors.level_interval(log_f, 0.95)
            held.append(low < family.level(log_f, theta) < high)
    return f"{np.mean(held):.0%} of {len(held)}"


if __name__ == "__main__":
    for count in (30, 100_000):
        maxima = RANDOM.gumbel(10, 1, count)
        for law in ("gumbel", "gev"):
            print(count, law, timed(maxima, law=law, sampling="annual_maxima"))
    print("SciPy, 30 gumbel", seconds(stats.goodness_of_fit, stats.gumbel_r, maxima[:30], n_mc_samples=2000))
    print("Series of a million", timed(RANDOM.standard_normal(1_000_000), "record", time_step=0.1))
    with np.errstate(all="ignore"):
        for law, theta in {"gumbel": [5.0, 0], "gamma": [0, 1.0], "gev": [5.0, 0, 0]}.items():
            print("Coverage", law, coverage(law, np.array(theta)))
