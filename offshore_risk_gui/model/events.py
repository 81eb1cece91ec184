"""Basic events. They belong to the study, so that every logic model that names one means the same failure."""

from collections.abc import Callable, Iterable, Mapping
from itertools import count
from typing import Annotated, ClassVar, NamedTuple

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.spec import Flag, Label, Link, Number, Quantity, Real, Record, resolved
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.methods.logic import event_models


class EventType(Choice):
    BASIC = "basic", "Basic"
    UNDEVELOPED = "undeveloped", "Undeveloped"
    HOUSE = "house", "House"


class EventModel(Choice):
    FIXED = "fixed", "Fixed probability"
    RATE = "rate", "Constant rate"
    REPAIRABLE = "repairable", "Repairable"
    TESTED = "tested", "Tested"
    TESTED_WITH_REPAIR = "tested_with_repair", "Tested, with repair"
    WEIBULL = "weibull", "Weibull"


class Law(NamedTuple):
    """A model's fields, and the function that takes their values and then the time."""

    fields: tuple[str, ...]
    function: Callable[..., float]


LAWS: Mapping[EventModel, Law] = {
    EventModel.FIXED: Law(("probability",), lambda probability, _: probability),
    EventModel.RATE: Law(("failure_rate",), event_models.exponential),
    EventModel.REPAIRABLE: Law(("initial_probability", "failure_rate", "repair_rate"), event_models.repairable),
    EventModel.TESTED: Law(("failure_rate", "test_interval", "first_test"), event_models.periodically_tested),
    EventModel.TESTED_WITH_REPAIR: Law(
        ("failure_rate", "repair_rate", "test_interval", "first_test"), event_models.periodically_tested_with_repair
    ),
    EventModel.WEIBULL: Law(("weibull_scale", "weibull_shape", "weibull_start"), event_models.weibull),
}

_ALWAYS = ("id", "name", "description", "type", "source")


class Event(Record):
    noun: ClassVar[str] = "event"

    name: Annotated[str, Label("Tag", help="A short name that is unique in the study, such as 21-PT-101.")] = ""
    description: Annotated[str, Label("Description", multiline=True)] = ""
    type: Annotated[EventType, Label("Type", width=12, help="A house event is a switch: true or false.")] = (
        EventType.BASIC
    )
    model: Annotated[EventModel, Label("Model", width=18, help="How the probability is found.")] = EventModel.FIXED
    probability: Annotated[Number | None, Quantity("Probability", Unit.PROBABILITY, minimum=0, maximum=1)] = None
    failure_rate: Annotated[Number | None, Quantity("Failure rate", Unit.PER_HOUR, minimum=0)] = None
    repair_rate: Annotated[
        Number | None, Quantity("Repair rate", Unit.PER_HOUR, minimum=0, help="1 / mean time to repair.")
    ] = None
    test_interval: Annotated[
        Number | None, Quantity("Test interval", Unit.HOUR, above=0, help="Each test finds every failure.")
    ] = None
    first_test: Annotated[
        Number, Quantity("First test", Unit.HOUR, minimum=0, help="When the tests begin; use it to stagger them.")
    ] = 0.0
    initial_probability: Annotated[
        Number,
        Quantity("Initial probability", Unit.PROBABILITY, minimum=0, maximum=1, help="Of being failed at time 0."),
    ] = 0.0
    weibull_scale: Annotated[
        Number | None, Quantity("Weibull scale", Unit.HOUR, above=0, help="The characteristic life, η.")
    ] = None
    weibull_shape: Annotated[
        Number | None, Quantity("Weibull shape", above=0, help="β: above 1 for wear-out, below 1 for early failures.")
    ] = None
    weibull_start: Annotated[
        Number, Quantity("Weibull start", Unit.HOUR, minimum=0, help="Nothing fails before this time.")
    ] = 0.0
    exposure_time: Annotated[
        Number | None,
        Quantity("Own exposure time", Unit.HOUR, minimum=0, help="Leave empty to use the mission time."),
    ] = None
    time_factor: Annotated[
        Number, Quantity("Mission time factor", minimum=0, help="The event is exposed for this many mission times.")
    ] = 1.0
    valid_for: Annotated[
        Real | None,
        Quantity(
            "Only for mission time",
            Unit.HOUR,
            minimum=0,
            help="If the probability was worked out for one mission time, any other is refused. Usually empty.",
        ),
    ] = None
    state: Annotated[Flag, Label("House event is true")] = False
    source: Annotated[str, Label("Data source", multiline=True, help="Where the figures come from.")] = ""

    def applies(self, field: str) -> bool:
        return field in _ALWAYS or field in self.data_fields

    @property
    def data_fields(self) -> tuple[str, ...]:
        """The fields that its probability depends on."""
        if self.type is EventType.HOUSE:
            return ("state",)
        if self.model is EventModel.FIXED:
            return ("model", "probability", "valid_for")
        factor = ("time_factor",) if self.exposure_time is None else ()
        return ("model", *LAWS[self.model].fields, "exposure_time", *factor)

    @property
    def missing_fields(self) -> list[str]:
        needed = () if self.type is EventType.HOUSE else LAWS[self.model].fields
        return [field for field in needed if getattr(self, field) is None]

    @property
    def links(self) -> dict[str, Link]:
        """By field, leaving out those that its model does not use."""
        return {field: value for field in self.data_fields if isinstance(value := getattr(self, field), Link)}

    @property
    def follows_mission_time(self) -> bool:
        return "time_factor" in self.data_fields

    def probability_at(self, mission_time: float) -> float | None:
        """None if data is missing. Its links must have been replaced by numbers."""
        if self.type is EventType.HOUSE:
            return float(self.state)
        law = LAWS[self.model]
        arguments = [resolved(getattr(self, field)) for field in law.fields]
        if None in arguments:
            return None
        if self.follows_mission_time:
            return law.function(*arguments, mission_time * (resolved(self.time_factor) or 0.0))
        return law.function(*arguments, self.exposure_time)


def free_tag(prefix: str, records: Iterable[Record]) -> str:
    """The first of E1, E2, … (for the prefix E) that none of the records has."""
    taken = {record.caption for record in records}
    return next(tag for number in count(1) if (tag := f"{prefix}{number}") not in taken)
