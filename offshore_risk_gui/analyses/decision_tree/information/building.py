"""Adding an inspection: a new option, whose outcomes each lead to the same choice with revised probabilities."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from offshore_risk_gui.analyses.decision_tree.information.likelihoods import (
    Table,
    table_of,
    uncertainty_of,
)
from offshore_risk_gui.analyses.decision_tree.information.spec import Information
from offshore_risk_gui.analyses.decision_tree.spec import (
    REMAINDER,
    Amount,
    DecisionTree,
    Goal,
    NodeType,
    TreeNode,
    Variable,
)
from offshore_risk_gui.analyses.decision_tree.structure import structure_of
from offshore_risk_gui.core.formula import parse_formula
from offshore_risk_gui.core.formula.tokens import NAME
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, new_id
from offshore_risk_gui.core.text import format_number, unused_name

MOST_NEW_NODES = 20_000


class Added(NamedTuple):
    tree: DecisionTree
    node: Id
    message: str


def with_inspection(tree: DecisionTree, decision: Id | None = None) -> Added:
    """At the decision given, or else at the first one above the uncertainty. Raises Refusal."""
    uncertainty, states = uncertainty_of(tree)
    table = table_of(tree, states)
    if tree.information.cost is None:
        raise Refusal("On the Information page, enter the cost of the inspection, or 0.")
    return _Builder(tree, uncertainty, states, table).add(decision)


class _Builder:
    def __init__(self, tree: DecisionTree, uncertainty: str, states: Sequence[str], table: Table) -> None:
        self.tree, self.uncertainty, self.states, self.table = tree, uncertainty, states, table
        self.structure = structure_of(tree.nodes)
        self.children = self.structure.children
        self.variables = list(tree.variables)
        self.taken = {variable.name for variable in tree.variables}
        self.taken.update(name for node in tree.nodes for name in NAME.findall(node.definitions))
        self.changed: dict[Id, TreeNode] = {}

    def add(self, at: Id | None) -> Added:
        decision = self._decision(at)
        options = [option for option in self.children[decision.id] if not self._is_inspection(option)]
        below = list(self.structure.below(*options))
        if len(below) * len(self.table.outcomes) > MOST_NEW_NODES:
            raise Refusal(f"The inspection would add more than {format_number(MOST_NEW_NODES)} nodes.")
        places = [node for node in below if self._is_uncertainty(node)]
        if not places:
            raise Refusal(f"No chance node “{self.uncertainty}” follows “{decision.caption}”.", decision.id)
        prior = self._prior(decision, places, below)
        name = unused_name(self.tree.information.test.strip() or "Inspect", self._names_beside(decision))
        cost = self._variable(f"cost {name}", self.tree.information.cost, f"Cost of “{name}”", self.tree.unit)
        test = TreeNode(
            parent=decision.id,
            branch=name,
            payoff=cost if self.tree.goal is Goal.MINIMISE else f"-{cost}",
            type=NodeType.CHANCE,
            name=unused_name(f"Result of {name}", {node.name for node in self.tree.nodes}),
        )
        lines, nodes = [], []
        for outcome, likelihoods in zip(self.table.outcomes, self._likelihoods(name), strict=True):
            joint = [f"{likelihoods[state]} * {prior[state]}" for state in self.states]
            total = self._fresh(f"P {outcome}")
            lines.append(f"{total} = {' + '.join(joint)}")
            revised = {state: self._fresh(f"P {state} if {outcome}") for state in self.states}
            # An outcome that cannot occur leaves the prior as it is.
            definitions = [
                f"{revised[state]} = if({total} > 0, {product} / {total}, {prior[state]})"
                for state, product in zip(self.states, joint, strict=True)
            ]
            choice = TreeNode(
                parent=test.id,
                branch=outcome,
                probability=total,
                type=NodeType.DECISION,
                name=decision.name,
                definitions="\n".join(definitions),
            )
            nodes += [choice, *self._copies(below, {decision.id: choice.id}, places, revised)]
        tree = self.tree.replace(
            nodes=(
                *(self.changed.get(node.id, node) for node in self.tree.nodes),
                test.replace(definitions="\n".join(lines)),
                *nodes,
            ),
            variables=tuple(self.variables),
            information=Information(uncertainty=self.uncertainty),
        )
        sought = f", which looks for “{self.table.flaw}”," if self.table.flaw else ""
        message = f"Added “{name}”{sought} to “{decision.caption}”. Its cost and likelihoods are now variables."
        return Added(tree, test.id, message)

    def _is_uncertainty(self, node: TreeNode) -> bool:
        return node.type is NodeType.CHANCE and node.name == self.uncertainty

    def _names_beside(self, decision: TreeNode) -> set[str]:
        return {option.branch for option in self.children[decision.id]}

    def _decision(self, at: Id | None) -> TreeNode:
        for node in self.structure.nodes.values():
            if node.type is NodeType.DECISION and (
                node.id == at or (at is None and any(map(self._is_uncertainty, self.structure.below(node))))
            ):
                return node
        raise Refusal(f"An inspection is an option of a decision that comes before “{self.uncertainty}”.")

    def _is_inspection(self, option: TreeNode) -> bool:
        """Whether every outcome leads back to the same choice, with the probabilities revised."""
        beside = [other for other in self.children[self.structure.parents[option.id].id] if other is not option]
        outcomes = self.children[option.id]
        if option.type is not NodeType.CHANCE or self._is_uncertainty(option) or not outcomes:
            return False
        names = {other.branch for other in beside}
        repeats = all(
            outcome.type is NodeType.DECISION and {each.branch for each in self.children[outcome.id]} <= names
            for outcome in outcomes
        )
        return (
            repeats
            and len({self._chances(node) for node in self.structure.below(*outcomes) if self._is_uncertainty(node)}) > 1
        )

    def _chances(self, place: TreeNode) -> frozenset[tuple[str, Amount | None]]:
        return frozenset((child.branch, child.probability) for child in self.children[place.id])

    def _prior(self, decision: TreeNode, places: Sequence[TreeNode], below: Sequence[TreeNode]) -> dict[str, str]:
        """A formula for each state. Numbers and links become variables, which the existing branches then use."""
        typed = dict(self._chances(places[0]))
        for place in places:
            if self._chances(place) != self._chances(places[0]) or set(typed) != set(self.states):
                raise Refusal(
                    f"The “{self.uncertainty}” nodes after “{decision.caption}” differ in their branches or "
                    "probabilities, so there is no one prior to revise. Give them the same, or add the inspection "
                    "to a later decision in the diagram.",
                    place.id,
                )
            if any(map(self._is_uncertainty, self.structure.below(*self.children[place.id]))):
                raise Refusal(f"“{self.uncertainty}” occurs twice on one path. Name the two apart.", place.id)
        local = {name for node in below if node.definitions for name in _defined(node)}
        anywhere = {name for node in self.tree.nodes if node.definitions for name in _defined(node)}
        prior = {}
        for state, amount in ((state, typed[state]) for state in self.states if typed[state] != REMAINDER):
            if amount is None:
                raise Refusal(f"Enter the probability of “{state}” first.", places[0].id)
            used = set(parse_formula(amount).inputs) if isinstance(amount, str) else set()
            if used & local:
                raise Refusal(
                    f"The probability of “{state}” uses “{min(used & local)}”, which is defined after "
                    f"“{decision.caption}”. Make it a variable of the tree, or add the inspection to a later decision.",
                    places[0].id,
                )
            if isinstance(amount, str) and (used & anywhere or NAME.fullmatch(amount)):
                prior[state] = amount if NAME.fullmatch(amount) else f"({amount.partition('#')[0].strip()})"
                continue
            prior[state] = self._variable(f"p {state}", amount, f"Prior probability of “{state}”")
            for child in (child for place in places for child in self.children[place.id] if child.branch == state):
                self.changed[child.id] = child.replace(probability=prior[state])
        sharing = len(self.states) - len(prior)
        rest = _remainder(list(prior.values())) + (f" / {sharing}" if sharing > 1 else "")
        return {state: prior.get(state, f"({rest})" if sharing > 1 else rest) for state in self.states}

    def _likelihoods(self, test: str) -> list[dict[str, str]]:
        """For each outcome, a formula for each state. The last outcome absorbs a change in the others."""
        table, columns = self.table, {}
        for state in self.states:
            names = []
            for outcome, value in zip(table.outcomes, table.given[state], strict=False):
                rate = "pod" if state == table.flaw else "false call"
                wanted = f"{rate} {test}" if table.flaw else f"L {outcome} if {state}"
                names.append(self._variable(wanted, value, f"Probability that “{test}” gives “{outcome}” if “{state}”"))
            columns[state] = [*names, _remainder(names)]
        return [{state: columns[state][row] for state in self.states} for row in range(len(table.outcomes))]

    def _copies(
        self, below: Sequence[TreeNode], ids: dict[Id | None, Id], places: Sequence[TreeNode], revised: dict[str, str]
    ) -> Iterator[TreeNode]:
        revising = {place.id for place in places}
        for node in below:
            ids[node.id] = new_id()
            probability = revised[node.branch] if node.parent in revising else node.probability
            yield node.replace(id=ids[node.id], parent=ids[node.parent], probability=probability)

    def _fresh(self, words: str) -> str:
        stem = name = re.sub(r"\W+", "_", words).strip("_")[:48]
        number = 1
        while name in self.taken or "_" not in name:
            number += 1
            name = f"{stem}_{number}"
        self.taken.add(name)
        return name

    def _variable(self, words: str, value: Amount | None, meaning: str, unit: str = "") -> str:
        self.variables.append(Variable(name=self._fresh(words), value=value, unit=unit, description=meaning))
        return self.variables[-1].name


def _defined(node: TreeNode) -> list[str]:
    return re.findall(rf"^\s*({NAME.pattern})\s*=(?!=)", node.definitions, re.MULTILINE)


def _remainder(terms: Sequence[str]) -> str:
    """Rounding can take 1 - a - b just below 0. Terms that really exceed 1 still show in the outcomes' sum."""
    return f"max(0, {' - '.join(['1', *terms])})"
