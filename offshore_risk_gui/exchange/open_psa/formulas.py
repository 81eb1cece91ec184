"""A model's Boolean formulas as flat gates."""

from collections.abc import Iterable

from offshore_risk_gui.analyses.fault_tree.spec import Gate, GateLogic
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import counted, format_input, unused_name
from offshore_risk_gui.exchange.open_psa.definitions import EVENT_KINDS, GATE, Definition, Model, in_order, unsupported
from offshore_risk_gui.exchange.open_psa.document import Element
from offshore_risk_gui.exchange.open_psa.expressions import descendants
from offshore_risk_gui.exchange.open_psa.own_attributes import FLAVOUR, SYMBOL
from offshore_risk_gui.model.events import Event, EventType

_REFERENCES = (*EVENT_KINDS, "event")
_COUNTING = (GateLogic.XOR, GateLogic.AT_LEAST)
_ANY_INPUTS = {
    "and": GateLogic.AND,
    "or": GateLogic.OR,
    "xor": GateLogic.XOR,
    "nand": GateLogic.NAND,
    "nor": GateLogic.NOR,
}


class Formulas:
    """A formula nested in the gate G becomes a gate G/1, G/2, …, and a constant becomes a house event."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self.gates: dict[Definition, list[Gate]] = {}
        """Each defined gate, followed by those nested in it."""
        self.uses: dict[Definition, list[Definition]] = {}
        """The defined gates that each one names."""
        self.constants: dict[bool, Event] = {}
        self._collected: dict[object, Id] = {}
        for definition in model.of_kind(GATE):
            self._define(definition)
        in_order(self.uses)

    def node(self, formula: Element, user: Definition) -> Id:
        """The event or gate that an event tree's formula is. One that has no name gets a fault tree of its own."""
        if formula.tag == "constant":
            return self._constant(formula.truth())
        if formula.tag in _REFERENCES:
            formula.arguments(0)
            found = self._model.find(formula, user)
            return self._model.id(found.kind, found.name)
        shape = tuple(
            (part.tag, len(part.content), *part.attributes.items()) for part in (formula, *descendants(formula))
        )
        if shape not in self._collected:
            name = f"{user.name}/formula {len(self._collected) + 1}"
            holder = Element("define-gate", {"name": name}, formula.path, formula.line, [formula])
            self._collected[shape] = self._define(Definition(GATE, name, user.scope, holder, holder))
        return self._collected[shape]

    def _define(self, definition: Definition) -> Id:
        element = definition.element
        self.gates[definition], self.uses[definition] = [], []
        gate = self._gate(element.arguments(1)[0], definition)
        is_inhibit = "inhibit" in map(element.properties.get, (FLAVOUR, SYMBOL))
        if is_inhibit and gate.logic is GateLogic.AND and len(gate.inputs) == 2:
            gate = gate.replace(logic=GateLogic.INHIBIT)
        gate = gate.replace(id=self._model.id(GATE, definition.name), name=definition.tag, description=element.label)
        self.gates[definition].insert(0, gate)
        return gate.id

    def _gate(self, formula: Element, owner: Definition) -> Gate:
        """A gate that has yet to be given its id and name."""

        def inputs(*counts: int) -> list[Id]:
            return [self._input(argument, owner) for argument in formula.arguments(*counts)]

        if formula.tag in (*_REFERENCES, "constant"):
            return _unnamed(GateLogic.OR, [self._input(formula, owner)])
        if formula.tag in _ANY_INPUTS:
            return _unnamed(_ANY_INPUTS[formula.tag], inputs())
        if formula.tag == "not":
            return _unnamed(GateLogic.NOT, inputs(1))
        if formula.tag == "iff":
            return _unnamed(GateLogic.NOT, [self._nest(_unnamed(GateLogic.XOR, inputs(2)), owner)])
        if formula.tag == "imply":
            premise, conclusion = inputs(2)
            return _unnamed(GateLogic.OR, [self._nest(_unnamed(GateLogic.NOT, [premise]), owner), conclusion])
        if formula.tag in ("atleast", "cardinality"):
            return self._counting_gate(formula, inputs(), owner)
        raise unsupported(formula)

    def _counting_gate(self, formula: Element, inputs: list[Id], owner: Definition) -> Gate:
        least = _count(formula, "min")
        most = _count(formula, "max") if formula.tag == "cardinality" else len(inputs)
        if least > len(inputs):
            raise formula.error(f"The {owner} needs {least} failures but has {counted(len(inputs), 'input')}.")
        if least > most:
            raise formula.error(f"In the {owner}, min ({least}) is above max ({most}).")
        bounds = [_unnamed(GateLogic.AT_LEAST, inputs, least)] if least else []
        if most < len(inputs):
            bounds.append(_unnamed(GateLogic.NOT, [self._nest(_unnamed(GateLogic.AT_LEAST, inputs, most + 1), owner)]))
        if not bounds:
            return _unnamed(GateLogic.OR, [self._constant(True), *inputs])
        return bounds[0] if len(bounds) == 1 else _unnamed(GateLogic.AND, [self._nest(gate, owner) for gate in bounds])

    def _input(self, argument: Element, owner: Definition) -> Id:
        if argument.tag == "constant":
            return self._constant(argument.truth())
        if argument.tag not in _REFERENCES:
            return self._nest(self._gate(argument, owner), owner)
        argument.arguments(0)
        found = self._model.find(argument, owner)
        if found.kind == GATE:
            self.uses[owner].append(found)
        return self._model.id(found.kind, found.name)

    def _nest(self, gate: Gate, owner: Definition) -> Id:
        name = f"{owner.name}/{len(self.gates[owner]) + 1}"
        self.gates[owner].append(gate.replace(id=self._model.id("nested", name), name=name))
        return self.gates[owner][-1].id

    def _constant(self, state: bool) -> Id:
        if state not in self.constants:
            name = unused_name(str(state).upper(), {definition.name for definition in self._model.definitions})
            self.constants[state] = Event(
                id=self._model.id("constant", name), name=name, type=EventType.HOUSE, state=state
            )
        return self.constants[state].id


def _unnamed(logic: GateLogic, inputs: Iterable[Id], k: int | None = None) -> Gate:
    """A repeated input is kept only where it changes the logic."""
    return Gate(id="", logic=logic, k=k, inputs=tuple(inputs if logic in _COUNTING else dict.fromkeys(inputs)))


def _count(formula: Element, attribute: str) -> int:
    number = formula.number(attribute)
    if number < 0 or not number.is_integer():
        raise formula.error(f"“{attribute}” must be a whole number from 0 up, not {format_input(number)}.")
    return int(number)
