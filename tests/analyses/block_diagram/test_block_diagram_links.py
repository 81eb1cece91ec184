"""A link to a block diagram carries its logic: (A or B) and (A or C) is 0.154, and not 0.28 × 0.37."""

import pytest

from offshore_risk_gui.analyses.block_diagram.spec import BlockDiagram, Group
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study
from tests.analyses.event_tree.building import in_series, outcomes
from tests.analyses.lopa import lopas

TOGETHER = pytest.approx(0.154, rel=1e-12)
LINKS = [Link(source=name, output="probability") for name in ("one", "two")]
TREE = FaultTree(id="T", name="T", top="G", gates=(Gate(id="G", name="G", logic="and", inputs=("one!", "two!")),))


def diagram(name, *blocks, structure="series"):
    top = Group(id=f"{name}.top", structure=structure, blocks=blocks)
    return BlockDiagram(id=name, name=name, top=top.id, groups=(top,))


def study_with(*analyses, first=("A", "B")):
    data = {"A": 0.1, "B": 0.2, "C": 0.3, "one!": LINKS[0], "two!": LINKS[1]}
    events = [Event(id=tag, name=tag, probability=probability) for tag, probability in data.items()]
    return Study(events=events, analyses=(diagram("one", *first), diagram("two", "A", "C"), *analyses))


@pytest.mark.parametrize("user_of_both", [TREE, diagram("T", "one!", "two!", structure="parallel")])
def test_linked_events_share_the_blocks_of_their_diagrams(user_of_both):
    assert evaluate_study(study_with(user_of_both)).figures(user_of_both)["probability"] == TOGETHER


@pytest.mark.parametrize(("blocks", "words"), [((), "is linked to one"), (("A", "one!"), "in a circle")])
def test_a_link_to_an_unfinished_or_circular_diagram_is_an_error(blocks, words):
    problems = evaluate_study(study_with(TREE, first=blocks)).standing("T").problems
    assert any(problem.is_error and words in problem.text for problem in problems)


def test_event_tree_branches_share_the_blocks_of_their_diagrams():
    assert outcomes(study_with(in_series(*LINKS)))["Lost"] == TOGETHER


def test_lopa_layers_share_the_blocks_of_their_diagrams():
    scenario = lopas.scenario(*(lopas.layer(link.source, link) for link in LINKS), initiating_frequency=1.0)
    assert lopas.first(lopas.with_lopa(scenario, study=study_with()))["mitigated_frequency"] == TOGETHER
