"""Icons, drawn in the colour of the theme's text."""

from PySide6.QtGui import QIcon

from offshore_risk_gui.core.resources import resource


def icon(name: str) -> QIcon:
    return QIcon(str(resource("icons", f"{name}.svg")))
