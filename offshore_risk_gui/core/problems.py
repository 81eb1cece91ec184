"""Messages for the user: each says where, what, and what to do."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True, slots=True)
class Problem:
    """An error stops the computation; a warning goes with the result, on screen and in every export.

    The text stands alone. `record` and `field` are where a click on it goes.
    """

    severity: Severity
    text: str
    record: str | None = None
    field: str | None = None

    @classmethod
    def error(cls, text: str, record: str | None = None, field: str | None = None) -> "Problem":
        return cls(Severity.ERROR, text, record, field)

    @classmethod
    def warning(cls, text: str, record: str | None = None, field: str | None = None) -> "Problem":
        return cls(Severity.WARNING, text, record, field)

    @property
    def is_error(self) -> bool:
        return self.severity is Severity.ERROR


class Refusal(ValueError):
    """An edit or a computation that cannot be done. Its text is shown to the user as it is."""

    def __init__(self, text: str, record: str | None = None, field: str | None = None) -> None:
        super().__init__(text)
        self.problem = Problem.error(text, record, field)


class FileError(Exception):
    """A file that cannot be read or written."""

    def __init__(self, path: Path | str, cause: str, place: str = "") -> None:
        super().__init__(path, cause, place)
        self.path, self.cause, self.place = Path(path), cause, place

    def __str__(self) -> str:
        return f"{self.path}, {self.place}: {self.cause}" if self.place else f"{self.path}: {self.cause}"
