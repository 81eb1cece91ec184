"""Records that give an output each. Their keys survive renaming, reordering and duplicating the analysis."""

from collections.abc import Sequence
from typing import TypeVar

from offshore_risk_gui.core.spec import Record


class KeyedRecord(Record):
    key: str = ""


K = TypeVar("K", bound=KeyedRecord)


def with_keys(records: Sequence[K]) -> tuple[K, ...]:
    """A record without a key of its own takes its name, as in a hand-written file, or else its id."""
    taken, seen, keyed = {record.key for record in records} | {""}, {""}, []
    for record in records:
        if record.key in seen:
            name = getattr(record, "name", "")
            record = record.replace(key=record.id if record.key or name in taken else name)
            taken.add(record.key)
        seen.add(record.key)
        keyed.append(record)
    return tuple(keyed)
