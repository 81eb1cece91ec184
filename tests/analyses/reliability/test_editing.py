import json
import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

from offshore_risk_gui.analyses.reliability.kind import KIND
from offshore_risk_gui.analyses.reliability.sheets import CorrelationSheet, VariableSheet
from offshore_risk_gui.analyses.reliability.spec import Variable
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.records import with_new_ids
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Parameter
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Facts, Table
from tests.analyses.reliability.cases import BRACE, problems_of, solve, subject_of


def first_of(study):
    return Subject(study, study.analyses[0])


def pairs(subject):
    sheet = CorrelationSheet(subject)
    return [[sheet.cell(row, each.key).value for each in sheet.columns[:3]] for row in range(len(sheet.row_ids))]


def errors(subject):
    return [problem for problem in problems_of(subject) if problem.is_error]


def test_a_hand_written_analysis_is_whole_and_reads_the_same_each_time():
    assert problems_of(subject_of(**BRACE)) == []
    assert len({subject_of(**BRACE, id="a").analysis.correlations[0].id for _ in range(2)}) == 1


def test_a_correlation_follows_a_rename_and_a_duplicate():
    subject = subject_of(**BRACE)
    in_grid = VariableSheet(subject).set_cells([Change(0, "name", "S"), Change(1, "name", "R")])
    in_pane = subject.study.with_record(subject.analysis.variables[0].replace(name="Fy"))
    assert pairs(first_of(in_grid)) == [["S", "R", 0.2]]
    assert pairs(first_of(in_pane)) == [["Fy", "S", 0.2]]
    assert pairs(Subject(subject.study, with_new_ids(subject.analysis))) == [["R", "S", 0.2]]


def test_the_correlation_of_a_deleted_variable_is_a_problem_until_the_name_returns():
    deleted = first_of(VariableSheet(subject_of(**BRACE)).delete([1], "name"))
    assert "Correlation 1: there is no variable “S”." in [problem.text for problem in errors(deleted)]
    typed = [Change(3, "name", "S"), Change(3, "mean", "1"), Change(3, "cov", "0.1")]
    assert errors(first_of(VariableSheet(deleted).set_cells(typed))) == []


def test_correlations_are_typed_by_name():
    typed = [Change(1, "first", "U"), Change(1, "second", "S"), Change(1, "coefficient", "-0,3")]
    subject = first_of(CorrelationSheet(subject_of(**BRACE)).set_cells(typed))
    assert (pairs(subject)[1], errors(subject)) == (["U", "S", -0.3], [])


def test_a_new_distribution_leaves_no_hidden_value():
    uniform = Variable(mean=3.0, std=1.0).replace(distribution="gumbel").replace(distribution="uniform")
    assert (uniform.mean, uniform.std, uniform.applies("mean"), uniform.applies("lower")) == (None, None, False, True)
    assert Variable(mean=3.0, std=1.0).replace(distribution="gumbel").std == 1


def test_deviation_and_cov_replace_each_other_unless_pasted_together():
    sheet = VariableSheet(subject_of(**BRACE))
    changed = sheet.set_cells([Change(0, "cov", "0.2")]).analyses[0].variables[0]
    assert (changed.std, changed.cov, changed.replace(std=5.0).cov) == (None, 0.2, None)
    with pytest.raises(Refusal, match="not both"):
        sheet.set_cells([Change(0, "std", "3"), Change(0, "cov", "0.2")])


@pytest.mark.parametrize(
    ("given", "field", "words"),
    [
        ({"mean": 1, "std": 1, "lower": 0}, "lower", "does not use"),
        ({"mean": 1, "std": 1, "cov": 1}, "cov", "Clear one"),
        ({"mean": 1}, "std", "enter"),
        ({"std": 1}, "mean", "enter"),
        ({"mean": 0, "cov": 0.1}, "cov", "mean is 0"),
        ({"distribution": "lognormal", "mean": -1, "std": 1}, "mean", "above 0"),
        ({"distribution": "weibull", "mean": 1e-9, "std": 1}, "std", "limit"),
        ({"distribution": "uniform", "lower": 2, "upper": 1}, "upper", "below"),
    ],
)
def test_a_faulty_variable_points_to_a_field_that_can_be_edited(given, field, words):
    subject = subject_of(variables=[{"name": "R", **given}], limit_state="R")
    [problem], [variable] = problems_of(subject), subject.analysis.variables
    assert (problem.is_error, problem.record, problem.field) == (True, variable.id, field)
    assert words in problem.text and variable.applies(field)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"limit_state": "r - S"}, "line 1, column 1: There is no variable “r”. Did you mean “R”?"),
        ({"limit_state": "R < S"}, "is a comparison"),
        ({"limit_state": ""}, "Enter the limit state"),
        ({"correlations": [["R", "S", 0.2], ["S", "R", 0.3]]}, "same pair"),
        ({"correlations": [["R", "R", 0.2]]}, "two different"),
        ({"correlations": [["R", "S", None]]}, "enter the coefficient"),
        ({"variables": BRACE["variables"] * 2}, "More than one variable"),
        ({"variables": BRACE["variables"] * 26}, "the limit is 100"),
    ],
)
def test_a_faulty_analysis_is_an_error_and_still_prints(change, words):
    subject = subject_of(**BRACE | change)
    assert words in " ".join(problem.text for problem in errors(subject))
    assert next(iter(KIND.inputs(subject))).title == "Variables"


def test_derived_parameters_follow_a_link():
    subject, parameter = subject_of(**BRACE), Parameter(name="Load", value=100.0)
    link = Link(source=parameter.id)
    study = subject.study.replace(parameters=(parameter,)).with_record(subject.analysis.variables[1].replace(mean=link))
    blocks = KIND.inputs(replace(first_of(study), link_values={link: 100.0}))
    derived = next(block for block in blocks if isinstance(block, Table) and block.title == "Derived parameters")
    assert derived.rows[1][:4] == ["S", 100, 35, approx(0.35)]
    assert derived.rows[1][-2:] == ["MPa", "location = 84.248; scale = 27.289"]


def test_results_state_method_interval_and_period():
    subject, result = subject_of(**BRACE, reference_period=50), solve(**BRACE)
    headline = next(iter(KIND.results(subject, result)))
    assert isinstance(headline, Facts) and "Importance sampling" in headline.facts[0].method
    assert "95 % interval of pf" in [fact.label for fact in headline.facts]
    assert (headline.facts[-1].value, headline.facts[-1].unit) == (50, "years")
    figures = json.loads(json.dumps(KIND.figures(subject.analysis, subject.study, result), allow_nan=False))
    assert figures["pf"] == figures["methods"]["importance_sampling"]["pf"]
    assert figures["methods"]["form"]["converged"]
    assert b"numpy" not in pickle.dumps(result)


def test_only_a_large_sample_limit_waits_for_run():
    subjects = subject_of(**BRACE), subject_of(**BRACE, sample_limit=10**8)
    assert [KIND.is_long(KIND.job(each.analysis, each.study)) for each in subjects] == [False, True]


def test_opening_and_checking_need_no_numpy():
    code = (
        "import sys; from tests.analyses.reliability.cases import *; "
        "problems_of(subject_of(**BRACE)); sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[3]).returncode == 0
