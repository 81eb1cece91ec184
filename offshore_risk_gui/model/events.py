"""Basic events. They belong to the study, so that every logic model that names one means the same failure."""

from collections.abc import Callable, Iterable, Mapping
from itertools import count
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, NamedTuple

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Flag, Id, Label, Link, Number, Quantity, Real, Record, resolved
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.core.units import HOURS_PER_YEAR, Unit
from offshore_risk_gui.methods.logic import event_models
from offshore_risk_gui.model.uncertainty import (
    SPREAD_FIELDS,
    Deviate,
    DistributionField,
    ErrorFactor,
    HalfWidth,
    LowerBound,
    StandardDeviation,
    UpperBound,
    deviate_of,
)

if TYPE_CHECKING:
    from offshore_risk_gui.methods.logic.event_curves import Array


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
    FREQUENCY = "frequency", "Initiator frequency"


class Law(NamedTuple):
    """A model's fields, and the function that takes their values and then the time."""

    fields: tuple[str, ...]
    function: Callable[..., float]
    curve: str
    """The same function for arrays, by its name in `event_curves`, which needs numpy."""
    main: str = "failure_rate"


LAWS: Mapping[EventModel, Law] = {
    EventModel.FIXED: Law(("probability",), lambda probability, _: probability, "fixed", "probability"),
    EventModel.RATE: Law(("failure_rate",), event_models.exponential, "exponential"),
    EventModel.REPAIRABLE: Law(
        ("initial_probability", "failure_rate", "repair_rate"), event_models.repairable, "repairable"
    ),
    EventModel.TESTED: Law(
        ("failure_rate", "test_interval", "first_test"), event_models.periodically_tested, "periodically_tested"
    ),
    EventModel.TESTED_WITH_REPAIR: Law(
        ("failure_rate", "repair_rate", "test_interval", "first_test"),
        event_models.periodically_tested_with_repair,
        "periodically_tested_with_repair",
    ),
    EventModel.WEIBULL: Law(
        ("weibull_scale", "weibull_shape", "weibull_start"), event_models.weibull, "weibull", "weibull_scale"
    ),
    EventModel.FREQUENCY: Law(("frequency",), lambda frequency, _: 0.0, "initiator", "frequency"),
}

Samples = Mapping[str | int, Any]
"""Arrays to use in place of an event's numbers, by field, and of its common-cause factors, by position."""
NO_SAMPLES: Samples = {}
MOST_TESTS = 200_000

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
    frequency: Annotated[
        Number | None,
        Quantity("Frequency", Unit.PER_YEAR, minimum=0, help="How often an initiator occurs. It has no probability."),
    ] = None
    repair_time: Annotated[
        Number | None,
        Quantity("MTTR", Unit.HOUR, above=0, help="Mean time to repair. Leave it empty to give a repair rate."),
    ] = None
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
    distribution: DistributionField = None
    error_factor: ErrorFactor = None
    standard_deviation: StandardDeviation = None
    half_width: HalfWidth = None
    lower_bound: LowerBound = None
    upper_bound: UpperBound = None
    state: Annotated[Flag, Label("House event is true")] = False
    source: Annotated[str, Label("Data source", multiline=True, help="Where the figures come from.")] = ""

    def applies(self, field: str) -> bool:
        return field in _ALWAYS or field in self.data_fields or field in self.uncertainty_fields

    @property
    def _law_fields(self) -> tuple[str, ...]:
        fields = LAWS[self.model].fields
        return fields if self.repair_time is None else tuple(f.replace("repair_rate", "repair_time") for f in fields)

    @property
    def data_fields(self) -> tuple[str, ...]:
        """The fields that its probability and frequency depend on."""
        if self.type is EventType.HOUSE:
            return ("state",)
        if self.model is EventModel.FIXED:
            return ("model", "probability", "valid_for")
        if self.model is EventModel.FREQUENCY:
            return ("model", "frequency")
        repair = ("repair_time",) if "repair_rate" in self._law_fields else ()
        factor = ("time_factor",) if self.exposure_time is None else ()
        return ("model", *self._law_fields, *repair, "exposure_time", *factor)

    @property
    def main_field(self) -> str:
        """The number that its own distribution is for."""
        return LAWS[self.model].main

    @property
    def uncertainty_fields(self) -> tuple[str, ...]:
        """A linked number is as uncertain as its source."""
        if self.type is EventType.HOUSE or isinstance(getattr(self, self.main_field), Link):
            return ()
        return ("distribution", *SPREAD_FIELDS[self.distribution])

    @property
    def deviate(self) -> Deviate | None:
        return deviate_of(self, getattr(self, self.main_field)) if self.uncertainty_fields else None

    @property
    def missing_fields(self) -> list[str]:
        needed = () if self.type is EventType.HOUSE else self._law_fields
        return [field for field in needed if getattr(self, field) is None]

    @property
    def links(self) -> dict[str, Link]:
        """By field, leaving out those that its model does not use."""
        return {field: value for field in self.data_fields if isinstance(value := getattr(self, field), Link)}

    @property
    def follows_mission_time(self) -> bool:
        return "time_factor" in self.data_fields

    @property
    def is_initiator(self) -> bool:
        """It has a frequency, and a probability of 0 that must never pass for "harmless"."""
        return self.model is EventModel.FREQUENCY and self.type is not EventType.HOUSE

    @property
    def study_events(self) -> tuple[Id, ...]:
        """The study's events that fail when this one occurs."""
        return (self.id,)

    def share(self, samples: Samples = NO_SAMPLES) -> Any:
        """The part of its model's probability and frequency that is this event's; less in a common-cause group."""
        return 1.0

    def probability_at(self, mission_time: float) -> float | None:
        """None if data is missing. Here and below, its links must have been replaced by numbers."""
        if self.type is EventType.HOUSE:
            return float(self.state)
        if self.missing_fields:
            return None
        return self.share() * LAWS[self.model].function(*self._arguments(mission_time, NO_SAMPLES))

    def frequency_at(self, time: float) -> float | None:
        """How often it occurs, per hour: w = hazard rate × (1 − q), and 0 for a fixed probability."""
        return None if self.missing_fields else float(self.frequencies_at(time))

    def probabilities_at(self, times: Any, samples: Samples = NO_SAMPLES) -> "Array":
        """q for an array of times, or of samples, or both. Its data must be complete."""
        import numpy as np

        if self.type is EventType.HOUSE:
            return np.full(np.shape(times), float(self.state))
        return self.share(samples) * self._curve(LAWS[self.model].curve, times, samples)

    def frequencies_at(self, times: Any, samples: Samples = NO_SAMPLES) -> "Array":
        """w, per hour of mission time, likewise.

        A time factor k runs the event's clock k times as fast: q(k t) and k w(k t). An own exposure time stops its
        clock there, so that q and w are constant.
        """
        import numpy as np

        if self.type is EventType.HOUSE or self.model is EventModel.FIXED:
            return np.zeros(np.shape(times))
        if self.model is EventModel.FREQUENCY:
            own = np.zeros(np.shape(times)) + self._number("frequency", samples) / HOURS_PER_YEAR
        elif self.model is EventModel.WEIBULL:
            own = self._curve("weibull_density", times, samples)
        else:
            own = self._number("failure_rate", samples) * (1 - self._curve(LAWS[self.model].curve, times, samples))
        speed = self._number("time_factor", samples) if self.follows_mission_time else 1.0
        return self.share(samples) * speed * own

    def jumps_before(self, end: float) -> "Array":
        """The instants between 0 and `end` at which q or w jumps or bends: its tests, or its Weibull start.

        At such an instant, q and w have the values just before it. Raises Refusal if there are too many.
        """
        import numpy as np

        speed = self._number("time_factor", NO_SAMPLES) if self.follows_mission_time else 0.0
        instants = np.empty(0)
        if speed and self.model is EventModel.WEIBULL:
            instants = np.array([self._number("weibull_start", NO_SAMPLES) / speed])
        elif speed and "test_interval" in self._law_fields:
            first, interval = (self._number(field, NO_SAMPLES) for field in ("first_test", "test_interval"))
            tests = (end * speed - first) / interval
            if tests > MOST_TESTS:
                text = f"{self.caption} is tested more than {format_number(MOST_TESTS)} times in the mission time."
                raise Refusal(f"{text} Use the repairable model for it.", self.study_events[0], "test_interval")
            instants = (first + interval * np.arange(max(tests, 0) + 1)) / speed
        return instants[(instants > 0) & (instants < end)]

    def _number(self, field: str, samples: Samples) -> Any:
        return samples[field] if field in samples else resolved(getattr(self, field))

    def _arguments(self, time: Any, samples: Samples) -> list[Any]:
        """Those of its law, ending with the time on its own clock."""
        numbers = [
            1 / self._number(field, samples) if field == "repair_time" else self._number(field, samples)
            for field in self._law_fields
        ]
        if self.follows_mission_time:
            return [*numbers, time * self._number("time_factor", samples)]
        return [*numbers, 0 * time + self._number("exposure_time", samples) if self.applies("exposure_time") else time]

    def _curve(self, name: str, times: Any, samples: Samples) -> "Array":
        import numpy as np

        from offshore_risk_gui.methods.logic import event_curves

        arguments = self._arguments(np.asarray(times, dtype=float), samples)
        with np.errstate(over="ignore", invalid="ignore"):
            return getattr(event_curves, name)(*(np.asarray(argument, dtype=float) for argument in arguments))


def free_tag(prefix: str, records: Iterable[Record]) -> str:
    """The first of E1, E2, … (for the prefix E) that none of the records has."""
    taken = {record.caption for record in records}
    return next(tag for number in count(1) if (tag := f"{prefix}{number}") not in taken)
