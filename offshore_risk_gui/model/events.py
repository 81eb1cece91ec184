"""Basic events. They belong to the study, so that every logic model that names one means the same failure."""

from typing import Annotated, ClassVar

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.spec import Flag, Label, Number, Quantity, Record
from offshore_risk_gui.core.units import Unit


class EventType(Choice):
    BASIC = "basic", "Basic"
    UNDEVELOPED = "undeveloped", "Undeveloped"
    HOUSE = "house", "House"


class Event(Record):
    noun: ClassVar[str] = "event"

    name: Annotated[str, Label("Tag", help="A short name that is unique in the study, such as 21-PT-101.")] = ""
    description: Annotated[str, Label("Description", multiline=True)] = ""
    type: Annotated[EventType, Label("Type", help="A house event is a switch: true or false.")] = EventType.BASIC
    probability: Annotated[Number | None, Quantity("Probability", Unit.PROBABILITY, minimum=0, maximum=1)] = None
    state: Annotated[Flag, Label("House event is true")] = False
    source: Annotated[str, Label("Data source", multiline=True, help="Where the figures come from.")] = ""

    def applies(self, field: str) -> bool:
        if field == "state":
            return self.type is EventType.HOUSE
        return field != "probability" or self.type is not EventType.HOUSE
