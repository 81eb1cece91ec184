"""What rolling back a decision tree gives."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from offshore_risk_gui.analyses.decision_tree.information.result import InformationResult
from offshore_risk_gui.analyses.decision_tree.sensitivity.result import SensitivityResult
from offshore_risk_gui.analyses.decision_tree.solving import Solution
from offshore_risk_gui.analyses.decision_tree.spec import DecisionTree
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.methods.decision.profile import Profile, risk_profile
from offshore_risk_gui.model.kind import Result
from offshore_risk_gui.model.subject import Subject


class NodeResult(NamedTuple):
    value: float
    """With the payoffs before it included."""
    probability: float
    payoff: float
    """The branch's first payoff, discounted."""
    reach: float | None
    """Its probability under the best policy; None if that does not lead to it."""
    is_best: bool
    """Whether the best policy, or one that ties with it, leads to it."""
    is_tied: bool


class Option(NamedTuple):
    """A branch of a decision at the root, with the later choices optimal; or the whole tree, if chance comes first."""

    node: Id
    value: float
    profile: Profile
    means: tuple[float, ...]
    """The expected first and second payoff, unweighted, if there are two."""


class Choice(NamedTuple):
    decision: Id
    chosen: tuple[Id, ...]
    """Several if they tie; the first is followed."""
    margin: float | None
    """By how much the next best option is worse."""


@dataclass(frozen=True, kw_only=True)
class TreeResult(Result):
    value: float
    nodes: Mapping[Id, NodeResult]
    options: tuple[Option, ...]
    policy: tuple[Choice, ...]
    variables: Mapping[str, float]
    information: InformationResult
    sensitivity: SensitivityResult

    @property
    def best(self) -> Option:
        return next(option for option in self.options if self.nodes[option.node].reach is not None)


TreeSubject = Subject[DecisionTree, TreeResult]


def _rate_warnings(tree: DecisionTree) -> Iterator[Problem]:
    """Here and not among the checks, since a linked rate is known only now."""
    rate = tree.discount_rate
    if isinstance(rate, float) and 0 < rate < 0.25:
        text = f"The discount rate is only {rate:g} % a year. If {100 * rate:g} % is meant, enter {100 * rate:g}."
        yield Problem.warning(text, tree.id, "discount_rate")


def result_of(solution: Solution, information: InformationResult, sensitivity: SensitivityResult) -> TreeResult:
    rollback, branches, ids = solution.rollback, solution.branches, [node.id for node in solution.tree.nodes]
    values, children = rollback.values, rollback.shape.children
    reach, best = dict(rollback.followed()), dict(rollback.followed(ties=True))
    tied = {child for chosen in rollback.best.values() if len(chosen) > 1 for child in chosen}
    both = (branches.payoffs, branches.second_payoffs) if branches.second_payoffs else ()

    def option(start: int) -> Option:
        means = tuple(risk_profile(rollback, payoffs, start).mean for payoffs in both)
        return Option(ids[start], values[start], risk_profile(rollback, branches.weighted, start), means)

    def choice(node: int) -> Choice:
        chosen = rollback.best[node]
        gaps = (abs(values[child] - values[node]) for child in children[node] if child != chosen[0])
        return Choice(ids[node], tuple(ids[c] for c in chosen), 0.0 if len(chosen) > 1 else min(gaps, default=None))

    return TreeResult(
        value=solution.value,
        nodes={
            node: NodeResult(
                values[n], branches.probabilities[n], branches.payoffs[n], reach.get(n), n in best, n in tied
            )
            for n, node in enumerate(ids)
        },
        options=tuple(map(option, children[0] if 0 in rollback.best else [0])),
        policy=tuple(choice(node) for node in reach if node in rollback.best),
        variables=solution.tree.variables,
        information=information,
        sensitivity=sensitivity,
        warnings=(*_rate_warnings(solution.tree.spec), *information.warnings, *sensitivity.warnings),
    )
