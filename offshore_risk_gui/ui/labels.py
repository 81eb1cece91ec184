"""Labels and tooltips in which users' text stays text."""

import html
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QApplication, QLabel

from offshore_risk_gui.ui.theme import tone_colours

if TYPE_CHECKING:
    from offshore_risk_gui.report.blocks import Tone


def plain_label(text: str = "", *, scale: float = 1.0, bold: bool = False, muted: bool = False) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    font = label.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    label.setFont(font)
    if muted:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def plain_tip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so make it certain."""
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def menu_text(text: str) -> str:
    """Text for a menu, tab or button, where & would mark a shortcut."""
    return " ".join(text.split()).replace("&", "&&")


class Banner(QLabel):
    """A message on a tone's colour; hidden while it has no text."""

    def __init__(self, text: str = "", tone: "Tone | None" = None) -> None:
        super().__init__()
        self._tone = tone
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setWordWrap(True)
        self.setMargin(5)
        self.say(text, tone)

    def say(self, text: str, tone: "Tone | None" = None) -> None:
        self._tone = tone
        self.setText(text)
        self._set_ink()
        if not text or self.parent() is not None:
            self.setVisible(bool(text))
        self.update()

    def _set_ink(self) -> None:
        palette = QPalette()
        ink = tone_colours(self._tone)[1] if self._tone else QApplication.palette().windowText().color()
        palette.setColor(QPalette.ColorRole.WindowText, ink)
        palette.setColor(QPalette.ColorRole.Text, ink)
        if self.palette().windowText().color() != ink:
            self.setPalette(palette)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._set_ink()
        super().changeEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._tone:
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(tone_colours(self._tone)[0])
                painter.drawRoundedRect(self.rect(), 3, 3)
        super().paintEvent(event)
