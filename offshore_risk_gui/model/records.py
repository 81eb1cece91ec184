"""Finding, replacing and renumbering the records inside any spec."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from operator import attrgetter, indexOf, is_not
from typing import Any, NamedTuple, TypeVar, cast

from offshore_risk_gui.core.fields import SpecField, fields_of
from offshore_risk_gui.core.spec import Id, Link, Record, Spec, new_id

S = TypeVar("S", bound=Spec)
T = TypeVar("T", bound=Spec)

_LONG = 30
"""A table longer than this is worth searching without a call for each row."""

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


def _tables(spec: Spec) -> Iterator[tuple[str, bool, tuple[Any, ...]]]:
    """Each nesting field's name, whether it is a tuple, and its values."""
    for name in _nesting_fields(type(spec)):
        value = getattr(spec, name)
        yield (name, True, value) if isinstance(value, tuple) else (name, False, (value,))


def _holders(spec: Spec, wanted: type[Spec]) -> Iterator[tuple[str, int | None, Spec]]:
    """The children that may have a `wanted` inside them."""
    for name, is_tuple, children in _tables(spec):
        if holding := {part for part in set(map(type, children)) if _may_nest(part, wanted)}:
            for position, child in enumerate(children):
                if type(child) in holding:
                    yield name, position if is_tuple else None, child


def records_in(spec: Spec) -> Iterator[Record]:
    """The spec, if it is a record, and every record inside it."""
    found: list[Record] = []
    _collect((spec,), found)
    return iter(found)


def _collect(parts: tuple[Any, ...], found: list[Record]) -> None:
    for part in parts:
        is_record, names = _PLANS[type(part)]
        if is_record:
            found.append(part)
        for name in names:
            value = part.__dict__[name]
            _collect(value if type(value) is tuple else (value,), found)


class _Plans(dict[type, tuple[bool, tuple[str, ...]]]):
    """Whether a type is a record, and its fields that may hold some."""

    def __missing__(self, part: type) -> tuple[bool, tuple[str, ...]]:
        fields = fields_of(part).values() if issubclass(part, Spec) else ()
        holding = (f.name for f in fields if any(issubclass(c, Record) or _may_nest(c, Record) for c in f.children))
        self[part] = issubclass(part, Record), tuple(holding)
        return self[part]


_PLANS = _Plans()


def record_fields(spec: type[Spec]) -> tuple[str, ...]:
    """The fields in which there can be records."""
    return _PLANS[spec][1]


_last_path: Path = ()
"""The panes look for the same record again and again, and then for its neighbours."""


def locate(spec: Spec, record_id: Id) -> tuple[Path, Record] | None:
    global _last_path
    for path, start in reversed(_along(spec, _last_path)):
        if found := _search(start, record_id):
            _last_path = whole = (*path, *found[0])
            return whole, found[1]
    return None


def _along(spec: Spec, path: Path) -> list[tuple[Path, Spec]]:
    """The spec, and those inside it on as much of a path as it has."""
    steps: list[tuple[Path, Spec]] = [((), spec)]
    for depth, (name, position) in enumerate(path, 1):
        value = steps[-1][1].__dict__.get(name)
        if position is not None:
            value = value[position] if isinstance(value, tuple) and position < len(value) else None
        if not isinstance(value, Spec):
            break
        steps.append((path[:depth], value))
    return steps


def _search(part: Any, record_id: Id) -> tuple[Path, Record] | None:
    is_record, names = _PLANS[type(part)]
    if is_record and part.id == record_id:
        return (), part
    for name in names:
        value = part.__dict__[name]
        is_tuple = type(value) is tuple
        if is_tuple and len(value) > _LONG and all(_PLANS[each] == (True, ()) for each in set(map(type, value))):
            with suppress(ValueError):
                position = indexOf(map(attrgetter("id"), value), record_id)
                return ((name, position),), value[position]
            continue
        for position, child in enumerate(value if is_tuple else (value,)):
            if found := _search(child, record_id):
                return ((name, position if is_tuple else None), *found[0]), found[1]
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


_LINK_TYPES = {Link, tuple}


def links_in(spec: Spec, path: Path = ()) -> Iterator[Use]:
    for field in _linkable_fields(type(spec)):
        value = getattr(spec, field.name)
        for position, item in enumerate(value) if isinstance(value, tuple) else [(None, value)]:
            if isinstance(item, Link):
                yield Use(item, (*path, (field.name, position)), spec, field)
    for name, position, child in _holders(spec, Link):
        if _nesting_fields(type(child)) or not _LINK_TYPES.isdisjoint(map(type, child.__dict__.values())):
            yield from links_in(child, (*path, (name, position)))


@cache
def _linkable_fields(spec: type[Spec]) -> tuple[SpecField, ...]:
    return tuple(field for field in fields_of(spec).values() if field.linkable)


def references_in(spec: Spec) -> Iterator[Id]:
    """The ids in every Ref field; links are found by `links_in`."""
    for field in fields_of(type(spec)).values():
        if field.is_reference and (value := getattr(spec, field.name)):
            yield from value if isinstance(value, tuple) else [value]
    for _, _, children in _tables(spec):
        for child in children:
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
