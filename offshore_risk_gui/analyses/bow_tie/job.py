"""A bow-tie reduced to what its figures depend on."""

from typing import Annotated

from offshore_risk_gui.analyses.bow_tie.places import Places
from offshore_risk_gui.analyses.bow_tie.spec import Chance, Consequence, Lane, Threat
from offshore_risk_gui.analyses.fault_tree.gathering import GatheredLogic, gather
from offshore_risk_gui.core.spec import Id, Number, Quantity, Spec
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.logic_models import logic_view


class Term(Spec):
    """A barrier, control, escalation factor or condition: a number, or else the event or gate `node`."""

    id: Id
    name: str
    probability: Annotated[Number | None, Quantity("The probability", Unit.PROBABILITY, minimum=0, maximum=1)]
    node: Id | None
    escalations: tuple[tuple[Id, ...], ...]
    """Each is a factor and its controls, which together fail this term."""


class Line(Spec):
    """A threat or a consequence, and the terms that must all be true to pass along it."""

    id: Id
    name: str
    frequency: Annotated[Number | None, Quantity("The frequency", Unit.PER_YEAR, minimum=0)]
    terms: tuple[Id, ...]
    defences: tuple[Id, ...]
    """Its barriers and their controls, whose importance is wanted."""


class BowTieJob(Spec):
    """Empty for a qualitative bow-tie. A term comes after those that it names."""

    terms: tuple[Term, ...] = ()
    threats: tuple[Line, ...] = ()
    consequences: tuple[Line, ...] = ()
    logic: GatheredLogic | None = None
    mission_time: Annotated[Number, Quantity("Mission time", Unit.HOUR, minimum=0)] = 0.0


def job_of(places: Places) -> BowTieJob:
    bow_tie = places.bow_tie
    if not bow_tie.quantified:
        return BowTieJob()
    terms = tuple(_term(places, part) for part in places.in_order())
    nodes = [term.node for term in terms if term.node]
    return BowTieJob(
        terms=terms,
        threats=tuple(_line(places, threat) for threat in bow_tie.threats),
        consequences=tuple(_line(places, consequence) for consequence in bow_tie.consequences),
        logic=gather(logic_view(places.study), nodes) if nodes else None,
        mission_time=bow_tie.mission_time,
    )


def _term(places: Places, part: Chance) -> Term:
    source, node = places.source(part), places.node(part)
    if source is None and isinstance(part, Consequence):
        source = 1.0
    return Term(
        id=part.id,
        name=places.label(part),
        probability=None if node or isinstance(source, str) else source,
        node=node,
        escalations=tuple(tuple(map(places.identity, (factor, *factor.controls))) for factor in places.factors(part)),
    )


def _line(places: Places, lane: Lane) -> Line:
    condition = () if isinstance(lane, Threat) else (lane.id,)
    defences = {part.id for part in places.defences}
    return Line(
        id=lane.id,
        name=places.label(lane),
        frequency=lane.frequency if isinstance(lane, Threat) else None,
        terms=(*dict.fromkeys(map(places.identity, lane.barriers)), *condition),
        defences=tuple(part.id for part in places.needs(lane.barriers) if part.id in defences),
    )
