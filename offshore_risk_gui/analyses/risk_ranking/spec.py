"""The departments of a ranking, and its own copy of the checklist."""

import builtins
import json
from functools import cache
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, Field

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.resources import resource
from offshore_risk_gui.core.spec import Flag, Label, Number, Quantity, Real, Record
from offshore_risk_gui.model.output_keys import KeyedRecord, with_keys
from offshore_risk_gui.model.study import Analysis

SCORES = ("hazard_score", "control_score")
EXPOSURES = ("property", "interruption", "personnel")


class Side(Choice):
    HAZARD = "hazard", "Hazard"
    CONTROL = "control", "Control"


class Scoring(Choice):
    TYPED = "typed", "Typed"
    CHECKLIST = "checklist", "Checklist"


class Group(Record):
    noun: ClassVar[str] = "group"

    name: Annotated[str, Label("Group", width=26)] = ""
    side: Annotated[Side, Label("Counts as", width=12)] = Side.HAZARD
    factor: Annotated[Real | None, Quantity("Factor", minimum=0, help="Multiplies the points of its items.")] = None


class Item(KeyedRecord):
    noun: ClassVar[str] = "item"

    group: Annotated[str, Label("Group", width=20, help="The name of one of the groups.")] = ""
    name: Annotated[str, Label("Item", width=38)] = ""
    points: Annotated[Real | None, Quantity("Points", minimum=0, width=7)] = None
    one_of: Annotated[
        str, Label("One of", width=12, help="Of a group's items with the same word here, only one can be ticked.")
    ] = ""
    unconfirmed: Annotated[
        Flag, Label("Points unconfirmed", width=12, help="A placeholder. Clear this once you have settled the points.")
    ] = False

    def excludes(self, other: "Item") -> bool:
        return bool(self.one_of) and (self.group, self.one_of) == (other.group, other.one_of) and self.key != other.key


def _exposure(text: str, help: str) -> Quantity:
    return Quantity(text, None, minimum=0, width=13, help=f"{help} In the ranking's currency.")


class Department(Record):
    noun: ClassVar[str] = "department"

    name: Annotated[str, Label("Department", width=20, help="A department, a module or an area.")] = ""
    property: Annotated[Number | None, _exposure("Property", "The cost of replacing it.")] = None
    interruption: Annotated[
        Number | None, _exposure("Interruption", "Unit cost × yearly output × expected share of capacity.")
    ] = None
    personnel: Annotated[Number | None, _exposure("Personnel", "People on the fullest shift × a value for each.")] = (
        None
    )
    hazard_score: Annotated[Number | None, Quantity("Hazard score", minimum=0, help="Higher is worse.")] = None
    control_score: Annotated[Number | None, Quantity("Control score", minimum=0, help="Higher is better.")] = None
    scoring: Annotated[Scoring, Label("Scores from", width=12)] = Scoring.TYPED
    ticks: tuple[str, ...] = ()
    """The keys of the checklist items that apply to it."""

    def applies(self, field: str) -> bool:
        return field not in SCORES or self.scoring is Scoring.TYPED

    # The field of that name hides the decorator.
    @builtins.property
    def has_typed_scores(self) -> bool:
        return self.scoring is Scoring.TYPED and any(getattr(self, field) is not None for field in SCORES)

    @builtins.property
    def is_blank(self) -> bool:
        return not self.name and not self.ticks and all(getattr(self, f) is None for f in (*SCORES, *EXPOSURES))


@cache
def _checklist() -> dict[str, Any]:
    return dict(json.loads(resource("data", "frank_morgan_checklist.json").read_bytes()))


def _standard_groups(given: dict[str, Any]) -> tuple[Group, ...]:
    return tuple(Group(id=f"{given.get('id')}.groups-{n}", **row) for n, row in enumerate(_checklist()["groups"], 1))


def _standard_items(given: dict[str, Any]) -> tuple[Item, ...]:
    return tuple(Item(id=f"{given.get('id')}.items-{n}", **row) for n, row in enumerate(_checklist()["items"], 1))


class RiskRanking(Analysis):
    kind: Literal["risk_ranking"] = "risk_ranking"
    currency: Annotated[str, Label("Currency", help="Of all exposures, such as million USD. Nothing is converted.")] = (
        ""
    )
    departments: tuple[Department, ...] = ()
    groups: tuple[Group, ...] = Field(default_factory=_standard_groups)
    items: Annotated[tuple[Item, ...], AfterValidator(with_keys)] = Field(default_factory=_standard_items)
