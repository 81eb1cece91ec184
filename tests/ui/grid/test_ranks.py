"""Sorting by a rank goes by its gravity, not by its letters."""

import pytest

from offshore_risk_gui.ui.grid.order import RowOrder, Sort
from tests.exchange.review.books import ACTIONS, FMEA, HAZOP, reviewed_study, sheet_of, typed


def worst_first(study, grid, key):
    sheet, order = sheet_of(study, grid), RowOrder()
    order.set_sort(sheet, Sort(key, descending=True))
    return [sheet.edit_text(row, key) for row in order.shown_rows(sheet)]


@pytest.fixture
def study():
    study = typed(reviewed_study(), HAZOP, 2, "actions", "Limit the stroke")
    for row, (severity, likelihood) in {0: "1A", 2: "5E", 3: "3C"}.items():
        study = typed(typed(study, HAZOP, row, "severity", severity), HAZOP, row, "likelihood", likelihood)
    for row, priority in enumerate(("Low", "High", "Medium")):
        study = typed(study, ACTIONS, row, "priority", priority)
    return study


@pytest.mark.parametrize(
    ("grid", "key", "expected"),
    [
        (HAZOP, "risk", ["H", "M", "L", ""]),
        (HAZOP, "likelihood", ["E", "C", "A", ""]),
        (FMEA, "priority", ["Flagged", "High", "Medium", "Unrated"]),
        (ACTIONS, "rank", ["H", "M", "L"]),
        (ACTIONS, "priority", ["High", "Medium", "Low"]),
    ],
)
def test_the_worst_comes_first(study, grid, key, expected):
    assert worst_first(study, grid, key) == expected


def test_the_order_of_a_scale_is_not_read_from_its_codes(study):
    matrix = study.risk_matrix
    levels = tuple(level.replace(code=code) for level, code in zip(matrix.severities, "ABCDE", strict=True))
    recoded = study.replace(risk_matrix=matrix.replace(severities=levels))
    assert worst_first(recoded, HAZOP, "severity") == ["A", "C", "E", ""]
