"""Bringing a table of tubular joints in from a file or the clipboard."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication

from offshore_risk_gui.analyses.registry import kind_named
from offshore_risk_gui.core.problems import FileError, Refusal
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.exchange.formats import TABLES
from offshore_risk_gui.study.edits import add_analysis
from offshore_risk_gui.ui import dialogs
from offshore_risk_gui.ui.actions import Action
from offshore_risk_gui.ui.grid import clipboard

if TYPE_CHECKING:
    from offshore_risk_gui.exchange.joint_table import JointTable
    from offshore_risk_gui.ui.commands import Commands


def actions(commands: "Commands") -> Iterable[Action]:
    return (
        Action("import_joints", "Import &joints…", partial(_import_joints, commands)),
        Action("paste_joints", "Paste joints with headings", partial(_paste_joints, commands)),
    )


def _import_joints(commands: "Commands") -> None:
    from offshore_risk_gui.exchange.joint_table import read_joint_file

    window = commands.workspace.window
    if paths := dialogs.files_to_open(window, "Import joints", window.preferences.folder, [TABLES]):
        window.preferences.folder = paths[0].parent
        for path in paths:
            _take(commands, f"Import {path.name}", partial(read_joint_file, path))


def _paste_joints(commands: "Commands") -> None:
    from offshore_risk_gui.exchange.joint_table import read_pasted_joints

    def read() -> "JointTable":
        pasted = clipboard.from_mime(QApplication.clipboard().mimeData())
        rows = [[text.stored if isinstance(text, clipboard.ShownNumber) else text for text in row] for row in pasted]
        return read_pasted_joints(rows)

    _take(commands, "Paste joints", read)


def _take(commands: "Commands", title: str, read: Callable[[], "JointTable"]) -> None:
    """Into the joints in view, or else into a new analysis."""
    from offshore_risk_gui.analyses.tubular_joint.spec import TubularJoints
    from offshore_risk_gui.exchange.joint_table import with_joints

    workspace = commands.workspace
    workspace.commit_pending()
    try:
        table = read()
    except (FileError, Refusal) as error:
        dialogs.ask(workspace.window, str(error))
        return
    study, analysis = workspace.session.study, commands.analyses.current
    if not isinstance(analysis, TubularJoints):
        study, added = add_analysis(study, kind_named("tubular_joint"))
        analysis = study.analysis(added)
        assert isinstance(analysis, TubularJoints)
    filled = with_joints(analysis, table)
    workspace.session.apply(title, study.with_analysis(filled), filled.id)
    workspace.open_page(filled.id)
    new = len(filled.entered) - len(analysis.entered)
    workspace.session.noticed.emit(f"Added {counted(new, 'joint')} and updated {len(table.rows) - new}.")
