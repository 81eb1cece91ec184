"""Where a diagram's actions stand in its toolbar and its context menu."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton, QWidget

from offshore_risk_gui.model.diagrams import Command, DiagramSource

_TOOLBAR = (
    ("delete", "follow"),
    ("fold_all", "unfold_all"),
    ("zoom_out", "zoom_in", "zoom_fit"),
    ("find", "export_picture"),
)
_ON_A_NODE = (
    ("edit", "edit_figure", "follow", "fold", "unfold_branch"),
    ("cut", "copy", "paste", "paste_new", "delete"),
)
_ON_THE_BACKGROUND = (
    ("zoom_fit", "zoom_actual", "fold_all", "unfold_all", "find"),
    ("copy_picture", "export_picture"),
)


def fill_toolbar(toolbar: QToolBar, source: DiagramSource, actions: Mapping[str, QAction]) -> None:
    menus: dict[str, QMenu] = {}
    for command in source.commands:
        action = actions[command.id]
        if command.toolbar:
            toolbar.addAction(action)
            button = toolbar.widgetForAction(action)
            if isinstance(button, QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        elif command.menu:
            if command.menu not in menus:
                button = QToolButton(toolbar)
                button.setText(command.menu)
                button.setIcon(action.icon())
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
                button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
                button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
                button.setMenu(menus.setdefault(command.menu, QMenu(button)))
                toolbar.addWidget(button)
            menus[command.menu].addAction(action)
    if source.view_options:
        toolbar.addSeparator()
        toolbar.addActions([actions[option.id] for option in source.view_options])
    for group in _TOOLBAR:
        toolbar.addSeparator()
        toolbar.addActions([actions[name] for name in group])


def context_menu(parent: QWidget, commands: Sequence[Command] | None, actions: Mapping[str, QAction]) -> QMenu:
    """What can be done to the selected node, given its commands; with None, to the view."""
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    submenus = {"": menu}
    for command in commands or ():
        if actions[command.id].isEnabled():
            if command.menu not in submenus:
                submenus[command.menu] = menu.addMenu(command.menu)
            submenus[command.menu].addAction(actions[command.id])
    for group in _ON_THE_BACKGROUND if commands is None else _ON_A_NODE:
        menu.addSeparator()
        menu.addActions([actions[name] for name in group if actions[name].isEnabled()])
    return menu
