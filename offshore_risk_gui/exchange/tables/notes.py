"""What an import tells the user, each note with its file and place."""

from collections import Counter
from pathlib import Path

from offshore_risk_gui.core.text import counted
from offshore_risk_gui.exchange.tables.cells import RawSheet

NOTES_OF_A_SORT = 50


class Notes:
    """The notes on one sheet. Past a limit those of one sort are only counted, so that they do not bury the others."""

    def __init__(self, path: Path, sheet: RawSheet) -> None:
        self._file, self._sheet = path.name, sheet
        self._notes: list[tuple[int, int, str]] = []
        self._counts: Counter[str] = Counter()

    def add(self, text: str, row: int = 0, column: int = 0, *, sort: str = "") -> None:
        """`sort` is a plural that names all such notes."""
        self._counts[sort] += 1
        if not sort or self._counts[sort] <= NOTES_OF_A_SORT:
            self._notes.append((row, column, text))

    def texts(self) -> list[str]:
        rest = [
            (0, 0, f"{counted(count - NOTES_OF_A_SORT, 'more note')} on {sort} not listed.")
            for sort, count in self._counts.items()
            if sort and count > NOTES_OF_A_SORT
        ]
        return [
            f"{', '.join(filter(None, (self._file, self._sheet.place(row, column))))}: {text}"
            for row, column, text in [*sorted(self._notes, key=lambda note: note[:2]), *rest]
        ]
