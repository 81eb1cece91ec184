"""Parameters that are formulas of others."""

import pytest

from offshore_risk_gui.model.parameters import parameter_values
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Parameter, Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.study.edits import add_study
from offshore_risk_gui.study.pages import study_problems
from offshore_risk_gui.study.parameter_page import ParameterSheet


def study_with(formula, unit="1", rate=1e-4):
    given = [("Pump rate", rate, "1/h"), ("T", 0.5, "yr"), ("e", 3.0, "1")]
    known = [Parameter(id=name, name=name, value=value, unit=own) for name, value, own in given]
    return Study(parameters=(Parameter(id="x", name="x", formula=formula, unit=unit), *known))


def values(study):
    return [parameter_values(study.parameters).values.get(parameter.id) for parameter in study.parameters]


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("[Pump rate] * T / 2", "probability", 0.219),
        ("T * [Pump rate] / 2", "probability", 0.219),
        ("2 * [Pump rate]", "1/yr", 1.752),
        ("1 / T", "1/h", 1 / 4380),
        ("=1e-3 * e", "1/yr", 0.003),
    ],
)
def test_units_are_converted(formula, unit, expected):
    assert values(study_with(formula, unit))[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("2 * x", "circle: x → x"),
        ("Pump rate", "square brackets"),
        ("[pump rate]", "Did you mean “Pump rate”"),
        ("1 / (e - 3)", "no finite number"),
        ("[Pump rate] * 8760", "convert it twice"),
    ],
)
def test_faults_are_named(formula, words):
    study = study_with(formula, "1/yr")
    assert values(study)[0] is None
    assert words in next(study_problems(study)).text


def test_formulas_follow_a_new_name():
    study = study_with("1e-3 * e + exp([Pump rate])")
    renamed = ParameterSheet(Subject(study, study)).set_cells([Change(3, "name", "a b"), Change(1, "name", "r")])
    assert renamed.parameters[0].formula == "1e-3 * [a b] + exp(r)"


def test_a_joined_formula_keeps_its_own_inputs():
    joined = add_study(study_with("e * [Pump rate]"), study_with("e * [Pump rate]", rate=2e-4))
    assert values(joined) == pytest.approx([3e-4, 1e-4, 0.5, 3, 6e-4, 2e-4])
