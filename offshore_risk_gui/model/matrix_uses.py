"""The ratings and categories inside analyses: finding them, and carrying them to other levels."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeVar

from offshore_risk_gui.core.fields import SpecField, fields_of
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id, Record, Spec
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.model.ranking import Ranker, Scale, ranker
from offshore_risk_gui.model.risk_matrix import Coded, Rating, RiskMatrix
from offshore_risk_gui.model.study import Analysis, Study

S = TypeVar("S", bound=Spec)

Use = tuple[str, str]
"""A field that refers to the matrix, which is `severity`, `likelihood` or `category`, and its value."""

LISTS = {"severity": "severities", "likelihood": "likelihoods", "category": "categories"}


class Rated(NamedTuple):
    record: Id
    field: str
    rating: Rating
    category: Id


def scale_of(ranks: Ranker, field: str) -> Scale[Any]:
    return getattr(ranks, LISTS[field])


@cache
def _parts(spec: type[Spec]) -> tuple[tuple[SpecField, ...], tuple[str, ...]]:
    """The fields that hold references, and those that hold other specs."""
    fields = fields_of(spec).values()
    return tuple(f for f in fields if f.is_reference), tuple(f.name for f in fields if f.child)


def specs_in(spec: Spec) -> Iterator[Spec]:
    waiting = [spec]
    while waiting:
        each = waiting.pop()
        yield each
        for name in reversed(_parts(type(each))[1]):
            value = getattr(each, name)
            waiting.extend(reversed(value) if isinstance(value, tuple) else [value] if isinstance(value, Spec) else ())


def with_references(spec: S, change: Callable[[SpecField, Any], Any]) -> S:
    """With each reference field's value passed through `change`. Shares whatever stays the same."""
    references, nesting = _parts(type(spec))
    changes = {}
    for field in references:
        old = getattr(spec, field.name)
        if old and (new := change(field, old)) != old:
            changes[field.name] = new
    for name in nesting:
        old = getattr(spec, name)
        if isinstance(old, tuple):
            new = tuple(with_references(item, change) for item in old)
            if any(one is not other for one, other in zip(new, old, strict=True)):
                changes[name] = new
        elif isinstance(old, Spec) and (new := with_references(old, change)) is not old:
            changes[name] = new
    return spec.replace(**changes) if changes else spec


@by_identity(size=64)
def _uses_in(analysis: Analysis) -> Counter[Use]:
    return Counter(
        (field.name, value)
        for spec in specs_in(analysis)
        for field in _parts(type(spec))[0]
        if field.name in LISTS and (value := getattr(spec, field.name))
    )


def uses(study: Study) -> Counter[Use]:
    return sum(map(_uses_in, study.analyses), Counter())


def off_the_scale(study: Study) -> dict[Use, int]:
    ranks = ranker(study.risk_matrix)
    return {use: count for use, count in sorted(uses(study).items()) if scale_of(ranks, use[0]).is_unknown(use[1])}


@cache
def _rating_fields(spec: type[Spec]) -> tuple[str, ...]:
    return tuple(field.name for field in fields_of(spec).values() if field.child is Rating)


def ratings(study: Study) -> Iterator[Rated]:
    for analysis in study.analyses:
        for spec in specs_in(analysis):
            for name in _rating_fields(type(spec)):
                if isinstance(spec, Record) and (rating := getattr(spec, name)):
                    yield Rated(spec.id, name, rating, getattr(spec, "category", "") or "")


def with_uses_moved(study: Study, moves: Mapping[Use, str]) -> Study:
    def moved(field: SpecField, value: Any) -> Any:
        return moves.get((field.name, value), value)

    return study.replace(
        analyses=tuple(
            with_references(analysis, moved) if moves.keys() & _uses_in(analysis) else analysis
            for analysis in study.analyses
        )
    )


def on_matrix(study: Study, matrix: RiskMatrix, origin: str) -> tuple[Study, list[str]]:
    """The study under another matrix, and what that did to its ratings.

    A level carries over only to one with the same code and name. Any other becomes text, marked with `origin`.
    """
    used, moves, lost = uses(study), {}, 0
    for field, name in LISTS.items():
        for level in getattr(study.risk_matrix, name):
            twin = _twin(level, getattr(matrix, name))
            moves[field, level.id] = twin.id if twin else f"{level.caption} ({origin})"
            lost += 0 if twin else used[field, level.id]
    moved = with_uses_moved(study, moves).replace(risk_matrix=matrix)
    before, after = ranker(study.risk_matrix), ranker(matrix)
    reclassed = 0
    for old, new in zip(ratings(study), ratings(moved), strict=True):
        was, now = before.risk(old.rating, old.category), after.risk(new.rating, new.category)
        reclassed += bool(was and now and was.caption != now.caption)
    notes = []
    if lost:
        notes.append(
            f"The study's risk matrix has no level with the same code and name for {counted(lost, 'entry', 'entries')}"
            ", now kept as text. Text gives no rank: replace it on the Risk matrix page, under “Off the scale”."
        )
    if reclassed:
        notes.append(f"The study's risk matrix gives another class than before to {counted(reclassed, 'rating')}.")
    return moved, notes


def _twin(level: Coded, others: Sequence[Coded]) -> Coded | None:
    def key(each: Coded) -> tuple[str, str]:
        return each.code.casefold(), each.name.casefold()

    alike = [other for other in others if key(other) == key(level)]
    return alike[0] if len(alike) == 1 else next((other for other in alike if other.id == level.id), None)
