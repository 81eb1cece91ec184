"""The standard box: a bold tag, a description, a quiet remark and a figure."""

from collections.abc import Iterator
from typing import NamedTuple

from offshore_risk_gui.report.blocks import Tone
from offshore_risk_gui.report.diagram.lettering import size_to_fit, wrap
from offshore_risk_gui.report.diagram.outline import Node
from offshore_risk_gui.report.diagram.primitives import (
    FONT,
    LINE,
    SMALL_FONT,
    Box,
    Ink,
    Look,
    Primitive,
    Rect,
    Words,
    fill_of,
    stroke,
)

WIDTH = 136.0
PADDING = 4.0
FIGURE_HEIGHT = 16.0
_ALARMS: dict[Tone | None, Ink] = {Tone.BAD: Ink.BAD, Tone.CAUTION: Ink.CAUTION}


class Caption(NamedTuple):
    tag: tuple[str, ...]
    description: tuple[str, ...]
    remark: tuple[str, ...]

    @property
    def height(self) -> float:
        """Of the box that holds it and a figure."""
        return sum(map(len, self)) * LINE + PADDING + 2 + FIGURE_HEIGHT

    def entry_top(self, entry: int | None, height: float) -> float:
        """How far down its box the tag (0), the description (1) or the figure (2) begins; for others, the foot."""
        tops = (0, PADDING + LINE * len(self.tag), height - FIGURE_HEIGHT)
        return height if entry is None or entry >= len(tops) else tops[entry]

    def entry_at(self, down: float, height: float) -> int:
        return 0 if down < self.entry_top(1, height) else 1 if down < self.entry_top(2, height) else 2


def caption_of(node: Node, lines: int = 6, width: float = WIDTH) -> Caption:
    room = width - 2 * PADDING
    return Caption(
        wrap(node.tag, room, FONT, True, 4) or ("",),
        wrap(node.description, room, FONT, False, lines),
        wrap(node.remark, room, SMALL_FONT, False, 3),
    )


def alarm(look: Look, x: float, y: float) -> Iterator[Primitive]:
    """The mark of a problem, if there is one, centred on a point."""
    if ink := _ALARMS.get(look.problem):
        yield Box(x - 6.5, y - 6.5, 13, 13, ink, ink, radius=6.5)
        yield Words("!", x, y + 3.7, SMALL_FONT, Ink.PAPER, True)


def box_shapes(box: Rect, look: Look, fill: Ink = Ink.PAPER) -> Iterator[Primitive]:
    edge, weight = (_ALARMS[look.problem], 1.8) if look.problem in _ALARMS else stroke(look, 2.0)
    yield Box(box.left, box.top, box.width, box.height, fill_of(look, fill), edge, weight)
    yield from alarm(look, box.right - 2.5, box.top + 0.5)


def box_words(box: Rect, caption: Caption, look: Look) -> Iterator[Primitive]:
    x, y = box.x, box.top + PADDING - 3
    # Only the strongest ink keeps its contrast on the hotter fills.
    quiet, figure = (Ink.QUIET, Ink.FIGURE) if look.heat is None else (Ink.TEXT, Ink.TEXT)
    for text in caption.tag:
        yield Words(text, x, y := y + LINE, bold=True)
    for text in caption.description:
        yield Words(text, x, y := y + LINE)
    for text in caption.remark:
        yield Words(text, x, y := y + LINE, SMALL_FONT, quiet)
    if look.figure:
        size = size_to_fit(look.figure, box.width - 2 * PADDING, FONT)
        yield Words(look.figure, x, box.bottom - FIGURE_HEIGHT + 11, size, figure)
