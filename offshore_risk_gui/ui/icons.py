"""Icons, drawn in the colour of the theme's text."""

from functools import cache, lru_cache

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer

from offshore_risk_gui.core.resources import resource

_DISABLED_OPACITY = 0.38
# Window managers ask which sizes the application's icon has.
_OFFERED_SIDES = (16, 24, 32, 48, 64, 128)
# PySide does not hand a clone over to Qt: without a reference here it would be freed while still in use.
_clones: list[QIconEngine] = []


@cache
def icon(name: str) -> QIcon:
    """The icon `resources/icons/NAME.svg`, read when first shown. Its `currentColor` follows the palette."""
    return QIcon(_PaletteEngine(name))


@lru_cache(maxsize=512)
def _render(name: str, side: int, ink: str, disabled: bool) -> QPixmap:
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    path = resource("icons", f"{name}.svg")
    # An exception inside Qt's painting could end the program; a missing drawing is not worth that.
    if side > 0 and path.is_file():
        renderer = QSvgRenderer(path.read_bytes().replace(b"currentColor", ink.encode()))
        with QPainter(pixmap) as painter:
            painter.setOpacity(_DISABLED_OPACITY if disabled else 1.0)
            renderer.render(painter, QRectF(0, 0, side, side))
    return pixmap


class _PaletteEngine(QIconEngine):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name

    def clone(self) -> QIconEngine:
        _clones.append(_PaletteEngine(self._name))
        return _clones[-1]

    def availableSizes(self, mode: QIcon.Mode = QIcon.Mode.Normal, state: QIcon.State = QIcon.State.Off) -> list[QSize]:
        return [QSize(side, side) for side in _OFFERED_SIDES]

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        return self.scaledPixmap(size, mode, state, 1.0)

    def scaledPixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State, scale: float) -> QPixmap:
        role = QPalette.ColorRole.HighlightedText if mode == QIcon.Mode.Selected else QPalette.ColorRole.WindowText
        ink = QGuiApplication.palette().color(QPalette.ColorGroup.Active, role).name()
        side = round(min(size.width(), size.height()) * scale)
        pixmap = QPixmap(_render(self._name, side, ink, mode == QIcon.Mode.Disabled))
        pixmap.setDevicePixelRatio(scale)
        return pixmap

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        side = min(rect.width(), rect.height())
        square = QRect(rect.x() + (rect.width() - side) // 2, rect.y() + (rect.height() - side) // 2, side, side)
        painter.drawPixmap(square, self.scaledPixmap(rect.size(), mode, state, painter.device().devicePixelRatioF()))
