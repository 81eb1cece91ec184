"""The types of file that are read and written. Loads nothing else, so that the start page can use it."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class FileFormat:
    title: str
    suffixes: tuple[str, ...]

    def matches(self, path: Path) -> bool:
        return path.suffix.lower() in self.suffixes


STUDY = FileFormat("Offshore Risk study", (".orisk", ".json"))
OPEN_PSA = FileFormat("Open-PSA model", (".xml",))
OPEN_PHA = FileFormat("Open-PHA study", (".opha",))
TABLES = FileFormat("Worksheet", (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt"))
SERIES = FileFormat("Series of stress or strain", (".csv", ".txt", ".xlsx", ".dat", ".npy"))
READABLE = (STUDY, OPEN_PSA, OPEN_PHA, TABLES, SERIES)

WORKBOOK = FileFormat("Excel workbook", (".xlsx",))
PDF = FileFormat("PDF report", (".pdf",))
REPORTS = (WORKBOOK, PDF)
WRITABLE = (*REPORTS, OPEN_PSA)
