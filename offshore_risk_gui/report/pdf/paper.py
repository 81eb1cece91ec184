"""The sheets that a report is printed on. Lengths are in points."""

from dataclasses import dataclass

SIDE_MARGIN = 45.0
END_MARGIN = 56.0
_LONGEST_LINE = 760.0


@dataclass(frozen=True, order=True)
class Paper:
    width: float
    height: float

    @property
    def text_width(self) -> float:
        return self.width - 2 * SIDE_MARGIN

    @property
    def text_height(self) -> float:
        return self.height - 2 * END_MARGIN

    @property
    def measure(self) -> float:
        """The width of running text, which is hard to read across a whole A3 sheet."""
        return min(self.text_width, _LONGEST_LINE)


A4 = Paper(595.28, 841.89)
A4_LANDSCAPE = Paper(841.89, 595.28)
A3_LANDSCAPE = Paper(1190.55, 841.89)
PAPERS = (A4, A4_LANDSCAPE, A3_LANDSCAPE)
