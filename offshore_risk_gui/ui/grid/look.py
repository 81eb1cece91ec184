"""The grid's measures, colours and laid-out text."""

import html
from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPalette, QStaticText, QTextOption, QTransform

_LONGEST_TEXT = 3000


class Typesetter:
    """Wraps text in one font, and remembers the layouts, which measuring and painting both need."""

    def __init__(self, font: QFont) -> None:
        self.font = QFont(font)
        self.metrics = QFontMetrics(font)
        self.pad = max(3, self.metrics.height() // 4)
        self.line_height = self.metrics.height() + 2 * self.pad + 1
        self.layout = lru_cache(maxsize=4096)(self._layout)

    def _layout(self, text: str, cell_width: int, right: bool = False) -> QStaticText:
        if len(text) > _LONGEST_TEXT:
            text = text[:_LONGEST_TEXT] + "…"
        option = QTextOption(Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft)
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        laid = QStaticText(text.replace("\n", "\u2028"))
        laid.setTextFormat(Qt.TextFormat.PlainText)
        laid.setTextOption(option)
        laid.setTextWidth(max(1, cell_width - 2 * self.pad - 1))
        laid.prepare(QTransform(), self.font)
        return laid

    def height(self, text: str, cell_width: int, right: bool = False) -> int:
        """That of a cell that holds the text."""
        return round(self.layout(text, cell_width, right).size().height()) + 2 * self.pad + 1

    def width(self, text: str) -> int:
        """That of a cell that holds the text on one line."""
        return self.metrics.horizontalAdvance(text) + 2 * self.pad + 3


def blend(ground: QColor, ink: QColor, share: float) -> QColor:
    return QColor(
        round(ground.red() + (ink.red() - ground.red()) * share),
        round(ground.green() + (ink.green() - ground.green()) * share),
        round(ground.blue() + (ink.blue() - ground.blue()) * share),
    )


def ink_on(fill: QColor) -> QColor:
    """Black or white, whichever has the higher contrast by WCAG 2; that is always at least 4.5."""
    red, green, blue = (
        part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4
        for part in (fill.redF(), fill.greenF(), fill.blueF())
    )
    return QColor("black" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 else "white")


def rule_colour(palette: QPalette) -> QColor:
    return blend(palette.base().color(), palette.text().color(), 0.17)


def faint_colour(palette: QPalette) -> QColor:
    return blend(palette.base().color(), palette.text().color(), 0.65)


def accent_colour(palette: QPalette) -> QColor:
    return palette.color(QPalette.ColorGroup.Active, QPalette.ColorRole.Accent)


def tooltip(*paragraphs: str) -> str:
    """Plain text in a form that Qt wraps and never takes for markup."""
    return "".join(f"<p>{html.escape(text)}</p>".replace("\n", "<br>") for text in paragraphs if text)
