"""What an import tells the user, each note with its file and place."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.model.study import ImportNote

NOTES_OF_A_SORT = 100


class Notes:
    """The notes on one sheet. Past a limit those of one sort are only counted, so that they do not bury the others."""

    def __init__(self, path: Path, sheet: RawSheet) -> None:
        self._file, self._sheet = path.name, sheet
        self._notes: list[tuple[int, int, str]] = []
        self._counts: Counter[str] = Counter()
        self._targets: dict[int, tuple[Id | None, Mapping[int, str]]] = {}

    def add(self, text: str, row: int = 0, column: int = 0, *, sort: str = "") -> None:
        """`sort` is a plural that names all such notes."""
        self._counts[sort] += 1
        if not sort or self._counts[sort] <= NOTES_OF_A_SORT:
            self._notes.append((row, column, text))

    def point(self, row: int, record: Id, fields: Mapping[int, str]) -> None:
        """Say which record a row became, and which field each column, so that a click on a note goes there."""
        self._targets[row] = (record, fields)

    def in_order(self) -> tuple[ImportNote, ...]:
        rest = [
            (0, 0, f"Not listed: {counted(count - NOTES_OF_A_SORT, 'more note')} on {sort}.")
            for sort, count in self._counts.items()
            if sort and count > NOTES_OF_A_SORT
        ]
        return tuple(self._note(*note) for note in [*sorted(self._notes, key=lambda note: note[:2]), *rest])

    def _note(self, row: int, column: int, text: str) -> ImportNote:
        place = ", ".join(filter(None, (self._file, self._sheet.place(row, column))))
        record, fields = self._targets.get(row, (None, {}))
        return ImportNote(text=f"{place}: {text}", record=record, field=fields.get(column))
