"""Filling the data table in view from a file or the clipboard."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from offshore_risk_gui.core.problems import FileError, Refusal
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.exchange.formats import FileFormat
from offshore_risk_gui.model.data_sheets import DataSheet
from offshore_risk_gui.model.scatter_sheet import ScatterSheet
from offshore_risk_gui.ui import dialogs
from offshore_risk_gui.ui.actions import Action
from offshore_risk_gui.ui.grid.view import GridView

if TYPE_CHECKING:
    from offshore_risk_gui.exchange.data.reader import ImportedData
    from offshore_risk_gui.ui.commands import Commands
    from offshore_risk_gui.ui.workspace import Workspace

DATA = FileFormat("Table of numbers", (".csv", ".txt", ".tsv", ".dat", ".xlsx", ".xlsm", ".xls", ".ods", ".npy"))


def actions(commands: "Commands") -> Iterable[Action]:
    title = "Import &data into this table…"
    return (Action("import_data", title, partial(choose_data, commands.workspace), ("Ctrl+Shift+I",), "import"),)


def data_sheet_in_view(workspace: "Workspace") -> DataSheet | None:
    tab = workspace.current_tab
    views = [tab.active_view, *tab.views] if tab else []
    sheets = (view.cells.sheet for view in views if isinstance(view, GridView))
    return next((sheet for sheet in sheets if isinstance(sheet, DataSheet)), None)


def choose_data(workspace: "Workspace") -> None:
    window = workspace.window
    if data_sheet_in_view(workspace) is None:
        dialogs.ask(window, "Open a page with a table of data first, such as that of a distribution fit.")
    elif paths := dialogs.files_to_open(window, "Import data", window.preferences.folder, [DATA]):
        window.preferences.folder = paths[0].parent
        import_data(workspace, paths[0])


def import_data(workspace: "Workspace", path: Path) -> None:
    from offshore_risk_gui.exchange.data.reader import read_data_file
    from offshore_risk_gui.exchange.scatter_diagram import read_scatter_file

    read = read_scatter_file if isinstance(data_sheet_in_view(workspace), ScatterSheet) else read_data_file
    _take(workspace, f"Import {path.name}", lambda: read(path))


def paste_data(workspace: "Workspace") -> None:
    from offshore_risk_gui.exchange.data.reader import read_pasted_data
    from offshore_risk_gui.exchange.scatter_diagram import read_pasted_scatter

    read = read_pasted_scatter if isinstance(data_sheet_in_view(workspace), ScatterSheet) else read_pasted_data
    _take(workspace, "Paste data", lambda: read(QApplication.clipboard().text()))


def _take(workspace: "Workspace", title: str, read: Callable[[], "ImportedData"]) -> None:
    workspace.commit_pending()
    sheet, tab = data_sheet_in_view(workspace), workspace.current_tab
    assert sheet is not None and tab is not None
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        table, notes = read()
        workspace.session.apply(title, sheet.with_data(table, notes), tab.page_id)
        workspace.session.noticed.emit(
            f"Read {counted(table.row_count, 'row')} of {counted(len(table.columns), 'column')}."
        )
    except (FileError, Refusal) as error:
        tab.refuse(str(error))
    finally:
        QApplication.restoreOverrideCursor()
