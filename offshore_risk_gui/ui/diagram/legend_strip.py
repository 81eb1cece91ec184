"""The key to the heat colours, under the diagram."""

from math import ceil

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from offshore_risk_gui.report.diagram.legend import LEGEND_HEIGHT, Legend
from offshore_risk_gui.report.diagram.primitives import DARK, LIGHT
from offshore_risk_gui.ui.diagram.painting import paint
from offshore_risk_gui.ui.theme import is_dark


class LegendStrip(QWidget):
    legend: Legend | None = None

    def show_legend(self, legend: Legend | None) -> None:
        self.legend = legend
        self.setVisible(legend is not None)
        if legend:
            self.setFixedSize(ceil(legend.width), ceil(LEGEND_HEIGHT))
            self.setAccessibleName(f"{legend.title}, from {legend.low} to {legend.high}")
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.legend:
            with QPainter(self) as painter:
                paint(painter, self.legend.draw(), DARK if is_dark() else LIGHT)
