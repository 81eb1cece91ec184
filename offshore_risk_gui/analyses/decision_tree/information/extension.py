"""All that the decision tree calls for inspections and the value of information.

The editor takes `*PAGES`, and the diagram `*commands(subject)`. The job leaves the field `information` at its default.
`check` yields `problems(tree)`, which are only warnings. `evaluate` keeps `compute(solution, progress)`, and adds its
`warnings` to its own. `figures(result)` is merged into the kind's, and `blocks(tree, result)` follow the policy.
"""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from offshore_risk_gui.analyses.decision_tree.information.building import with_inspection
from offshore_risk_gui.analyses.decision_tree.information.report import blocks
from offshore_risk_gui.analyses.decision_tree.information.result import InformationResult
from offshore_risk_gui.analyses.decision_tree.information.sheet import TITLE, LikelihoodSheet
from offshore_risk_gui.analyses.decision_tree.information.valuing import Valuer
from offshore_risk_gui.analyses.decision_tree.solving import Solution
from offshore_risk_gui.analyses.decision_tree.spec import DecisionTree, NodeType
from offshore_risk_gui.analyses.decision_tree.structure import structure_of
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.model.diagrams import Command, Edit
from offshore_risk_gui.model.editors import FormPart, GridPart, Page
from offshore_risk_gui.model.subject import AnySubject
from offshore_risk_gui.report.diagram.outline import Node

__all__ = ["PAGES", "InformationResult", "blocks", "commands", "compute", "figures", "problems"]

PAGES = (
    Page(
        "Information", ((FormPart("New inspection", within="information"), GridPart("Likelihoods", LikelihoodSheet)),)
    ),
)


def commands(subject: AnySubject) -> list[Command]:
    tree: DecisionTree = subject.analysis

    def add(node: Node, _: str) -> Edit:
        added = with_inspection(tree, node.record)
        return Edit(TITLE, subject.study.with_analysis(added.tree), notice=added.message)

    def is_decision(node: Node) -> bool:
        # A tree with no nodes is drawn with a start that it does not hold yet.
        held = structure_of(tree.nodes).nodes.get(node.record)
        return held is not None and held.type is NodeType.DECISION

    return [Command("add_inspection", TITLE, add, ("I",), applies=is_decision)]


def problems(tree: DecisionTree) -> Iterator[Problem]:
    draft = tree.information
    if draft.outcomes or any(number is not None for number in (draft.cost, draft.detection, draft.false_call)):
        text = f"The inspection on the Information page is not in the tree yet. Press “{TITLE}” there."
        yield Problem.warning(text, draft.outcomes[0].id if draft.outcomes else tree.id)


def compute(solution: Solution, progress: Progress) -> InformationResult:
    return Valuer(solution).result(progress)


def figures(result: InformationResult) -> dict[str, Any]:
    found = {name: asdict(worth) for name, worth in result.uncertainties.items()}
    return {"information": found | {name: {"evpi": None, "reason": text} for name, text in result.refused.items()}}
