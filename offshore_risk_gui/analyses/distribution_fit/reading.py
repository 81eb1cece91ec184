"""The table's numbers as a sample or as records. Whatever is left out or refused is named by its row."""

from typing import Any

import numpy as np

from offshore_risk_gui.analyses.distribution_fit.roles import CLASSES, FLAGS, Role, columns_for, roles_of
from offshore_risk_gui.analyses.distribution_fit.spec import FitJob
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.text import counted, format_input, format_number
from offshore_risk_gui.methods.statistics.samples import Sample
from offshore_risk_gui.methods.statistics.solvers import Array
from offshore_risk_gui.model.data_sheets import data_column_id, data_row_id
from offshore_risk_gui.model.data_table import DataTable

_ROWS_NAMED = 8
_LARGEST, _LEAST_SPREAD = 1e50, 1e-50
_MOST_CLASSES, _MOST_COUNTED = 1000, 1e12
_FEWEST_SAMPLES = 4
_SECONDS = {
    name: seconds
    for seconds, names in {
        1e-3: "ms",
        1.0: "s sec secs second seconds",
        60.0: "min mins minutes",
        3600.0: "h hr hrs hour hours",
        86400.0: "d day days",
    }.items()
    for name in names.split()
}


def _refuse_first(data: DataTable, at: int, wrong: Any, cause: str, first_row: int = 0) -> None:
    if wrong.any():
        row = int(wrong.argmax()) + first_row
        raise Refusal(f"Row {row + 1} of “{data.columns[at].name}” {cause}", data_row_id(row), str(at))


def _numbers(data: DataTable, at: int, length: int = 0) -> Array:
    values = data.columns[at].values.array()
    _refuse_first(data, at, np.abs(values) > _LARGEST, f"is beyond the limit of {format_input(_LARGEST)}.")
    return np.r_[values, np.full(max(0, length - len(values)), np.nan)]


def _require_scatter(values: Array, what: str) -> None:
    spread = np.ptp(values)
    if spread == 0:
        raise Refusal(f"{what} are all {format_input(float(values[0]))}. Constant data have no distribution.")
    if spread < max(_LEAST_SPREAD, 1e-12 * np.abs(values).max()):
        raise Refusal(f"{what} differ too little to compute with. Subtract a constant, or use a smaller unit.")


def read_values(data: DataTable, warnings: list[Problem]) -> Sample:
    found = {role: np.empty(0) for role in (Role.VALUES, Role.RUN_OUTS, Role.AT_MOST)}
    roles, flags = roles_of(data), columns_for(data, *FLAGS)
    for at, column in columns_for(data, *found):
        flagged = flags and roles[at] is Role.VALUES
        values = _numbers(data, at, len(flags[0][1].values) if flagged else 0)
        if len(gaps := np.flatnonzero(np.isnan(values))):
            rows = ", ".join(str(gap + 1) for gap in gaps[:_ROWS_NAMED]) + ", …" * (len(gaps) > _ROWS_NAMED)
            text = f"“{column.name}” has no number in {counted(len(gaps), 'row')} ({rows}), left out of the sample."
            warnings.append(Problem.warning(text, data_row_id(int(gaps[0])), str(at)))
        known = ~np.isnan(values)
        if flagged:
            marks = _numbers(data, flags[0][0], len(values))
            _refuse_first(data, flags[0][0], known & ~np.isin(marks, (0, 1)), "must be 0 or 1.")
            ran_out = known & (marks == (roles[flags[0][0]] is Role.RUN_OUT_FLAG))
            found[Role.RUN_OUTS] = np.r_[found[Role.RUN_OUTS], values[ran_out]]
            known &= ~ran_out
        found[roles[at]] = np.r_[found[roles[at]], values[known]]
    exact = found[Role.VALUES]
    if len(exact) < 2:
        raise Refusal(f"A fit needs at least two observed values, and the data have {len(exact)}.")
    _require_scatter(exact, "The observed values")
    return Sample.of_values(*found.values())


def read_classes(data: DataTable) -> Sample:
    places = [columns_for(data, role)[0][0] for role in CLASSES]
    length = max(len(data.columns[at].values) for at in places)
    if not 2 <= length <= _MOST_CLASSES:
        raise Refusal(f"Grouped data need from 2 to {_MOST_CLASSES} classes, not {format_number(length)}.")
    lower, upper, counts = columns = [_numbers(data, at, length) for at in places]
    for at, values in zip(places, columns, strict=True):
        _refuse_first(data, at, np.isnan(values), "is empty. Each class needs both its edges and a count.")
    _refuse_first(data, places[1], upper <= lower, "must be above the class's lower edge.")
    apart = np.abs(lower[1:] - upper[:-1]) > 1e-9 * (upper - lower)[1:]
    _refuse_first(data, places[0], apart, "must be where the class before it ends.", 1)
    uncountable = (counts < 0) | (counts > _MOST_COUNTED) | (counts != np.round(counts))
    _refuse_first(data, places[2], uncountable, "must be a whole number of values from 0 to 1e12, not a share.")
    if np.count_nonzero(counts) < 2:
        raise Refusal("Fewer than two classes hold values. Constant data have no distribution.")
    _require_scatter(lower, "The class edges")
    return Sample.of_classes(np.r_[lower, upper[-1]], counts)


def read_records(job: FitJob) -> tuple[list[tuple[str, Array]], float]:
    """The records with their names, and the time step in seconds."""
    data, records = job.data, []
    for at, column in columns_for(data, Role.RECORD):
        values = _numbers(data, at)
        if len(values) < _FEWEST_SAMPLES:
            raise Refusal(f"“{column.name}” needs at least {_FEWEST_SAMPLES} values.", data_column_id(at))
        _refuse_first(data, at, np.isnan(values), "is empty. A gap in a time series cannot be bridged.")
        _require_scatter(values, f"The values of “{column.name}”")
        records.append((column.name, values))
    for at, _ in columns_for(data, Role.TIME):
        return records, _time_step(data, at, max(len(values) for _, values in records))
    assert job.time_step is not None
    return records, job.time_step


def _time_step(data: DataTable, at: int, length: int) -> float:
    unit = data.columns[at].unit.casefold() or "s"
    if unit not in _SECONDS:
        raise Refusal(f"Time must be in ms, s, min, h or days, not “{unit}”.", data_column_id(at), "unit")
    times = _numbers(data, at, length)[:length]
    _refuse_first(data, at, np.isnan(times), "gives no time.")
    steps = np.diff(times)
    _refuse_first(data, at, steps <= 0, "is not later than the row before.", 1)
    # Times are often rounded, so a step may be somewhat out as long as the errors do not add up.
    usual, step = float(np.median(steps)), float(steps.mean())
    cause = f"breaks the uniform step of {format_number(usual)} {unit}, which a time series needs."
    _refuse_first(data, at, np.abs(steps - usual) > 0.4 * usual, cause, 1)
    _refuse_first(data, at, np.abs(times - times[0] - step * np.arange(length)) > step / 2, cause)
    return step * _SECONDS[unit]
