"""A study's grids, addressed by ids."""

import hashlib
from collections.abc import Mapping
from functools import cached_property

from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.exchange.review.changes import Grid, Place
from offshore_risk_gui.model.columns import CUSTOM, CustomColumn, Worksheet
from offshore_risk_gui.model.sheets import Sheet
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.study.reporting import grid_parts


def derived_id(*parts: object) -> Id:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:12]


def has_grid(study: Study, grid: Grid) -> bool:
    return any(part.title == grid.part for part in grid_parts(study, grid.page))


def takes_columns(study: Study, grid: Grid) -> bool:
    return isinstance(study.analysis(grid.page), Worksheet) and grid_parts(study, grid.page)[0].title == grid.part


def with_columns(study: Study, grid: Grid, headings: Mapping[str, str]) -> Study:
    """With the custom columns, by key in the sheet, that it does not have yet."""
    analysis = study.analysis(grid.page)
    if not headings or not isinstance(analysis, Worksheet):
        return study
    present = {CUSTOM + column.key for column in analysis.custom_columns}
    added = [
        CustomColumn(key=key.removeprefix(CUSTOM), name=heading, width=24)
        for key, heading in headings.items()
        if key not in present
    ]
    return study.with_analysis(analysis.replace(custom_columns=(*analysis.custom_columns, *added))) if added else study


class LiveGrid:
    def __init__(self, study: Study, grid: Grid) -> None:
        part = next(part for part in grid_parts(study, grid.page) if part.title == grid.part)
        self.grid = grid
        self.sheet: Sheet = part.sheet(Subject(study, study.analysis(grid.page) or study))
        self.columns = {column.key: column for column in self.sheet.columns}
        self._owners: dict[str, dict[Id, int]] = {}

    def row_of(self, place: Place) -> int | None:
        """The row that shows a cell now; None if its record is gone."""
        row = self.sheet.rows_by_id.get(place.row)
        if row is not None and self.sheet.record_id(row, place.key) == place.owner:
            return row
        return self._rows_by_owner(place.key).get(place.owner, self.row_under(place.row))

    def row_under(self, record: Id) -> int | None:
        """A record's own row; or, if it has become a parent, its first."""
        row = self.sheet.rows_by_id.get(record)
        return self._parents.get(record) if row is None else row

    def text(self, place: Place) -> str | None:
        """None unless the record that held the cell still does."""
        row = self._rows_by_owner(place.key).get(place.owner)
        return None if row is None else self.sheet.edit_text(row, place.key)

    @cached_property
    def _parents(self) -> dict[Id, int]:
        keys = [key for key, column in self.columns.items() if column.parent]
        return {owner: row for key in keys for owner, row in self._rows_by_owner(key).items()}

    def _rows_by_owner(self, key: str) -> dict[Id, int]:
        if key not in self._owners:
            rows = reversed(range(len(self.sheet.row_ids)))
            self._owners[key] = {self.sheet.record_id(row, key): row for row in rows}
        return self._owners[key]
