"""Sampling event data."""

import json

import numpy as np
import pytest
from scipy import stats

from offshore_risk_gui.analyses.fault_tree.gathering import gather
from offshore_risk_gui.analyses.fault_tree.uncertainty import Trials, propagate, sampling_of, uncertainty_blocks
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.methods.logic.solver import solve
from offshore_risk_gui.methods.logic.uncertainty import QUANTILES
from offshore_risk_gui.model.common_cause import CommonCauseGroup
from offshore_risk_gui.model.study import Parameter
from offshore_risk_gui.study.evaluation import ResultCache, survey
from tests.analyses.fault_tree.trees import gate, study_of, tree


def prepared(study, trials, seed=1):
    sampling = sampling_of(study, gather(study, ["TOP"]).events, trials, seed)
    return sampling, survey(study, ResultCache()).standing("T").task.job


def sampled(study, trials=4000, seed=1):
    sampling, job = prepared(study, trials, seed)
    solution = solve(job.logic, job.indices()["TOP"])
    point = solution.probability([event.probability_at(8760) for event in job.events])
    return propagate(
        sampling, job.events, 8760, lambda t: solution.probabilities(t.probabilities), [point], no_progress
    )[0]


def both(a, b):
    return study_of(tree("T", gate("TOP", "and", "A", "B")), A=a, B=b)


@pytest.mark.parametrize(
    ("name", "arguments", "law"),
    [
        ("lognormal", (np.exp(0.5), np.exp(stats.norm.ppf(0.95))), stats.lognorm(1)),
        ("normal", (3, 2), stats.norm(3, 2)),
        ("uniform", (3, 2), stats.uniform(1, 4)),
        ("gamma", (12, 6), stats.gamma(4, scale=3)),
        ("beta", (0.25, stats.beta(2, 6).std()), stats.beta(2, 6)),
        ("triangular", (8 / 3, 1, 5), stats.triang(0.25, 1, 4)),
    ],
)
def test_quantiles(name, arguments, law):
    u = np.array([0.001, 0.2, 0.5, 0.95])
    assert QUANTILES[name](u, *arguments) == pytest.approx(law.ppf(u))
    assert arguments[0] == pytest.approx(law.mean())


def test_events_that_share_a_parameter_move_together():
    spread = {"distribution": "uniform", "half_width": 0.5}
    linked = {"probability": Link(source="p")}
    study = both(linked, linked).replace(parameters=(Parameter(id="p", value=0.5, unit="probability", **spread),))
    together, apart = sampled(study), sampled(both(*[{"probability": 0.5, **spread}] * 2))
    assert (together.mean, together.median, together.point) == pytest.approx((1 / 3, 0.25, 0.25), rel=2e-3)
    assert apart.mean == pytest.approx(0.25, rel=0.02)
    assert together == sampled(study) != sampled(study, seed=2)
    assert sum(together.counts) == 4000
    assert next(uncertainty_blocks(together, "Top")).title == "Uncertainty: top"


def test_formulas_and_units_are_followed():
    parameters = (
        Parameter(id="m", name="Mean life", value=2.0, unit="yr", distribution="uniform", half_width=1.0),
        Parameter(id="r", name="rate", formula="1 / [Mean life]", unit="1/yr"),
    )
    study = both({"model": "rate", "failure_rate": Link(source="r")}, 1.0).replace(parameters=parameters)
    assert sampled(study).p95 == pytest.approx(1 - np.exp(-1 / 1.1), rel=1e-3)


def test_a_group_has_one_total():
    data = {"probability": 0.1, "distribution": "lognormal", "error_factor": 2.0}
    study = both(data, data).replace(common_causes=(CommonCauseGroup(members=("A", "B"), factors=(0.2,)),))
    sampling, job = prepared(study, 100)
    q = dict(zip((e.name for e in job.events), Trials(sampling, job.events, 1, 0, 100).probabilities.T, strict=True))
    assert q["[A]"].std() > 0.01
    assert q["[A]"] == pytest.approx(q["[B]"])
    assert q["[A]"] == pytest.approx(4 * q["[A B]"])


def test_clipping_is_counted_and_an_incomplete_distribution_refused():
    found = sampled(both({"probability": 0.1, "distribution": "uniform", "half_width": 0.2}, 1.0))
    assert (found.clipped, found.p05) == (1000, 0)
    assert "In 1000 of 4000 trials" in found.warnings[0].text
    with pytest.raises(Refusal, match="of A needs its error factor"):
        sampled(both({"probability": 0.1, "distribution": "lognormal"}, 1.0))


def test_bscu(shared):
    (case,) = [c for c in json.loads((shared / "reference" / "mef.json").read_text())["cases"] if c["name"] == "BSCU"]
    rates = {"Monitor": 1.6e-7, "Electronic": 3e-5, "Power": 1.35e-5, "Switch": 1.3e-7}
    spread = {"unit": "1/h", "distribution": "lognormal", "error_factor": 10.0}
    events = {
        name: {
            "model": "rate",
            "failure_rate": Link(source=next(kind for kind in rates if kind in name)),
            "time_factor": 20.0 if "InPosition" in name else 1.0,
        }
        for name in case["importance"]
    }
    sets = [gate(f"S{number}", "and", *names) for number, names in enumerate(case["cut_sets"])]
    study = study_of(tree("T", gate("TOP", "or", *(each.id for each in sets)), *sets), **events)
    study = study.replace(parameters=[Parameter(id=n, name=n, value=rate, **spread) for n, rate in rates.items()])
    found, expected = sampled(study, 100_000), case["enumerated"]["uncertainty"]
    assert found.point == pytest.approx(case["enumerated"]["probability"], rel=1e-8)
    figures = [expected[key] for key in ("mean", "standard_deviation", "p05", "p50", "p95")]
    assert [found.mean, found.standard_deviation, found.p05, found.median, found.p95] == pytest.approx(
        figures, rel=0.02
    )
