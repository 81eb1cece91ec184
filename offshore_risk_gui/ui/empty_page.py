"""What shows in a study while no tab is open."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QCommandLinkButton, QGridLayout, QScrollArea, QWidget

from offshore_risk_gui.analyses.registry import all_kinds
from offshore_risk_gui.ui.icons import icon
from offshore_risk_gui.ui.labels import plain_label

_COLUMNS = 2


class EmptyPage(QScrollArea):
    chosen = Signal(str)
    """The name of a kind."""

    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        page = QWidget()
        grid = QGridLayout(page)
        grid.setAlignment(Qt.AlignmentFlag.AlignTop)
        grid.setContentsMargins(28, 24, 28, 24)
        grid.addWidget(plain_label("Add an analysis", scale=1.5, bold=True), 0, 0, 1, _COLUMNS)
        advice = "Or choose one in the study on the left, or drop a worksheet or an Open-PSA file here to import it."
        grid.addWidget(plain_label(advice, muted=True), 1, 0, 1, _COLUMNS)
        self.buttons = {}
        for position, kind in enumerate(all_kinds()):
            button = self.buttons[kind.name] = QCommandLinkButton(kind.title, kind.summary)
            button.setIcon(icon(kind.name))
            button.setIconSize(QSize(24, 24))
            button.setAutoDefault(True)
            button.clicked.connect(lambda _checked=False, name=kind.name: self.chosen.emit(name))
            grid.addWidget(button, 2 + position // _COLUMNS, position % _COLUMNS)
        self.setWidget(page)
        self.setFocusProxy(next(iter(self.buttons.values())))
