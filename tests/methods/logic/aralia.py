"""Reads the Aralia fault trees, which use only gates over plain references, and their reference values."""

import json
from xml.etree import ElementTree

from offshore_risk_gui.methods.logic.structure import Logic, Node, Operator


def reference_trees(shared):
    return json.loads((shared / "reference" / "aralia.json").read_text())["trees"]


def read_tree(shared, tree):
    """The logic, the index of the top, and the events' probabilities as filed and as varied."""
    root = ElementTree.parse(shared / "data" / "aralia" / tree["file"]).getroot()
    events, gates = list(root.iter("define-basic-event")), list(root.iter("define-gate"))
    index = {element.get("name"): i for i, element in enumerate(events + gates)}
    formulas, nodes = [gate[0] for gate in gates], []
    for formula in formulas:
        inputs = []
        for argument in [formula] if formula.get("name") else formula:
            if argument.get("name"):
                inputs.append(index[argument.get("name")])
            else:
                inputs.append(len(events) + len(formulas))
                formulas.append(argument)
        operator = Operator.OR if formula.get("name") else Operator(formula.tag)
        nodes.append(Node(operator, tuple(inputs), int(formula.get("min", 0))))
    filed = [float(event[0].get("value")) for event in events]
    varied = [(1 + 37 * int(event.get("name")[1:]) % 101) / 5000 for event in events]
    return Logic(len(events), tuple(nodes)), index[tree["top"]], filed, varied


def shuffled(logic, top, random):
    """The same tree and top, with its gates and their inputs in a random order."""
    events, end = logic.event_count, logic.event_count + len(logic.gates)
    order = random.sample(range(events, end), len(logic.gates))
    moved = {old: new for new, old in enumerate([*range(events), *order])}
    gates = [logic.gates[old - events] for old in order]
    inputs = [tuple(moved[i] for i in random.sample(gate.inputs, len(gate.inputs))) for gate in gates]
    nodes = tuple(Node(gate.operator, new, gate.k) for gate, new in zip(gates, inputs, strict=True))
    return Logic(events, nodes), moved[top]
