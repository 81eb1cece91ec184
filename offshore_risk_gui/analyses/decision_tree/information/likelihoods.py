"""The inspection in preparation, read as a full table of likelihoods."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from offshore_risk_gui.analyses.decision_tree.spec import DecisionTree, NodeType
from offshore_risk_gui.analyses.decision_tree.structure import structure_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.text import format_input

INDICATION, NO_INDICATION = "indication", "no indication"


class Table(NamedTuple):
    outcomes: Sequence[str]
    given: Mapping[str, Sequence[float | Link]]
    """For each state, the likelihood of every outcome but the last, which takes the remainder."""
    flaw: str = ""
    """The state looked for, if the table was given as detection and false calls."""


def uncertainty_of(tree: DecisionTree) -> tuple[str, list[str]]:
    """The name of the chance nodes that the inspection is about, and their states. Raises Refusal."""
    children = structure_of(tree.nodes).children
    chances = [node for node in tree.nodes if node.type is NodeType.CHANCE and node.name and children[node.id]]
    names = list(dict.fromkeys(node.name for node in chances))
    typed = tree.information.uncertainty.strip()
    if not names:
        raise Refusal("First draw the uncertainty as a chance node with branches, and give that node a name.")
    matches = [typed] if typed in names else [name for name in names if typed.casefold() in ("", name.casefold())]
    if len(matches) != 1:
        raise Refusal(f"On the Information page, name the chance node that is inspected: {_either(names)}.")
    states = [child.branch for child in children[next(node.id for node in chances if node.name == matches[0])]]
    if len(states) < 2 or not all(states) or len(set(states)) < len(states):
        raise Refusal(f"“{matches[0]}” needs two or more branches, each with a name of its own.")
    return matches[0], states


def table_of(tree: DecisionTree, states: Sequence[str]) -> Table:
    """Raises Refusal if it is incomplete, or if the outcomes of a state do not sum to 1."""
    draft = tree.information
    if not draft.outcomes:
        return _from_rates(tree, states)
    names = [outcome.name for outcome in draft.outcomes]
    if len(names) < 2 or not all(names) or len(set(names)) < len(names):
        raise Refusal("The likelihood table needs two or more outcomes, each with a name of its own.")
    given = {}
    for state in states:
        column = [value for outcome in draft.outcomes if (value := outcome.given(state)) is not None]
        if len(column) < len(names):
            raise Refusal(f"Enter the likelihood of every outcome if “{state}”, with 0 for one that cannot occur.")
        if abs(math.fsum(column) - 1) > 1e-9:
            raise Refusal(f"The likelihoods if “{state}” sum to {format_input(math.fsum(column))}. They must sum to 1.")
        given[state] = column[:-1]
    return Table(names, given)


def _from_rates(tree: DecisionTree, states: Sequence[str]) -> Table:
    draft = tree.information
    if len(states) > 2:
        raise Refusal("With more than two states, fill in the likelihood table on the Information page.")
    if draft.detection is None or draft.false_call is None:
        raise Refusal("On the Information page, enter the probability of detection and the false-call rate.")
    typed = draft.flaw.strip()
    flaw = typed if typed in states else next((s for s in states if typed.casefold() in ("", s.casefold())), None)
    if flaw is None:
        raise Refusal(f"The state that the inspection looks for must be {_either(states)}.")
    given = {state: [draft.detection if state == flaw else draft.false_call] for state in states}
    return Table((INDICATION, NO_INDICATION), given, flaw)


def _either(names: Sequence[str]) -> str:
    return " or ".join(f"“{name}”" for name in names[:8])
