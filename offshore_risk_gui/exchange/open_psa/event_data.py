"""A model's events and parameters as the study's own."""

from collections.abc import Iterator
from typing import NamedTuple

from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.text import format_input, shorten
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.exchange.open_psa.definitions import (
    BASIC_EVENT,
    HOUSE_EVENT,
    PARAMETER,
    Definition,
    Model,
    unsupported,
)
from offshore_risk_gui.exchange.open_psa.document import Element
from offshore_risk_gui.exchange.open_psa.expressions import MISSION_TIME, Expressions, descendants, event_model
from offshore_risk_gui.model.events import LAWS, Event, EventType
from offshore_risk_gui.model.study import Parameter

_UNITS = {"hours": Unit.HOUR, "hours-1": Unit.PER_HOUR}
_HARMLESS_UNITS = ("", "bool", "int", "float", "demands", *_UNITS)


class Doubt(NamedTuple):
    """A warning for every tree that depends on one of the events."""

    text: str
    events: set[Id]


class _Argument(NamedTuple):
    """An expression, and the definition in whose scope its names are looked up."""

    element: Element
    user: Definition


class EventData:
    def __init__(self, model: Model) -> None:
        self._model, self._expressions = model, Expressions(model)
        self._units: dict[Definition, Unit | None] = {}
        self._copied: dict[Definition, None] = {}
        """The parameters whose value stands somewhere as a plain number, not as a link."""
        self._events = {event: self._event(event) for event in model.of_kind(BASIC_EVENT, HOUSE_EVENT)}

    @property
    def events(self) -> list[Event]:
        return list(self._events.values())

    def parameters(self) -> Iterator[Parameter]:
        """Those that depend on the mission time are no single number: they are written into their events."""
        for definition in self._model.of_kind(PARAMETER):
            amount, element = self._expressions.parameters[definition], definition.element
            if amount.degree == 0:
                yield Parameter(
                    id=self._model.id(PARAMETER, definition.name),
                    name=definition.name,
                    value=amount.value,
                    unit=self._units.get(definition) or _UNITS.get(element.attributes.get("unit", ""), Unit.NUMBER),
                    description=element.label,
                    source=_origin(definition),
                )

    def notes(self) -> Iterator[str]:
        definitions = self._model.of_kind(BASIC_EVENT, PARAMETER)
        if uncertain := [definition for definition in definitions if _deviates(definition)]:
            yield f"{places(uncertain)}: uncertainty distributions are not imported; each is taken at its mean."
        inner = (used for uses in self._expressions.uses.values() for used in uses)
        copied = dict.fromkeys((*inner, *self._copied))
        if numbers := [parameter for parameter in copied if self._expressions.parameters[parameter].degree == 0]:
            yield (
                f"{places(numbers)}: formulas are imported as their values, so a change to one of these parameters "
                "will not reach all that was worked out from it."
            )

    def doubts(self) -> Iterator[Doubt]:
        users: dict[Definition, list[Definition]] = {}
        for user in self._model.of_kind(BASIC_EVENT, PARAMETER):
            for element in descendants(user.element):
                if element.tag == PARAMETER:
                    users.setdefault(self._model.find(element, user), []).append(user)
        tagged: dict[str, list[Definition]] = {}
        for definition in self._model.of_kind(BASIC_EVENT, PARAMETER):
            units = {e.attributes.get("unit", "") for e in (definition.element, *descendants(definition.element))}
            for unit in sorted(units.difference(_HARMLESS_UNITS)):
                tagged.setdefault(unit, []).append(definition)
        for unit, definitions in tagged.items():
            reached, waiting = set(definitions), list(definitions)
            while waiting:
                new = set(users.get(waiting.pop(), ())) - reached
                reached |= new
                waiting += new
            yield Doubt(
                f"{places(definitions)}: the unit “{shorten(unit)}” is only a tag in this format, and nothing was "
                "converted. Times are read as hours and rates as per hour: check these figures.",
                {self._events[definition].id for definition in reached if definition in self._events},
            )
        if fixed := [definition for definition, event in self._events.items() if event.valid_for is not None]:
            yield Doubt(
                f"{places(fixed)}: the formula depends on the mission time in a way that no event model does, so its "
                f"value at {format_input(MISSION_TIME)} h is used. Any other mission time will be refused.",
                {self._events[definition].id for definition in fixed},
            )

    def _event(self, definition: Definition) -> Event:
        element = definition.element
        undeveloped = element.properties.get("flavor") == "undeveloped"
        event = Event(
            id=self._model.id(definition.kind, definition.name),
            name=definition.name,
            description=element.label,
            type=EventType.UNDEVELOPED if undeveloped else EventType.BASIC,
        )
        given = element.arguments(0, 1)
        if definition.kind == HOUSE_EVENT:
            if given and given[0].tag not in ("constant", "bool"):
                raise unsupported(given[0])
            return event.replace(type=EventType.HOUSE, state=bool(given) and given[0].truth())
        if not given:
            return event
        try:
            return self._with_data(event.replace(source=_origin(definition)), _Argument(given[0], definition))
        except Refusal as refusal:
            raise given[0].error(f"In the {definition}: {refusal}") from None

    def _with_data(self, event: Event, given: _Argument) -> Event:
        whole = self._expressions.amount(*given)
        element, user = given
        while whole.degree != 0 and element.tag == PARAMETER:
            user = self._model.find(element, user)
            element = user.element.content[0]
        if model := event_model(element):
            *arguments, time = (_Argument(argument, user) for argument in element.content)
            duration = self._expressions.amount(*time)
            if duration.degree in (0, 1) and all(self._expressions.amount(*a).degree == 0 for a in arguments):
                event = event.replace(model=model)
                for field, argument in zip(LAWS[model].fields, arguments, strict=True):
                    event = self._with_argument(event, field, argument)
                if duration.degree == 0:
                    return self._with_argument(event, "exposure_time", time)
                self._note_copies(time)
                return event.replace(time_factor=duration.value / MISSION_TIME)
        if whole.degree == 0:
            return self._with_argument(event, "probability", given)
        self._note_copies(given)
        return event.replace(probability=whole.value, valid_for=MISSION_TIME)

    def _with_argument(self, event: Event, field: str, argument: _Argument) -> Event:
        """The number is set first, even for a link, so that its bounds are checked.

        A parameter takes the unit of its first use. A use that needs another unit gets a copy of its value.
        """
        event = event.replace(**{field: self._expressions.amount(*argument).value})
        if argument.element.tag == PARAMETER:
            parameter, unit = self._model.find(*argument), fields_of(Event)[field].unit
            if self._units.setdefault(parameter, unit) is unit:
                return event.replace(**{field: Link(source=self._model.id(PARAMETER, parameter.name))})
        self._note_copies(argument)
        return event

    def _note_copies(self, argument: _Argument) -> None:
        for element in (argument.element, *descendants(argument.element)):
            if element.tag == PARAMETER:
                self._copied[self._model.find(element, argument.user)] = None


def places(definitions: list[Definition]) -> str:
    """How a note begins: the place of the first definition, and the names of the first few."""
    names = ", ".join(shorten(definition.name) for definition in definitions[:5])
    more = f" and {len(definitions) - 5} more" if len(definitions) > 5 else ""
    return f"{definitions[0].element.place} ({names}{more})"


def _deviates(definition: Definition) -> list[str]:
    tags = (element.tag for element in descendants(definition.element))
    return [tag.removesuffix("-deviate") for tag in tags if tag.endswith("-deviate")]


def _origin(definition: Definition) -> str:
    deviates = _deviates(definition)
    return f"Imported with its {deviates[0]} distribution at the mean." if deviates else ""
