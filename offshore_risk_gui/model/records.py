"""Finding, replacing and renumbering the records inside any spec."""

from collections.abc import Callable, Iterator
from functools import cache
from operator import is_not
from typing import Any, NamedTuple, TypeVar, cast

from offshore_risk_gui.core.fields import SpecField, fields_of
from offshore_risk_gui.core.spec import Id, Link, Record, Spec, new_id

S = TypeVar("S", bound=Spec)
T = TypeVar("T", bound=Spec)

Path = tuple[tuple[str, int | None], ...]
"""Steps from a spec to one inside it: a field, and a position if the field is a tuple."""


@cache
def _nesting_fields(spec: type[Spec]) -> tuple[str, ...]:
    return tuple(field.name for field in fields_of(spec).values() if field.child)


@cache
def _may_hold(spec: type[Spec], wanted: type[Spec]) -> bool:
    """Whether there can be a `wanted` inside a `spec`, so that searches can pass over long tables."""
    return any(
        (field.linkable and wanted is Link)
        or any(issubclass(child, wanted) or child is spec or _may_hold(child, wanted) for child in field.children)
        for field in fields_of(spec).values()
    )


def _children(spec: Spec) -> Iterator[tuple[str, int | None, Spec]]:
    for name in _nesting_fields(type(spec)):
        value = getattr(spec, name)
        for position, child in enumerate(value) if isinstance(value, tuple) else [(None, value)]:
            if child is not None:
                yield name, position, child


def records_in(spec: Spec) -> Iterator[Record]:
    """The spec, if it is a record, and every record inside it."""
    if isinstance(spec, Record):
        yield spec
    if _may_nest(type(spec), Record):
        for _, _, child in _children(spec):
            yield from records_in(child)


def locate(spec: Spec, record_id: Id) -> tuple[Path, Record] | None:
    if isinstance(spec, Record) and spec.id == record_id:
        return (), spec
    for name, position, child in _children(spec):
        searched = getattr(child, "__dict__", {}).get("id") == record_id or _may_nest(type(child), Record)
        if searched and (found := locate(child, record_id)):
            return ((name, position), *found[0]), found[1]
    return None


@cache
def _may_nest(part: type, wanted: type[Spec]) -> bool:
    return issubclass(part, Spec) and _may_hold(part, wanted)


class Use(NamedTuple):
    """One link, and the field that holds it."""

    link: Link
    path: Path
    holder: Spec
    field: SpecField


def links_in(spec: Spec, path: Path = ()) -> Iterator[Use]:
    for field in _linkable_fields(type(spec)):
        value = getattr(spec, field.name)
        for position, item in enumerate(value) if isinstance(value, tuple) else [(None, value)]:
            if isinstance(item, Link):
                yield Use(item, (*path, (field.name, position)), spec, field)
    for name, position, child in _children(spec):
        if _may_nest(type(child), Link):
            yield from links_in(child, (*path, (name, position)))


@cache
def _linkable_fields(spec: type[Spec]) -> tuple[SpecField, ...]:
    return tuple(field for field in fields_of(spec).values() if field.linkable)


def references_in(spec: Spec) -> Iterator[Id]:
    """The ids in every Ref field; links are found by `links_in`."""
    for field in fields_of(type(spec)).values():
        if field.is_reference and (value := getattr(spec, field.name)):
            yield from value if isinstance(value, tuple) else [value]
    for _, _, child in _children(spec):
        if isinstance(child, Spec):
            yield from references_in(child)


def replace_at(spec: S, path: Path, new: Any) -> S:
    if not path:
        return new
    (name, position), rest = path[0], path[1:]
    value = getattr(spec, name)
    if position is None:
        return spec.replace(**{name: replace_at(value, rest, new)})
    return spec.replace(**{name: (*value[:position], replace_at(value[position], rest, new), *value[position + 1 :])})


def with_each(spec: S, wanted: type[T], change: Callable[[T], Spec]) -> S:
    """With every `wanted` in a spec changed, at any depth. What does not change is shared."""
    changes: dict[str, Any] = {}
    for name in _nesting_fields(type(spec)) if _may_hold(type(spec), wanted) else ():
        value = getattr(spec, name)
        old = value if isinstance(value, tuple) else (value,)
        new = tuple(with_each(child, wanted, change) if isinstance(child, Spec) else child for child in old)
        if any(map(is_not, old, new)):
            changes[name] = new if isinstance(value, tuple) else new[0]
    changed: Any = spec.replace(**changes) if changes else spec
    return cast(S, change(changed) if isinstance(changed, wanted) else changed)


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
    fresh = {record.id: new_id() for record in records_in(spec)}
    return rewrite_ids(spec, fresh.__getitem__, lambda old: fresh.get(old, old))
