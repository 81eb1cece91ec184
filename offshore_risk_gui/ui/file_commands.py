"""New, open, import, save and close. Unsaved work is never dropped without asking."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.exchange.formats import READABLE, STUDY, TABLES
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.document import Document
from offshore_risk_gui.study.edits import add_study
from offshore_risk_gui.study.example import example_study
from offshore_risk_gui.ui import dialogs
from offshore_risk_gui.ui.data_commands import DATA, data_sheet_in_view, import_data
from offshore_risk_gui.ui.dialogs import Button
from offshore_risk_gui.ui.import_preview.background import awaited, started
from offshore_risk_gui.ui.import_preview.reading import read_with_preview
from offshore_risk_gui.ui.status_bar import StatusBar
from offshore_risk_gui.ui.workspace import Workspace


class FileCommands:
    def __init__(self, workspace: Workspace, status: StatusBar) -> None:
        self._workspace, self._status = workspace, status
        self._window, self._session = workspace.window, workspace.session
        self._preferences = workspace.window.preferences

    @property
    def name(self) -> str:
        path = self._session.document.path
        return path.stem if path else self._session.study.title_block.title or "Untitled study"

    def new(self) -> None:
        if self._may_leave():
            self._workspace.show_document(Document(Study()))

    def open_example(self) -> None:
        if self._may_leave():
            self._workspace.show_document(Document(example_study()))

    def open(self) -> None:
        self._choose("Open", self.open_files)

    def import_into_study(self) -> None:
        self._choose("Import into this study", self.import_files)

    def open_files(self, paths: Sequence[Path]) -> None:
        # Asked first: if the answer is Save, the file that is read may be the one just written.
        if not self._may_leave() or (study := self._read(paths, Study())) is None:
            return
        path = paths[0] if len(paths) == 1 and STUDY.matches(paths[0]) else None
        self._workspace.show_document(Document(study, path, saved=path is not None))
        if path is None:
            self._announce_import(study)
        else:
            self._remember(path)

    def import_files(self, paths: Sequence[Path]) -> None:
        self._workspace.commit_pending()
        if len(paths) == 1 and TABLES.matches(paths[0]) and self._import_events(paths[0]):
            return
        if (other := self._read(paths, self._session.study)) is None:
            return
        before = self._session.study
        self._session.apply(f"Import {paths[0].name}", add_study(before, other))
        for analysis in self._session.study.analyses[len(before.analyses) :][:1]:
            self._workspace.open_page(analysis.id)
        self._announce_import(other)

    def drop_files(self, paths: Sequence[Path]) -> None:
        """A dropped study is opened; other files fill the data table in view, or join the study that is open."""
        if len(paths) == 1 and DATA.matches(paths[0]) and data_sheet_in_view(self._workspace):
            import_data(self._workspace, paths[0])
        elif self._workspace.is_open and not (len(paths) == 1 and STUDY.matches(paths[0])):
            self.import_files(paths)
        else:
            self.open_files(paths)

    def save(self) -> bool:
        path = self._session.document.path
        return self._save_to(path) if path else self.save_as()

    def save_as(self) -> bool:
        self._workspace.commit_pending()
        path = dialogs.file_to_write(self._window, "Save as", self._preferences.folder, self.name, STUDY)
        return path is not None and self._save_to(path)

    def close(self) -> None:
        if self._may_leave():
            self._workspace.show_document(None)

    def close_for_good(self) -> bool:
        if not self._may_leave():
            return False
        if self._status.exporter.busy:
            question = "An export is still being written. Quit without it?"
            if dialogs.ask(self._window, question, (Button.No, Button.Yes)) != Button.Yes:
                return False
        self._workspace.docks.save()
        self._status.exporter.cancel()
        self._session.shut_down()
        return True

    def _choose(self, title: str, then: Callable[[Sequence[Path]], None]) -> None:
        if paths := dialogs.files_to_open(self._window, title, self._preferences.folder, READABLE):
            self._preferences.folder = paths[0].parent
            then(paths)

    def _import_events(self, path: Path) -> bool:
        """False if the file is no event table."""
        from offshore_risk_gui.exchange.event_table import read_event_table
        from offshore_risk_gui.exchange.series import is_long_series

        if is_long_series(path):
            return False
        table = None
        try:
            table = awaited(self._window, "Reading the file…", started(partial(read_event_table, path)))
            if table:
                taken = table.taken_into(self._session.study)
                self._session.apply(f"Import {path.name}", taken.study)
                self._workspace.open_page("events")
                self._status.say(taken.summary)
        except FileError as error:
            if table:
                dialogs.ask(self._window, f"The events were not imported.\n\n{error}")
        return table is not None

    def _read(self, paths: Sequence[Path], joining: Study) -> Study | None:
        try:
            return read_with_preview(self._window, self._preferences, paths, joining.risk_matrix)
        except FileError as error:
            failure = error
        if not failure.path.exists():
            self._preferences.forget(failure.path)
            self._window.start_page.show_recent(self._preferences.recent)
        dialogs.ask(self._window, f"The file was not opened.\n\n{failure}")
        return None

    def _save_to(self, path: Path) -> bool:
        self._workspace.commit_pending()
        try:
            self._session.document.save(path)
        except FileError as error:
            dialogs.ask(self._window, f"The study was not saved. It is still open here.\n\n{error}")
            return False
        self._remember(path)
        self._status.say(f"Saved {path}")
        self._workspace.changed.emit()
        return True

    def _may_leave(self) -> bool:
        self._workspace.commit_pending()
        if not self._session.document.modified:
            return True
        buttons = (Button.Save, Button.Discard, Button.Cancel)
        answer = dialogs.ask(self._window, f"Save the changes to “{self.name}”?", buttons)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def _remember(self, path: Path) -> None:
        self._preferences.remember(path)
        self._window.start_page.show_recent(self._preferences.recent)

    def _announce_import(self, study: Study) -> None:
        self._status.say(f"Imported {counted(len(study.analyses), 'analysis', 'analyses')}.")
        if any(analysis.import_notes for analysis in study.analyses):
            self._workspace.docks.bring_up("Problems")
