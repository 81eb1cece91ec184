"""The engine on the industrial trees of the Aralia set that SCRAM solves within a second."""

from pytest import approx

from offshore_risk_gui.methods.logic import race, solver
from tests.methods.logic.aralia import read_tree, reference_trees


def named(shared, file):
    return next(tree for tree in reference_trees(shared) if tree["file"] == file)


def test_every_quick_tree_gives_the_reference_figures(shared):
    quick = [tree for tree in reference_trees(shared) if (tree["scram_cpu_s"] or 1) < 1]
    assert len(quick) > 20
    for tree in quick:
        logic, top, filed, varied = read_tree(shared, tree)
        solution = solver.solve(logic, top)
        cut_sets = solution.cut_sets()
        top_ten = tree["varied"]["top_10_cut_set_probabilities"]
        expected = [tree["probability"], tree["varied"]["probability"], tree["rare_event_sum"], *top_ten]
        found = [*solution.probabilities([filed, varied]), cut_sets.rare_event_sum(filed)]
        found += [cut_set.probability for cut_set in cut_sets.most_probable(varied, 10)]
        assert found == approx(expected, rel=1e-9, abs=0), tree["file"]
        assert (cut_sets.count, solution.coherent) == (tree["cut_set_count"], tree["coherent"]), tree["file"]
        assert cut_sets.count_by_order == {k: n for k, n in enumerate(tree["cut_sets_by_order"], 1) if n}, tree["file"]


def test_conditionals_of_a_tree_with_negation_agree_with_requantifying(shared):
    logic, top, _, q = read_tree(shared, named(shared, "das9601.xml"))
    solution = solver.solve(logic, top)
    found = solution.conditional(q)
    failed, working = (solution.probabilities([[*q[:i], end, *q[i + 1 :]] for i in range(len(q))]) for end in (1, 0))
    assert found.failed == approx(failed, rel=1e-12, abs=0)
    assert found.working == approx(working, rel=1e-12, abs=0)
    assert found.birnbaum == approx([a - b for a, b in zip(failed, working, strict=True)], abs=1e-15)
    assert min(found.birnbaum) < 0


def test_all_gates_together_equal_each_alone_while_nodes_are_collected(shared, monkeypatch):
    logic, _, _, q = read_tree(shared, named(shared, "baobab3.xml"))
    gates = range(logic.event_count, logic.event_count + len(logic.gates))
    alone = {gate: solver.solve(logic, gate).probability(q) for gate in gates}
    solver.forget()
    monkeypatch.setattr(race, "FIRST_COLLECTION", 500)
    assert solver.gate_probabilities(logic, gates, q) == approx(alone, rel=1e-12, abs=0)
