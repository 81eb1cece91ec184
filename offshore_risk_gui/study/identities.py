"""Ids in a study that was written by hand, which may leave them out and refer to records by name."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Record, Spec
from offshore_risk_gui.model.records import record_fields, records_in, rewrite_ids
from offshore_risk_gui.model.study import Study


@cache
def _nested(spec: type[Spec]) -> tuple[bool, tuple[tuple[str, type[Spec]], ...]]:
    fields = (fields_of(spec)[name] for name in record_fields(spec))
    return issubclass(spec, Record), tuple((field.name, field.child) for field in fields if field.child)


def derive_ids(spec: type[Spec], given: Any, stem: str) -> bool:
    """Give each record of parsed JSON that has no id one made from its position. Says whether any had none."""
    if not isinstance(given, dict):
        return False
    is_record, nested = _nested(spec)
    derived = is_record and "id" not in given
    if derived:
        given["id"] = stem
    for name, child in nested:
        value = given.get(name)
        for number, entry in enumerate(value if isinstance(value, list) else [value], 1):
            derived |= derive_ids(child, entry, f"{stem}.{name}-{number}")
    return derived


def check_unique_ids(study: Study) -> None:
    seen: dict[Id, Record] = {}
    for record in records_in(study):
        first = seen.setdefault(record.id, record)
        if first is not record:
            raise Refusal(
                f"The {first.noun} “{first.caption}” and the {record.noun} “{record.caption}” "
                f"have the same id, “{record.id}”."
            )


def resolve_names(study: Study) -> Study:
    """Turn each reference that is no id but a record's name into that record's id; the nearest record wins."""
    ids = {record.id for record in records_in(study)}
    own_part = study.replace(analyses=())
    shared = _by_name([*records_in(own_part), *study.analyses])
    everywhere = _by_name(records_in(study))

    def resolver(local: dict[str, list[Id]]) -> Callable[[Id], Id]:
        def resolve(reference: Id) -> Id:
            found = local.get(reference) or shared.get(reference) or everywhere.get(reference)
            if reference in ids or not found:
                return reference
            if len(found) > 1:
                raise Refusal(f"“{reference}” is the name of {len(found)} records. Give the one that is meant an id.")
            return found[0]

        return resolve

    analyses = tuple(
        rewrite_ids(analysis, str, resolver(_by_name(r for r in records_in(analysis) if r is not analysis)))
        for analysis in study.analyses
    )
    return rewrite_ids(own_part, str, resolver({})).replace(analyses=analyses)


def _by_name(records: Iterable[Record]) -> dict[str, list[Id]]:
    named = defaultdict(list)
    for record in records:
        if name := getattr(record, "name", ""):
            named[name].append(record.id)
    return named
