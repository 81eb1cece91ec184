"""Failure modes that have several rows: a row for each further effect or cause."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import compress, count
from typing import NamedTuple

from offshore_risk_gui.analyses.fmea.row_values import values_of
from offshore_risk_gui.analyses.fmea.spec import FmeaRow
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import new_id

SHARED_FIELDS = ("item", "function", "failure_mode", "failure_rate", "mode_share")
"""What all the rows of a mode have in common."""


class Mode(NamedTuple):
    rows: Sequence[int]
    severity: int | None
    """That of its worst effect, which each of its causes is ranked by."""
    revised_severity: int | None
    """Once any effect has a revised severity; the others are then taken as they were."""


@by_identity(size=4)
def joined_modes(rows: tuple[FmeaRow, ...]) -> Mapping[int, Mode]:
    """By row, for the rows that share their mode with another."""
    positions = defaultdict(list)
    for position in compress(count(), values_of(rows)["mode_key"]):
        positions[rows[position].mode_key].append(position)
    modes = {}
    for members in positions.values():
        if len(members) > 1:
            own = [rows[position] for position in members]
            revised = [row.revised_severity or row.severity or 0 for row in own]
            mode = Mode(
                members,
                max(row.severity or 0 for row in own) or None,
                max(revised) if any(row.revised_severity for row in own) else None,
            )
            modes.update(dict.fromkeys(members, mode))
    return modes


def further_row(of: FmeaRow) -> FmeaRow:
    return FmeaRow(mode_key=of.mode_key, **{field: getattr(of, field) for field in SHARED_FIELDS})


def with_further_row(rows: Sequence[FmeaRow], after: int) -> list[FmeaRow]:
    keyed = rows[after].replace(mode_key=rows[after].mode_key or new_id())
    return [*rows[:after], keyed, further_row(keyed), *rows[after + 1 :]]


def with_last_in_its_mode(rows: tuple[FmeaRow, ...]) -> tuple[FmeaRow, ...]:
    """The last row, moved into the mode of several rows that it names, if there is one."""
    others, last = rows[:-1], rows[-1]
    given = {field: value for field in SHARED_FIELDS if (value := getattr(last, field)) not in ("", None)}
    named = {
        mode.rows[-1]
        for row, mode in joined_modes(others).items()
        if all(getattr(others[row], field) == value for field, value in given.items())
    }
    if len(named) != 1 or not last.failure_mode or (others[min(named)].item and not last.item):
        return rows
    after = named.pop()
    last = last.replace(**{field: getattr(others[after], field) for field in ("mode_key", *SHARED_FIELDS)})
    return (*others[: after + 1], last, *others[after + 1 :])


def joined(rows: tuple[FmeaRow, ...], chosen: Sequence[int]) -> list[FmeaRow]:
    """The chosen rows, and those already joined to them, as one mode. Texts that differ are never overwritten."""
    modes = joined_modes(rows)
    members = {member for row in chosen for member in (modes[row].rows if row in modes else [row])}
    if len(members) < 2:
        raise Refusal("Select the rows that are one failure mode.")
    shared = {"mode_key": new_id()}
    for field in SHARED_FIELDS:
        values = {getattr(rows[member], field) for member in members} - {"", None}
        if len(values) > 1:
            raise Refusal(f"The rows differ in {field.replace('_', ' ')}. Make them agree, or clear all but one.")
        if values:
            shared[field] = values.pop()
    return [row.replace(**shared) if position in members else row for position, row in enumerate(rows)]


def separated(rows: tuple[FmeaRow, ...], chosen: Sequence[int]) -> list[FmeaRow]:
    members = set(chosen)
    return [row.replace(mode_key="") if position in members else row for position, row in enumerate(rows)]
