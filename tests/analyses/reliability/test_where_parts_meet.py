"""Fits, periods, units and systems, where each is right alone and the whole can mislead."""

import numpy as np
import pytest
from pytest import approx

from offshore_risk_gui.analyses.distribution_fit.spec import PARAMETERS, DistributionFit
from offshore_risk_gui.analyses.reliability.kind import KIND
from offshore_risk_gui.analyses.reliability.spec import Reliability
from offshore_risk_gui.analyses.reliability.tables import partial_factor_table
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study
from tests.analyses.reliability.cases import said, solve, standard, subject_of

HEIGHTS = np.random.default_rng(1).gumbel(9, 1, 30).round(2).tolist()


def study_of(fit=(), unit="m", **fields):
    data = {"columns": [{"name": "Hs", "unit": "m", "values": HEIGHTS}]}
    source = DistributionFit.model_validate({"name": "Storms", "data": data, "bootstrap_runs": 200, **dict(fit)})
    variables = [{"name": "H", "fit": source.id, "unit": unit}]
    analysis = Reliability.model_validate({"variables": variables, "limit_state": "14 - H", **fields})
    return Study(analyses=(source, analysis))


@pytest.mark.parametrize("law", PARAMETERS)
def test_a_variable_exceeds_the_upper_fractile_of_its_fit_as_often_as_the_fit_says(law):
    fit, analysis = study_of({"law": law}, method="form").analyses
    level = evaluate_study(Study(analyses=(fit,))).figures(fit)["upper_fractile"]
    analysis = analysis.replace(limit_state=f"{level} - H")
    assert evaluate_study(Study(analyses=(fit, analysis))).figures(analysis)["pf"] == approx(0.02, rel=1e-4)


ANNUAL, STORMS = {"sampling": "annual_maxima"}, {"sampling": "rate", "rate": 12}
YEARS = {"loading": "extremes", "duration": 20, "load": "H"}
PULSES = YEARS | {"loading": "pulses", "pulse_rate": 12}


@pytest.mark.parametrize(
    ("fit", "fields", "words"),
    [
        (ANNUAL, {"reference_period": 1, "life": YEARS}, ""),
        (STORMS, {"life": PULSES}, ""),
        ({}, {"reference_period": 50, "unit": ""}, ""),
        ({}, {"unit": "ft"}, "in m, not in ft"),
        (ANNUAL, {"reference_period": 50}, "one year's maximum, not of the largest in the reference period of 50 yr"),
        (STORMS, {"reference_period": 1}, "one observation, not of the largest"),
        ({"sampling": "threshold"}, {}, "Pareto"),
        (STORMS, {"life": YEARS}, "takes it for one year"),
        (ANNUAL, {"life": YEARS | {"unit": "day"}}, "takes it for one day"),
        (ANNUAL, {"life": PULSES}, "takes it for one pulse"),
        (STORMS, {"life": PULSES, "target_beta": 3}, "for one pulse only"),
    ],
)
def test_another_unit_or_period_than_the_stated_one_is_a_warning(fit, fields, words):
    study = study_of(fit, **fields)
    texts = [problem.text for problem in KIND.check(study.analyses[1], study)]
    assert len(texts) == bool(words) and words in "".join(texts)


def test_a_strength_of_another_mode_is_not_given_a_load_factor():
    strengths = [{"name": name, "mean": mean, "std": 1, "fractile": 0.05} for name, mean in (("A", 13), ("B", 14))]
    fields = {"variables": strengths, "limit_state": "min(A, B) - 10"}
    rows = partial_factor_table(subject_of(**fields).analysis, solve(**fields).form).rows
    assert [row[1:3] for row in rows] == [["Resistance", approx((13 - 1.64485) / 10, rel=1e-4)], ["No effect", None]]


def test_a_second_design_point_is_named_before_a_slight_curvature():
    result = solve(variables=standard(3), limit_state="min(3 - x1 - 0.04 * x3^2, 3.05 - x2)")
    assert "several design points" in said(result)
