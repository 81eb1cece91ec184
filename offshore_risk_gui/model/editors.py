"""An editor as plain data: pages of parts, each of which configures the shared grid, diagram or form."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from offshore_risk_gui.model.sheets import Sheet
from offshore_risk_gui.model.subject import AnySubject

if TYPE_CHECKING:
    from offshore_risk_gui.model.diagrams import DiagramSource


@dataclass(frozen=True)
class GridPart:
    title: str
    sheet: Callable[[AnySubject], Sheet]


@dataclass(frozen=True)
class DiagramPart:
    title: str
    source: "Callable[[AnySubject], DiagramSource]"


@dataclass(frozen=True)
class FormPart:
    """Fields of the analysis, or of the spec in its field `within`. No names means all the labelled ones."""

    title: str
    fields: tuple[str, ...] = ()
    within: str | None = None


Part = GridPart | DiagramPart | FormPart


@dataclass(frozen=True)
class Page:
    """One tab of an editor; its parts stand one above the other."""

    title: str
    parts: tuple[Part, ...]


Editor = tuple[Page, ...]
