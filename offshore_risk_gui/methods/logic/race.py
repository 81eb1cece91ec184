"""Builds the BDD of one module, racing several variable orders."""

from collections.abc import Mapping

import numpy as np

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.logic.graph import FALSE, TRUE, Graph
from offshore_risk_gui.methods.logic.modules import Module
from offshore_risk_gui.methods.logic.ordering import candidate_orders
from offshore_risk_gui.methods.logic.structure import TooLarge
from offshore_risk_gui.methods.logic.table import STEPS_PER_NODE, Table
from offshore_risk_gui.methods.logic.table_kernels import conjoin

HEAD_START = 20_000
"""Steps that the first order runs alone: about what it costs to set up another."""
LEADER_SHARE = 4
"""How many times more work the order that has come furthest may do than each of the others."""


class Attempt:
    """The building of a module's BDD in one order, as a list of two-input ANDs that can be paused.

    `solved` gives each variable's edge in the finished part of the diagram. One that is true with nothing failed
    enters negated, so that every level is false then, as minimal cut sets need.
    """

    def __init__(
        self, graph: Graph, module: Module, order: list[int], solved: Mapping[int, int], progress: Progress
    ) -> None:
        self.order = order
        self._operands = [FALSE] * (2 * len(order) + 2)
        self._slots = {0: FALSE}
        for level, vertex in enumerate(order):
            edge = solved[vertex]
            self._slots[vertex] = edge if edge <= TRUE else (2 * level + 2) | (edge & 1)
        self._write_program(graph, module)
        self._program = np.array(self._operands, np.int32)
        self._results = np.arange(0, len(self._program), 2, dtype=np.int32)
        self.table = Table(len(order), progress)
        self.table.add_variables(len(order), position=len(order) + 1)

    @property
    def done(self) -> bool:
        return self.table.position == len(self._results)

    def advance(self, steps: int) -> None:
        self.table.advance(conjoin, steps, self._program, self._results)

    def edge(self, vertex: int) -> int:
        """The edge in the table of a gate or variable, once done."""
        slot = self._slots[vertex]
        return int(self._results[slot >> 1]) ^ (slot & 1)

    def _write_program(self, graph: Graph, module: Module) -> None:
        slots = self._slots
        top_level = {vertex: level for level, vertex in enumerate(self.order)}
        for gate in module.gates:
            # Deepest first: each further input then mostly lands on top of what is built.
            ranked = sorted([(top_level[literal >> 1], literal) for literal in graph.inputs[gate]], reverse=True)
            top_level[gate] = ranked[-1][0]
            inputs = [slots[literal >> 1] ^ (literal & 1) for _, literal in ranked]
            if gate in graph.votes:
                slots[gate] = self._vote(graph.votes[gate], inputs)
            else:
                slot = inputs[0]
                for other in inputs[1:]:
                    slot = self._both(slot, other)
                slots[gate] = slot

    def _vote(self, k: int, inputs: list[int]) -> int:
        """T[j] = T[j] or (x and T[j - 1]), for the j from which k can still be reached."""
        reached = [TRUE] + [FALSE] * k
        for seen, slot in enumerate(inputs, 1):
            for j in range(min(k, seen), max(0, k - 1 - len(inputs) + seen), -1):
                reached[j] = self._both(reached[j] ^ 1, self._both(slot, reached[j - 1]) ^ 1) ^ 1
        return reached[k]

    def _both(self, a: int, b: int) -> int:
        self._operands += a, b
        return len(self._operands) - 2


def race(graph: Graph, module: Module, solved: Mapping[int, int], node_limit: int, progress: Progress) -> Attempt:
    """The first attempt to finish. All take the gates in the same sequence, so their positions compare."""
    orders = candidate_orders(graph, module, progress)
    first = Attempt(graph, module, next(orders), solved, progress)
    while not first.done and first.table.steps < HEAD_START:
        first.advance(HEAD_START - first.table.steps)
    if first.done and first.table.size <= node_limit:
        return first
    field = [first, *(Attempt(graph, module, order, solved, progress) for order in orders)]
    del first
    while field:
        nodes = sum(attempt.table.size for attempt in field)
        progress(None, f"Building the decision diagram: {nodes:,} nodes")
        field.sort(key=lambda attempt: (-attempt.table.position, attempt.table.steps))
        if nodes > node_limit or sum(attempt.table.steps for attempt in field) > STEPS_PER_NODE * node_limit:
            field.pop()
            continue
        if field[0].done:
            return field[0]
        runner = min(field, key=lambda attempt: attempt.table.steps / (LEADER_SHARE if attempt is field[0] else 1))
        runner.advance(max(HEAD_START, runner.table.steps // 4))
    raise too_large(node_limit)


def too_large(node_limit: int) -> TooLarge:
    return TooLarge(
        f"The tree is too large to solve exactly: its decision diagram passed the limit of {node_limit:,} nodes. "
        "Solve its branches as separate trees, or reduce the events that they share."
    )
