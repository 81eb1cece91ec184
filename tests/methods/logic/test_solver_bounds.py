"""Bounds enclose the exact probability, and their cut sets are right, however little room they are given."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from offshore_risk_gui.methods.logic import bounding, solver
from tests.methods.logic.aralia import read_tree, reference_trees
from tests.methods.logic.enumeration import chance_of, minimal_cut_sets, top_of, trees, truth_tables, typed_product


@settings(max_examples=250)
@given(trees(), st.sampled_from([1, 20, 60, 10**6, 10**6]), st.sampled_from([1, 2, 40]), st.sampled_from([2, 1000]))
def test_bounds_enclose_the_truth_table(tree, node_limit, rounds, listed):
    logic, q = tree
    truth = truth_tables(logic)[-1]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bounding, "EXACT_NODES", 3)
        patch.setattr(bounding, "ROUNDS", rounds)
        patch.setattr(bounding, "LISTED_SETS", listed)
        found = solver.bounds(logic, top_of(logic), q, node_limit=node_limit)
    assert found.lower <= chance_of(truth, q) <= found.upper
    if node_limit > 60 and rounds == 40 and chance_of(truth, q) > 1e-10:
        assert found.lower == approx(found.upper, rel=1e-3, abs=0)
    every = minimal_cut_sets(truth)
    needed = {events for events in every if float(typed_product(events, q)) > found.complete_above}
    assert needed <= {each.events for each in found.cut_sets} <= set(every)


@pytest.mark.parametrize("name", ["baobab1", "das9601", "edf9204", "edfpa14q"])
def test_industrial_trees_are_enclosed_under_a_small_limit(shared, name):
    tree = next(tree for tree in reference_trees(shared) if tree["file"] == f"{name}.xml")
    logic, top, _, q = read_tree(shared, tree)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bounding, "EXACT_NODES", 100)
        found = solver.bounds(logic, top, q, node_limit=200_000)
    assert 0.5 * found.upper < found.lower <= tree["varied"]["probability"] <= found.upper
    expected = [p for p in tree["varied"]["top_10_cut_set_probabilities"] if p > found.complete_above * 1.000001]
    assert [each.probability for each in found.cut_sets[: len(expected)]] == approx(expected, rel=1e-9, abs=0)
