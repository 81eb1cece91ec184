"""How wide the columns are, and how many of the first stay in view."""

from typing import TYPE_CHECKING

from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.model.column_edits import WIDTHS
from offshore_risk_gui.model.columns import Arranged

if TYPE_CHECKING:
    from offshore_risk_gui.ui.grid.table import GridTable

_TIGHTEST, _LOOSEST = 0.7, 3.0
"""How far text columns are squeezed or stretched to fill the width."""
_FEWEST_CHARACTERS = 13
"""Squeezed below this, a sentence has one word to a line."""
_FEWEST_IN_A_LIST = 24
"""For a list of records in a meeting: each has its number in front, and a few would fill the screen."""
_MOST_FROZEN = 0.5
"""The share of the width that frozen columns may take."""


class Widths:
    def __init__(self, table: "GridTable") -> None:
        self._table, self._cells = table, table.cells
        self.dragged: dict[str, float] = {}
        """By key, in pixels at a zoom of 1 %; for the view only."""
        self.squeezed = False
        """Whether all columns must fit if they can, as in a meeting."""

    def _pixels(self, section: int, characters: int) -> int:
        # Digits are wider than the average letter.
        sample = "en it" if self._cells.columns[section].type is ValueType.TEXT else "0"
        return self._table.typesetter.width((sample * characters)[:characters])

    def characters(self, section: int, pixels: int) -> int:
        return min(WIDTHS, key=lambda count: abs(self._pixels(section, count) - pixels))

    def fitted(self, room: int) -> list[int]:
        table, declared = self._table, self._cells.sheet.columns
        sized = declared.sized if isinstance(declared, Arranged) and not self.squeezed else ()
        widths, least = [], {}
        for section, column in enumerate(self._cells.columns):
            wanted, narrowest = self._pixels(section, column.characters), table.headings.narrowest(section)
            if column.key in self.dragged:
                widths.append(round(self.dragged[column.key] * table.zoom))
                continue
            if column.key in sized:
                widths.append(wanted)
                continue
            rated = bool(column.choices and self._cells.options(0, section))
            for choice in column.choices:
                wanted = max(wanted, table.typesetter.width(choice[:30]) + table.typesetter.line_height * (not rated))
            if column.type is ValueType.TEXT and not rated:
                fewest = _FEWEST_IN_A_LIST if self.squeezed and column.lists else _FEWEST_CHARACTERS
                least[section] = max(narrowest, self._pixels(section, min(column.characters, fewest)))
            elif self.squeezed and column.type is ValueType.WHOLE:
                wanted = min(wanted, self._pixels(section, 4))
            widths.append(max(wanted, narrowest))
        return widths if self.dragged else self._shared_out(widths, least, room)

    def _shared_out(self, widths: list[int], least: dict[int, int], room: int) -> list[int]:
        """Scale the text columns, those in `least`, to fill the room."""
        fitted, elastic = list(widths), set(least)
        while elastic:
            scale = 1 + (room - sum(fitted)) / sum(widths[section] for section in elastic)
            if scale < _TIGHTEST and not self.squeezed:
                return widths
            pinched = {section for section in elastic if widths[section] * scale < least[section]}
            for section in pinched or elastic:
                fitted[section] = max(least[section], int(widths[section] * min(scale, _LOOSEST)))
            elastic -= pinched or set(elastic)
        return fitted

    def frozen(self, widths: list[int], room: int) -> int:
        """As many of the sheet's frozen columns as leave room for the others."""
        sheet = self._cells.sheet
        count = sum(not column.hidden for column in sheet.columns[: sheet.frozen_columns]) if sum(widths) > room else 0
        while count and sum(widths[:count]) > _MOST_FROZEN * room:
            count -= 1
        return count
