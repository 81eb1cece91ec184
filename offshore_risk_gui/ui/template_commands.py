"""Saving a study's preparation, without its findings, as a file to begin the next one from."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from offshore_risk_gui.core.problems import FileError, Refusal
from offshore_risk_gui.exchange.formats import STUDY
from offshore_risk_gui.study.storage import save_study
from offshore_risk_gui.ui import dialogs
from offshore_risk_gui.ui.actions import Action

if TYPE_CHECKING:
    from offshore_risk_gui.ui.commands import Commands


def actions(commands: "Commands") -> Iterable[Action]:
    return (Action("save_template", "Save as &template…", lambda: _save_template(commands)),)


def _save_template(commands: "Commands") -> None:
    from offshore_risk_gui.analyses.hazop.preparation import as_template

    workspace = commands.workspace
    window, document = workspace.window, workspace.session.document
    workspace.commit_pending()
    try:
        template = as_template(workspace.session.study)
        stem = f"{commands.files.name} template"
        path = dialogs.file_to_write(window, "Save as template", window.preferences.folder, stem, STUDY)
        if path is None:
            return
        if document.path and path.resolve() == document.path.resolve():
            raise Refusal("That is this study's own file, which would lose its findings. Choose another name.")
        save_study(template, path)
    except (Refusal, FileError) as error:
        dialogs.ask(window, f"No template was saved.\n\n{error}")
    else:
        commands.status.say(f"Saved the lists, nodes, team and matrix, with no findings, as {path}")
