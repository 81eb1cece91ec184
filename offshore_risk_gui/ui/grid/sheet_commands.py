"""The commands that a sheet adds to the grid's toolbar, menu and keys."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QStatusTipEvent
from PySide6.QtWidgets import QApplication, QToolBar, QToolButton

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.report.blocks import Tone
from offshore_risk_gui.ui.actions import Action, make_actions
from offshore_risk_gui.ui.labels import menu_text

if TYPE_CHECKING:
    from offshore_risk_gui.ui.grid.view import GridView


class SheetCommands:
    def __init__(self, view: "GridView", toolbar: QToolBar, before: QAction) -> None:
        self._view, self._toolbar, self._before = view, toolbar, before
        self.actions: dict[str, QAction] = {}
        self._declared: list[tuple[object, ...]] = []

    def refresh(self) -> None:
        view, commands = self._view, self._view.cells.sheet.commands()
        declared: list[tuple[object, ...]] = [(c.id, c.title, c.keys, c.icon, c.toolbar) for c in commands]
        if declared == self._declared:
            return
        for name, action in self.actions.items():
            view.table.removeAction(action)
            self._toolbar.removeAction(action)
            view.commands.pop(name).deleteLater()
        table = [Action(c.id, menu_text(c.title), partial(self._run, c.id), c.keys, c.icon) for c in commands]
        self._declared, self.actions = declared, make_actions(view.table, table)
        # A key that is given twice works in neither place, so the sheet's use of it wins.
        taken = [key for action in self.actions.values() for key in action.shortcuts()]
        for own in view.commands.values():
            own.setShortcuts([key for key in own.shortcuts() if key not in taken])
        view.commands |= self.actions
        for action in (self.actions[command.id] for command in commands if command.toolbar):
            self._toolbar.insertAction(self._before, action)
            button = self._toolbar.widgetForAction(action)
            if isinstance(button, QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
                button.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def _run(self, name: str) -> None:
        view = self._view
        if not view.editing.commit():
            return
        command = next((each for each in view.cells.sheet.commands() if each.id == name), None)
        if command is None:
            return
        try:
            edit = command.run(view.edits.rows, view.edits.key)
        except Refusal as refusal:
            view.host.refuse(str(refusal))
            return
        view.editing.apply(command.title.rstrip("…"), lambda: edit.study)
        if edit.record and not view.reveal(edit.record, edit.field):
            view.host.go_to(edit.record)
        if view.isVisible():
            view.notice.say(edit.message, Tone.GOOD)
        elif edit.message:
            QApplication.sendEvent(view.window(), QStatusTipEvent(edit.message))
