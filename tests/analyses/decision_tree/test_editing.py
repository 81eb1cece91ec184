import pytest

from offshore_risk_gui.analyses.decision_tree.diagram import DecisionDiagram
from offshore_risk_gui.analyses.decision_tree.sheets import BranchSheet, VariableSheet
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Parameter, Study
from offshore_risk_gui.model.subject import Subject
from tests.analyses.decision_tree.trees import figures, gamble, node, surveyed, tree

PARAMETERS = (
    Parameter(id="chance", name="Crack", value=0.5, unit="probability"),
    Parameter(id="rate", name="Leak rate", value=0.5, unit="1/yr"),
)


def subject(analysis, result=None):
    return Subject(Study(parameters=PARAMETERS, analyses=(analysis,)), analysis, result)


def drawn(analysis):
    diagram = DecisionDiagram(subject(analysis))
    return diagram, diagram.outline.nodes


def options(study):
    return [(option["name"], option["value"]) for option in figures(study.analyses[0])["options"]]


def run(analysis, command_id, key):
    diagram, nodes = drawn(analysis)
    return next(each for each in diagram.commands if each.id == command_id).run(nodes[key], "").study


@pytest.mark.parametrize(
    ("typed", "stored"),
    [("0,5", 0.5), ("25%", 0.25), ("rest", "#"), ("=1/3", "1/3"), ("Crack", Link(source="chance")), ("", None)],
)
def test_what_can_be_typed_as_a_probability(typed, stored):
    diagram, nodes = drawn(gamble())
    assert diagram.set_entry(nodes["/bet/win"], "probability", typed).study.find("/bet/win").probability == stored


@pytest.mark.parametrize(("typed", "words"), [("1,234", "ambiguous"), ("Leak rate", "frequency"), ("2 p", "operator")])
def test_what_cannot(typed, words):
    diagram, nodes = drawn(gamble())
    with pytest.raises(Refusal, match=words):
        diagram.set_entry(nodes["/bet/win"], "probability", typed)


def test_the_best_policy_and_its_ties_are_bold():
    for probability, bold in ((0.25, {"/", "/keep"}), ("35/120", {"/", "/keep", "/bet", "/bet/win", "/bet/lose"})):
        analysis = gamble(probability)
        diagram = DecisionDiagram(subject(analysis, surveyed(analysis).standing("tree").result))
        looks = {key: diagram.look(each) for key, each in diagram.outline.nodes.items()}
        assert {key for key, look in looks.items() if look.bold} == bold
        assert ("tie" in looks["/keep"].figure) == ("/bet" in bold)
        assert looks["/"].value == "10"


def test_a_subtree_takes_the_place_of_an_end_and_brings_its_variables():
    source, nodes = drawn(gamble("p", variables={"p": "q / 2", "q": 0.5, "unused": 1}))
    content = source.copy([nodes["/bet"]])
    target, places = drawn(tree(node("/", "decision"), node("/own", payoff=1)))
    onto_end = target.paste(content, places["/own"]).study
    assert options(onto_end) == [("own", 11)]
    assert [variable.name for variable in onto_end.analyses[0].variables] == ["p", "q"]
    assert options(target.paste(content, places["/"]).study) == [("own", 1), ("bet", 5)]
    with pytest.raises(Refusal, match="clipboard"):
        target.paste(b"[1", places["/"])


def test_dragging():
    diagram, nodes = drawn(gamble())
    assert options(diagram.move([nodes["/keep"]], nodes["/"], nodes["/bet"]).study) == [("keep", 10), ("bet", 5)]
    assert options(diagram.move([nodes["/bet"]], nodes["/"], nodes["/bet"]).study) == [("bet", 5), ("keep", 10)]
    copied = diagram.move([nodes["/bet"]], nodes["/"], None, share=True).study
    assert options(copied) == [("bet", 5), ("keep", 10), ("bet", 5)]
    with pytest.raises(Refusal, match="into itself"):
        diagram.move([nodes["/"]], nodes["/bet"], None)


def test_inserting_ending_and_reordering():
    for key in ("/bet", "/bet/win", "/"):
        assert figures(run(gamble(0.5), "chance_before", key).analyses[0])["expected_value"] == 35
    assert options(run(gamble(), "end", "/bet")) == [("bet", -5), ("keep", 10)]
    assert options(run(gamble(), "move_down", "/bet")) == [("keep", 10), ("bet", 5)]


def test_formulas_follow_a_renamed_variable():
    sheet = VariableSheet(subject(gamble("exp(0) * exp + exp2", variables={"exp": 0.25, "exp2": "exp"})))
    study = sheet.set_cells([Change(0, "name", "p")])
    assert study.find("/bet/win").probability == "exp(0) * p + exp2"
    assert options(study)[0] == ("bet", 35)


def test_the_table_of_branches():
    sheet = BranchSheet(subject(gamble()))
    assert [sheet.cell(row, "probability").value for row in range(5)] == [None, None, 0.25, "#", None]
    assert options(sheet.set_cells([Change(2, "probability", "1/2"), Change(4, "payoff", "")])) == [
        ("bet", 35),
        ("keep", 0),
    ]
    assert options(sheet.delete([1], "branch")) == [("keep", 10)]
    with pytest.raises(Refusal, match="diagram"):
        sheet.set_cells([Change(5, "branch", "new")])
