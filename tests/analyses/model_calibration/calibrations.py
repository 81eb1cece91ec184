"""Synthetic model runs and tests, with parameters that are known."""

import numpy as np
from scipy.stats import qmc

from offshore_risk_gui.analyses.model_calibration.spec import ModelCalibration, Variable
from offshore_risk_gui.core.samples import Samples
from offshore_risk_gui.model.data_table import DataColumn, DataTable
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study


def table(**columns):
    return DataTable(columns=tuple(DataColumn(name=name, values=Samples(each)) for name, each in columns.items()))


def drag(x, a):
    return 10 + 4 * x + 6 * a * x**2


def synthetic(model=drag, truth=(1.2,), *, seed=0, error=lambda x: 0, scatter=0.1, runs=24, tests=12, **fields):
    """The input x is from 0 to 1, and the parameters a, b, c from 0.5 to 2."""
    design = qmc.Halton(1 + len(truth), scramble=False).random(runs + 1)[1:].T
    design[:, :2] = (0, 1)
    x, theta = design[0], dict(zip("abc", 0.5 + 1.5 * design[1:], strict=False))
    at = np.linspace(0, 1, tests)
    measured = model(at, *truth) + error(at) + np.random.default_rng(seed).normal(0, scatter, tests)
    return ModelCalibration(
        id="fit",
        name="Fit",
        runs=table(x=x, **theta, y=model(x, *theta.values())),
        tests=table(x=at, y=measured),
        columns=tuple(Variable(id=name, name=name) for name in ("x", *theta, "y")),
        **fields,
    )


def solved(analysis):
    """The figures, and the problems as one text."""
    surveyed = evaluate_study(Study(analyses=(analysis,)))
    return surveyed.figures(analysis), " ".join(each.text for each in surveyed.standing(analysis.id).problems)
