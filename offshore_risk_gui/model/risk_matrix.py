"""The study's risk matrix: a look-up table from severity and likelihood to a class, never a product."""

from typing import Annotated, ClassVar

from pydantic import Field

from offshore_risk_gui.core.spec import Flag, Label, Quantity, Real, Record, Ref, Spec
from offshore_risk_gui.core.units import Unit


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
        str,
        Label("Colour", width=11, help="A name, such as red, amber or green, or #rrggbb."),
        Field(pattern="^#[0-9a-fA-F]{6}$"),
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
