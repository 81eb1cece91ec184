"""Slow reading, done beside the window so that it goes on painting."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from offshore_risk_gui.ui.preferences import APPLICATION

T = TypeVar("T")

POLL_MS = 30
_UNNOTICED_S = 0.3


def started(work: Callable[[], T]) -> Future[T]:
    """On a thread that does not keep the program from closing. `work` must not touch a widget."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def awaited(parent: QWidget, text: str, future: Future[T]) -> T | None:
    """The result, or None if the user gave up waiting. Raises what the work raised."""
    if not wait([future], _UNNOTICED_S).done:
        progress, loop = QProgressDialog(text, "Cancel", 0, 0, parent), QEventLoop()
        progress.setWindowTitle(APPLICATION)
        progress.setWindowModality(Qt.WindowModality.ApplicationModal)
        progress.canceled.connect(loop.quit)
        poll = QTimer(progress, interval=POLL_MS)
        poll.timeout.connect(lambda: loop.quit() if future.done() else None)
        poll.start()
        progress.show()
        loop.exec()
        cancelled = progress.wasCanceled()
        poll.stop()
        progress.hide()
        progress.deleteLater()
        if cancelled:
            return None
    return future.result()
