"""Changing the structure of a bow-tie."""

from collections.abc import Sequence

from offshore_risk_gui.analyses.bow_tie.places import CHILD_FIELDS, Places, children_of
from offshore_risk_gui.analyses.bow_tie.spec import (
    Barrier,
    BowTie,
    Consequence,
    Control,
    EscalationFactor,
    Part,
    Threat,
)
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.study import Study

_SIDES: dict[type[Part], str] = {Threat: "threats", Consequence: "consequences"}


def again(places: Places, study: Study) -> Places:
    """The same bow-tie in an edited study."""
    (bow_tie,) = (each for each in study.analyses_of(BowTie) if each.id == places.bow_tie.id)
    return Places(bow_tie, study)


def _row(places: Places, holder: Id, kind: type[Part]) -> tuple[Part, ...]:
    if holder == places.bow_tie.id:
        return getattr(places.bow_tie, _SIDES[kind])
    return children_of(places.by_id[holder].part)


def _with_row(places: Places, holder: Id, kind: type[Part], row: Sequence[Part]) -> Study:
    bow_tie = places.bow_tie
    if holder == bow_tie.id:
        last = max([bow_tie.last_number, *(each.number for each in bow_tie.consequences)])
        return places.study.with_analysis(bow_tie.replace(last_number=last, **{_SIDES[kind]: tuple(row)}))
    part = places.by_id[holder].part
    return places.study.with_record(part.replace(**{CHILD_FIELDS[type(part)]: tuple(row)}))


def destination(places: Places, kind: type[Part], at: Id) -> tuple[Id, Id | None]:
    """The nearest record at or above `at` that holds parts of a kind, and its child on the way, if of that kind."""
    holders = (Barrier,) if kind is EscalationFactor else (Threat, Consequence, EscalationFactor)
    child: Part | None = None
    while at in places.by_id:
        place = places.by_id[at]
        if kind not in _SIDES and isinstance(place.part, holders):
            return at, child.id if child else None
        child, at = place.part, place.parent
    if kind in _SIDES:
        return at, child.id if isinstance(child, kind) else None
    if kind is EscalationFactor:
        raise Refusal("An escalation factor belongs on a barrier. Choose one.")
    raise Refusal("A barrier belongs on a threat or a consequence. Choose one.")


def _fitted(part: Part, holder: Part | None) -> Part:
    """A barrier on an escalation factor is a control, and a control elsewhere a barrier."""
    if isinstance(part, Barrier) and isinstance(holder, EscalationFactor):
        if part.factors:
            raise Refusal("A barrier that has escalation factors cannot become a control.")
        return Control(**{name: getattr(part, name) for name in Control.model_fields})
    return Barrier(**dict(part)) if type(part) is Control and not isinstance(holder, EscalationFactor) else part


def one_kind(parts: Sequence[Part]) -> type[Part]:
    kinds = {Control if isinstance(part, Control) else type(part) for part in parts}
    if len(kinds) != 1:
        raise Refusal("Choose parts of one kind: threats, consequences, barriers or escalation factors.")
    return kinds.pop()


def insert(places: Places, parts: Sequence[Part], holder: Id, beside: Id | None, *, after: bool = True) -> Study:
    """Last, unless `beside` is given."""
    kind, place = one_kind(parts), places.by_id.get(holder)
    row = _row(places, holder, kind)
    at = next((position + after for position, part in enumerate(row) if part.id == beside), len(row))
    fitted = [_fitted(part, place.part if place else None) for part in parts]
    return _with_row(places, holder, kind, (*row[:at], *fitted, *row[at:]))


def remove(places: Places, ids: Sequence[Id]) -> Study:
    for gone in ids:
        if place := places.by_id.get(gone):
            kept = [part for part in _row(places, place.parent, type(place.part)) if part.id != gone]
            places = again(places, _with_row(places, place.parent, type(place.part), kept))
    return places.study


def move(places: Places, ids: Sequence[Id], target: Id, before: Id | None) -> Study:
    """Into the target or, if it cannot hold them, to its place among its siblings."""
    parts = [places.by_id[each].part for each in ids]
    holder, beside = destination(places, one_kind(parts), before or target)
    row = [part.id for part in _row(places, holder, one_kind(parts))]
    # Dropped on a later sibling, a part goes past it.
    after = before is None and beside in row and ids[0] in row and row.index(ids[0]) < row.index(beside or "")
    rest = again(places, remove(places, ids))
    if beside in ids or (holder != places.bow_tie.id and holder not in rest.by_id):
        return places.study
    return insert(rest, parts, holder, beside, after=after)


def shift(places: Places, part_id: Id, step: int) -> Study:
    place = places.by_id[part_id]
    row = list(_row(places, place.parent, type(place.part)))
    at = row.index(place.part)
    if not 0 <= at + step < len(row):
        return places.study
    row[at], row[at + step] = row[at + step], row[at]
    return _with_row(places, place.parent, type(place.part), row)
