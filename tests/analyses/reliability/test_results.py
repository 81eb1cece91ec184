import json
import math
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from offshore_risk_gui.analyses.reliability.kind import KIND
from offshore_risk_gui.analyses.reliability.spec import Approach
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.report.blocks import Chart, Facts, Table
from tests.analyses.reliability.cases import problems_of, said, solve, standard, subject_of

Q = stats.norm.sf
MARGIN = {
    "variables": [{"name": "R", "mean": 350, "std": 30}, {"name": "S", "mean": 200, "std": 40}],
    "limit_state": "R - S",
}
TWO_SIDES = {"variables": standard(2), "limit_state": "3.5 - abs(x1) + 0*x2"}


def reported(**fields):
    """The figures, and the blocks by title."""
    subject, result = subject_of(**fields), solve(**fields)
    assert b"numpy" not in pickle.dumps(result)
    figures = json.loads(json.dumps(KIND.figures(subject.analysis, subject.study, result), allow_nan=False))
    blocks = [*KIND.inputs(subject), *KIND.results(subject, result)]
    return figures, {block.title: block for block in blocks if isinstance(block, Table | Facts | Chart)}


@pytest.mark.parametrize("method", list(Approach))
def test_every_method_solves_a_linear_margin(method):
    figures, blocks = reported(**MARGIN, method=method, target_cov=0.05)
    assert figures["pf"] == approx(Q(3), rel=0.2, abs=0)
    assert figures["methods"][figures["method"]]["pf"] == approx(figures["pf"], rel=1e-9, abs=0)
    assert figures["method"] == method or method in (Approach.AUTOMATIC, Approach.ALL)
    assert sum("Used" in str(row[-1]) for row in blocks["Methods"].rows) == 1


@pytest.mark.parametrize("method", ["fosm", "point_estimates"])
def test_moment_methods_always_warn_and_settle_no_target(method):
    assert "only if g is normal" in said(solve(**MARGIN, method=method))
    assert reported(**MARGIN, method=method, target_beta=2)[0]["target"] == "undecided"


@pytest.mark.parametrize("method", ["form", "sorm"])
def test_an_approximation_that_misses_a_design_point_says_so(method):
    result = solve(**TWO_SIDES, method=method)
    assert (result.beta, result.is_doubtful) == (approx(3.5), True)
    assert "misleads" in said(result)


@pytest.mark.parametrize("method", ["design_point_sampling", "half_space_sampling"])
def test_a_sampler_that_misses_a_region_gives_no_figure(method):
    result = solve(**TWO_SIDES, method=method)
    assert (result.pf, result.interval) == (None, None)
    assert "does not suit" in said(result)


@pytest.mark.parametrize("method", ["form", "sorm", "monte_carlo", "sphere_sampling", "fosm"])
def test_no_method_finds_a_figure_where_nothing_fails(method):
    figures, _ = reported(variables=standard(1), limit_state="1 + x1^2", method=method, sample_limit=2000)
    assert (figures["pf"], figures["beta"]) == (None, None)


def test_settings_show_and_count_only_where_they_apply():
    subject = subject_of(**MARGIN, method="form", sample_limit=10**9)
    assert not any(map(subject.analysis.applies, ("sample_limit", "target_cov", "sorm_formula", "vary_from")))
    assert not KIND.is_long(KIND.job(subject.analysis, subject.study))


@pytest.mark.parametrize(("target", "outcome"), [(2.5, "met"), (3.0, "undecided"), (3.5, "not_met")])
def test_the_target_allows_for_the_interval(target, outcome):
    figures, _ = reported(**MARGIN, method="monte_carlo", target_cov=0.05, target_beta=target)
    assert figures["beta_interval"] == approx([stats.norm.isf(pf) for pf in reversed(figures["interval"])])
    assert figures["target"] == outcome


def test_omission_factors_and_derivatives_of_a_linear_margin():
    form = solve(**MARGIN).form
    assert form.omission_factors == approx({"R": 50 / 40, "S": 50 / 30})
    assert form.dbeta_dmean == approx({"R": 1 / 50, "S": -1 / 50})
    assert form.dbeta_dstd == approx({"R": -3 * 30 / 50**2, "S": -3 * 40 / 50**2})
    assert solve(**MARGIN, correlations=[["R", "S", 0.3]]).form.omission_factors == {}


def test_partial_factors_divide_a_resistance_and_multiply_a_load():
    variables = [each | {"fractile": p} for each, p in zip(MARGIN["variables"], (0.05, 0.98), strict=True)]
    rows = reported(variables=variables, limit_state="R - S")[1]["Partial factors"].rows
    design = 350 - 0.6 * 3 * 30
    assert [(row[1], row[2]) for row in rows] == [
        ("Resistance", approx(stats.norm.ppf(0.05, 350, 30) / design)),
        ("Load", approx(design / stats.norm.ppf(0.98, 200, 40))),
    ]


def test_the_published_design_value_factors(shared):
    cases = json.loads((shared / "reference/statistics.json").read_text())["cases"]
    case = next(case for case in cases if case["name"] == "design_value_factors")
    given, expected = case["inputs"], case["expected"]
    variables = [*given["variables"], {"name": "z", "distribution": "constant", "value": 1}]
    variables[0]["fractile"] = 0.05
    sweep = solve(variables=variables, limit_state=given["limit_state"], vary="z", target_beta=4.3).sweep
    assert sweep.form_value == approx(expected["z"], rel=5e-4)
    assert list(sweep.form.design_point.values()) == approx(expected["design_point"], rel=5e-4)
    assert sweep.form.design_over_characteristic["R"] == approx(expected["design_over_characteristic"][0], rel=5e-4)


@pytest.mark.parametrize(
    ("vary", "parameter", "target", "value"),
    [
        ("R", "mean", 4, 400),
        ("S", "mean", 9, -100),
        ("S", "std", 4, math.sqrt(37.5**2 - 30**2)),
        ("R", "cov", 2, math.sqrt(75**2 - 40**2) / 350),
    ],
)
def test_the_solver_against_closed_forms(vary, parameter, target, value):
    figures, blocks = reported(**MARGIN, vary=vary, vary_parameter=parameter, target_beta=target)
    assert figures["sweep"]["value"] == approx(value, rel=1e-5)
    assert min(figures["sweep"]["values"]) <= value <= max(figures["sweep"]["values"])
    assert (figures["beta"], blocks["Design"].facts[0].value) == approx((3, value), rel=1e-5)


def test_the_solver_corrects_form_where_it_misleads():
    variables = [*standard(2), {"name": "c", "distribution": "constant", "value": 3}]
    sweep = solve(variables=variables, limit_state="c - abs(x1) + 0*x2", vary="c", target_beta=3.5).sweep
    assert sweep.form_value == approx(3.5)
    assert sweep.value == approx(optimize.brentq(lambda c: 2 * Q(c) - Q(3.5), 3, 5), abs=0.02)


@pytest.mark.parametrize("extra", [{"vary_parameter": "std", "target_beta": 6}, {"vary_from": 0, "vary_to": 360}])
def test_the_solver_says_when_no_value_meets_the_target(extra):
    figures, blocks = reported(**{**MARGIN, "vary": "R", "target_beta": 4, **extra})
    assert figures["sweep"]["value"] is None
    assert "stays below the target" in blocks["Design"].facts[0].method


@pytest.mark.parametrize(
    ("extra", "field"),
    [({"vary": "r"}, "vary"), ({"vary": "R", "vary_from": 1}, "vary_to"), ({"plot_y": "Z"}, "plot_y")],
)
def test_a_faulty_plot_setting_is_named_and_leaves_the_result(extra, field):
    [problem] = problems_of(subject_of(**MARGIN, **extra))
    assert (problem.is_error, problem.field) == (False, field)
    assert reported(**MARGIN, **extra)[0]["beta"] == approx(3)


def test_the_plotted_limit_state_passes_through_the_design_point_at_the_ring_of_beta():
    variables = [*MARGIN["variables"], {"name": "T", "mean": 0, "std": 10}]
    result = solve(variables=variables, limit_state="R - S - T", plot_x="S", plot_y="R")
    [line], held = result.plane.boundary, result.form.design_point["T"]
    assert np.subtract(line.y, line.x) == approx(held)
    assert all(r - s <= held + 1e-9 for s, r in zip(*result.plane.failing, strict=True))
    s, r = np.array(solve(**MARGIN, correlations=[["R", "S", 0.5]], plot_x="S").plane.rings[2])
    a, b = (r - 350) / 30, (s - 200) / 40
    assert (a**2 - a * b + b**2) / 0.75 == approx(4)


def test_a_fitted_response_serves_the_modes_of_a_system():
    grid = [(a, b) for a in (-5.0, 0.0, 5.0) for b in (-5.0, 0.0, 5.0)]
    columns = {"x1": [a for a, _ in grid], "x2": [b for _, b in grid], "y": [3 * a + 4 * b for a, b in grid]}
    subject = subject_of(
        variables=standard(2),
        limit_state="high = 15 - y\nlow = 15 + y",
        system={"modes": [{"name": "high"}, {"name": "low"}]},
        surfaces={"runs": {"columns": [{"name": name, "values": values} for name, values in columns.items()]}},
    )
    assert problems_of(subject) == []
    result = KIND.evaluate(KIND.job(subject.analysis, subject.study), no_progress)
    assert result.pf == approx(2 * Q(3), rel=0.08)
    assert [mode.beta for mode in result.systems.system.modes.values()] == approx([3, 3])


@pytest.mark.parametrize(("target", "value"), [(3.5, 7), (6, None)])
def test_a_design_outside_the_table_of_runs_is_not_confirmed(target, value):
    runs = [-5.0, -2.0, 0.0, 3.0, 5.0]
    sweep = solve(
        variables=[*standard(1), {"name": "c", "distribution": "constant", "value": 6}],
        limit_state="c - y",
        surfaces={
            "runs": {"columns": [{"name": "x1", "values": runs}, {"name": "y", "values": [2 * x for x in runs]}]}
        },
        vary="c",
        target_beta=target,
    ).sweep
    assert (sweep.form_value, sweep.value) == approx((2 * target, value))
    assert ("outside the table" in sweep.remark) == (value is None)
