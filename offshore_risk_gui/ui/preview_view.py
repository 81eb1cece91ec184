"""A chart inside an editor, such as the density of the selected variable."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QStackedLayout

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.editors import PreviewPart
from offshore_risk_gui.model.subject import AnySubject
from offshore_risk_gui.ui.labels import plain_label
from offshore_risk_gui.ui.part_view import Host, PartView
from offshore_risk_gui.ui.results.chart import ChartView

_PAUSE_MS = 120


class PreviewView(PartView):
    def __init__(self, host: Host, part: PreviewPart) -> None:
        super().__init__(host)
        self._part = part
        self._subject: AnySubject | None = None
        self._selected: Id | None = None
        self.chart = ChartView()
        self.message = plain_label(muted=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.message)
        self._stack.addWidget(self.chart)
        self._pause = QTimer(self, interval=_PAUSE_MS, singleShot=True)
        self._pause.timeout.connect(self._draw)

    def show_subject(self, subject: AnySubject) -> None:
        self._subject = subject
        self._pause.start()

    def follow_selection(self, record: Id | None) -> None:
        self._selected = record
        self._pause.start()

    def _draw(self) -> None:
        if self._subject is None:
            return
        try:
            self.chart.show_block(self._part.chart(self._subject, self._selected))
            self._stack.setCurrentWidget(self.chart)
        except Refusal as refusal:
            self.message.setText(str(refusal))
            self._stack.setCurrentWidget(self.message)
