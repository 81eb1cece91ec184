"""Reading files for the window: in the background, and with a preview of each worksheet."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray
from PySide6.QtWidgets import QWidget

from offshore_risk_gui.exchange.formats import TABLES
from offshore_risk_gui.exchange.imported import Imported
from offshore_risk_gui.exchange.opening import read_study
from offshore_risk_gui.model.risk_matrix import RiskMatrix
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.ui.import_preview.background import awaited, started
from offshore_risk_gui.ui.preferences import Preferences

_CORRECTIONS = "imported-columns"


def read_with_preview(
    parent: QWidget, preferences: Preferences, paths: Sequence[Path], matrix: RiskMatrix
) -> Study | None:
    """None if the user cancels. `matrix` is that of the study which the files will join. Raises FileError."""
    previewed: dict[Path, Imported] = {}
    for path in filter(TABLES.matches, paths):
        if (imported := _preview(parent, preferences, path, matrix)) is None:
            return None
        previewed[path] = imported
    return awaited(parent, "Reading…", started(partial(read_study, paths, previewed)))


def _preview(parent: QWidget, preferences: Preferences, path: Path, matrix: RiskMatrix) -> Imported | None:
    from offshore_risk_gui.exchange.series import is_long_series, is_series, read_series
    from offshore_risk_gui.exchange.tables.corrections import recalled, with_corrections
    from offshore_risk_gui.exchange.tables.reader import plan_tables
    from offshore_risk_gui.ui.import_preview.dialog import ImportPreview

    if is_long_series(path):
        return awaited(parent, "Reading the series…", started(partial(read_series, path)))
    stored = bytes(preferences.layout(_CORRECTIONS).data())
    plan = awaited(parent, "Reading the file…", started(lambda: recalled(plan_tables(path, matrix), stored)))
    if plan is None:
        return None
    if is_series(plan):
        return awaited(parent, "Reading the series…", started(partial(read_series, path)))
    dialog = ImportPreview(parent, plan)
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted or dialog.outcome is None:
        return None
    preferences.set_layout(_CORRECTIONS, QByteArray(with_corrections(stored, dialog.plan)))
    return dialog.outcome.imported
