"""A model's numbers as the study's: plain, or linked to a parameter that holds their formula or distribution."""

import math
from collections.abc import Iterator
from typing import Any

from offshore_risk_gui.core.formula import FormulaError, parse_formula
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.text import unused_name
from offshore_risk_gui.core.units import Unit, convert, convertible
from offshore_risk_gui.exchange.open_psa import own_attributes
from offshore_risk_gui.exchange.open_psa.definitions import PARAMETER, Definition, Model
from offshore_risk_gui.exchange.open_psa.deviates import SUFFIX, uncertainty_fields
from offshore_risk_gui.exchange.open_psa.expressions import Argument, Expressions, descendants
from offshore_risk_gui.exchange.open_psa.formula_text import NoFormulaError, formula_text
from offshore_risk_gui.model.parameters import ParameterValues, formula_name
from offshore_risk_gui.model.study import Parameter

UNITS = {"hours": Unit.HOUR, "hours-1": Unit.PER_HOUR}


def is_plain(argument: Argument) -> bool:
    """Whether it holds neither a parameter nor a deviate."""
    tags = (element.tag for element in (argument.element, *descendants(argument.element)))
    return not any(tag == PARAMETER or tag.endswith(SUFFIX) for tag in tags)


class Parameters:
    """Those that depend on the mission time are no single number: they are written into their events."""

    def __init__(self, model: Model, expressions: Expressions) -> None:
        self._model, self._expressions = model, expressions
        self.frozen: dict[Definition, None] = {}
        """Where a formula of parameters or deviates had to be replaced by its value."""
        defined = [found for found in model.of_kind(PARAMETER) if expressions.parameters[found].degree == 0]
        self._names = {definition.tag for definition in defined}
        self._units = {found: unit for found in defined if (unit := _own_unit(found))}
        self._made: dict[tuple[Argument, Unit], Parameter] = {}
        self._defined = {found: self._content(Argument(found.element.content[0], found)) for found in defined}

    def records(self) -> tuple[Parameter, ...]:
        """A formula that gives another value in the study than in the file, as by converting units, is not kept."""
        found = dict(self._all())
        values = ParameterValues(tuple(found.values())).values
        for key, parameter in found.items():
            value = self._expressions.amount(*key[0]).value
            if not math.isclose(values.get(parameter.id, math.nan), value, rel_tol=1e-12):
                found[key] = parameter.replace(formula="", value=value)
                self.frozen[key[0].user] = None
        return tuple(found.values())

    def _all(self) -> Iterator[tuple[tuple[Argument, Unit | None], Parameter]]:
        for definition, content in self._defined.items():
            element = definition.element
            parameter = Parameter(
                id=self._model.id(PARAMETER, definition.name),
                name=definition.tag,
                unit=self._units.get(definition) or UNITS.get(element.attributes.get("unit", ""), Unit.NUMBER),
                description=element.label,
                source=element.properties.get(own_attributes.SOURCE, ""),
                **content,
            )
            yield (Argument(element.content[0], definition), None), parameter
        yield from self._made.items()

    def number(self, argument: Argument, unit: Unit) -> float | Link:
        """Of an expression that does not depend on the mission time.

        A parameter takes the unit of its first use. A use in another unit goes through a formula.
        """
        if is_plain(argument):
            return self._expressions.amount(*argument).value
        if found := self._linked(argument, unit):
            return Link(source=self._model.id(PARAMETER, found.name))
        return Link(source=self._make(argument, unit).id)

    def uncertainty(self, deviate: Argument) -> dict[str, Any]:
        if not all(map(is_plain, deviate.parts())):
            self.frozen[deviate.user] = None
        try:
            return uncertainty_fields(
                deviate.element.tag, [self._expressions.amount(*a).value for a in deviate.parts()]
            )
        except Refusal as refusal:
            raise deviate.element.error(f"In the {deviate.user}: {refusal}") from None

    def _linked(self, argument: Argument, unit: Unit) -> Definition | None:
        """The parameter that the expression is, alone or times the factor that converts its unit."""
        if argument.element.tag == PARAMETER:
            found = self._model.find(*argument)
            return found if self._units.setdefault(found, unit) is unit else None
        parts = argument.parts()
        if argument.element.tag != "mul" or [part.element.tag for part in parts] != [PARAMETER, "float"]:
            return None
        found = self._model.find(*parts[0])
        own, factor = _own_unit(found), parts[1].element.number("value")
        return found if own and convertible(own, unit) and math.isclose(convert(1, own, unit), factor) else None

    def _make(self, argument: Argument, unit: Unit) -> Parameter:
        """One for each place in the file, so that a deviate is sampled once however often it is reached."""
        if (argument, unit) not in self._made:
            content = self._content(argument)
            self._names.add(name := unused_name(f"{argument.user.name} value", self._names))
            self._made[argument, unit] = Parameter(id=self._model.id("made", name), name=name, unit=unit, **content)
        return self._made[argument, unit]

    def _content(self, argument: Argument) -> dict[str, Any]:
        value = self._expressions.amount(*argument).value
        if is_plain(argument):
            return {"value": value}
        if argument.element.tag.endswith(SUFFIX):
            return {"value": value, **self.uncertainty(argument)}
        try:
            # A first pass with one name for all tries the parser's limits, before any parameter is made.
            parse_formula(formula_text(argument, self._stand_in))
            return {"formula": formula_text(argument, self._name)}
        except (NoFormulaError, FormulaError):
            self.frozen[argument.user] = None
            return {"value": value}

    def _stand_in(self, argument: Argument) -> str:
        named = self._model.find(*argument) if argument.element.tag == PARAMETER else argument.user
        if self._expressions.amount(*argument).degree != 0 or "]" in named.tag:
            raise NoFormulaError
        return "x" * (len(named.tag) + len("[ value 1000]"))

    def _name(self, argument: Argument) -> str:
        is_named = argument.element.tag == PARAMETER
        return formula_name(self._model.find(*argument).tag if is_named else self._make(argument, Unit.NUMBER).name)


def _own_unit(parameter: Definition) -> Unit | None:
    text = parameter.element.properties.get(own_attributes.UNIT)
    return next((unit for unit in Unit if unit.value == text), None)
