"""The study's risk matrix: a look-up table from severity and likelihood to a class, never a product."""

import re
from collections.abc import Mapping
from typing import Annotated, ClassVar

from pydantic import AfterValidator

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Flag, Label, Quantity, Real, Record, Ref, Spec
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.core.units import Unit

COLOURS: Mapping[str, str] = {
    "red": "#f0756c",
    "orange": "#f59e42",
    "amber": "#fbc94a",
    "yellow": "#fdec6b",
    "green": "#86cf8f",
    "blue": "#8dbdf0",
    "purple": "#b596dd",
    "grey": "#c9ced4",
    "white": "#ffffff",
    "black": "#000000",
}


def _colour(text: str) -> str:
    typed = text.strip().lower()
    colour = COLOURS.get(typed.replace("gray", "grey"), "#" + typed.removeprefix("#"))
    if not re.fullmatch("#[0-9a-f]{6}", colour):
        raise Refusal(f"“{shorten(text)}” is not a colour. Type #rrggbb or one of {', '.join(COLOURS)}.")
    return colour


class Coded(Record):
    """Order is never read from a code: it is the position in the matrix."""

    code: Annotated[str, Label("Code", width=6, help="What is typed and printed in a worksheet.")] = ""
    name: Annotated[str, Label("Name", width=18)] = ""

    @property
    def caption(self) -> str:
        return f"{self.code} {self.name}".strip() or f"unnamed {self.noun}"


class Category(Coded):
    noun: ClassVar[str] = "category"


class Wording(Spec):
    category: Ref
    text: str


class SeverityLevel(Coded):
    noun: ClassVar[str] = "severity"

    wordings: tuple[Wording, ...] = ()
    """What this level means in each category."""


class LikelihoodLevel(Coded):
    noun: ClassVar[str] = "likelihood"

    description: Annotated[str, Label("Description", multiline=True)] = ""
    from_frequency: Annotated[Real | None, Quantity("From", Unit.PER_YEAR, minimum=0)] = None
    to_frequency: Annotated[Real | None, Quantity("Up to", Unit.PER_YEAR, above=0)] = None


class RiskClass(Coded):
    noun: ClassVar[str] = "risk class"

    colour: Annotated[
        str, Label("Colour", width=9, help="A name, such as red or amber, or #rrggbb."), AfterValidator(_colour)
    ] = "#ffffff"
    needs_action: Annotated[Flag, Label("Needs a recommendation")] = False
    description: Annotated[str, Label("Meaning", multiline=True)] = ""


class Zone(Spec):
    """One cell. One with a category overrides, for that category, the one without."""

    severity: Ref
    likelihood: Ref
    risk: Ref
    category: Ref | None = None


class RiskMatrix(Spec):
    """Severities, likelihoods and classes are each listed worst first."""

    categories: tuple[Category, ...] = ()
    severities: tuple[SeverityLevel, ...] = ()
    likelihoods: tuple[LikelihoodLevel, ...] = ()
    classes: tuple[RiskClass, ...] = ()
    zones: tuple[Zone, ...] = ()
    caveat: Annotated[
        str, Label("Caveat", multiline=True, help="Printed wherever the matrix is. Clear it once it is settled.")
    ] = ""


class Rating(Spec):
    """Each part is a level's id; or, if an import found no such level, the text that it read, which gives no rank."""

    severity: Ref = ""
    likelihood: Ref = ""
