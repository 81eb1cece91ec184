import math
from itertools import product

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.methods.logic import solver
from offshore_risk_gui.methods.logic.networks import Edge, NoRoute, ShortCircuit, disconnection
from offshore_risk_gui.methods.logic.structure import Operator, TooLarge

VERTICES = st.integers(0, 4)
EDGES = st.builds(Edge, VERTICES, VERTICES, st.booleans(), st.sampled_from([True, True, True, False]))


def joined(edges, failed, sink=4):
    graph = nx.DiGraph()
    graph.add_nodes_from([0, sink])
    for edge, is_failed in zip(edges, failed, strict=True):
        if not (is_failed and edge.can_fail):
            graph.add_edges_from([edge[:2], edge[1::-1]] if edge.two_way else [edge[:2]])
    return nx.has_path(graph, 0, sink)


def is_cut(logic, failed):
    values = list(failed)
    for gate in logic.gates:
        values.append((all if gate.operator is Operator.AND else any)(values[child] for child in gate.inputs))
    return values[-1]


def grid(rows, columns):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, columns))
    return [Edge(a, b, two_way=True) for a, b in graph.edges]


def reliability(edges, sink, q):
    logic = disconnection(edges, 0, sink)
    return 1 - solver.solve(logic, len(edges) + len(logic.gates) - 1).probability([q] * len(edges))


@given(st.lists(EDGES, min_size=4, max_size=8))
def test_the_gates_agree_with_connectivity_in_every_state(edges):
    try:
        logic = disconnection(edges, 0, 4)
    except NoRoute:
        assert not joined(edges, [False] * len(edges))
    except ShortCircuit:
        assert joined(edges, [True] * len(edges))
    else:
        for failed in product([False, True], repeat=len(edges)):
            assert is_cut(logic, failed) != joined(edges, failed)


def test_series_and_parallel_parts_reduce_to_one_gate_each():
    edges = [Edge(0, 1, True), Edge(1, 2, True), Edge(2, 4, True), Edge(0, 4, True)]
    gates = disconnection(edges, 0, 4).gates
    assert [(gate.operator, set(gate.inputs)) for gate in gates] == [(Operator.OR, {0, 1, 2}), (Operator.AND, {3, 4})]


def test_a_grid_of_five_by_five_has_one_path_set_for_each_simple_path():
    edges = grid(5, 5)
    logic = disconnection(edges, 0, 24)
    paths = sum(1 for _ in nx.all_simple_paths(nx.Graph(edge[:2] for edge in edges), 0, 24))
    assert solver.solve(logic, len(edges) + len(logic.gates) - 1).path_sets().count == paths == 8512


def test_a_long_ladder_agrees_with_its_transfer_matrix():
    p, rungs = 0.9, 40
    reached = {(True, True): p, (True, False): 1 - p}
    for _ in range(rungs - 1):
        onward = dict.fromkeys(product([False, True], repeat=2), 0.0)
        for ((top, bottom), chance), works in product(reached.items(), product([False, True], repeat=3)):
            a, b = top and works[0], bottom and works[1]
            onward[(a or b,) * 2 if works[2] else (a, b)] += chance * math.prod(p if w else 1 - p for w in works)
        reached = onward
    expected = reached[True, True] + reached[False, True]
    assert reliability(grid(rungs, 2), 2 * rungs - 1, 1 - p) == pytest.approx(expected, rel=1e-12)


def test_a_network_past_the_limit_is_refused():
    with pytest.raises(TooLarge):
        disconnection([Edge(a, b, True) for a, b in nx.complete_graph(31).edges], 0, 30)
