import json
from itertools import product

import pytest
from scipy import stats

from offshore_risk_gui.analyses.reliability.kind import KIND
from offshore_risk_gui.analyses.reliability.surfaces.sheets import RunColumnSheet, RunSheet
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.subject import Subject
from tests.analyses.reliability.cases import problems_of, said, standard, subject_of

VARIABLES = [{"name": "R", "mean": 350, "std": 30}, {"name": "H", "mean": 200, "std": 25, "unit": "kN"}]
GRID = list(product((150, 350, 550), (50, 200, 350)))
LINEAR = [(r, h, r - 1.2 * h) for r, h in GRID]


def with_runs(rows, headings=("R", "H", "margin"), variables=VARIABLES, **surfaces):
    columns = [{"name": name, "values": [row[at] for row in rows]} for at, name in enumerate(headings)]
    return subject_of(variables=variables, limit_state="margin", surfaces={"runs": {"columns": columns}, **surfaces})


def solve(subject):
    analysis, study = subject.analysis, subject.study
    assert [problem.text for problem in problems_of(subject) if problem.is_error] == []
    result = KIND.evaluate(KIND.job(analysis, study), no_progress)
    assert [*KIND.inputs(subject), *KIND.results(subject, result)]
    return KIND.figures(analysis, study, result), said(result)


@pytest.mark.parametrize(("key", "terms"), [("no_cross", "quadratic"), ("cross", "cross")])
def test_reference_table(shared, key, terms):
    cases = json.loads((shared / "reference" / "statistics.json").read_text())["cases"]
    case = next(case for case in cases if case["name"] == "surface_from_table")
    figures, warnings = solve(with_runs(case["inputs"]["rows_R_H_g"], terms=terms))
    fit, expected = figures["surfaces"]["responses"]["margin"], case["expected"][key]
    assert (fit["r2"], fit["q2"]) == pytest.approx((expected["r2"], expected["q2_leave_one_out"]), rel=1e-6)
    assert figures["methods"]["form"]["beta"] == pytest.approx(expected["form_beta"], rel=1e-5)
    assert "comes from outside the range of the runs" in warnings


def test_mapped_columns_give_the_closed_form_with_no_warning():
    uses = [{"column": "Yield stress", "name": "R"}, {"column": "Spare capacity", "name": "margin"}]
    rows = [(*row, number) for number, row in enumerate(LINEAR)]
    headings = "Yield stress", "H", "Spare capacity", "Run"
    subject = with_runs(rows, headings, uses=[*uses, {"column": "Run", "used": False}])
    figures, warnings = solve(subject)
    assert figures["beta"] == pytest.approx(110 / (30 * 2**0.5), rel=1e-5)
    assert (warnings, problems_of(subject)) == ("", [])


def test_the_share_of_failures_outside_the_runs_matches_the_normal_tail():
    figures, warnings = solve(with_runs([(h, 275 - h) for h in (100, 150, 200, 282.5)], ("H", "margin")))
    assert figures["surfaces"]["share_outside"] == pytest.approx(stats.norm.sf(3.3) / stats.norm.sf(3), abs=0.03)
    assert "design point lies outside" not in warnings


def test_a_design_point_or_a_constant_outside_the_runs_is_named():
    _, warnings = solve(with_runs([(h, 275 - h) for h in (150, 200, 250)], ("H", "margin")))
    assert "H is 275 and the runs cover 150 to 250" in warnings
    assert "cannot be checked" in warnings
    constant = {"name": "R", "distribution": "constant", "value": 100}
    assert "R is 100 and the runs cover 150 to 550" in solve(with_runs(LINEAR, variables=[constant, VARIABLES[1]]))[1]


def test_a_poor_fit_is_named():
    rows = [(r, h, r - h + 300 * (-1) ** at) for at, (r, h) in enumerate(GRID)]
    assert "predicts a run that is left out poorly" in solve(with_runs(rows, terms="linear"))[1]


@pytest.mark.parametrize(
    ("subject", "words"),
    [
        (with_runs(LINEAR[:5]), "has 6 terms and needs at least as many runs, but the table has 5"),
        (with_runs([*LINEAR, (1, None, 2)]), "column “H” has no number in row 10"),
        (with_runs([(1, h, g) for _, h, g in LINEAR]), "column “R” is the same in every run"),
        (with_runs(LINEAR, ("R", "h", "margin")), "capitals count"),
        (with_runs(LINEAR, ("R", "Load", "margin")), "“Load” is neither a variable nor in the limit state"),
        (with_runs(LINEAR, ("a", "b", "margin")), "No column of runs stands for a variable"),
        (with_runs(LINEAR, uses=[{"column": "H", "name": "R"}]), "“R” is R already"),
    ],
)
def test_a_table_that_cannot_be_fitted_is_refused_by_name(subject, words):
    assert words in " ".join(problem.text for problem in problems_of(subject) if problem.is_error)


def test_runs_on_the_axes_are_refused_for_cross_terms():
    rows = [(350, h, h) for h in (100, 150, 200, 300)] + [(r, 200, r) for r in (250, 300, 400)]
    with pytest.raises(Refusal, match="R × H"):
        solve(with_runs(rows))


def test_each_surface_is_judged_against_the_limit_state():
    g = "2.5 - (x1 + x2) / sqrt(2) + 0.1 * (x1 - x2)^2"
    figures, warnings = solve(subject_of(variables=standard(2), limit_state=g, surfaces={"method": "all"}))
    methods = figures["surfaces"]["methods"]
    exact = stats.norm.expect(lambda v: stats.norm.sf(2.5 + 0.2 * v**2))
    assert [methods[name]["pf"] for name in ("cross", "chebyshev")] == pytest.approx([exact] * 2, rel=0.1)
    assert methods["adaptive"]["form_beta"] == pytest.approx(2.5, abs=2e-3)
    assert "“Quadratic, no cross terms” is unreliable here" in warnings
    assert not methods["cross"]["fault"]


def test_a_column_keeps_its_use_through_renaming_and_a_new_import():
    def edited(study):
        return Subject(study, study.analyses[0])

    subject = with_runs(LINEAR, ("Yield", "H", "margin"))
    subject = edited(RunColumnSheet(subject).set_cells([Change(0, "stands_for", "R"), Change(1, "used", "no")]))
    subject = edited(RunColumnSheet(subject).set_cells([Change(0, "name", "fy")]))
    sheet = RunColumnSheet(edited(RunSheet(subject).with_data(subject.analysis.surfaces.runs, [])))
    assert [sheet.cell(row, "role").value for row in range(3)] == ["Input", "Not used", "Response"]
    with pytest.raises(Refusal, match="cannot be used in a formula"):
        sheet.set_cells([Change(2, "stands_for", "two words")])
