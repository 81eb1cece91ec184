"""The rows' values by column. After an edit only the rows that changed are read, which keeps a long worksheet quick."""

from collections.abc import Iterable, Mapping
from itertools import compress, count
from operator import attrgetter, is_not
from typing import Any

from offshore_risk_gui.analyses.fmea.spec import RATINGS, REVISED_RATINGS, FmeaRow
from offshore_risk_gui.core.memo import by_identity

Values = Mapping[str, tuple[Any, ...]]

_FIELDS = ("id", "mode_key", "action_id", *RATINGS, *REVISED_RATINGS)
_latest: list[tuple[tuple[FmeaRow, ...], Values]] = [((), dict.fromkeys(_FIELDS, ()))]


def _in_common(these: Iterable[FmeaRow], those: Iterable[FmeaRow], most: int) -> int:
    return min(next(compress(count(), map(is_not, these, those)), most), most)


@by_identity(size=8)
def values_of(rows: tuple[FmeaRow, ...]) -> Values:
    """Ids, mode keys, action ids and each row's own ratings, by field."""
    earlier, known = _latest[0]
    shorter = min(len(rows), len(earlier))
    head = _in_common(rows, earlier, shorter)
    tail = _in_common(reversed(rows), reversed(earlier), shorter - head)
    changed = rows[head : len(rows) - tail]
    values = {}
    for field, old in known.items():
        between, rest = tuple(map(attrgetter(field), changed)), len(earlier) - tail
        values[field] = old if between == old[head:rest] else old[:head] + between + old[rest:]
    _latest[0] = rows, values
    return values
