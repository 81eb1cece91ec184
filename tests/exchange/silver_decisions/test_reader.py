"""SilverDecisions files, from the file to the rolled-back value."""

import json
import math

import pytest
from pytest import approx

from offshore_risk_gui.cli import main
from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.exchange.opening import read_study
from offshore_risk_gui.study.evaluation import evaluate_study
from offshore_risk_gui.study.storage import load_study, save_study


def node(kind, *edges, **more):
    return {"type": kind, "name": "", "childEdges": list(edges), **more}


def edge(payoff, probability=None, to=None):
    return {"name": "go", "payoff": payoff, "probability": probability, "childNode": to or node("terminal")}


def document(root, code="", data=None, **top):
    return {"SilverDecisions": "1.2.1", "data": {"code": code, "trees": [root], **(data or {})}, **top}


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "tree.json").write_text(content if isinstance(content, str) else json.dumps(content))
        return read_study([tmp_path / "tree.json"])

    return read


def outcome(study):
    """The first tree's value, or None, and all that is said about it."""
    surveyed, tree = evaluate_study(study), study.analyses[0]
    standing = surveyed.standing(tree.id)
    value = None if standing.errors else surveyed.figures(tree)["expected_value"]
    return value, " ".join(problem.text for problem in standing.problems)


def paying(payoff, code="", **data):
    return document(node("decision", edge(payoff)), code, data)


@pytest.mark.parametrize(
    ("payoff", "value"),
    [
        *{"2a": 6, "2 a^2": 18, "(a+1)(a-1)": 8, "1/2 a": 1.5, "-a^2": -9, "(-a)^2": 9, "2^3^2": 512}.items(),
        *{"2^-1": 0.5, "10-(a-1)": 8, "12/(a*2)": 2, "7 % a": 1, "-7 mod a": 2, "mod(7, a)": 1, "5%": 0.05}.items(),
        *{"-4 1/2": -4.5, "3:4": 0.75, "0.1(6)": 1 / 6, "1/3": 1 / 3, "1e3": 1000, "a # why": 3, "a .* 2": 6}.items(),
        *{"a > 2 ? 10 : 20": 10, "a < 2 ? 1 : a < 4 ? 2 : 3": 2, "a - 3 ? 1 : 2": 2, "(a > 2) * 5": 5}.items(),
        *{"a > 2 and a > 5": 0, "a > 2 or a > 5 and false": 1, "a xor 1": 0, "not a + 1": 1, "2 * true": 2}.items(),
        *{"e": math.e, "1/tau": 0.5 / math.pi, "log(8, 2)": 3, "log(E)": 1, "2 / pow(a - 1, 1 + 1)": 0.5}.items(),
        *{"mean(1, 2, a)": 2, "max(1, a, 2)": 3, "fix(-2.7)": -2, "2 * sum(1, a)": 8, "round(1.26, 1)": 1.3}.items(),
        *{"f(1 + 1)": 2, "8 / f(a - 1)": 4, "f(-2)^2": 4, "-g(a, 1)": -2, "g(1, g(a, 1))": -1}.items(),
    ],
)
def test_an_expression_has_its_math_js_value(read, payoff, value):
    assert outcome(read(paying(payoff, "a = 3; f(x) = x^2/2\ng(a, b) = a -\n b")))[0] == approx(value)


@pytest.mark.parametrize(
    ("payoff", "cause"),
    [
        *{
            "gamma(3)": "“gamma”",
            "3!": "factorial",
            "[1]": "matrices",
            "a/2a": "without *",
            "1 < a < 2": "chain",
        }.items(),
        *{
            "100 + 5%": "“%”",
            "2 * 7 % a": "“%”",
            "1,5": "“,”",
            "1 000": "“000”",
            "ln(2)": "“ln”",
            "2**3": "“*”",
            "": "empty",
        }.items(),
        *{"5 kg": "“kg”", "random()": "random draw", "a(2)": "not a function", "a = 2": "“=”", "1;2": "one"}.items(),
        *{"loop(1)": "calls itself", "(" * 500 + "1": "nested", "-" * 500 + "1": "nested", "early": "“late”"}.items(),
        *{"changed": "“changed”", "d(d(d(d(d(d(1))))))": "longer", "1/0": "", "1e999": ""}.items(),
        (None, "empty"),
        (True, "not a number"),
        (math.nan, "not a number"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_cannot_be_read_gives_no_number(read, payoff, cause):
    code = "a = 3; loop(x) = loop(x); early = late; late = 1; changed = 1; changed[1] = 2; d(x) = x+x+x+x+x+x+x"
    study = read(paying([payoff, 0], code))
    assert outcome(study)[0] is None
    assert not cause or any(cause in n.text for n in study.analyses[0].import_notes if "left out" not in n.text)


def test_variables_are_assigned_in_order_and_may_have_any_name(read):
    code = "a = 1; b = a; a = a + 9; a_1 = 100; pi = 1000; $c = 10000; e = 0.5"
    assert outcome(read(paying("a + b + a_1 + pi + $c + e", code)))[0] == 11111.5


def test_a_local_variable_reaches_down_but_not_sideways_nor_into_a_function(read):
    below = node("decision", edge("v + f(0)", to=node("decision", edge("v"))), code="v = 2*v")
    root = node("chance", edge("v", "1/4", below), edge("100 v", "#"))
    assert outcome(read(document(root, "f(x) = x + v; v = 1")))[0] == approx((1 + 3 + 2) / 4 + 75)


def test_a_draw_is_fixed_at_its_saved_value_with_a_warning(read):
    code = "p = Normal(0, 1); p = abs(p); q = 2 p"
    value, said = outcome(read(paying("q", code, expressionScope={"p": "1 1/2", "q": 99})))
    assert value == 3 and "“p” is a random draw" in said
    assert outcome(read(paying("q", code)))[0] is None


@pytest.mark.parametrize(
    ("rule", "view", "weight", "value"),
    [
        ("max-max", "twoCriteria", 2, 13),
        ("max-min", "twoCriteria", "2", 7),
        ("min-max", "twoCriteria", "1/2", -4),
        ("min-min", "twoCriteria", 2, 9),
        ("min-max", "twoCriteria", "Infinity", 2),
        ("expected-value-minimization", "criterion2", 1, 3),
    ],
)
def test_two_payoffs(read, rule, view, weight, value):
    root = node("decision", edge([5, 3]), edge(["2", "5"]))
    content = document(root, data={"defaultCriterion1Weight": weight}, rule=rule, viewMode=view)
    assert outcome(read(content))[0] == value


def chain(depth):
    link = '{"type": "decision", "childEdges": [{"payoff": 1, "childNode": '
    return '{"SilverDecisions": "0.5", "trees": [' + link * depth + '{"type": "terminal"}' + "}]}" * depth + "]}"


def test_the_deepest_tree_allowed_is_read_saved_and_reopened(read, tmp_path):
    study = read(chain(250))
    save_study(study, tmp_path / "study.json")
    assert load_study(tmp_path / "study.json") == read_study([tmp_path / "study.json"]) == read(chain(250))
    assert outcome(study)[0] == 250


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (chain(251), "at most 250"),
        (chain(20_000), "at most 250"),
        (chain(3)[:-9], "line 1, column"),
        (document(node("lottery")), "the root: .*“lottery”"),
        (document(node("chance", {"name": "oil"})), "“oil”: .*“type”"),
        (document(node("chance", 3)), "list of objects"),
        (document(node("terminal"), rule="hurwicz"), "no rule “hurwicz”"),
        (document(node("terminal"), data={"trees": []}), "no tree"),
        (document(node("terminal"), data={"trees": [node("terminal")] * 101}), "limit is 100 trees"),
        (document(node("terminal"), rule="max-min", data={"defaultCriterion1Weight": "much"}), "“much”"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_bad_file_is_refused_with_its_cause(read, content, cause):
    with pytest.raises(FileError, match=cause):
        read(content)


def test_import_does_not_write_over_the_file_it_reads(read, tmp_path):
    read(paying(1))
    path = tmp_path / "tree.json"
    assert main(["import", str(path), "-o", str(path)]) != 0
    assert json.loads(path.read_text()) == paying(1)


def test_the_window_opens_it_as_an_import_and_a_drop_joins_the_study(read, user, tmp_path):
    read(paying(7))
    user.open_file(tmp_path / "tree.json")
    assert user.figures("tree")["expected_value"] == 7
    saved = user.will_pick(tmp_path / "saved.orisk")
    user.press("Ctrl+S")
    assert len(load_study(saved).analyses) == 1
    assert json.loads((tmp_path / "tree.json").read_text()) == paying(7)
    user.commands.files.drop_files([tmp_path / "tree.json"])
    assert len(user.study.analyses) == 2


def test_the_real_files_under_every_rule(shared, tmp_path, capsys):
    def values(path):
        assert main(["run", str(path), "--json"]) == 0
        return [each["results"]["expected_value"] for each in json.loads(capsys.readouterr().out)["analyses"]]

    folder = shared / "data" / "decision-trees"
    for case in json.loads((folder / "expected.json").read_bytes())["files"]:
        content, trees = json.loads((folder / case["file"]).read_bytes()), case["trees"]
        for rule in trees[0]["value_by_rule"]:
            (tmp_path / "a.json").write_text(json.dumps({**content, "rule": rule}))
            assert values(tmp_path / "a.json") == approx([t["value_by_rule"][rule] for t in trees], rel=1e-9)
        rule = case["rule_in_file"] or "expected-value-maximization"
        own = [t["two_criteria"]["combined"] if "two_criteria" in t else t["value_by_rule"][rule] for t in trees]
        assert values(folder / case["file"]) == approx(own, rel=1e-9)
