import pytest

from offshore_risk_gui.analyses.decision_tree.spec import TreeNode
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.events import Event


@pytest.mark.parametrize(("typed", "stored"), [("0,25", 0.25), ("-1e-3", -1e-3), ("#", "#"), ("1 - p", "1 - p")])
def test_a_field_that_takes_formulas_takes_numbers_as_numbers(typed, stored):
    assert fields_of(TreeNode)["probability"].parse(typed) == stored


@pytest.mark.parametrize(("spec", "typed"), [(TreeNode, "1,234"), (Event, "1 - p")])
def test_an_ambiguous_number_and_a_formula_where_none_belongs_are_refused(spec, typed):
    with pytest.raises(Refusal):
        fields_of(spec)["probability"].parse(typed)
