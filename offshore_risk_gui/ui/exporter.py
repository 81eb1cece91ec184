"""Exports run in a process of their own, while the user works on."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.worker import Finished, Step, Worker

_POLL_MS = 40


class Exporter(QObject):
    progressed = Signal()
    written = Signal(Path, list)
    """The file, and a message for each analysis in it that has no result."""
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.path = Path()
        self.step = Step(None, "")
        self._worker = Worker()
        self._poller = QTimer(self, interval=_POLL_MS)
        self._poller.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def start(self, export: Callable[..., list[str]], study: Study, path: Path, *arguments: object) -> None:
        self.path, self.step = path, Step(None, "")
        self._worker.submit(export, study, path, *arguments)
        self._poller.start()
        self.progressed.emit()

    def cancel(self) -> None:
        self._poller.stop()
        self._worker.stop()
        self.progressed.emit()

    def _poll(self) -> None:
        news = self._worker.poll()
        if isinstance(news, Step):
            self.step = news
            self.progressed.emit()
        elif isinstance(news, Finished):
            # Ending the process gives back the memory that a long report took.
            self.cancel()
            if isinstance(news.value, Problem):
                self.failed.emit(news.value.text)
            else:
                self.written.emit(self.path, news.value)
