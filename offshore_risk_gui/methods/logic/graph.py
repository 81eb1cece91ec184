"""Fault trees in the one form that the engine works on: threshold gates over signed inputs.

A literal is twice a vertex, plus one if negated. Vertex 0 is FALSE, vertex i + 1 is event i, and gates follow.
An OR is the negation of the AND of its negated inputs, so most gates are conjunctions.
"""

from collections.abc import Iterable, Iterator, Sequence

from offshore_risk_gui.methods.logic.structure import Logic, Node, Operator

FALSE, TRUE = 0, 1


class Graph:
    """Gates without constants or duplicates, each numbered after its inputs."""

    def __init__(self, event_count: int) -> None:
        self.first_gate = event_count + 1
        self.inputs: list[tuple[int, ...]] = [()] * self.first_gate
        self.votes: dict[int, int] = {}
        """How many inputs must be true, for the gates that are not conjunctions."""
        self.outputs: list[int] = []
        self._known: dict[object, int] = {}

    def all_of(self, literals: Iterable[int]) -> int:
        distinct = dict.fromkeys(literals)
        distinct.pop(TRUE, None)
        if len(distinct) < 2:
            return next(iter(distinct), TRUE)
        if FALSE in distinct or len({literal >> 1 for literal in distinct}) < len(distinct):
            return FALSE
        return self._gate(frozenset(distinct), tuple(distinct))

    def any_of(self, literals: Iterable[int]) -> int:
        return self.all_of([literal ^ 1 for literal in literals]) ^ 1

    def at_least(self, k: int, literals: Sequence[int]) -> int:
        k -= literals.count(TRUE)
        undecided = tuple(literal for literal in literals if literal > TRUE)
        if k <= 0 or k > len(undecided):
            return TRUE if k <= 0 else FALSE
        if k == 1:
            return self.any_of(undecided)
        if k == len(undecided):
            return self.all_of(undecided)
        literal = self._gate((k, *sorted(undecided)), undecided)
        self.votes[literal >> 1] = k
        return literal

    def odd_of(self, literals: Iterable[int]) -> int:
        odd = FALSE
        for literal in literals:
            odd = self.any_of([self.all_of([odd, literal ^ 1]), self.all_of([odd ^ 1, literal])])
        return odd

    def uses(self) -> list[int]:
        """For each vertex, how many outputs and gates under an output take it."""
        uses = [0] * len(self.inputs)
        for literal in self.outputs:
            uses[literal >> 1] += 1
        for vertex in range(len(uses) - 1, self.first_gate - 1, -1):
            if uses[vertex]:
                for literal in self.inputs[vertex]:
                    uses[literal >> 1] += 1
        return uses

    def _gate(self, key: object, inputs: tuple[int, ...]) -> int:
        fresh = 2 * len(self.inputs)
        literal = self._known.setdefault(key, fresh)
        if literal == fresh:
            self.inputs.append(inputs)
        return literal


def graph_of(logic: Logic, tops: Sequence[int]) -> Graph:
    """The part of `logic` under `tops`, with one output for each."""
    graph = Graph(logic.event_count)
    literals = {event: 2 * event + 2 for event in range(logic.event_count)}
    for index, node in gates_under(logic, tops):
        literals[index] = _translate(graph, node, [literals[child] for child in node.inputs])
    graph.outputs = [literals[top] for top in tops]
    return graph


def gates_under(logic: Logic, tops: Iterable[int]) -> Iterator[tuple[int, Node]]:
    """Each gate at or under `tops` once, after its inputs. Raises ValueError for a cycle or a bad index."""
    events, end = logic.event_count, logic.event_count + len(logic.gates)
    finished: dict[int, bool] = {}
    stack = [(-1, iter(tops))]
    while stack:
        for index in stack[-1][1]:
            if not 0 <= index < end:
                raise ValueError(f"Index {index} is neither an event nor a gate.")
            if index < events:
                continue
            if index not in finished:
                finished[index] = False
                stack.append((index, iter(logic.gates[index - events].inputs)))
                break
            if not finished[index]:
                raise ValueError(f"Gate {index} is an input of itself.")
        else:
            index = stack.pop()[0]
            if stack:
                finished[index] = True
                yield index, logic.gates[index - events]


def with_negation(logic: Logic, tops: Iterable[int]) -> set[int]:
    """The gates at or under `tops` that negate, or have a gate under them that does."""
    found: set[int] = set()
    for index, node in gates_under(logic, tops):
        if node.operator not in (Operator.AND, Operator.OR, Operator.ATLEAST) or not found.isdisjoint(node.inputs):
            found.add(index)
    return found


def with_shared_prefixes(logic: Logic, tops: Sequence[int]) -> tuple[Logic, list[int]]:
    """The same tops, each AND among several written as a chain of pairs, so that equal beginnings are one gate."""
    if len(tops) == 1:
        return logic, list(tops)
    events, gates, wanted, chained = logic.event_count, list(logic.gates), set(tops), {}
    for index, node in gates_under(logic, tops):
        if index in wanted and node.operator is Operator.AND and node.inputs:
            chained[index] = node.inputs[0]
            for branch in node.inputs[1:]:
                gates.append(Node(Operator.AND, (chained[index], branch)))
                chained[index] = events + len(gates) - 1
    return Logic(events, tuple(gates)), [chained.get(top, top) for top in tops]


def _translate(graph: Graph, node: Node, inputs: list[int]) -> int:
    match node.operator:
        case Operator.OR:
            return graph.any_of(inputs)
        case Operator.AND:
            return graph.all_of(inputs)
        case Operator.ATLEAST:
            return graph.at_least(node.k, inputs)
        case Operator.XOR:
            return graph.odd_of(inputs)
        case Operator.NAND:
            return graph.all_of(inputs) ^ 1
        case Operator.NOR:
            return graph.any_of(inputs) ^ 1
        case Operator.NOT if len(inputs) == 1:
            return inputs[0] ^ 1
    raise ValueError(f"A {node.operator} gate cannot take {len(inputs)} inputs.")
