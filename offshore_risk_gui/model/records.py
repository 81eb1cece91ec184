"""Finding, replacing and renumbering the records inside any spec."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, TypeVar

from offshore_risk_gui.core.fields import SpecField, fields_of
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id, Link, Record, Spec, new_id

S = TypeVar("S", bound=Spec)

Path = tuple[tuple[str, int | None], ...]
"""Steps from a spec to one inside it: a field, and a position if the field is a tuple."""


@cache
def _nesting_fields(spec: type[Spec]) -> tuple[SpecField, ...]:
    return tuple(field for field in fields_of(spec).values() if field.child)


def walk(spec: Spec, path: Path = ()) -> Iterator[tuple[Path, Spec]]:
    """A spec and all those inside it."""
    yield path, spec
    for field in _nesting_fields(type(spec)):
        value = getattr(spec, field.name)
        for position, child in enumerate(value) if isinstance(value, tuple) else [(None, value)]:
            if isinstance(child, Spec):
                yield from walk(child, (*path, (field.name, position)))


@by_identity(size=128)
def index(spec: Spec) -> dict[Id, tuple[Path, Record]]:
    return {part.id: (path, part) for path, part in walk(spec) if isinstance(part, Record)}


def replace_at(spec: S, path: Path, new: Any) -> S:
    if not path:
        return new
    (name, position), rest = path[0], path[1:]
    value = getattr(spec, name)
    if position is None:
        return spec.replace(**{name: replace_at(value, rest, new)})
    return spec.replace(**{name: (*value[:position], replace_at(value[position], rest, new), *value[position + 1 :])})


def rewrite_ids(spec: S, own: Callable[[Id], Id], reference: Callable[[Id], Id]) -> S:
    """A copy with the id of every record passed through `own`, and every reference through `reference`."""

    def rewrite(value: Any, field: SpecField) -> Any:
        if isinstance(value, tuple):
            return tuple(rewrite(item, field) for item in value)
        if isinstance(value, Link):
            return value.replace(source=reference(value.source))
        if isinstance(value, Spec):
            return rewrite_ids(value, own, reference)
        return reference(value) if field.is_reference and isinstance(value, str) else value

    changes = {
        field.name: rewrite(getattr(spec, field.name), field)
        for field in fields_of(type(spec)).values()
        if field.child or field.linkable or field.is_reference
    }
    if isinstance(spec, Record):
        changes["id"] = own(spec.id)
    return spec.replace(**changes)


def with_new_ids(spec: S) -> S:
    """A copy whose records are new, and whose references to them follow; references to others stay."""
    fresh = {old: new_id() for old in index(spec)}
    return rewrite_ids(spec, fresh.__getitem__, lambda old: fresh.get(old, old))
