"""The key to a diagram's heat colours."""

from collections.abc import Iterator
from typing import NamedTuple

from offshore_risk_gui.report.diagram.lettering import text_width
from offshore_risk_gui.report.diagram.primitives import HEATS, SMALL_FONT, Align, Box, Ink, Primitive, Words

LEGEND_HEIGHT = 22.0
_STEP = 18.0


class Legend(NamedTuple):
    """What `Look.heat` stands for, and its values at 0 and at 1. Keep it to a few words."""

    title: str
    low: str = "0"
    high: str = "1"

    @property
    def _start(self) -> float:
        return text_width(f"{self.title}:  {self.low}", SMALL_FONT) + 12

    @property
    def width(self) -> float:
        return self._start + _STEP * len(HEATS) + text_width(self.high, SMALL_FONT) + 12

    def draw(self) -> Iterator[Primitive]:
        yield Words(f"{self.title}:", 4, 15, SMALL_FONT, align=Align.LEFT)
        yield Words(self.low, self._start - 4, 15, SMALL_FONT, align=Align.RIGHT)
        for step, ink in enumerate(HEATS):
            yield Box(self._start + step * _STEP, 5, _STEP, 12, ink, Ink.LINE, 0.6, 0)
        yield Words(self.high, self._start + _STEP * len(HEATS) + 4, 15, SMALL_FONT, align=Align.LEFT)
