"""A model's events and common-cause groups as the study's own."""

from collections.abc import Iterator

from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.text import format_input, parse_number, shorten
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.exchange.open_psa import own_attributes as own
from offshore_risk_gui.exchange.open_psa.common_causes import factor_elements, group_model
from offshore_risk_gui.exchange.open_psa.definitions import (
    BASIC_EVENT,
    GATE,
    GROUP,
    HOUSE_EVENT,
    PARAMETER,
    Definition,
    Model,
    unsupported,
)
from offshore_risk_gui.exchange.open_psa.deviates import SMALLEST, SUFFIX
from offshore_risk_gui.exchange.open_psa.document import Element
from offshore_risk_gui.exchange.open_psa.expressions import CHOICES, Argument, Expressions, descendants, event_model
from offshore_risk_gui.exchange.open_psa.notes import Note, note_on
from offshore_risk_gui.exchange.open_psa.parameters import UNITS, Parameters, is_plain
from offshore_risk_gui.model.common_cause import CommonCauseGroup, CommonCauseModel
from offshore_risk_gui.model.events import LAWS, Event, EventModel, EventType

_HARMLESS_UNITS = ("", "bool", "int", "float", "demands", *UNITS)
_CLIPS = {"min": (1,), "max": (0, SMALLEST)}


def own_number(element: Element, attribute: str) -> float | None:
    """A number that is never negative, from one of our own attributes."""
    text = element.properties.get(attribute)
    try:
        value = None if text is None else parse_number(text)
    except Refusal as refusal:
        raise element.error(f"The attribute “{attribute}”: {refusal}") from None
    if value is not None and value < 0:
        raise element.error(f"The attribute “{attribute}” must be at least 0, not {format_input(value)}.")
    return value


class EventData:
    def __init__(self, model: Model, mission_time: float) -> None:
        self._model, self.expressions = model, Expressions(model, mission_time)
        self.parameters = Parameters(model, self.expressions)
        self._fixed: dict[Definition, None] = {}
        members = {member for group in model.members.values() for member in group}
        self.events = [self._event(found) for found in model.of_kind(BASIC_EVENT, HOUSE_EVENT) if found not in members]
        self.groups = [self._group(group) for group in model.members]

    def notes(self) -> Iterator[Note]:
        yield from note_on(
            list(self.parameters.frozen),
            "a formula that the study cannot hold is taken at its value. It does not follow the parameters in it, "
            "and their uncertainty does not reach it.",
        )
        tagged: dict[str, list[Definition]] = {}
        for definition in (found for found in self._model.definitions if found.kind != GATE):
            units = {e.attributes.get("unit", "") for e in (definition.element, *descendants(definition.element))}
            for unit in sorted(units.difference(_HARMLESS_UNITS)):
                tagged.setdefault(unit, []).append(definition)
        for unit, definitions in tagged.items():
            yield from note_on(
                definitions,
                f"the unit “{shorten(unit)}” is only a tag in this format, and nothing was converted. "
                "Times are read as hours and rates as per hour: check these figures.",
            )
        yield from note_on(
            list(self._fixed),
            "the formula depends on the mission time in a way that no event model does, so its value at "
            f"{format_input(self.expressions.mission_time)} h is used, with no uncertainty. Any other mission time "
            "will be refused.",
        )

    def own_value(self, owner: Definition, attribute: str) -> float | Link | None:
        """One of our own attributes that holds a number, or the name of a parameter."""
        text = owner.element.properties.get(attribute, "")
        if not (text[:1].isalpha() or text.startswith("_")):
            return own_number(owner.element, attribute)
        return Link(source=self._model.id(PARAMETER, self._model.named(PARAMETER, text, owner.element, owner).name))

    def number(self, argument: Argument, unit: Unit) -> float | Link:
        return self.parameters.number(self._unclipped(argument), unit)

    def with_data(self, event: Event, given: Argument) -> Event:
        try:
            return self._with_data(event, given)
        except Refusal as refusal:
            raise given.element.error(f"In the {given.user}: {refusal}") from None

    def _event(self, definition: Definition) -> Event:
        element, properties = definition.element, definition.element.properties
        event = Event(
            id=self._model.id(definition.kind, definition.name),
            name=definition.tag,
            description=element.label,
            type=EventType.UNDEVELOPED if properties.get(own.FLAVOUR) == "undeveloped" else EventType.BASIC,
            source=properties.get(own.SOURCE, ""),
        )
        given = element.arguments(0, 1)
        if definition.kind == HOUSE_EVENT:
            if given and given[0].tag not in ("constant", "bool"):
                raise unsupported(given[0])
            return event.replace(type=EventType.HOUSE, state=bool(given) and given[0].truth())
        return self._described(event, definition, given[0] if given else None)

    def _described(self, event: Event, owner: Definition, expression: Element | None) -> Event:
        if own.FREQUENCY in owner.element.properties:
            return event.replace(model=EventModel.FREQUENCY, frequency=self.own_value(owner, own.FREQUENCY))
        if expression is not None:
            event = self.with_data(event, Argument(expression, owner))
        valid_for = own_number(owner.element, own.VALID_FOR)
        return event if valid_for is None else event.replace(valid_for=valid_for)

    def _group(self, group: Definition) -> CommonCauseGroup:
        element, properties, members = group.element, group.element.properties, self._model.members[group]
        alike = self._described(Event(), group, element.part("distribution").arguments(1)[0])
        for member in members:
            name = member.element.required("name")
            self.events.append(
                alike.replace(
                    id=self._model.id(BASIC_EVENT, member.name),
                    name=properties.get(own.MEMBER_TAG + name) or member.name,
                    description=properties.get(own.MEMBER_LABEL + name, ""),
                )
            )
        found = CommonCauseGroup(
            id=self._model.id(GROUP, group.name),
            name=group.tag,
            description=element.label,
            source=properties.get(own.SOURCE, ""),
            members=tuple(event.id for event in self.events[-len(members) :]),
            model=group_model(element),
        )
        if not 2 <= len(members) <= found.most_members:
            raise element.error(f"The {group} takes from 2 to {found.most_members} members, but has {len(members)}.")
        return self._with_factors(found, group)

    def _with_factors(self, group: CommonCauseGroup, definition: Definition) -> CommonCauseGroup:
        given = [Argument(factor, definition) for factor in factor_elements(definition, group)]
        amounts = [self.expressions.amount(*factor) for factor in given]
        if any(amount.degree != 0 for amount in amounts):
            raise definition.element.error(f"In the {definition}: a factor that changes with time is not supported.")
        higher_levels = [0.0] * (len(group.factor_names) - len(given))
        values = [amount.value for amount in amounts]
        factors = [self.number(factor, Unit.NUMBER) for factor in given]
        if group.model is CommonCauseModel.ALPHA and sum(values) > 0 and abs(sum(values) - 1) > 1e-3:
            # The model's formula is the same for factors in the same proportion.
            values = [value / sum(values) for value in values]
            factors = list(values)
            if not all(map(is_plain, given)):
                self.parameters.frozen[definition] = None
        try:
            group.check_factors([*values, *higher_levels])
        except Refusal as refusal:
            raise definition.element.error(str(refusal)) from None
        return group.replace(factors=(*factors, *higher_levels))

    def _with_data(self, event: Event, given: Argument) -> Event:
        whole, core = self.expressions.amount(*given), self._core(given)
        if model := event_model(core.element):
            *arguments, time = core.parts()
            duration = self.expressions.amount(*time)
            if duration.degree in (0, 1) and all(self.expressions.amount(*a).degree == 0 for a in arguments):
                event = event.replace(model=model)
                for field, argument in zip(LAWS[model].fields, arguments, strict=True):
                    event = self._with_argument(event, field, argument, given.user)
                return self._with_time(event, time, given.user)
        if whole.degree == 0:
            return self._with_argument(event, "probability", given, given.user)
        self._fixed[given.user] = None
        return event.replace(probability=whole.value, valid_for=self.expressions.mission_time)

    def _core(self, given: Argument) -> Argument:
        """Behind any parameters, and any choices between formulas of time."""
        while True:
            if given.element.tag == PARAMETER:
                parameter = self._model.find(*given)
                given = Argument(parameter.element.content[0], parameter)
            elif given.element.tag in CHOICES and self.expressions.amount(*given).degree != 0:
                chosen, is_settled = self.expressions.chosen(*given)
                if not is_settled:
                    return given
                self.parameters.frozen[given.user] = None
                given = Argument(chosen, given.user)
            else:
                return given

    def _with_time(self, event: Event, time: Argument, owner: Definition) -> Event:
        duration = self.expressions.amount(*time)
        if duration.degree == 0:
            return self._with_argument(event, "exposure_time", time, owner)
        time = self._core(time)
        factors = [part for part in time.parts() if part.element.tag != "system-mission-time"]
        if time.element.tag == "mul" and len(factors) == 1 and self.expressions.amount(*factors[0]).degree == 0:
            return self._with_argument(event, "time_factor", factors[0], owner)
        if not is_plain(time):
            self.parameters.frozen[owner] = None
        return event.replace(time_factor=duration.value / self.expressions.mission_time)

    def _with_argument(self, event: Event, field: str, argument: Argument, owner: Definition) -> Event:
        """The number is set first, even for a link, so that its bounds are checked."""
        argument = self._unclipped(argument)
        parts = argument.parts()
        if field == "repair_rate" and argument.element.tag == "div" and len(parts) == 2 and _is(parts[0], 1):
            field, argument = "repair_time", self._unclipped(parts[1])
        event = event.replace(**{field: self.expressions.amount(*argument).value})
        # A deviate that others can reach too, or that a group's members share, stays one by being a parameter.
        is_own = argument.user is owner and owner.kind == BASIC_EVENT
        if is_own and field == event.main_field and argument.element.tag.endswith(SUFFIX):
            return event.replace(**self.parameters.uncertainty(argument))
        return event.replace(**{field: self.parameters.number(argument, fields_of(Event)[field].unit or Unit.NUMBER)})

    def _unclipped(self, argument: Argument) -> Argument:
        """Without a max(0, …) around it, or a min(1, …) around that: samples are clipped to their range anyway."""
        inner = argument
        for tag, bounds in _CLIPS.items():
            parts = inner.parts()
            if inner.element.tag == tag and len(parts) == 2 and _is(parts[0], *bounds):
                inner = parts[1]
            elif tag == "max":
                return argument
        is_within = abs(self.expressions.amount(*inner).value - self.expressions.amount(*argument).value) <= SMALLEST
        return inner if is_within else argument


def _is(argument: Argument, *values: float) -> bool:
    return argument.element.tag in ("float", "int") and argument.element.number("value") in values
