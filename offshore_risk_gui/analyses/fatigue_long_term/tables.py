"""The numbers of the scatter diagram and of the frequency tables, checked. Each function raises Refusal."""

import math
from typing import NamedTuple

import numpy as np

from offshore_risk_gui.analyses.fatigue_long_term.spec import Abscissa
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import format_number, parse_number
from offshore_risk_gui.methods.fatigue.weibull import Floats
from offshore_risk_gui.model.data_table import DataTable
from offshore_risk_gui.model.scatter_sheet import MOST_CLASSES

_MOST_FREQUENCIES, _MOST_HEADINGS = 20_000, 72
_HIGHEST_SEA, _PERIODS = 30.0, (0.1, 100.0)


class Scatter(NamedTuple):
    heights: Floats
    periods: Floats
    probabilities: Floats
    """A row for each height; they add up to 1."""
    total: float


def _numbers(table: DataTable) -> Floats:
    """NaN where a cell is empty."""
    values = np.full((table.row_count, len(table.columns)), np.nan)
    for position, column in enumerate(table.columns):
        values[: len(column.values), position] = column.values.array()
    return values


def scatter_of(table: DataTable) -> Scatter:
    if max(table.row_count, len(table.columns) - 1) > MOST_CLASSES:
        raise Refusal(f"A scatter diagram may have {MOST_CLASSES} classes each way at most.")
    periods = []
    for column in table.columns[1:]:
        try:
            periods.append(parse_number(column.name))
        except Refusal:
            periods.append(math.nan)
        if not _PERIODS[0] <= periods[-1] <= _PERIODS[1]:
            raise Refusal(f"The scatter diagram's column “{column.name}” must be named by a period of 0.1 to 100 s.")
    values = _numbers(table)
    heights, counts = values[:, 0], np.nan_to_num(values[:, 1:])
    for row, height in enumerate(heights):
        if not ((counts[row] >= 0) & (counts[row] < 1e100)).all():
            raise Refusal(f"Row {row + 1} of the scatter diagram holds a number that is negative or far too large.")
        if counts[row].any() and not 0 < height <= _HIGHEST_SEA:
            raise Refusal(f"Row {row + 1} of the scatter diagram needs an Hs above 0 and up to {_HIGHEST_SEA:.0f} m.")
    if not counts.any():
        raise Refusal("The scatter diagram has no sea state that occurs.")
    rows, columns = counts.any(axis=1), counts.any(axis=0)
    total = float(counts.sum())
    return Scatter(heights[rows], np.array(periods)[columns], counts[rows][:, columns] / total, total)


def against_hertz(table: DataTable, abscissa: Abscissa | None, title: str) -> tuple[Floats, Floats]:
    """The frequencies in Hz, rising, and the other columns in that order."""
    if table.row_count > _MOST_FREQUENCIES or len(table.columns) > _MOST_HEADINGS + 1:
        raise Refusal(
            f"{title} may have {format_number(_MOST_FREQUENCIES)} rows and {_MOST_HEADINGS} headings at most."
        )
    values = _numbers(table)
    filled = np.asarray(~np.isnan(values).all(axis=1))
    if filled.sum() < 2 or len(table.columns) < 2:
        raise Refusal(f"{title} needs two columns and two rows, or more.")
    wrong = ~((values >= 0) & (values <= 1e15)) & filled[:, None]
    wrong[:, 0] |= (values[:, 0] < 1e-4) & (abscissa is Abscissa.PERIOD)
    if wrong.any():
        row, column = np.argwhere(wrong)[0]
        cause = "has no number" if np.isnan(values[row, column]) else "must be a positive size, without sign or phase,"
        raise Refusal(f"{title} {cause} in row {row + 1} of “{table.columns[column].name}”.")
    first = values[filled, 0]
    hertz = 1 / first if abscissa is Abscissa.PERIOD else first / (2 * math.pi if abscissa is Abscissa.RADIANS else 1)
    order = np.argsort(hertz)
    if len(twice := np.flatnonzero(np.diff(hertz[order]) == 0)):
        raise Refusal(f"{title} has {format_number(float(first[order][twice[0]]))} twice in its first column.")
    return hertz[order], values[filled, 1:][order]
