"""What reading another tool's file gives."""

from dataclasses import dataclass

from offshore_risk_gui.model.study import Study


@dataclass(frozen=True)
class Imported:
    """A study whose ids are the same each time that the same file is read."""

    study: Study
    notes: tuple[str, ...] = ()
    """What was not understood or not carried over, each naming its file and place."""
