"""Rigorous bounds for a tree whose exact diagram is too large, from diagrams truncated by probability."""

from dataclasses import dataclass, replace

import numpy as np

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.logic.cut_sets import CutSet, CutSets
from offshore_risk_gui.methods.logic.diagram import Assembly, Diagram, Probabilities
from offshore_risk_gui.methods.logic.graph import Graph, graph_of
from offshore_risk_gui.methods.logic.modules import Module, split_into_modules
from offshore_risk_gui.methods.logic.ordering import candidate_orders
from offshore_risk_gui.methods.logic.pruning import BOUNDING, Enclosure
from offshore_risk_gui.methods.logic.race import Attempt, check_votes
from offshore_risk_gui.methods.logic.simplify import simplified
from offshore_risk_gui.methods.logic.structure import Logic, TooLarge

LISTED_SETS = 1000
EXACT_NODES = 200_000
"""A module that fits in this is solved exactly."""
SEARCHED_NODES = 20_000
"""Cut sets are sought in the upper diagrams that are no larger."""
STEPS_PER_NODE = 4
ROUNDS = 40
CLOSE_ENOUGH = 1e-4
ROUNDING = 1e-12
"""The bounds are moved apart by this share, for the rounding of their sums."""


@dataclass(frozen=True, slots=True)
class Bounds:
    """The exact probability lies from `lower` to `upper`. The states left undecided have the probability between."""

    lower: float
    upper: float
    cut_off: float
    """Parts of the diagrams were dropped whose estimated effect on the top probability was, each, at most this."""
    cut_sets: tuple[CutSet, ...]
    """Some minimal cut sets of the whole tree, each checked against its logic, most probable first."""
    complete_above: float
    """Every minimal cut set more probable than this is in `cut_sets`."""


@dataclass(frozen=True, slots=True)
class _Round:
    cut_off: float
    steps: int
    lower: float = 0.0
    upper: float = 1.0
    diagram: Diagram | None = None
    """The upper one, or None if a limit was passed."""


def find_bounds(logic: Logic, top: int, q: Probabilities, node_limit: int, progress: Progress) -> Bounds:
    """Lower the cut-off round by round, with ever fewer variable orders, until the bounds meet or the work is spent."""
    graph, modules = split_into_modules(simplified(graph_of(logic, [top]), progress))
    assembly, gates = Assembly(graph), []
    for module in modules[:-1]:
        progress(None, BOUNDING)
        if not _solved(graph, module, assembly, min(node_limit, EXACT_NODES), progress):
            gates += module.gates
    rest = replace(modules[-1], gates=sorted(gates))
    check_votes(graph, rest)
    base = assembly.diagram([])
    values, field = base.values(q), []
    for order in candidate_orders(graph, rest, progress):
        sources = np.array([assembly.solved[vertex] & ~1 for vertex in order], np.int32)
        chances = values[np.stack([sources, sources + 1], axis=1).ravel()]
        enclosure = Enclosure(Attempt(graph, rest, order, assembly.solved, progress), chances, graph.outputs[0] & 1)
        monotone = np.concatenate([base.monotone, np.zeros_like(sources)])
        field.append((enclosure, replace(base, sources=np.concatenate([base.sources, sources]), monotone=monotone)))
        if not gates:
            break

    budget = steps_left = STEPS_PER_NODE * node_limit
    lower, upper, cut_off, reached, complete_above = 0.0, 1.0, 1e-2, 1.0, 1.0
    sets: tuple[CutSet, ...] = ()
    reserve: list[tuple[Enclosure, Diagram]] = []
    for _ in range(ROUNDS):
        rounds = []
        for enclosure, levels in field:
            steps = max(steps_left // len(field) ** 2, 100)
            rounds.append(_round(enclosure, levels, q, cut_off, node_limit, steps, progress))
            steps_left -= rounds[-1].steps
        ranked = sorted(zip(rounds, field, strict=True), key=lambda pair: _cost(pair[0]))
        for done, _ in ranked:
            lower, upper = max(lower, done.lower), min(upper, done.upper)
        if (diagram := ranked[0][0].diagram) is not None:
            reached = cut_off
            if complete_above and diagram.size - diagram.first <= SEARCHED_NODES:
                found = _checked_sets(graph, diagram, q, min(node_limit, EXACT_NODES), progress)
                if found[1] <= complete_above:
                    sets, complete_above = found
        field = [entry for done, entry in ranked if done.diagram is not None]
        if sum(done.steps for done in rounds) > budget // 40:
            field, reserve = field[:1], field[1:] + reserve
        if not field and reserve and steps_left > 0:
            field = [reserve.pop(0)]
            continue
        if not field or upper - lower <= CLOSE_ENOUGH * lower or 3 * ranked[0][0].steps > steps_left:
            break
        cut_off = min(cut_off, upper - lower) / 10
    return Bounds(lower * (1 - ROUNDING), min(upper * (1 + ROUNDING), 1.0), reached, sets, complete_above)


def _solved(graph: Graph, module: Module, assembly: Assembly, node_limit: int, progress: Progress) -> bool:
    variables = {literal >> 1 for gate in module.gates for literal in graph.inputs[gate]}.difference(module.gates)
    if not all(vertex in assembly.solved for vertex in variables):
        return False
    try:
        assembly.add(module, node_limit, progress)
    except TooLarge:
        return False
    return True


def _cost(done: _Round) -> tuple[bool, float]:
    return done.diagram is None, (done.upper - done.lower) * done.steps


def _round(
    enclosure: Enclosure,
    base: Diagram,
    q: Probabilities,
    cut_off: float,
    node_limit: int,
    steps: int,
    progress: Progress,
) -> _Round:
    """`base` holds the solved modules, and the levels of the enclosure after theirs."""
    table, edges = enclosure.build(cut_off, node_limit // 5, steps, progress)
    if edges is None:
        return _Round(cut_off, table.steps)
    nodes, roots = table.extract(edges, base.size, len(base.sources) - len(enclosure.order))
    ends = np.array([*base.modules, base.size + len(nodes) // 3, len(base.sources)], np.int32)
    both = replace(base, nodes=np.concatenate([base.nodes, nodes]), modules=ends, roots=roots)
    lower, upper = both.root_probabilities(q)
    return _Round(cut_off, table.steps, lower, upper, both.under(roots[1]))


def _checked_sets(
    graph: Graph, upper: Diagram, q: Probabilities, node_limit: int, progress: Progress
) -> tuple[tuple[CutSet, ...], float]:
    """Every cut set holds a minimal solution of the upper diagram. So such a solution that gives the top is minimal,
    and a missing cut set is no more probable than the first solution that does not, or than the last one tried.
    """
    try:
        tried = CutSets(upper, node_limit, progress).most_probable(q, LISTED_SETS, progress)
    except TooLarge:
        return (), 1.0
    true = _true_in(graph, tried)
    doubts = [found.probability for place, found in enumerate(tried) if not true >> place & 1]
    doubts += [found.probability for found in tried[LISTED_SETS - 1 :]]
    return tuple(found for place, found in enumerate(tried) if true >> place & 1), max(doubts, default=0.0)


def _true_in(graph: Graph, sets: list[CutSet]) -> int:
    """Bit i tells whether the output is true with just the events of set i failed."""
    bits = [0] * graph.first_gate
    for place, found in enumerate(sets):
        for event in found.events:
            bits[event + 1] |= 1 << place
    for gate in range(graph.first_gate, len(graph.inputs)):
        inputs = [bits[literal >> 1] ^ -(literal & 1) for literal in graph.inputs[gate]]
        spare = len(inputs) - graph.votes.get(gate, len(inputs))
        missed = [-1] + [0] * (spare + 1)
        for true in inputs:
            for j in range(spare + 1, 0, -1):
                missed[j] |= missed[j - 1] & ~true
        bits.append(~missed[-1])
    return bits[graph.outputs[0] >> 1] ^ -(graph.outputs[0] & 1)
