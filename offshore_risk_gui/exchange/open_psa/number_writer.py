"""The study's numbers as expressions, and the parameters that they need."""

import math
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element as Xml

from offshore_risk_gui.core.formula import Formula, parse_formula
from offshore_risk_gui.core.spec import Id, Link, Quantity
from offshore_risk_gui.core.units import Unit, convert
from offshore_risk_gui.exchange.open_psa import own_attributes as own
from offshore_risk_gui.exchange.open_psa.deviates import SMALLEST, SUFFIX, deviate_arguments
from offshore_risk_gui.exchange.open_psa.formula_text import NoFormulaError, formula_xml
from offshore_risk_gui.exchange.open_psa.markup import Names, definition, number, xml
from offshore_risk_gui.exchange.open_psa.remarks import Remarks
from offshore_risk_gui.model.parameters import parameter_values, with_names_changed
from offshore_risk_gui.model.study import Parameter, Study
from offshore_risk_gui.model.uncertainty import Deviate, Distribution

PROBABILITY = Quantity("Probability", Unit.PROBABILITY, minimum=0, maximum=1)

_UNIT_TAGS = {Unit.HOUR: "hours", Unit.PER_HOUR: "hours-1"}
_AS_VALUE = "Links to other analyses are written as their current values, and no longer follow them: {}."
_AS_MEAN = "A triangular or unfinished distribution cannot be written, so the mean stands alone for {}."
_NO_FORMULA = (
    "A formula that converts units, uses sign() or is very long is written as its value, with no uncertainty: {}."
)


class NumberWriter:
    def __init__(self, study: Study, link_values: Mapping[Link, float], remarks: Remarks) -> None:
        self._study, self._link_values, self._remarks = study, link_values, remarks
        self._parameters = parameter_values(study.parameters)
        self._uncertain = self._parameters.uncertain()
        self._names = Names(parameter.name for parameter in study.parameters)
        self.used: set[Id] = set()

    def value(self, given: float | Link, unit: Unit | None) -> float:
        if not isinstance(given, Link):
            return given
        output = self._study.link_output(given)
        assert output is not None
        if given.source in self._parameters.by_id:
            return convert(self._parameters.values[given.source], output.unit, unit)
        self._remarks.add(_AS_VALUE, self._study.link_text(given))
        return convert(self._link_values[given], output.unit, unit)

    def expression(self, given: float | Link, quantity: Quantity) -> Xml:
        found = self._expression(given, quantity)
        is_too_low = quantity.above is not None and found.tag != "max" and self.value(given, quantity.unit) == 0
        return _clipped(found, None, quantity) if is_too_low else found

    def _expression(self, given: float | Link, quantity: Quantity) -> Xml:
        if not isinstance(given, Link) or given.source not in self._parameters.by_id:
            return number(self.value(given, quantity.unit))
        parameter = self._parameters.by_id[given.source]
        found = xml("parameter", name=self._name(parameter))
        factor = convert(1.0, parameter.unit, quantity.unit if quantity.unit is not Unit.NUMBER else None)
        if factor != 1:
            found = xml("mul", found, number(factor))
        return _clipped(found, parameter.deviate, quantity) if parameter.id in self._uncertain else found

    def uncertain(self, deviate: Deviate, owner: str, quantity: Quantity) -> Xml:
        found = self._deviate(deviate, owner)
        return _clipped(found, deviate, quantity) if len(found) else self.expression(deviate.mean, quantity)

    def attribute(self, given: float | Link | None, unit: Unit | None) -> str:
        """A number or the name of a parameter; empty for one that is missing."""
        if given is None:
            return ""
        if not isinstance(given, Link):
            return repr(given)
        if given.source in self._parameters.values:
            return self._name(self._parameters.by_id[given.source])
        return repr(self.value(given, unit)) if given in self._link_values else ""

    def definitions(self) -> Iterator[Xml]:
        """Of the parameters that have been used, and those behind their formulas."""
        for parameter in self._parameters.behind(self.used):
            properties = {own.UNIT: parameter.unit.value, own.SOURCE: parameter.source}
            found = definition("parameter", self._name(parameter), parameter.name, parameter.description, properties)
            if parameter.unit in _UNIT_TAGS:
                found.set("unit", _UNIT_TAGS[parameter.unit])
            found.append(self._content(parameter))
            yield found

    def _name(self, parameter: Parameter) -> str:
        self.used.add(parameter.id)
        return self._names.of(parameter.id, parameter.name or parameter.noun)

    def _content(self, parameter: Parameter) -> Xml:
        value = self._parameters.values[parameter.id]
        if deviate := parameter.deviate:
            return self._deviate(deviate, parameter.caption)
        if parameter.formula:
            sources = {f"_input_{n}": self._parameters.by_id[key] for n, key in enumerate(self._inputs(parameter))}
            text = with_names_changed(parameter.formula.removeprefix("="), {p.name: n for n, p in sources.items()})
            try:
                return self._formula(parse_formula(text), sources, value)
            except NoFormulaError:
                self._remarks.add(_NO_FORMULA, parameter.caption)
        return number(value)

    def _inputs(self, parameter: Parameter) -> list[Id]:
        return list(dict.fromkeys(self._parameters.inputs(parameter.id)))

    def _formula(self, formula: Formula, sources: Mapping[str, Parameter], value: float) -> Xml:
        unconverted = formula.evaluate({name: self._parameters.values[source.id] for name, source in sources.items()})
        if not math.isclose(unconverted, value, rel_tol=1e-12):
            raise NoFormulaError
        return formula_xml(formula, lambda name: xml("parameter", name=self._name(sources[name])))

    def _deviate(self, deviate: Deviate, owner: str) -> Xml:
        if deviate.fault or deviate.distribution is Distribution.TRIANGULAR:
            self._remarks.add(_AS_MEAN, owner)
        elif arguments := deviate_arguments(deviate):
            return xml(deviate.distribution.value + SUFFIX, *map(number, arguments))
        return number(deviate.mean)


def _clipped(expression: Xml, deviate: Deviate | None, quantity: Quantity) -> Xml:
    """SCRAM refuses a model whose samples could leave their range, even when it draws none."""
    distribution = deviate.distribution if deviate else None
    never_negative = distribution in (Distribution.LOGNORMAL, Distribution.GAMMA, Distribution.BETA)
    if distribution is Distribution.BETA if quantity.maximum else never_negative and quantity.above is None:
        return expression
    expression = xml("max", number(0 if quantity.above is None else SMALLEST), expression)
    return xml("min", number(1), expression) if quantity.maximum else expression
