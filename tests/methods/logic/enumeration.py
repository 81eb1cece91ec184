"""Random small trees, and their answers by truth table in exact fractions."""

from fractions import Fraction
from math import prod

from hypothesis import strategies as st

from offshore_risk_gui.methods.logic.structure import Logic, Node, Operator

COHERENT = [Operator.AND, Operator.OR, Operator.AND, Operator.OR, Operator.ATLEAST]
CHANCES = [0.0, 1.0, 1e-18, 1e-9, 0.01, 0.1, 0.1, 0.2, 0.3, 0.5, 0.6, 0.999]


def random_logic(random, events, gates, operators):
    """Gates mostly take inputs that are still free, which makes modules, and otherwise share. The last is the top."""
    sharing = random.choice([0.1, 0.4, 0.9])
    free, nodes = list(range(events)), []
    for index in range(events, events + gates):
        operator = random.choice(operators)
        count = 1 if operator is Operator.NOT else random.choice([0, 1, *[2] * 14, *[3] * 8, 4, 4, 5])
        inputs = [
            free.pop(random.randrange(len(free))) if free and random.random() > sharing else random.randrange(index)
            for _ in range(count)
        ]
        k = random.choice([0, 1, 2, 2, 2, 2, 3, count + 1]) if operator is Operator.ATLEAST else 0
        nodes.append(Node(operator, tuple(inputs), k))
        free.append(index)
    inputs = tuple(free[-4:])
    nodes.append(Node(random.choice([Operator.AND, Operator.OR, Operator.ATLEAST]), inputs, min(2, len(inputs))))
    return Logic(events, tuple(nodes))


def layered_logic(random, events, operators):
    """Alternating layers of ANDs and ORs, with a few other gates: these seldom collapse, and have many cut sets."""
    below, nodes = list(range(events)), []
    usual = random.sample([Operator.AND, Operator.OR], 2)
    for layer, width in enumerate([events, events // 2, 1]):
        start = events + len(nodes)
        for _ in range(width):
            operator = random.choice([usual[layer % 2]] * 2 * len(operators) + operators)
            inputs = random.sample(below, 1 if operator is Operator.NOT else random.randint(2, 3))
            nodes.append(Node(operator, tuple(inputs), 2))
        below = list(range(start, start + width))
    return Logic(events, tuple(nodes))


@st.composite
def trees(draw):
    """A logic whose last gate is the top, and probabilities that include ties and extremes."""
    random = draw(st.randoms(use_true_random=True))
    operators = random.choice([COHERENT, [*COHERENT, *Operator]])
    if random.random() < 0.5:
        logic = random_logic(random, random.randint(1, 8), random.randint(1, 12), operators)
    else:
        logic = layered_logic(random, random.randint(6, 9), operators)
    chances = random.choice([CHANCES, CHANCES[2:]])
    return logic, [random.choice(chances) for _ in range(logic.event_count)]


def top_of(logic):
    return logic.event_count + len(logic.gates) - 1


def truth_tables(logic):
    """For each index, its value in each state; bit i of a state is event i. Gates must follow their inputs."""
    states = range(1 << logic.event_count)
    tables = [[bool(state >> event & 1) for state in states] for event in range(logic.event_count)]
    for node in logic.gates:
        size = len(node.inputs)
        true_when = {
            Operator.AND: [size],
            Operator.OR: range(1, size + 1),
            Operator.ATLEAST: range(node.k, size + 1),
            Operator.NOT: [0],
            Operator.XOR: range(1, size + 1, 2),
            Operator.NAND: range(size),
            Operator.NOR: [0],
        }[node.operator]
        tables.append([sum(tables[child][state] for child in node.inputs) in true_when for state in states])
    return tables


def chance_of(table, q):
    """Sums out one event after another, the last first."""
    values = [int(value) for value in table]
    for chance in map(Fraction, reversed(q)):
        half = len(values) // 2
        values = [a if a == b else a + chance * (b - a) for a, b in zip(values[:half], values[half:], strict=True)]
    return values[0]


def minimal_cut_sets(table):
    found = []
    for state, failed in enumerate(table):
        if failed and not any(state & smaller == smaller for smaller in found):
            found.append(state)
    return [tuple(event for event in range(state.bit_length()) if state >> event & 1) for state in found]


def typed_product(events, q):
    return prod(Fraction(repr(q[event])) for event in events)
