"""The light and the dark theme."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

if TYPE_CHECKING:
    from offshore_risk_gui.report.blocks import Tone

# By the tone's name, since the start page must show before the report package loads: fill and ink, light then dark.
_TONES = {
    "GOOD": (("#d9f0dc", "#14532d"), ("#1f4029", "#b5e8c0")),
    "CAUTION": (("#ffefbf", "#6b4a00"), ("#4d3f14", "#ffe08a")),
    "BAD": (("#fbd5d2", "#8f1710"), ("#5a2320", "#ffc1bb")),
    "MUTED": (("#f1f2f4", "#626a75"), ("#2a2e34", "#9aa3af")),
}


def is_dark() -> bool:
    return QApplication.palette().window().color().lightness() < 128


def tone_colours(tone: "Tone") -> tuple[QColor, QColor]:
    """A tone's fill and ink in the current theme. Ask when painting, so that a change of theme shows."""
    fill, ink = _TONES[tone.name][is_dark()]
    return QColor(fill), QColor(ink)
