"""Many tops, path sets, pages, Fussell-Vesely and frequency against truth tables."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from offshore_risk_gui.methods.logic import fussell_vesely, paging, solver
from offshore_risk_gui.methods.logic.structure import Logic, Node, Operator
from tests.methods.logic.enumeration import chance_of, minimal_cut_sets, top_of, trees, truth_tables, typed_product

randoms = st.randoms(use_true_random=True)


def close(exact, absolute=0):
    return approx(float(exact), rel=1e-12, abs=absolute)


def with_sequences(logic, random):
    """The sequences of a full event tree over three gates or events, and some other tops."""
    end = top_of(logic) + 1
    barriers = [end - 1, *random.choices(range(end), k=2)]
    gates = [*logic.gates, *(Node(Operator.NOT, (barrier,)) for barrier in barriers)]
    for path in range(8):
        gates.append(Node(Operator.AND, tuple(barriers[i] if path >> i & 1 else end + i for i in range(3))))
    return Logic(logic.event_count, tuple(gates)), [*range(end + 3, end + 11), *random.choices(range(end), k=3)]


def union_chance(sets, q):
    masks = [sum(1 << event for event in events) for events in sets]
    return chance_of([any(state & mask == mask for mask in masks) for state in range(1 << len(q))], q)


def path_sets_of(truth):
    return minimal_cut_sets([not failed for failed in reversed(truth)])


@settings(max_examples=60)
@given(trees(), randoms)
def test_sequences_solved_together_have_the_figures_of_their_truth_tables(tree, random):
    (logic, tops), q = with_sequences(tree[0], random), tree[1]
    tables, solutions = truth_tables(logic), solver.solve_many(logic, tops)
    assert solver.solve_many(logic, tops) == solutions
    assert solver.probabilities_of(solutions, q) == [close(chance_of(tables[top], q)) for top in tops]
    for top, solution in zip(tops, solutions, strict=True):
        truth, event = tables[top], random.randrange(len(q))
        assert solution.probability(q) == close(chance_of(truth, q))
        assert {s.events for s in solution.cut_sets().most_probable(q, 999)} == set(minimal_cut_sets(truth))
        given_event = solution.conditional(q)
        assert given_event.failed[event] == close(chance_of(truth, [*q[:event], 1, *q[event + 1 :]]))
        assert given_event.working[event] == close(chance_of(truth, [*q[:event], 0, *q[event + 1 :]]))
        if solution.coherent:
            assert {s.events for s in solution.path_sets().most_probable(q, 999)} == set(path_sets_of(truth))


@settings(max_examples=80)
@given(trees())
def test_path_sets_are_the_least_that_must_work(tree):
    logic, q = tree
    solution = solver.solve(logic, top_of(logic))
    if not solution.coherent:
        with pytest.raises(ValueError, match="coherent"):
            solution.path_sets()
        return
    expected = {
        events: close(typed_product(events, [1 - chance for chance in q]))
        for events in path_sets_of(truth_tables(logic)[-1])
    }
    assert {found.events: found.probability for found in solution.path_sets().page(q, 0, 999).sets} == expected


@settings(max_examples=200)
@given(trees(), randoms)
def test_pages_are_slices_of_the_sets_that_pass_the_filter(tree, random):
    logic, q = tree
    q = random.choice([q, q, None, [0.1] * len(q)])
    every = minimal_cut_sets(truth_tables(logic)[-1])
    containing, without = (random.choices(range(logic.event_count), k=random.choice([0, 0, 0, 1, 2])) for _ in "ab")
    orders = random.choice([None, None, (random.randint(0, 3), random.randint(2, 5))])
    least, most = orders or (0, 99)
    expected = [s for s in every if set(containing) <= set(s) and not set(without) & set(s) and least <= len(s) <= most]
    expected.sort(key=lambda events: (-typed_product(events, q) if q else 0, len(events), events))
    solver.forget()
    sets = solver.solve(logic, top_of(logic)).cut_sets()
    assert sets.single_points == tuple(sorted(events[0] for events in every if len(events) == 1))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(paging, "LISTED", random.choice([0, 0, 1, 1000]))
        patch.setattr(paging, "WINDOW", random.choice([0, 1, 3]))
        for start in random.sample(range(len(expected) + 2), min(len(expected) + 2, 6)):
            page = sets.page(q, start, 3, containing, without, orders)
            assert ([found.events for found in page.sets], page.matching) == (expected[start:][:3], len(expected))


@pytest.mark.parametrize("tied", [True, False])
def test_a_deep_page_of_a_hundred_billion_sets(tied):
    """An AND of 11 ORs of 10 events, made so that the set at a place spells the digits of that place."""
    ors = [Node(Operator.OR, tuple(range(10 * i, 10 * i + 10))) for i in range(11)]
    sets = solver.solve(Logic(110, (*ors, Node(Operator.AND, tuple(range(110, 121))))), 121).cut_sets()
    q = [0.1 if tied else 0.1 * (1 - 1e-6) ** (digit * 10 ** min(10 - i, 7)) for i in range(11) for digit in range(10)]
    page = sets.page(q, 999_998, 4)
    assert page.matching == 10**11
    assert [int("".join(str(e % 10) for e in found.events)) for found in page.sets] == list(range(999_998, 1_000_002))
    assert sets.page(q, 0, 0, containing=[3, 15], without=[20], orders=(11, 11)).matching == 9 * 10**8
    with pytest.raises(ValueError, match="Filter"):
        sets.page(q, solver.DEEPEST_PAGE, 1)


@settings(max_examples=80)
@given(trees(), st.booleans())
def test_fussell_vesely_is_the_share_of_the_sets_that_hold_the_event(tree, exact):
    logic, q = tree
    sets = minimal_cut_sets(truth_tables(logic)[-1])
    measure = union_chance if exact else lambda sets, q: sum(typed_product(events, q) for events in sets)
    solver.forget()
    with pytest.MonkeyPatch.context() as patch:
        if not exact:
            patch.setattr(fussell_vesely, "OPERATION_LIMIT", -1)
        found = solver.solve(logic, top_of(logic)).cut_sets().fussell_vesely(q)
    solver.forget()
    whole = measure(sets, q)
    expected = [close(measure([s for s in sets if i in s], q) / whole) if whole else None for i in range(len(q))]
    assert (list(found.values), found.exact) == (expected, exact)


@given(trees(), randoms)
def test_weighted_birnbaum_is_the_sum_over_events(tree, random):
    logic, q = tree
    truth, rows = truth_tables(logic)[-1], [q, q[::-1]]
    weights = [[random.choice([0, 1e-6, 2.5]) for _ in q] for _ in rows]
    found = solver.solve(logic, top_of(logic)).weighted_birnbaum(rows, weights)
    for row, rates, total in zip(rows, weights, found, strict=True):
        ends = [[chance_of(truth, [*row[:i], end, *row[i + 1 :]]) for end in (1, 0)] for i in range(len(q))]
        expected = sum(Fraction(rate) * (failed - working) for rate, (failed, working) in zip(rates, ends, strict=True))
        assert total == close(expected, 1e-15 * float(max(map(max, ends))))
