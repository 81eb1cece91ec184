"""What a bow-tie's diagram shows. Each part's key is its id, and the top event's is that of the bow-tie."""

from dataclasses import dataclass

from offshore_risk_gui.analyses.bow_tie.places import Places, children_of
from offshore_risk_gui.analyses.bow_tie.spec import Barrier, Chance, Consequence, Control, Part
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import format_input
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.diagram.outline import Key, Node, Outline
from offshore_risk_gui.report.diagram.symbols import Symbol

HAZARD = "\0hazard"


@dataclass(frozen=True, eq=False)
class BowTieOutline(Outline):
    parts: Places

    def folds_for(self, budget: int) -> set[Key]:
        """Only escalation factors are folded unasked: the barriers are what a bow-tie is for."""
        return {part.id for part in self.parts.defences if isinstance(part, Barrier) and part.factors}


@by_identity(size=4)
def _outlines(study: Study) -> dict[Id, BowTieOutline]:
    return {}


def outline_of(places: Places) -> BowTieOutline:
    """The same object for the same study, so that a result's arrival moves nothing."""
    bow_tie, known = places.bow_tie, _outlines(places.study)
    if bow_tie.id not in known:
        top, lanes = bow_tie.id, tuple(lane.id for lane in (*bow_tie.threats, *bow_tie.consequences))
        nodes = {
            top: Node(top, top, Symbol.CIRCLE, "Top event", bow_tie.top_event, children=(HAZARD, *lanes)),
            HAZARD: Node(HAZARD, top, Symbol.BOX, "Hazard", bow_tie.hazard, top),
            **{key: _node(places, place.part) for key, place in places.by_id.items()},
        }
        known[top] = BowTieOutline([top], nodes, places)
    return known[bow_tie.id]


def _node(places: Places, part: Part) -> Node:
    place, safeguard = places.by_id[part.id], places.safeguard(part)
    twins = [twin.id for twin in places.twins(part)] if isinstance(part, Chance) else [part.id]
    return Node(
        part.id,
        part.id,
        Symbol.BOX,
        f"{place.label} · {safeguard.caption}" if safeguard else place.label,
        places.words(part),
        place.parent,
        tuple(child.id for child in children_of(part)),
        remark="\n".join(filter(None, _remarks(places, part))),
        uses=len(twins),
        continues=twins[(twins.index(part.id) + 1) % len(twins)] if len(twins) > 1 else None,
    )


def _remarks(places: Places, part: Part) -> list[str]:
    quantified, source = places.bow_tie.quantified, places.source(part)
    origin = f"← {places.origin(part)}" if quantified and places.origin(part) else ""
    if isinstance(part, Consequence):
        given = origin or (format_input(source) if quantified and isinstance(source, float) else "")
        condition = ": ".join(filter(None, (part.condition or (given and "Conditional"), given)))
        return [condition, places.rank(part)]
    if isinstance(part, Control):
        others = [places.label(each) for each in places.twins(part) if each is not part and children_of(each)]
        judged = [choice.label for choice in (part.type, part.effectiveness) if choice]
        return [" · ".join(judged), part.owner, origin, f"Factors: see {', '.join(others)}" if others else ""]
    return [origin]
