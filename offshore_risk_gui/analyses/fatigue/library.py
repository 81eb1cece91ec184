"""The S-N curves that come with the program, each with where its numbers were read."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.resources import resource

OWN = "own"
CONFIRMED = "confirmed"
STATUS_MEANINGS = {
    CONFIRMED: "Two or more secondary sources agree; the standard itself was not opened.",
    "single source": "Read in one secondary source; the standard itself was not opened.",
    "unconfirmed": "Derived, doubtful or not traced to the standard.",
}


@dataclass(frozen=True)
class LibraryCurve:
    numbers: Mapping[str, float | None]
    """By the names of the fields of `SNCurve`."""
    edition: str
    status: str
    sources: tuple[str, ...]
    note: str


_TABLE = json.loads(resource("data", "sn_curves.json").read_text(encoding="utf-8"))
NUMBERS: tuple[str, ...] = tuple(_TABLE["numbers"])
LIBRARY = {
    name: LibraryCurve(
        dict(zip(NUMBERS, numbers, strict=True)), edition, status, tuple(_TABLE["sources"][s] for s in sources), note
    )
    for edition, curves in _TABLE["editions"].items()
    for name, (numbers, status, sources, note) in curves.items()
}

if TYPE_CHECKING:

    class CurveName(Choice):
        """A name in the library, or `OWN`."""

else:
    _LABELS = {name: name if c.status == CONFIRMED else f"{name} ({c.status})" for name, c in LIBRARY.items()}
    CurveName = Choice(
        "CurveName", {key: (key, label) for key, label in {**_LABELS, OWN: "Own curve"}.items()}, module=__name__
    )
