"""Joints for the tests, and a plain simulation of them that shares no code with the product."""

import json

import numpy as np

from offshore_risk_gui.analyses.fatigue_reliability.kind import KIND
from offshore_risk_gui.analyses.fatigue_reliability.spec import FatigueReliability
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study

BENCHMARK = {
    "model": "crack_growth",
    "service_life": 30,
    "initial_depth_law": "exponential",
    "initial_depth": 1,
    "c_form": "ln_c",
    "ln_c_mean": -35.2,
    "ln_c_sd": 0.5,
    "stress_law": "normal",
    "stress_range": 70,
    "stress_cov": 1 / 7,
    "paris_m": 3.5,
    "geometry_factor": 1,
    "geometry_cov": 0,
    "cycles_per_year": 1e6,
    "critical_depth": 20,
    "plan": False,
}
CERTAIN = {"model": "crack_growth", "service_life": 10, "plan": False, "cycles_per_year": 1e6} | dict.fromkeys(
    ("initial_depth_cov", "c_cov", "geometry_cov", "stress_cov"), 0
)


def solved(parameters=(), **fields):
    """The figures, or None, and the problems as one text."""
    analysis = FatigueReliability(id="f", **fields)
    surveyed = evaluate_study(Study(analyses=(analysis,), parameters=parameters))
    assert list(KIND.inputs(surveyed.subject("f")))
    standing = surveyed.standing("f")
    figures = surveyed.figures(analysis) if standing.result else None
    json.dumps(figures, allow_nan=False)
    problems = " ".join(problem.text for problem in standing.problems)
    assert "fault in the program" not in problems
    return figures, problems


def simulated(inspections, year, stress=70, ln_c_sd=0.5, stress_sd=10, count=600_000):
    """P(failed by `year`) and its standard error, among benchmark joints whose drawn findings are those given."""
    random = np.random.default_rng(5)
    rate = np.exp(random.normal(-35.2, ln_c_sd, count)) * np.abs(random.normal(stress, stress_sd, count)) ** 3.5
    rate *= np.pi**1.75 * 1e6
    first, began, kept = random.exponential(1, count), 0, np.ones(count, bool)

    def depth(time):
        return np.maximum(first**-0.75 - 0.75 * rate * (time - began), 1e-9) ** (-1 / 0.75)

    for each in inspections:
        now = depth(each["time"])
        seen = random.random(count) < 1 - 1 / (1 + (now / 0.45) ** 0.9)
        kept &= (now < 20) & (seen == (each["finding"] != "nothing"))
        if "depth" in each:
            kept &= np.abs(now + random.normal(0, each["sizing_error"], count) - each["depth"]) < 0.1
        if each["finding"] == "repaired":
            first, began = random.exponential(1, count), each["time"]
    pf = np.mean(depth(year)[kept] >= 20)
    return pf, np.sqrt(pf * (1 - pf) / kept.sum())
