"""The cases of the reference set that roll a tree back."""

import json

import pytest
from pytest import approx

from offshore_risk_gui.analyses.decision_tree.solving import compile_tree
from tests.analyses.decision_tree.trees import figures, node, tree


@pytest.fixture
def cases(shared):
    return {case["id"]: case for case in json.loads((shared / "reference/decisions.json").read_text())["cases"]}


def nodes_of(given, path="/", **branch):
    yield node(path, given["type"].replace("terminal", "end"), definitions=given.get("code", ""), **branch)
    for edge in given["childEdges"]:
        values = {"probability": edge.get("probability"), "payoff": edge["payoff"][0]}
        yield from nodes_of(edge["childNode"], f"{path.rstrip('/')}/{edge['name']}", **values)


def tree_of(case):
    content = case["inputs"]["file_content"]
    variables = dict(line.split(" = ") for line in content["data"]["code"].splitlines())
    goal = "minimise" if "minimization" in content["rule"] else "maximise"
    return tree(*nodes_of(content["data"]["trees"][0]), variables=variables, goal=goal)


@pytest.mark.parametrize("name", ["wildcatter", "minimise-cost", "remainder-and-tie"])
def test_roll_back(cases, name):
    found, expected = figures(tree_of(cases[name])), cases[name]["expected"]
    assert found["expected_value"] == approx(expected["value"], rel=1e-9)
    assert {each["name"]: each["value"] for each in found["options"]} == approx(expected["root_options"], rel=1e-9)
    policy = {each["after"].replace(" › ", "/") or "root": each["choice"] for each in found["policy"]}
    assert policy == expected["optimal_policies"][0]
    best = [option for option in found["options"] if option["best"]]
    assert [option["name"] for option in best] == [each["root"] for each in expected["optimal_policies"]]
    assert best[0]["risk_profile"] == [approx(pair, rel=1e-9) for pair in expected["risk_profile"]]


def test_exponential_utility(cases):
    chosen = [case for case in cases.values() if case["model"] == "exponential_utility"]
    assert chosen
    for case in chosen:
        inputs, expected = case["inputs"], case["expected"]
        found = figures(tree_of(cases[inputs["tree"]]).replace(rule="utility", risk_tolerance=inputs["risk_tolerance"]))
        assert found["expected_value"] == approx(expected["certainty_equivalent"], rel=1e-9)
        assert {each["name"]: each["value"] for each in found["options"]} == approx(expected["root_options"], rel=1e-9)


def test_which_probabilities_are_valid(cases):
    case = cases["invalid-probabilities"]
    for texts, valid in zip(case["inputs"]["chance_nodes"], case["expected"]["valid"], strict=True):
        branches = (node(f"/{n}", probability=text) for n, text in enumerate(texts))
        assert (not compile_tree(tree(node("/", "chance"), *branches)).problems) == valid
