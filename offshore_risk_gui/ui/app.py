"""Starting the window."""

import signal
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QApplication

from offshore_risk_gui import __version__
from offshore_risk_gui.ui.icons import icon
from offshore_risk_gui.ui.main_window import MainWindow
from offshore_risk_gui.ui.preferences import APPLICATION, Preferences
from offshore_risk_gui.ui.theme import apply_theme


def show_window(app: QApplication) -> MainWindow:
    app.setApplicationName(APPLICATION)
    app.setApplicationVersion(__version__)
    app.setWindowIcon(icon("app"))
    preferences = Preferences()
    apply_theme(app, preferences.theme)
    window = MainWindow(preferences)
    window.show()
    return window


def run_window(paths: Sequence[Path]) -> int:
    # Qt's loop would otherwise hold back Ctrl+C in the terminal.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    app = QApplication([APPLICATION])
    window = show_window(app)
    window.load_after_first_paint(paths)
    status = app.exec()
    release_clipboard()
    return status


def release_clipboard() -> None:
    """Keep only the text of what we copied: Qt would free our own clipboard object after Python has gone, and crash."""
    clipboard = QApplication.clipboard()
    if clipboard.ownsClipboard() or QApplication.platformName() == "offscreen":
        clipboard.setText(clipboard.text())
