"""Events and common-cause groups as definitions."""

from collections.abc import Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element as Xml

from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.spec import Link, Quantity
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.exchange.open_psa import own_attributes as own
from offshore_risk_gui.exchange.open_psa.common_causes import MODELS, levels
from offshore_risk_gui.exchange.open_psa.expressions import EVENT_MODELS
from offshore_risk_gui.exchange.open_psa.gate_writer import GateWriter
from offshore_risk_gui.exchange.open_psa.markup import constant, definition, number, xml
from offshore_risk_gui.exchange.open_psa.number_writer import NumberWriter
from offshore_risk_gui.exchange.open_psa.remarks import Remarks
from offshore_risk_gui.model.common_cause import CommonCauseGroup, CommonCauseModel
from offshore_risk_gui.model.events import LAWS, Event, EventModel, EventType

_MODEL_TAGS = {model: tag for tag, models in EVENT_MODELS.items() for model in models.values()}
_GROUP_MODELS = {model: name for name, model in MODELS.items()}
_FRACTION = Quantity("Factor", None, minimum=0, maximum=1)
_NO_DATA = "SCRAM will find cut sets but no probabilities, because data is missing for {}."
_INITIATORS = (
    "Frequency events go in attributes. Other programs see a probability of 0, and no distribution is kept: {}."
)
_STAGGERED = "Staggered alpha factors are written as the non-staggered values that give the same figures: {}."
_PHI_SUM = "SCRAM will refuse the file unless the phi factors of {} sum to 1 within 0.0001."
_ONE_TIME = "Other programs will not know that the probabilities of {} hold for one mission time only."


class DataWriter:
    def __init__(self, gates: GateWriter, numbers: NumberWriter, remarks: Remarks) -> None:
        self._gates, self._numbers, self._remarks = gates, numbers, remarks
        self.follows_mission_time = False

    def event(self, event: Event) -> Xml:
        properties = {own.SOURCE: event.source, **self._properties(event)}
        if event.type is EventType.UNDEVELOPED:
            properties[own.FLAVOUR] = "undeveloped"
        kind = "house-event" if event.type is EventType.HOUSE else "basic-event"
        found = definition(kind, self._gates.name(event.id), event.name, event.description, properties)
        if event.missing_fields:
            self._remarks.add(_NO_DATA, event.caption)
        else:
            found.append(constant(event.state) if event.type is EventType.HOUSE else self._expression(event))
        return found

    def group(self, group: CommonCauseGroup, name: str, members: Sequence[Event]) -> Xml:
        """Of members with complete data. They have no definitions of their own to hold their tags and labels."""
        properties = {own.SOURCE: group.source, **self._properties(members[0])}
        for member in members:
            written = self._gates.name(member.id)
            properties[own.MEMBER_TAG + written] = "" if written == member.name else member.name
            properties[own.MEMBER_LABEL + written] = member.description
        found = definition("CCF-group", name, group.name, group.description, properties)
        found.set("model", _GROUP_MODELS.get(group.model, _GROUP_MODELS[CommonCauseModel.ALPHA]))
        factors = zip(levels(group), self._factors(group), strict=True)
        found.append(xml("members", *(self._gates.reference(member.id) for member in members)))
        found.append(xml("distribution", self._expression(members[0])))
        found.append(xml("factors", *(xml("factor", factor, level=str(level)) for level, factor in factors)))
        return found

    def _factors(self, group: CommonCauseGroup) -> list[Xml]:
        given: list[float | Link] = [factor for factor in group.used_factors if factor is not None]
        values = [self._numbers.value(factor, None) for factor in given]
        if group.model is CommonCauseModel.PHI and abs(sum(values) - 1) > 1e-4:
            self._remarks.add(_PHI_SUM, group.caption)
        if group.model is CommonCauseModel.ALPHA_STAGGERED:
            self._remarks.add(_STAGGERED, group.caption)
            # With αk / k in place of αk, k αk / Σ i αi becomes αk / Σ αi.
            weights = [value / level for level, value in enumerate(values, 1)]
            return [number(weight / sum(weights)) for weight in weights]
        return [self._numbers.expression(factor, _FRACTION) for factor in given]

    def _properties(self, event: Event) -> dict[str, str]:
        if event.is_initiator:
            self._remarks.add(_INITIATORS, event.caption)
            return {own.FREQUENCY: self._numbers.attribute(event.frequency, Unit.PER_YEAR)}
        if event.applies("valid_for") and event.valid_for is not None:
            self._remarks.add(_ONE_TIME, event.caption)
            return {own.VALID_FOR: repr(event.valid_for)}
        return {}

    def _expression(self, event: Event) -> Xml:
        if event.is_initiator:
            return number(0)
        arguments = [self._argument(event, field) for field in LAWS[event.model].fields]
        if event.model is EventModel.FIXED:
            return arguments[0]
        return xml(_MODEL_TAGS[event.model], *arguments, self._time(event))

    def _time(self, event: Event) -> Xml:
        if not event.follows_mission_time:
            return self._argument(event, "exposure_time")
        self.follows_mission_time, time = True, xml("system-mission-time")
        return time if event.time_factor == 1 else xml("mul", self._argument(event, "time_factor"), time)

    def _argument(self, event: Event, field: str) -> Xml:
        if field == "repair_rate" and event.repair_time is not None:
            return xml("div", number(1), self._argument(event, "repair_time"))
        quantity = fields_of(Event)[field].label
        assert isinstance(quantity, Quantity)
        if field == "failure_rate" and event.model is not EventModel.RATE:
            # With repair or tests, SCRAM refuses a rate of 0.
            quantity = replace(quantity, minimum=None, above=0)
        if field == event.main_field and (deviate := event.deviate):
            return self._numbers.uncertain(deviate, event.caption, quantity)
        return self._numbers.expression(getattr(event, field), quantity)
