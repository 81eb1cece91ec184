"""The completeness check and the counts, worked out a node at a time."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from functools import partial
from typing import NamedTuple

from offshore_risk_gui.analyses.hazop.columns import AFTER, CURRENT, STAGES
from offshore_risk_gui.analyses.hazop.outline import NODES_REMEMBERED
from offshore_risk_gui.analyses.hazop.spec import Consequence, Deviation, DeviationState, Node
from offshore_risk_gui.analyses.hazop.states import state_of
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.ranking import Ranker, ranker
from offshore_risk_gui.model.risk_matrix import RiskMatrix


class Gap(Enum):
    """What the check looks for, the gravest first."""

    NO_ACTION = "The risk needs a recommendation, and has none"
    ALL_REJECTED = "The risk needs a recommendation, and all were rejected"
    WORSE = "A later rank is worse than an earlier one"
    NO_SAFEGUARD = "The rank falls with safeguards, but none is listed"
    UNEARNED = "The rank falls after actions, but none is listed"
    SEVERITY_FALLS = "Severity falls, with no comment to say why"
    OFF_SCALE = "A rating or category is not in the risk matrix"
    LOST_RECORD = "A safeguard or recommendation is no longer in its register"
    SEE_DELETED = "“See” points to a deviation that was deleted"
    SEE_UNSTUDIED = "“See” leads to no studied deviation"
    CONTRADICTED = "Marked as having no cause of its own, yet has a consequence"
    UNRANKED = "Not ranked with safeguards"
    HALF_RATED = "Only one of severity and likelihood is given"
    NO_CONSEQUENCE = "The cause has no consequence"
    NO_CAUSE = "The consequence has no cause"
    NOT_STUDIED = "Not studied"
    EMPTY_NODE = "Nothing is listed to study"


class Place(NamedTuple):
    record: Id
    key: str


Rated = tuple[Id, Id, Id]
"""Severity, likelihood and category."""


@dataclass
class Tally:
    """One node's share of the results. It does not depend on the node's position, nor on the registers."""

    rows: int = 0
    causes: int = 0
    consequences: int = 0
    states: Counter[DeviationState] = field(default_factory=Counter)
    gaps: dict[Gap, list[Place]] = field(default_factory=lambda: defaultdict(list))
    rated: tuple[dict[Rated, list[Id]], ...] = field(default_factory=lambda: tuple(defaultdict(list) for _ in STAGES))
    """For each stage, the consequences that have a rank."""
    seeing: list[Deviation] = field(default_factory=list)
    needing_action: list[Consequence] = field(default_factory=list)
    safeguards: set[Id] = field(default_factory=set)
    actions: set[Id] = field(default_factory=set)


@by_identity(size=2)
def tallier(matrix: RiskMatrix) -> Callable[[Node], Tally]:
    return by_identity(size=NODES_REMEMBERED)(partial(_tally, ranker(matrix)))


def _tally(ranks: Ranker, node: Node) -> Tally:
    tally = Tally()
    if not node.deviations:
        tally.gaps[Gap.EMPTY_NODE].append(Place(node.id, "deviation"))
    for deviation in node.deviations:
        state = state_of(deviation)
        tally.states[state] += 1
        tally.rows += sum(len(cause.consequences) or 1 for cause in deviation.causes) or 1
        if state is DeviationState.NOT_STUDIED:
            tally.gaps[Gap.NOT_STUDIED].append(Place(deviation.id, "cause"))
        elif state is DeviationState.SEE:
            tally.seeing.append(deviation)
        for cause in deviation.causes:
            written = [consequence for consequence in cause.consequences if _is_written(consequence)]
            tally.causes += bool(cause.text)
            if cause.text and not any(consequence.text for consequence in written):
                tally.gaps[Gap.NO_CONSEQUENCE].append(Place(cause.id, "consequence"))
            elif not cause.text and any(consequence.text for consequence in written):
                gap = Gap.NO_CAUSE if state is DeviationState.STUDIED else Gap.CONTRADICTED
                tally.gaps[gap].append(Place(cause.id, "cause"))
            for consequence in cause.consequences:
                tally.safeguards.update(consequence.safeguards)
                tally.actions.update(consequence.actions)
            for consequence in written:
                _count(tally, ranks, consequence)
    return tally


def _is_written(consequence: Consequence) -> bool:
    """A row that only holds a remark or a recommendation has nothing to rank."""
    ratings = (consequence.before, consequence.current, consequence.after)
    return bool(consequence.text) or any(rating.severity or rating.likelihood for rating in ratings)


def _count(tally: Tally, ranks: Ranker, consequence: Consequence) -> None:
    tally.consequences += 1
    ratings, category = (consequence.before, consequence.current, consequence.after), consequence.category
    risks = [ranks.risk(rating, category) for rating in ratings]
    for rated, rating, risk in zip(tally.rated, ratings, risks, strict=True):
        if risk:
            rated[rating.severity, rating.likelihood, category].append(consequence.id)
    # Until a row is ranked with its safeguards, they earn it nothing.
    governing = risks[1] or risks[0]
    if governing and governing.needs_action:
        if consequence.actions:
            tally.needing_action.append(consequence)
        else:
            tally.gaps[Gap.NO_ACTION].append(Place(consequence.id, "actions"))
    found = dict(reversed(list(_rating_gaps(ranks, consequence, [ranks.order(risk) for risk in risks]))))
    for gap, key in found.items():
        tally.gaps[gap].append(Place(consequence.id, key))


def _rating_gaps(ranks: Ranker, consequence: Consequence, orders: list[int]) -> Iterator[tuple[Gap, str]]:
    """`orders` are the three ranks: 1 is the worst class, and 0 no rank."""
    if ranks.categories.is_unknown(consequence.category):
        yield Gap.OFF_SCALE, "category"
    severities, likelihoods = ranks.severities.by_id, ranks.likelihoods.by_id
    last_order, last_severity = 0, ""
    for stage, order in zip(STAGES, orders, strict=True):
        rating = getattr(consequence, stage.field)
        severity, likelihood = rating.severity, rating.likelihood
        if not order:
            lacking = stage.prefix + ("likelihood" if severity in severities else "severity")
            if (severity and severity not in severities) or (likelihood and likelihood not in likelihoods):
                yield Gap.OFF_SCALE, lacking
            if stage is CURRENT:
                yield Gap.UNRANKED, lacking
            elif bool(severity) != bool(likelihood):
                yield Gap.HALF_RATED, lacking
        elif order < last_order:
            yield Gap.WORSE, stage.prefix + "risk"
        elif order > last_order > 0:
            if stage is CURRENT and not consequence.safeguards:
                yield Gap.NO_SAFEGUARD, "safeguards"
            elif stage is AFTER and orders[1] and not consequence.actions:
                yield Gap.UNEARNED, "actions"
        if severity in severities:
            if last_severity and severity != last_severity and not consequence.comment:
                worst_first = list(severities)
                if worst_first.index(severity) > worst_first.index(last_severity):
                    yield Gap.SEVERITY_FALLS, stage.prefix + "severity"
            last_severity = severity
        last_order = order or last_order
