"""Gates as formulas that SCRAM accepts: none nested, no argument twice, and each with the arguments that it needs."""

from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element as Xml

from offshore_risk_gui.analyses.fault_tree.network import network_of
from offshore_risk_gui.analyses.fault_tree.spec import Gate, GateLogic
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.exchange.open_psa.markup import Names, definition, xml
from offshore_risk_gui.exchange.open_psa.own_attributes import SYMBOL
from offshore_risk_gui.exchange.open_psa.remarks import Remarks
from offshore_risk_gui.model.events import Event, EventType
from offshore_risk_gui.model.study import Study

_NEGATING = (GateLogic.NOT, GateLogic.NAND, GateLogic.NOR)
_SPELT_OUT = (
    "SCRAM mishandles a k-of-n gate that repeats an input, or is used where house events are set, so these are "
    "written as AND and OR gates: {}."
)


class GateWriter:
    """An event that is linked to a fault tree is written as a gate, since it stands for that tree's logic."""

    def __init__(self, study: Study, names: Names, remarks: Remarks) -> None:
        self.network, self._names, self._remarks = network_of(study), names, remarks
        self.switched: set[Id] = set()
        """The gates that an event tree uses while it sets house events."""
        self.used_events: dict[Id, Event] = {}
        self._written: set[Id] = set()

    def name(self, node: Id) -> str:
        record = self.network.gates.get(node) or self.network.events[node]
        return self._names.of(node, record.name or record.noun)

    def is_gate(self, node: Id) -> bool:
        return node in self.network.gates or node in self.network.linked_trees

    def is_written(self, node: Id) -> bool:
        return node in self._written

    def reference(self, node: Id) -> Xml:
        if self.is_gate(node):
            return xml("gate", name=self.name(node))
        event = self.used_events.setdefault(node, self.network.events[node])
        return xml("house-event" if event.type is EventType.HOUSE else "basic-event", name=self.name(node))

    def define(self, nodes: Iterable[Id]) -> list[Xml]:
        """Those of the nodes that are gates and have not been written yet."""
        found: list[Xml] = []
        for node in nodes:
            if self.is_gate(node) and node not in self._written:
                self._written.add(node)
                found += self._definitions(node)
        return found

    def extra_gate(self, wanted_name: str, formula: Xml, home: list[Xml]) -> Xml:
        """Defines a gate that the study does not have, in `home`, and returns a reference to it."""
        name = self._names.new(wanted_name)
        home.append(xml("define-gate", formula, name=name))
        return xml("gate", name=name)

    def _definitions(self, node: Id) -> list[Xml]:
        gate = self.network.gates.get(node)
        if gate is None:
            event, top = self.network.events[node], self.network.linked_trees[node].top
            gate = Gate(id=node, name=event.name, description=event.description, inputs=(top or "",))
        symbol = {SYMBOL: "inhibit"} if gate.logic is GateLogic.INHIBIT else {}
        own = definition("gate", self.name(node), gate.name, gate.description, symbol)
        extra: list[Xml] = []
        own.append(self._formula(gate, extra))
        return [own, *extra]

    def _formula(self, gate: Gate, extra: list[Xml]) -> Xml:
        logic, inputs = gate.logic, gate.inputs
        if logic is GateLogic.INHIBIT or (logic is GateLogic.AT_LEAST and gate.k == len(inputs)):
            logic = GateLogic.AND
        elif logic is GateLogic.AT_LEAST and gate.k == 1:
            logic = GateLogic.OR
        if logic is GateLogic.AT_LEAST:
            if gate.id in self.switched or len(set(map(self._source, inputs))) < len(inputs):
                return self._vote(gate, extra)
            return xml("atleast", *map(self.reference, inputs), min=str(gate.k))
        if logic is GateLogic.XOR:
            return self._parity(self._counted(gate, extra), gate, extra)
        arguments = [self.reference(node) for node in dict.fromkeys(inputs)]
        if len(arguments) > 1:
            return xml(logic.value, *arguments)
        return xml("not", *arguments) if logic in _NEGATING else arguments[0]

    def _source(self, node: Id) -> Id:
        """Behind the gates that only pass one input on."""
        while self.is_gate(node):
            gate = self.network.gates.get(node)
            inputs = set(gate.inputs) if gate else {self.network.linked_trees[node].top or ""}
            if len(inputs) > 1 or (gate and gate.logic in _NEGATING):
                break
            (node,) = inputs
        return node

    def _vote(self, gate: Gate, extra: list[Xml]) -> Xml:
        """j of the first i have failed if j of the first i − 1 have, or if j − 1 of them have and the i-th has too."""
        self._remarks.add(_SPELT_OUT, gate.caption)
        name, k, size = self.name(gate.id), gate.k or 0, len(gate.inputs)
        before: dict[int, Xml] = {}
        for i, argument in enumerate(self._counted(gate, extra), 1):
            now = {}
            for j in range(max(1, k - size + i), min(i, k) + 1):
                now[j] = argument
                if j > 1:
                    now[j] = self.extra_gate(f"{name}-{j}-with-{i}", xml("and", before[j - 1], argument), extra)
                if j in before:
                    now[j] = self.extra_gate(f"{name}-{j}-of-{i}", xml("or", before[j], now[j]), extra)
            before = now
        return before[k]

    def _counted(self, gate: Gate, extra: list[Xml]) -> list[Xml]:
        """An input that counts again does so through a gate of its own."""
        arguments, seen = [], set()
        for node in gate.inputs:
            reference = self.reference(node)
            again = f"{self.name(node)}-again"
            arguments.append(self.extra_gate(again, reference, extra) if node in seen else reference)
            seen.add(node)
        return arguments

    def _parity(self, arguments: Sequence[Xml], gate: Gate, extra: list[Xml]) -> Xml:
        """SCRAM's xor takes exactly two."""
        odd = arguments[0]
        for argument in arguments[1:-1]:
            odd = self.extra_gate(f"{self.name(gate.id)}-odd", xml("xor", odd, argument), extra)
        return xml("xor", odd, arguments[-1]) if len(arguments) > 1 else odd
