"""Menu entries that are passed on to whatever has the keyboard: a text box, or the editor in view."""

from functools import partial

from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit, QTextEdit

from offshore_risk_gui.ui.actions import Action, make_actions
from offshore_risk_gui.ui.workspace import Workspace

# The editors own the keys; here they are only shown, since the same key twice in a window works in neither place.
_ENTRIES = (
    ("cut", "Cu&t\tCtrl+X", "cut"),
    ("copy", "&Copy\tCtrl+C", "copy"),
    ("paste", "&Paste\tCtrl+V", "paste"),
    ("delete", "&Delete\tDel", "delete"),
    ("select_all", "Select &all\tCtrl+A", ""),
    ("find", "&Find\tCtrl+F", "find"),
    ("zoom_in", "Zoom &in\tCtrl++", "zoom-in"),
    ("zoom_out", "Zoom &out\tCtrl+-", "zoom-out"),
    ("zoom_fit", "Zoom to &fit", "zoom-fit"),
)
_TEXT_BOX_METHODS = {"cut": "cut", "copy": "copy", "paste": "paste", "select_all": "selectAll"}


class EditorCommands:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        table = [Action(name, title, partial(self._pass_on, name), icon=icon) for name, title, icon in _ENTRIES]
        self.actions = make_actions(workspace.window, table)
        for menu in ("Edit", "View"):
            workspace.window.menus[menu].aboutToShow.connect(self._enable)

    def _target(self, name: str) -> "partial[None] | None":
        focus, tab = self._workspace.window.focusWidget() or QApplication.focusWidget(), self._workspace.current_tab
        if isinstance(focus, QLineEdit | QPlainTextEdit | QTextEdit) and name in (*_TEXT_BOX_METHODS, "delete"):
            return partial(getattr(focus, _TEXT_BOX_METHODS[name])) if name != "delete" else None
        action = tab.active_view.commands.get(name) if tab else None
        return partial(action.trigger) if action and action.isEnabled() else None

    def _enable(self) -> None:
        for name, action in self.actions.items():
            action.setEnabled(self._target(name) is not None)

    def _pass_on(self, name: str) -> None:
        if target := self._target(name):
            target()
