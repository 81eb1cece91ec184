"""The engine on trees with known answers, at its extremes of size, and on bad input."""

import math
import sys
from itertools import combinations, islice, product

import pytest
from pytest import approx

from offshore_risk_gui.methods.logic import inner_gates, solver
from offshore_risk_gui.methods.logic.solver import TooLarge, gate_probabilities, solve
from offshore_risk_gui.methods.logic.structure import FALSE, TRUE, Logic, Node, Operator
from tests.methods.logic.enumeration import top_of

AND, OR, NOT, ATLEAST = Operator.AND, Operator.OR, Operator.NOT, Operator.ATLEAST


@pytest.fixture(autouse=True)
def nothing_kept():
    solver.forget()


def solved(event_count, *gates):
    logic = Logic(event_count, tuple(Node(*gate) for gate in gates))
    return solve(logic, top_of(logic))


def sets_of(solution, q=None, n=100):
    return [found.events for found in solution.cut_sets().most_probable(q, n)]


def exactly(value):
    return approx(value, rel=1e-12, abs=0)


def grid(side):
    """Two neighbours failed anywhere on a square: no order makes its diagram small."""
    cells = side * side
    pairs = [(i, i + 1) for i in range(cells) if (i + 1) % side] + [(i, i + side) for i in range(cells - side)]
    return Logic(cells, (*(Node(AND, pair) for pair in pairs), Node(OR, tuple(range(cells, cells + len(pairs))))))


def test_a_shared_event_counts_once():
    solution = solved(3, (OR, (0, 1)), (OR, (0, 2)), (AND, (3, 4)))
    assert solution.probability([0.1, 0.2, 0.3]) == exactly(0.154)
    assert sets_of(solution) == [(0,), (1, 2)]
    assert solution.coherent


def test_negated_events_are_left_out_of_cut_sets():
    solution = solved(3, (NOT, (0,)), (AND, (0, 1)), (AND, (3, 2)), (OR, (4, 5)))
    assert sets_of(solution) == [(2,), (0, 1)]
    assert solution.conditional([0.1, 0.2, 0.3]).birnbaum[0] == exactly(0.2 - 0.3)
    assert not solution.coherent


def test_a_module_that_is_true_with_nothing_failed_adds_no_event_to_a_cut_set():
    solution = solved(4, (Operator.NAND, (0, 1)), (AND, (4, 2)), (OR, (5, 3)))
    assert sets_of(solution) == [(2,), (3,)]


def test_a_certain_top_has_the_empty_cut_set_and_an_impossible_one_has_none():
    logic = Logic(0, (TRUE, FALSE))
    certain, impossible = solve(logic, 0), solve(logic, 1)
    assert (certain.probability([]), sets_of(certain, []), certain.cut_sets().count_by_order) == (1, [()], {0: 1})
    assert (impossible.probability([]), sets_of(impossible, []), impossible.cut_sets().count_by_order) == (0, [], {})
    assert certain.probabilities([[], []]) == [1, 1]


def test_a_top_may_be_an_event():
    solution = solve(Logic(2, ()), 1)
    assert solution.conditional([0.3, 0.25]) == solver.Conditional(0.25, (0, 1), (0.25, 1), (0.25, 0))
    assert sets_of(solution) == [(1,)]


def test_tiny_probabilities_survive_double_negation():
    solution = solved(2, (Operator.NOR, (0, 1)), (NOT, (2,)))
    assert solution.probability([1e-18, 2e-18]) == exactly(3e-18)


def test_an_event_beside_a_dominant_one_keeps_its_digits():
    found = solved(3, (ATLEAST, (0, 1, 2), 2), (OR, (0, 3))).conditional([0.3, 1e-18, 2e-18])
    assert found.working[0] == exactly(2e-36)
    assert found.birnbaum[1:] == (exactly(0.7 * 2e-18), exactly(0.7 * 1e-18))


def test_products_that_tie_on_paper_come_by_order_then_index():
    solution = solved(5, (AND, (0, 1)), (AND, (2, 3)), (OR, (5, 6, 4)))
    for q in ([0.1, 0.6, 0.2, 0.3, 0.06], [0.2, 0.3, 0.1, 0.6, 0.06]):
        assert sets_of(solution, q) == [(4,), (0, 1), (2, 3)]


@pytest.mark.parametrize("chance", [0.01, 0.0, 1.0])
def test_more_tied_sets_than_fit_in_64_bits_are_counted_and_ranked(chance):
    groups = [tuple(range(start, start + 10)) for start in range(0, 250, 10)]
    solution = solved(250, *((OR, group) for group in groups), (AND, tuple(range(250, 275))))
    assert solution.cut_sets().count_by_order == {25: 10**25}
    assert sets_of(solution, [chance] * 250) == list(islice(product(*groups), 100))


def test_a_large_vote_is_binomial():
    solution = solved(100, (ATLEAST, tuple(range(100)), 40))
    tail = sum(math.comb(100, k) * 0.1**k * 0.9 ** (100 - k) for k in range(40, 101))
    assert solution.probability([0.1] * 100) == exactly(tail)
    assert solution.cut_sets().count == math.comb(100, 40)
    assert sets_of(solution) == list(islice(combinations(range(100), 40), 100))


@pytest.mark.parametrize("shared_event", [False, True])
def test_a_chain_ten_thousand_gates_deep(shared_event):
    depth = 10_000
    assert depth > sys.getrecursionlimit()
    # Gate j takes event j and the gate before it; the shared event is certain, and sits under every AND.
    extra = (depth + 1,) if shared_event else ()
    gates = [
        Node(OR, (depth + 1 + j, j)) if j % 2 else Node(AND, (depth + 1 + j if j else depth, j, *extra))
        for j in range(depth)
    ]
    logic = Logic(depth + 2, tuple(gates))
    q = [1e-5 if j % 2 else 0.9999 for j in range(depth)] + [0.5, 1.0]
    expected = [0.5]
    for j in range(depth):
        expected.append(expected[-1] + q[j] * (1 - expected[-1]) if j % 2 else expected[-1] * q[j])
    solution = solve(logic, top_of(logic))
    assert solution.probability(q) == approx(expected[-1], rel=1e-10)
    assert solution.conditional(q).birnbaum[depth - 1] == approx(1 - expected[-2], rel=1e-10)
    assert solution.cut_sets().count == depth // 2 + 1
    assert sets_of(solution, None, 2) == [(depth - 1,), (depth - 3, depth - 2, *extra)]
    assert gate_probabilities(logic, [depth + 5001], q) == {depth + 5001: approx(expected[5000], rel=1e-10)}


def test_an_equal_structure_is_not_solved_again():
    reports = []
    first = solve(grid(3), top_of(grid(3)))
    gate_probabilities(grid(3), [9, 10], [0.5] * 9)
    assert solve(grid(3), top_of(grid(3)), lambda *report: reports.append(report)) is first
    found = gate_probabilities(grid(3), [10, top_of(grid(3))], [0.1] * 9, lambda *report: reports.append(report))
    assert found == {10: exactly(0.01), top_of(grid(3)): first.probability([0.1] * 9)}
    assert reports == []


def test_a_tree_past_the_limit_is_refused_and_its_small_gates_still_have_numbers():
    logic = grid(14)
    for _ in range(2):
        with pytest.raises(TooLarge, match="too large to solve exactly"):
            solve(logic, top_of(logic), node_limit=2000)
    for limit in (2000, 2001):
        found = gate_probabilities(logic, [196, 197, 198, top_of(logic)], [0.1] * 196, node_limit=limit)
        assert found == dict.fromkeys([196, 197, 198], exactly(0.01))


def test_the_search_for_gates_that_fit_gives_up(monkeypatch):
    monkeypatch.setattr(inner_gates, "FAILURES_ALLOWED", 1)
    logic = grid(14)
    assert gate_probabilities(logic, [196, top_of(logic)], [0.1] * 196, node_limit=2000) == {}


def test_a_vast_vote_is_refused():
    with pytest.raises(TooLarge, match="voting gates"):
        solved(4000, (ATLEAST, tuple(range(4000)), 2000))


def test_cancelling_at_any_report_leaves_nothing_half_done():
    def cancel_at(count):
        def progress(share, step):
            if not next(reports):
                raise InterruptedError

        reports = iter(range(count, -1, -1))
        return progress

    logic = grid(4)
    for count in range(100):
        try:
            progress = cancel_at(count)
            cut_sets = solve(logic, top_of(logic), progress).cut_sets(progress)
            break
        except InterruptedError:
            continue
    assert count > 3
    assert cut_sets.count_by_order == {2: 24}
    # A 4 by 4 grid has 1234 independent sets.
    assert solve(logic, top_of(logic)).probability([0.5] * 16) == exactly(1 - 1234 / 2**16)


@pytest.mark.parametrize(
    ("gates", "message"),
    [
        ([(OR, (0, 3)), (AND, (1, 2))], "input of itself"),
        ([(OR, (0, 7))], "Index 7"),
        ([(OR, (0, -1))], "Index -1"),
        ([(NOT, (0, 1))], "cannot take 2 inputs"),
    ],
)
def test_a_malformed_structure_is_refused(gates, message):
    with pytest.raises(ValueError, match=message):
        solved(2, *gates)


@pytest.mark.parametrize("q", [[0.1], [0.1] * 3, [0.1, 1.2], [0.1, -1e-9], [0.1, math.nan], [0.1, None]])
def test_bad_probabilities_are_refused(q):
    solution = solved(2, (OR, (0, 1)))
    for quantify in (solution.probability, solution.conditional, solution.cut_sets().rare_event_sum):
        with pytest.raises(ValueError, match="probability"):
            quantify(q)
    with pytest.raises(ValueError, match="probability"):
        solution.probabilities([q])
    with pytest.raises(ValueError, match="probability"):
        solution.cut_sets().most_probable(q, 1)
