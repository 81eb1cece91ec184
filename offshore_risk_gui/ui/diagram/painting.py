"""The diagram's primitives on a QPainter."""

from collections.abc import Iterable
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontDatabase, QPainter, QPainterPath, QPen

from offshore_risk_gui.report.diagram.lettering import text_width
from offshore_risk_gui.report.diagram.primitives import Box, Line, Palette, Primitive, Rect, Shape
from offshore_risk_gui.report.diagram.symbols import Path
from offshore_risk_gui.report.typeface import FAMILY, font_file


@cache
def _load_fonts() -> None:
    if not QFontDatabase.hasFamily(FAMILY):
        for bold in (False, True):
            QFontDatabase.addApplicationFont(str(font_file(bold)))


@cache
def font(size: int, bold: bool = False) -> QFont:
    """The font that the layout measured; unhinted, so that its widths hold at every zoom."""
    _load_fonts()
    made = QFont(FAMILY)
    made.setPixelSize(size)
    made.setBold(bold)
    made.setKerning(False)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return made


@cache
def pen(colour: str, weight: float) -> QPen:
    made = QPen(QColor(colour), weight)
    made.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    return made


@cache
def brush(colour: str) -> QBrush:
    return QBrush(QColor(colour))


def qt_rect(rect: Rect) -> QRectF:
    return QRectF(rect.left, rect.top, rect.width, rect.height)


@cache
def _painter_path(path: Path) -> QPainterPath:
    made = QPainterPath()
    for command, values in path:
        getattr(made, {"M": "moveTo", "L": "lineTo", "C": "cubicTo", "Z": "closeSubpath"}[command])(*values)
    return made


_width = lru_cache(maxsize=8192)(text_width)


def paint(painter: QPainter, parts: Iterable[Primitive], palette: Palette) -> None:
    for part in parts:
        if isinstance(part, Line):
            painter.setPen(pen(palette[part.ink], part.weight))
            painter.drawPolyline([QPointF(x, y) for x, y in part.points])
        elif isinstance(part, Box | Shape):
            painter.setPen(pen(palette[part.ink], part.weight))
            painter.setBrush(brush(palette[part.fill]))
            if isinstance(part, Box):
                painter.drawRoundedRect(QRectF(part.x, part.y, part.width, part.height), part.radius, part.radius)
            else:
                painter.drawPath(_painter_path(part.path).translated(part.x, part.y))
        else:
            size = max(1, int(part.size))
            painter.setPen(pen(palette[part.ink], 1.0))
            painter.setFont(font(size, part.bold))
            painter.drawText(QPointF(part.x - _width(part.text, size, part.bold) * part.align.value, part.y), part.text)
