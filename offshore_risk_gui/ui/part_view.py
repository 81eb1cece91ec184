"""What the shared grid, diagram and form have in common, and what they may ask of the window."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, Protocol

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from offshore_risk_gui.core.fields import SpecField
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import AnySubject


class Host(Protocol):
    @property
    def study(self) -> Study: ...

    def apply(self, title: str, study: Study, run: Hashable = None) -> None:
        """Make one named undo step, or extend the last one if it has the same `run`.

        The view has been shown the new subject by the time this returns.
        """

    def select(self, record: Id | None) -> None:
        """Show a record, or with None the analysis, in the properties pane."""

    def refuse(self, text: str) -> None:
        """Show why an edit was not made, beside the editor, with no dialog."""

    def go_to(self, record: Id) -> None:
        """Open the editor that holds a record or an analysis, and reveal it."""

    def hide_panes(self, *, hidden: bool) -> None:
        """Give the editor the whole window, or bring back the panes that this hid."""

    def choose_link(self, field: SpecField, then: Callable[[Link], None]) -> None:
        """Let the user pick a source that suits a field."""

    def paste_data(self) -> None:
        """Fill the data table in view from the clipboard, headings and all."""

    def choose_data(self) -> None:
        """Or from a file that the user picks."""

    def ask(self, question: Hashable, then: Callable[[Any], None]) -> None:
        """Put a question to the kind's `answer`, in the worker.

        A newer question of the same type replaces it. `then` is not called if the inputs change first.
        """


class PartView(QWidget):
    """Holds no study data: it draws the subject that it was last shown, and edits through its host."""

    def __init__(self, host: Host) -> None:
        super().__init__()
        self.host = host
        self.commands: dict[str, QAction] = {}
        """Its own actions, with their own keys. The window's menus trigger those that have these ids: cut, copy,
        paste, delete, select_all, find, zoom_in, zoom_out, zoom_fit."""

    def show_subject(self, subject: AnySubject) -> None:
        """Called after each edit, and again when problems or a result arrive; must not disturb an open editor."""
        raise NotImplementedError

    def reveal(self, record: Id, field: str | None) -> bool:
        """Select a record and bring it into view, if this part shows it."""
        return False

    def highlight(self, records: Sequence[Id]) -> None:
        """Light up records, such as the events of a cut set; none clears it."""

    def show_only(self, records: Sequence[Id], description: str) -> None:
        """Filter to the rows of some records, such as those in a cell of the risk matrix; no description clears it."""

    def follow_selection(self, record: Id | None) -> None:
        """Another part of the page has selected a record."""

    def commit_pending(self) -> None:
        """Finish an edit that is still being typed, before a save or an export."""
