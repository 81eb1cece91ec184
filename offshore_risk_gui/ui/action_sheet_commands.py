"""Following up the study's actions."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from offshore_risk_gui.exchange.action_sheets import export_action_sheets
from offshore_risk_gui.exchange.formats import PDF, WORKBOOK, FileFormat
from offshore_risk_gui.model import clock
from offshore_risk_gui.study.register_pages import ACTIONS_PAGE
from offshore_risk_gui.ui import dialogs
from offshore_risk_gui.ui.actions import Action

if TYPE_CHECKING:
    from offshore_risk_gui.ui.commands import Commands


def actions(commands: "Commands") -> Iterable[Action]:
    return (
        Action("overdue", "Show overdue actions", partial(_show_overdue, commands), ("Ctrl+Shift+O",), "actions"),
        Action("export_actions_xlsx", "Export action sheets to Excel…", partial(_export, commands, WORKBOOK)),
        Action("export_actions_pdf", "Export action sheets to PDF…", partial(_export, commands, PDF)),
    )


def _show_overdue(commands: "Commands") -> None:
    workspace, today = commands.workspace, clock.today()
    workspace.commit_pending()
    workspace.open_page(ACTIONS_PAGE.id)
    late = [action.id for action in workspace.session.study.actions if action.days_overdue(today)]
    workspace.open_tabs[ACTIONS_PAGE.id].show_only(late, f"actions overdue on {today}")


def _export(commands: "Commands", file_format: FileFormat) -> None:
    workspace, window = commands.workspace, commands.workspace.window
    workspace.commit_pending()
    if not workspace.session.study.actions:
        dialogs.ask(window, "The study has no actions yet. Type them in a worksheet, or on the Actions page.")
        return
    stem = f"{commands.files.name} action sheets"
    path = dialogs.file_to_write(window, "Export action sheets", window.preferences.folder, stem, file_format)
    if path is None:
        return
    window.preferences.folder = path.parent
    commands.status.exporter.start(export_action_sheets, workspace.session.study, path, clock.today())
