"""A LOPA reduced to what its figures depend on."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import SkipValidation

from offshore_risk_gui.analyses.fault_tree.gathering import GatheredLogic, gather
from offshore_risk_gui.analyses.fault_tree.network import network_of
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree
from offshore_risk_gui.analyses.lopa.cases import FromTree
from offshore_risk_gui.analyses.lopa.review import Calculation, Review, reviews_of
from offshore_risk_gui.analyses.lopa.spec import BandEdge, Lopa
from offshore_risk_gui.core.spec import Id, Link, Number, Quantity, Spec
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.study import Study


class LinkedNumber(Spec):
    """One result of another analysis, however many scenarios use it. `id` and `name` are those of the first."""

    id: Id
    name: str
    source: Id
    output: str
    initiating_frequency: Annotated[Number | None, Quantity("A frequency", Unit.PER_YEAR, minimum=0)] = None
    probability: Annotated[Number | None, Quantity("A probability", Unit.PROBABILITY, minimum=0, maximum=1)] = None


class LinkedTree(Spec):
    id: Id
    name: str
    top: int
    events: frozenset[int]
    """Like `top`, by index in the job's logic."""
    mission_time: Annotated[Number, Quantity("Mission time", Unit.HOUR, minimum=0)]


class LopaJob(Spec):
    calculations: SkipValidation[tuple[Calculation, ...]]
    numbers: tuple[LinkedNumber, ...]
    trees: tuple[LinkedTree, ...]
    logic: GatheredLogic | None
    band_edge: BandEdge


def job_of(lopa: Lopa, study: Study) -> LopaJob:
    reviews = reviews_of(lopa, study)
    linking = [review.calculation for review in reviews if review.links]
    used = {term.amount.tree for each in linking for term in each.terms if isinstance(term.amount, FromTree)}
    trees = [tree for tree in study.analyses_of(FaultTree) if tree.id in used]
    logic = gather(study, [tree.top for tree in trees]) if trees else None
    return LopaJob(
        calculations=tuple(review.calculation for review in reviews),
        numbers=_numbers(reviews),
        trees=tuple(_linked_tree(tree, logic, study) for tree in trees) if logic else (),
        logic=logic,
        band_edge=lopa.band_edge,
    )


def _numbers(reviews: Sequence[Review]) -> tuple[LinkedNumber, ...]:
    found: dict[Link, LinkedNumber] = {}
    for review in reviews:
        if not review.links:
            continue
        each, scenario = review.calculation, review.case.scenario
        uses = [(each.scenario, "initiating_frequency", amount) for amount in (each.initiating, each.tolerable)]
        for record, field, link in (*uses, *((term.factor, "probability", term.amount) for term in each.terms)):
            if isinstance(link, Link) and link not in found:
                place = LinkedNumber(id=record, name=scenario.caption, source=link.source, output=link.output)
                found[link] = place.replace(**{field: link})
    return tuple(found.values())


def _linked_tree(tree: FaultTree, logic: GatheredLogic, study: Study) -> LinkedTree:
    indices = logic.indices()
    below = [indices[node] for node in network_of(study).below(tree.top)]
    events = frozenset(index for index in below if index < len(logic.events))
    return LinkedTree(id=tree.id, name=tree.caption, top=below[-1], events=events, mission_time=tree.mission_time)
