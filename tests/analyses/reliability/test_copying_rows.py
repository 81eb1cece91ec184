import pytest

from offshore_risk_gui.analyses.reliability.sheets import VariableSheet
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Parameter
from offshore_risk_gui.model.subject import Subject
from tests.analyses.reliability.cases import BRACE, subject_of

LIMIT = Parameter(name="Limit; proof", value=2.0)
VARIABLES = [
    {"name": "a", "mean": 1 / 4, "cov": 0.1, "truncate_below": -1e-5, "truncate_above": Link(source=LIMIT.id)},
    {"name": "b", "distribution": "weibull", "shape": 1.5, "scale": 2.8, "start": 0.9, "fractile": 0.99, "unit": "m"},
    {"name": "c", "distribution": "lognormal", "log_std": 0.1, "conditional": "k = 2  # a; b\nlog_mean = k * b"},
    {"name": "d", "distribution": "gumbel", "characteristic": 12, "fractile": 0.99, "cov": 0.2},
    {"name": "e", "distribution": "beta", "shape": 2, "second_shape": 3, "lower": 0, "upper": 5},
    {"name": "f", "distribution": "triangular", "lower": 0, "mode": 1, "upper": 5},
    {"name": "g", "distribution": "uniform", "characteristic": 4, "fractile": 0.05, "cov": 0.1},
    {"name": "h", "distribution": "gev", "mean": 4, "std": 1, "xi": -0.1},
    {"name": "i", "std": 1, "conditional": "mean = a"},
    {"name": "j", "distribution": "lognormal", "log_mean": -1, "log_std": 0.3},
    {"name": "k", "distribution": "constant", "value": 3},
]


def sheet_of(variables):
    subject = subject_of(variables=variables)
    return VariableSheet(Subject(subject.study.replace(parameters=(LIMIT,)), subject.analysis))


def contents(variables):
    return [each.model_dump(exclude={"id"}) for each in variables]


@pytest.mark.parametrize("under", [[], VARIABLES[::-1], VARIABLES])
def test_whole_rows_arrive_as_they_were_whatever_they_are_pasted_over(under):
    source = sheet_of(VARIABLES)
    keys = [column.key for column in source.columns]
    copied = [Change(row, key, source.edit_text(row, key)) for row in range(len(VARIABLES)) for key in keys]
    assert contents(sheet_of(under).set_cells(copied).analyses[0].variables) == contents(source.records)


def test_typed_parameters_take_the_place_of_the_moments():
    typed = Change(1, "details", "Location = 130; scale = 27,5; truncated above = 400")
    load = sheet_of(BRACE["variables"]).set_cells([typed]).analyses[0].variables[1]
    assert (load.entry, load.mean, load.location, load.scale, load.truncate_above) == (
        "parameters",
        None,
        130,
        27.5,
        400,
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("cut at 3", "cannot be read"),
        ("scale = 1; scale = 2", "once"),
        ("mode = 2", "not use Mode"),
        ("scale = x", "x"),
    ],
)
def test_what_cannot_be_read_is_refused(text, words):
    with pytest.raises(Refusal, match=f"Row 2, Other parameters: .*{words}"):
        sheet_of(BRACE["variables"]).set_cells([Change(1, "details", text)])


def test_fields_that_name_a_variable_follow_its_new_name():
    extras = {"life": {"loading": "extremes", "load": "S"}, "updating": {"observations": [{"name": "R"}]}}
    sheet = VariableSheet(subject_of(**BRACE, **extras, vary="R", plot_x="S", plot_y="U"))
    [new] = sheet.set_cells([Change(0, "name", "Fy"), Change(1, "name", "Load")]).analyses
    assert (new.vary, new.plot_x, new.plot_y) == ("Fy", "Load", "U")
    assert (new.life.load, new.updating.observations[0].name) == ("Load", "Fy")


def test_rows_that_are_pasted_back_in_another_order_leave_the_formula_and_the_correlations():
    subject = subject_of(**BRACE | {"correlations": [["R", "U", 0.2]]})
    rows = [{"name": "S", "mean": "160"}, {"name": "R", "mean": "310"}]
    pasted = [Change(row, key, text) for row, cells in enumerate(rows) for key, text in cells.items()]
    [new] = VariableSheet(subject).set_cells(pasted).analyses
    assert (new.limit_state, new.variables[1].mean) == (BRACE["limit_state"], 310)
    assert new.correlations[0].first == new.variables[1].id
