"""The diagram as it is folded on screen, as an image, a file or the clipboard's content. Always on white."""

from math import ceil, sqrt
from pathlib import Path

from PySide6.QtCore import QBuffer, QMimeData
from PySide6.QtGui import QColor, QGuiApplication, QImage, QImageWriter, QPainter

from offshore_risk_gui.core.files import write_atomically
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.report.diagram import svg
from offshore_risk_gui.report.diagram.arrangement import Sheet
from offshore_risk_gui.report.diagram.primitives import LIGHT, Ink
from offshore_risk_gui.ui.diagram.painting import paint

_LONGEST_SIDE = 30_000
_MOST_PIXELS = 40_000_000
_SHARP, _LEGIBLE = 2.0, 0.8
_PIXELS_PER_METRE = 96 / 0.0254


def image(sheet: Sheet) -> QImage:
    width, height = sheet.width, sheet.height
    scale = min(_SHARP, _LONGEST_SIDE / max(width, height), sqrt(_MOST_PIXELS / (width * height)))
    if scale < _LEGIBLE:
        raise Refusal("The diagram is too large for a legible picture. Fold some branches, or export SVG or PDF.")
    made = QImage(ceil(width * scale), ceil(height * scale), QImage.Format.Format_RGB32)
    made.fill(QColor(LIGHT[Ink.PAPER]))
    with QPainter(made) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale, scale)
        for parts, x, y in sheet.layers:
            painter.translate(x, y)
            paint(painter, parts, LIGHT)
            painter.translate(-x, -y)
    made.setDotsPerMeterX(round(scale * _PIXELS_PER_METRE))
    made.setDotsPerMeterY(round(scale * _PIXELS_PER_METRE))
    return made


def copy_picture(sheet: Sheet) -> None:
    content = QMimeData()
    content.setImageData(image(sheet))
    content.setData("image/svg+xml", svg.document(sheet).encode())
    QGuiApplication.clipboard().setMimeData(content)


def save_picture(path: Path, sheet: Sheet) -> None:
    """SVG or PNG, by the path's extension. Raises Refusal or FileError."""
    if path.suffix.lower() == ".svg":
        write_atomically(path, svg.document(sheet).encode())
        return
    buffer = QBuffer()
    if not QImageWriter(buffer, b"png").write(image(sheet)):
        raise Refusal("The picture could not be made. Fold some branches, or export SVG.")
    write_atomically(path, bytes(buffer.data().data()))
