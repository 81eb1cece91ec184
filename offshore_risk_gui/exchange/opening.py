"""Any file that the program reads, as a study."""

from collections.abc import Mapping, Sequence
from functools import reduce
from pathlib import Path

from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.exchange.formats import OPEN_PHA, OPEN_PSA, READABLE, STUDY, TABLES
from offshore_risk_gui.exchange.imported import Imported
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.edits import add_study, with_notes
from offshore_risk_gui.study.storage import load_study


def read_studies(paths: Sequence[Path], previewed: Mapping[Path, Imported] | None = None) -> list[Study]:
    """A study for each file, in the order given; but all XML files together are one model.

    `previewed` holds the files that have been read already.
    """
    xml = [path for path in paths if OPEN_PSA.matches(path)]
    return [_read(path, xml, previewed or {}) for path in paths if path not in xml[1:] or path is xml[0]]


def read_study(paths: Sequence[Path], previewed: Mapping[Path, Imported] | None = None) -> Study:
    """One study that holds all the files' content."""
    return reduce(add_study, read_studies(paths, previewed))


def _read(path: Path, xml: Sequence[Path], previewed: Mapping[Path, Imported]) -> Study:
    if STUDY.matches(path):
        return load_study(path)
    if path in previewed:
        imported = previewed[path]
    elif OPEN_PSA.matches(path):
        from offshore_risk_gui.exchange.open_psa.reader import read_open_psa

        imported = read_open_psa(xml)
    elif OPEN_PHA.matches(path):
        from offshore_risk_gui.exchange.open_pha.reader import read_open_pha

        imported = read_open_pha(path)
    elif TABLES.matches(path):
        from offshore_risk_gui.exchange.tables.reader import read_tables

        imported = read_tables(path)
    elif not path.exists():
        raise FileError(path, "There is no such file.")
    else:
        endings = ", ".join(suffix for readable in READABLE for suffix in readable.suffixes)
        raise FileError(path, f"This is not a type of file that can be opened. The name must end in one of {endings}.")
    study = with_notes(imported.study, imported.notes)
    return study.replace(title_block=study.title_block.replace(title=study.title_block.title or path.stem))
