from offshore_risk_gui.core.formula import parse_formula
from offshore_risk_gui.core.formula.editing import bracket_pairs, completions, renamed


def offered(text, targets=None):
    return [each.text for each in completions(text, len(text), {"S": "Load", "span": "Length"}, targets or {})]


def test_every_named_line_comes_from_one_evaluation():
    assert parse_formula("a = x + 1\nb = 2 * a\nb - x").evaluate_lines({"x": 3}) == {"a": 4, "b": 8, "": 5}
    assert parse_formula("a = x + 1\nb = 2 * a").evaluate_lines({"x": 3}) == {"a": 4, "b": 8}


def test_renaming_leaves_numbers_functions_and_comments():
    assert renamed("e * 1e3 + max(max, e2) # e", {"e": "E", "max": "top"}) == "E * 1e3 + max(top, e2) # e"
    assert renamed("R - S", {"R": "S", "S": "R"}) == "S - R"


def test_completion_offers_names_earlier_lines_and_functions():
    assert offered("sum = 1\n2 * s") == ["span", "sum", "sign(", "sin(", "sinh(", "sqrt(", "S"]
    assert offered("sc", {"scale": "Scale"}) == ["scale = "]
    assert offered("a = sc", {"scale": "Scale"}) == offered("1 # s") == offered("12") == []


def test_brackets_are_paired_outside_comments():
    assert bracket_pairs("((a) # )\n") == {0: None, 1: 3, 3: 1}
