"""How an editor or the properties pane reaches the study and the rest of the window."""

from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any

from offshore_risk_gui.core.fields import SpecField
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.ui.data_commands import choose_data, paste_data
from offshore_risk_gui.ui.link_picker import LinkPicker

if TYPE_CHECKING:
    from offshore_risk_gui.ui.workspace import Workspace


class EditorHost:
    """The Host of one page, or with no page of whichever is in view."""

    def __init__(self, workspace: "Workspace", page: Id | None = None) -> None:
        self._workspace, self._page = workspace, page
        self._hid_panes = False
        self._selected: Id | None = None

    @property
    def page(self) -> Id:
        return self._page or self._workspace.current_page or ""

    @property
    def study(self) -> Study:
        return self._workspace.session.study

    def apply(self, title: str, study: Study, run: Hashable = None) -> None:
        self._workspace.session.apply(title, study, self.page, run)

    def select(self, record: Id | None) -> None:
        self._selected = record
        self.select_again()
        if record is not None and (tab := self._workspace.open_tabs.get(self.page)):
            tab.follow_selection(record)

    def select_again(self) -> None:
        self._workspace.select(self.page, self._selected)

    def refuse(self, text: str) -> None:
        if tab := self._workspace.open_tabs.get(self.page):
            tab.refuse(text)

    def go_to(self, record: Id) -> None:
        self._workspace.go_to(record)

    def hide_panes(self, *, hidden: bool) -> None:
        docks = self._workspace.docks
        shown = any(dock.isVisible() for dock in docks.by_name.values())
        if shown if hidden else self._hid_panes and not shown:
            docks.toggle_editor_only()
        self._hid_panes = hidden and shown

    def choose_link(self, field: SpecField, then: Callable[[Link], None]) -> None:
        def link_or_refuse(link: Link) -> None:
            try:
                then(link)
            except Refusal as refusal:
                self.refuse(str(refusal))

        self._workspace.session.catch_up()
        LinkPicker(self._workspace.window, self._workspace.session.survey, self.page, field, link_or_refuse).open()

    def paste_data(self) -> None:
        paste_data(self._workspace)

    def choose_data(self) -> None:
        choose_data(self._workspace)

    def ask(self, question: Hashable, then: Callable[[Any], None]) -> None:
        page, tab = self.page, self._workspace.open_tabs.get(self.page)

        def answer_if_still_open(answer: Any) -> None:
            if self._workspace.open_tabs.get(page) is tab:
                then(answer)

        self._workspace.session.ask(page, question, answer_if_still_open)
