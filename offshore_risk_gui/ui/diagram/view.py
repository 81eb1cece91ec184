"""The shared diagram editor."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QPoint, QSize, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QShowEvent
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QLabel, QSizePolicy, QToolBar, QVBoxLayout

from offshore_risk_gui.core.problems import FileError, Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.diagrams import DiagramSource, ViewSettings
from offshore_risk_gui.model.editors import DiagramPart
from offshore_risk_gui.model.subject import AnySubject
from offshore_risk_gui.report.diagram import svg
from offshore_risk_gui.report.diagram.outline import Key
from offshore_risk_gui.ui.actions import Action, make_actions
from offshore_risk_gui.ui.diagram import menus, pictures
from offshore_risk_gui.ui.diagram.canvas import ZOOM_STEP, Canvas
from offshore_risk_gui.ui.diagram.editing import Editing
from offshore_risk_gui.ui.diagram.legend_strip import LegendStrip
from offshore_risk_gui.ui.diagram.pointer import Pointer
from offshore_risk_gui.ui.diagram.search_bar import SearchBar
from offshore_risk_gui.ui.diagram.state import DiagramState
from offshore_risk_gui.ui.part_view import Host, PartView

_ARROWS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}
_PICTURE_TYPES = {"PNG picture (*.png)": ".png", "SVG drawing (*.svg)": ".svg"}
_SETTLE_MS = 120


def _differs(new: AnySubject, old: AnySubject) -> bool:
    same_inputs = new.study is old.study and new.link_values == old.link_values
    return not (same_inputs and new.result is old.result and new.problems == old.problems)


class DiagramView(PartView):
    def __init__(self, host: Host, part: DiagramPart) -> None:
        super().__init__(host)
        self._part = part
        self._asked: Hashable | None = None
        self.canvas = Canvas(self)
        self.toolbar = QToolBar(self)
        self.toolbar.setIconSize(QSize(18, 18))
        self.search = SearchBar(lambda text: self.state.outline.search(text))
        self.hint = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._zoom_label = QLabel()
        self.legend = LegendStrip(self)
        self.editing = Editing(host, self.canvas, self)
        self._pointer = Pointer(self.canvas)
        self._settled = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._arrange()
        self._connect()
        self.commands.update(make_actions(self.canvas, [*self._node_actions(), *self._view_actions()]))
        finding = [
            Action("find", "Find", self.search.open, ("Ctrl+F",), "find"),
            Action("find_next", "Find next", partial(self.search.step, 1), ("F3",)),
            Action("find_previous", "Find previous", partial(self.search.step, -1), ("Shift+F3",)),
        ]
        self.commands.update(make_actions(self, finding))
        self.setEnabled(False)

    @property
    def state(self) -> DiagramState:
        return self.canvas.state

    def _arrange(self) -> None:
        foot = QHBoxLayout()
        foot.setContentsMargins(8, 3, 8, 3)
        foot.addWidget(self.hint, 1)
        foot.addWidget(self.legend)
        foot.addWidget(self._zoom_label)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.toolbar)
        layout.addWidget(self.search)
        layout.addWidget(self.canvas, 1)
        layout.addLayout(foot)
        self.setFocusProxy(self.canvas)

    def _connect(self) -> None:
        self.canvas.moved.connect(self._view_moved)
        self._settled.timeout.connect(self._ask_for_figures)
        self.search.found.connect(self._go)
        self.search.closed.connect(self.canvas.setFocus)
        self.editing.chosen.connect(self.select)
        self.editing.noticed.connect(self.hint.setText)
        self.editing.viewed.connect(self.set_view)
        self._pointer.chosen.connect(partial(self.select, scroll=False))
        self._pointer.dropped.connect(self.editing.drop)
        self._pointer.symbol_opened.connect(self._open_symbol)
        self._pointer.text_opened.connect(self._open_text)

    def _node_actions(self) -> list[Action]:
        editing = self.editing
        return [
            *(Action(f"go_{key.lower()}", key, partial(self._step, *way), (key,)) for key, way in _ARROWS.items()),
            *(
                Action(f"extend_{key.lower()}", key, partial(self._step, *way, extend=True), (f"Shift+{key}",))
                for key, way in _ARROWS.items()
            ),
            Action("go_top", "Go to the start", lambda: self.select(self.state.outline.roots[:1]), ("Home",)),
            Action("select_all", "Select all beside this", self._select_siblings, ("Ctrl+A",)),
            Action("escape", "Clear highlight", self._escape, ("Escape",)),
            Action("edit", "Edit", partial(editing.type_entry, 0), ("F2", "Return", "Enter"), "rename"),
            Action("edit_description", "Edit description", partial(editing.type_entry, 1), ("D",)),
            Action("edit_figure", "Edit number", partial(editing.type_entry, 2), ("P",)),
            Action("follow", "Follow", self._follow, ("J",), "transfer"),
            Action("fold", "Fold or unfold", self._toggle_fold, ("Space",), "fold"),
            Action("unfold_branch", "Unfold whole branch", self._unfold_branch, ("Shift+Space",), "unfold"),
            Action("cut", "Cut", editing.cut, ("Ctrl+X",), "cut"),
            Action("copy", "Copy", editing.copy, ("Ctrl+C",), "copy"),
            Action("paste", "Paste", editing.paste, ("Ctrl+V",), "paste"),
            Action("paste_new", "Paste as new copies", partial(editing.paste, independent=True), ("Ctrl+Shift+V",)),
            Action("delete", "Remove", editing.remove, ("Delete",), "delete"),
        ]

    def _view_actions(self) -> list[Action]:
        canvas = self.canvas
        return [
            Action("fold_all", "Fold all", self._fold_all, ("Shift+F",), "fold"),
            Action("unfold_all", "Unfold all", lambda: self._set_folded(set()), ("Shift+U",), "unfold"),
            Action("zoom_in", "Zoom in", partial(self._zoom, ZOOM_STEP), ("Ctrl++", "Ctrl+=", "+", "="), "zoom-in"),
            Action("zoom_out", "Zoom out", partial(self._zoom, 1 / ZOOM_STEP), ("Ctrl+-", "-"), "zoom-out"),
            Action("zoom_fit", "Fit", canvas.fit, ("Ctrl+0", "F"), "zoom-fit"),
            Action("zoom_actual", "Actual size", partial(canvas.set_zoom, 1.0), ("1",)),
            Action("copy_picture", "Copy as picture", self._copy_picture, ("Ctrl+Shift+C",), "copy"),
            Action("export_picture", "Export picture…", self._choose_picture_file, (), "export"),
        ]

    def show_subject(self, subject: AnySubject) -> None:
        if self.canvas.is_blank:
            self._begin(self._part.source(subject))
        elif _differs(subject, self.state.source.subject):
            self._carry_on(subject, self.state.source.view)
        self.canvas.refresh()

    def set_view(self, view: ViewSettings) -> None:
        self._carry_on(self.state.source.subject, view)

    def _toggle_option(self, option: str) -> None:
        view = self.state.source.view
        self.set_view(view._replace(options=view.options ^ {option}))

    def _begin(self, source: DiagramSource) -> None:
        self.canvas.state = DiagramState(source)
        table = [Action(c.id, c.title, partial(self.editing.run, c.id), c.keys, c.icon) for c in source.commands]
        table += [
            Action(o.id, o.title, partial(self._toggle_option, o.id), o.keys, o.icon) for o in source.view_options
        ]
        own = make_actions(self.canvas, table)
        taken = [key for action in own.values() for key in action.shortcuts()]
        for action in self.commands.values():
            action.setShortcuts([key for key in action.shortcuts() if key not in taken])
        self.commands.update(own)
        for option in source.view_options:
            own[option.id].setCheckable(True)
        for name in ("fold", "unfold_branch", "fold_all", "unfold_all"):
            self.commands[name].setVisible(source.folds)
        follow = self.commands["follow"]
        follow.setToolTip(follow.toolTip().replace(follow.text(), source.follow_title))
        follow.setText(source.follow_title)
        menus.fill_toolbar(self.toolbar, source, self.commands)
        self.setEnabled(True)
        self._show_selection()
        self.canvas.show_first_view()

    def _carry_on(self, subject: AnySubject, view: ViewSettings) -> None:
        state, source = self.state, self._part.source(subject)
        source.view = view
        before, edited = state.current, source.outline is not state.outline
        with self.canvas.holding_still():
            state.set_source(source)
        if edited:
            self._pointer.cancel()
        if before and state.current and before.record != state.current.record and self.isVisible():
            self.host.select(state.current.record)
        self._show_selection(hint=edited)
        self._asked = None
        self._settled.start()

    def reveal(self, record: Id, field: str | None) -> bool:
        key = self.state.find(None, record)
        if key is None or self.state.source.elsewhere(self.state.outline.nodes[key]):
            return False
        self._go(key)
        return True

    def highlight(self, records: Sequence[Id]) -> None:
        if self.canvas.is_blank:
            return
        state = self.state
        with self.canvas.holding_still():
            state.light(state.source.lit(records) if records else set())
        if state.lit:
            self.canvas.frame(sorted(state.lit, key=lambda key: (state.outline.nodes[key].record not in records, key)))

    def commit_pending(self) -> None:
        self.editing.box.commit()

    def select(self, keys: Sequence[Key], *, scroll: bool = True) -> None:
        """Select nodes, unfolding what hides them."""
        state = self.state
        state.selected, state.looped = list(keys), set()
        if any(key not in state.layout.placed for key in keys):
            with self.canvas.holding_still():
                state.unfold_to(keys)
        if keys and scroll:
            self.canvas.bring_into_view(keys[-1])
        self._show_selection()
        node = state.current
        self.host.select(node.record if node and state.source.entries(node) else None)

    def _go(self, key: Key) -> None:
        self.canvas.make_legible()
        self.select([key])

    def _show_selection(self, *, hint: bool = True) -> None:
        state = self.state
        node, source = state.current, state.source
        for command in source.commands:
            self.commands[command.id].setEnabled(command.applies(node or state.outline.nodes[state.outline.roots[0]]))
        entries = source.entries(node) if node else ()
        enabled = {
            ("cut", "copy", "delete"): node is not None,
            ("edit", "edit_description"): bool(entries),
            ("edit_figure",): len(entries) > 2,
            ("fold", "unfold_branch"): bool(node and node.children and source.folds),
            ("follow",): bool(node and (node.uses > 1 or node.continues or source.elsewhere(node))),
        }
        for names, on in enabled.items():
            for name in names:
                self.commands[name].setEnabled(on)
        for name, entry in zip(("edit_description", "edit_figure"), entries[1:], strict=False):
            self.commands[name].setText(f"Edit “{entry.label}”".replace("&", "&&"))
        for option in source.view_options:
            self.commands[option.id].setChecked(option.id in source.view.options)
        self.legend.show_legend(source.legend)
        if hint:
            self.hint.setText(source.hint(node))
        self.canvas.setAccessibleDescription(f"{node.tag} {node.description} {source.figure(node)}" if node else "")
        self.canvas.refresh()

    def _step(self, across: int, down: int, *, extend: bool = False) -> None:
        if key := self.state.neighbour(across, down):
            self.select([*(other for other in self.state.selected if extend and other != key), key])

    def _select_siblings(self) -> None:
        node = self.state.current or self.state.outline.nodes[self.state.outline.roots[0]]
        self.select(self.state.outline.siblings(node.key) if node.parent else node.children, scroll=False)

    def _escape(self) -> None:
        self._pointer.cancel()
        self.highlight(())
        self.select(self.state.selected[-1:], scroll=False)

    def _follow(self) -> None:
        """From a reference to what it stands for; from any other node to the next place where it is used."""
        if node := self.state.current:
            if record := self.state.source.elsewhere(node):
                self.host.go_to(record)
                return
            places = self.state.outline.places[node.record]
            self._go(node.continues or places[(places.index(node.key) + 1) % len(places)])

    def _open_symbol(self, key: Key) -> None:
        self.select([key], scroll=False)
        if self.state.outline.nodes[key].children:
            self._toggle_fold()
        else:
            self._follow()

    def _open_text(self, key: Key, entry: int) -> None:
        self.select([key], scroll=False)
        self.editing.type_entry(entry)

    def _set_folded(self, folded: set[Key]) -> None:
        before = self.state.selected
        self.canvas.untouched = False
        with self.canvas.holding_still():
            self.state.set_folded(folded)
        if self.state.selected != before:
            self.select(self.state.selected)

    def _toggle_fold(self) -> None:
        if node := self.state.current:
            chosen, folded = set(self.state.selected), self.state.folded
            self._set_folded(folded - chosen if node.key in folded else folded | chosen)

    def _unfold_branch(self) -> None:
        self._set_folded(self.state.folded - {node.key for node in self.state.outline.branch(*self.state.selected)})

    def _fold_all(self) -> None:
        self._set_folded(self.state.outline.folds_for(0))
        self.canvas.show_first_view()

    def _zoom(self, factor: float) -> None:
        self.canvas.set_zoom(self.canvas.zoom * factor)

    def _view_moved(self) -> None:
        self._zoom_label.setText(f"{self.canvas.zoom:.0%}")
        self._settled.start()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._settled.start()

    def _ask_for_figures(self) -> None:
        if not self.isVisible() or self.canvas.is_blank:
            return
        source = self.state.source
        question = source.question([item.node for item in self.canvas.legible_nodes()])

        def learn(answer: Any) -> None:
            source.learn(answer)
            self.legend.show_legend(self.state.source.legend)
            self.canvas.viewport().update()

        if question is not None and question != self._asked:
            self._asked = question
            self.host.ask(question, learn)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        viewport, node = self.canvas.viewport(), self.state.current
        position: QPoint = event.globalPos()
        if event.reason() == QContextMenuEvent.Reason.Keyboard and node:
            self.canvas.bring_into_view(node.key)
            position = viewport.mapToGlobal(self.canvas.on_screen(node.key).center())
        elif item := self.canvas.node_at(viewport.mapFromGlobal(position)):
            node = item.node
            if node.key not in self.state.selected[-1:]:
                self.select([node.key], scroll=False)
        else:
            node = None
        menus.context_menu(self, self.state.source.commands if node else None, self.commands).popup(position)

    def _make_picture(self, make: Callable[..., None], done: str) -> None:
        self.commit_pending()
        try:
            make(svg.whole(self.state.layout, self.state.look, self.state.source.legend))
        except (Refusal, FileError) as error:
            self.host.refuse(str(error))
        else:
            self.hint.setText(done)

    def _copy_picture(self) -> None:
        self._make_picture(pictures.copy_picture, "The diagram is on the clipboard as a picture.")

    def export_picture(self, path: Path) -> None:
        """Write the diagram, folded as it is, as SVG or PNG by the path's extension."""
        self._make_picture(partial(pictures.save_picture, path), f"Exported {path.name}.")

    def _choose_picture_file(self) -> None:
        dialog = QFileDialog(self, "Export picture")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setNameFilters(list(_PICTURE_TYPES))
        dialog.setDefaultSuffix("png")
        dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(_PICTURE_TYPES[name]))
        dialog.fileSelected.connect(lambda name: self.export_picture(Path(name)))
        dialog.open()
