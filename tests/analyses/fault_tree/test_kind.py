import math
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.analyses.fault_tree import evaluation
from offshore_risk_gui.analyses.fault_tree.kind import KIND
from offshore_risk_gui.analyses.fault_tree.results import GateProbabilities, WhatIf
from offshore_risk_gui.analyses.fault_tree.spec import GateLogic
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.methods.logic import solver
from offshore_risk_gui.model.study import Parameter
from offshore_risk_gui.report.blocks import Table, Text, as_cell
from tests.analyses.fault_tree.trees import cut_sets_of, figures_of, gate, study_of, subject_of, tree


def close(value):
    return pytest.approx(value, rel=1e-10, abs=0)


def repeated_event(**events):
    gates = gate("top", "and", "left", "right"), gate("left", "or", "A", "B"), gate("right", "or", "A", "C")
    return study_of(tree("T", *gates), **{"A": 0.1, "B": 0.2, "C": 0.3, **events})


def tables(blocks):
    return {block.title: block for block in blocks if isinstance(block, Table)}


def values(table):
    return [[as_cell(entry).value for entry in row] for row in table.rows]


def test_figures_of_a_tree_with_a_repeated_event():
    figures = figures_of(repeated_event())
    assert (figures["top"], figures["probability"], figures["cut_set_count"]) == ("top", close(0.154), 2)
    assert figures["cut_sets_by_order"] == {"1": 1, "2": 1}
    assert figures["importance"][0] == {
        "event": "A",
        "probability": 0.1,
        "birnbaum": close(0.94),
        "criticality": close(0.094 / 0.154),
        "fussell_vesely": close(0.1 / 0.154),
        "raw": close(1 / 0.154),
        "rrw": close(0.154 / 0.06),
    }


def test_cut_sets_and_importance_can_be_switched_off():
    study = study_of(tree("T", gate("top", "or", "A"), cut_sets=False, importance=False), A=0.1)
    assert figures_of(study) == {
        "top": "top",
        "probability": close(0.1),
        "cut_set_count": None,
        "coherent": True,
        "frequency": None,
        "pfd_avg": close(0.1),
    }


def test_ratios_are_infinite_or_undefined_not_zero():
    needed = figures_of(study_of(tree("T", gate("top", "and", "A", "B")), A=0.1, B=0.2))["importance"]
    assert [row["rrw"] for row in needed] == [math.inf, math.inf]
    impossible = figures_of(study_of(tree("T", gate("top", "and", "A", "B")), A=0.0, B=0.2))["importance"][0]
    assert [impossible[key] for key in ("birnbaum", "criticality", "raw", "rrw")] == [close(0.2), None, None, None]


def test_an_event_without_data_leaves_cut_sets_and_the_other_gates():
    subject = subject_of(repeated_event(C=None))
    assert subject.result.probability is None
    assert subject.result.gate_probabilities == {"left": close(0.28)}
    assert cut_sets_of(subject) == [["A"], ["B", "C"]]
    assert [problem.text for problem in subject.problems] == [
        "There is no top event probability, because data is missing for C."
    ]
    assert values(tables(KIND.results(subject, subject.result))["Minimal cut sets"])[0] == [1, "A", 1, None]


@pytest.mark.parametrize("second", ["barrier 2", "linked"])
def test_a_supply_shared_with_another_tree_counts_once(second):
    study = study_of(
        tree("Both", gate("both", "and", "barrier 1", second), gate("barrier 1", "or", "A", "supply")),
        tree("Second", gate("barrier 2", "or", "B", "supply")),
        A=0.01,
        B=0.01,
        supply=0.01,
        linked=Link(source="Second", output="probability"),
    )
    subject = subject_of(study)
    assert subject.result.probability == close(0.01 + 0.99 * 0.01**2)
    assert cut_sets_of(subject) == [["A", "B"], ["supply"]]
    assert {**subject.result.gate_probabilities, **subject.result.event_probabilities}[second] == close(0.0199)
    said = [block for block in KIND.results(subject, subject.result) if isinstance(block, Text)]
    assert ["takes its place" in block.text for block in said] == ([True] if second == "linked" else [])


def test_links_are_converted_to_the_fields_unit():
    study = study_of(
        tree("T", gate("top", "or", "A"), mission_time=Link(source="life")),
        A={"model": "rate", "failure_rate": Link(source="rate")},
    ).replace(
        parameters=(Parameter(id="rate", value=0.1, unit=Unit.PER_YEAR), Parameter(id="life", value=2, unit=Unit.YEAR))
    )
    assert figures_of(study)["probability"] == close(1 - math.exp(-0.2))


def test_the_job_ignores_texts_and_unused_fields():
    plain = repeated_event()
    worded = repeated_event(A={"probability": 0.1, "description": "Pump", "failure_rate": Link(source="gone")})
    worded = worded.with_record(worded.find("left").replace(description="Train", name="L", k=2))
    assert KIND.job(worded.analyses[0], worded) == KIND.job(plain.analyses[0], plain)


def test_a_long_list_of_cut_sets_is_cut_short_and_points_at_its_events():
    names = [f"E{number}" for number in range(1, 51)]
    study = study_of(tree("T", gate("top", "atleast", *names, k=2)), **{n: int(n[1:]) / 1000 for n in names})
    subject = subject_of(study)
    table = tables(KIND.results(subject, subject.result))["Minimal cut sets"]
    assert (len(table.rows), table.total) == (50, math.comb(50, 2))
    assert values(table)[0][1:4] == ["E49, E50", 2, close(0.049 * 0.05)]
    assert table.targets(0) == ("E49", "E50")


def test_the_printed_events_have_units_and_sources():
    study = repeated_event(A={"model": "tested", "failure_rate": 1e-5, "test_interval": 8760, "source": "Plant log"})
    assert values(tables(KIND.inputs(subject_of(study)))["Events"])[0] == [
        "A",
        "",
        "Tested",
        "Failure rate: 1e-5 per hour\nTest interval: 8760 h",
        close(1 - math.exp(-0.0876)),
        "Plant log",
    ]


def test_a_chain_ten_thousand_gates_deep():
    gates = [gate(f"G{n}", "or", f"G{n + 1}", "A") for n in range(10_000)]
    study = study_of(tree("T", *gates, gate("G10000", "and", "B", "C")), A=0.1, B=0.2, C=0.3)
    assert subject_of(study).result.gate_probabilities == {"G0": close(0.154)}
    answer = KIND.answer(KIND.job(study.analyses[0], study), GateProbabilities(("G10000", "unknown")), no_progress)
    assert answer == {"G10000": close(0.06)}


def test_a_tree_that_outgrows_memory_gives_labelled_bounds(monkeypatch):
    solve = solver.solve
    monkeypatch.setattr(solver, "solve", lambda *arguments: solve(*arguments, node_limit=10))
    monkeypatch.setattr(evaluation, "_last_solved", {})
    names = [f"E{number}" for number in range(60)]
    subject = subject_of(study_of(tree("T", gate("top", "atleast", *names, k=30)), **dict.fromkeys(names, 0.1)))
    figures = KIND.figures(subject.analysis, subject.study, subject.result)
    exact = sum(math.comb(60, k) * 0.1**k * 0.9 ** (60 - k) for k in range(30, 61))
    assert (figures["probability"], figures["pfd_avg"], figures["cut_set_count"]) == (None, None, None)
    assert figures["bounds"]["lower"] * (1 - 1e-12) <= exact <= figures["bounds"]["upper"] * (1 + 1e-12)
    assert next(iter(KIND.results(subject, subject.result))).facts[0].label.startswith("Bounds")
    assert "too large to solve exactly" in subject.problems[0].text


TRUTH = {
    "and": all,
    "inhibit": all,
    "or": any,
    "not": lambda inputs: not inputs[0],
    "xor": lambda inputs: sum(inputs) % 2 == 1,
    "nand": lambda inputs: not all(inputs),
    "nor": lambda inputs: not any(inputs),
}
BASIC = ["A", "B", "C", "D", "E"]


@st.composite
def two_trees(draw):
    """Gates in rising order; the later ones reach the first three by transfer, or through the event `link`."""
    nodes, gates = [*BASIC, "house"], []
    for number in range(draw(st.integers(4, 8))):
        logic = draw(st.sampled_from([*GateLogic, GateLogic.AND, GateLogic.OR]))
        count = {"not": 1, "inhibit": 2}.get(logic) or draw(st.integers(2, 4))
        inputs = draw(st.lists(st.sampled_from(nodes), min_size=count, max_size=count))
        gates.append(gate(f"G{number}", logic, *inputs, k=draw(st.integers(1, count))))
        nodes = [f"G{number}", *["link"] * (number == 2), *nodes]
    q = {name: draw(st.sampled_from([0.3, 0.07, 1e-9, 0.9, 0.0, 1.0])) for name in BASIC}
    return gates, q, draw(st.booleans())


@given(two_trees())
def test_the_whole_kind_agrees_with_enumeration(case):
    gates, q, house = case
    study = study_of(
        tree("Upper", *reversed(gates[3:])),
        tree("Lower", *reversed(gates[:3])),
        house={"type": "house", "state": house},
        link=Link(source="Lower", output="probability"),
        **q,
    )
    states = []
    for failures in product([False, True], repeat=len(BASIC)):
        state = {"house": house, **dict(zip(BASIC, failures, strict=True))}
        for each in gates:
            inputs = [state["G2" if node == "link" else node] for node in each.inputs]
            state[each.id] = sum(inputs) >= each.k if each.logic == "atleast" else TRUTH[each.logic](inputs)
        states.append(state)

    def probability(node, **changes):
        given = q | changes
        return sum(math.prod(given[e] if s[e] else 1 - given[e] for e in BASIC) for s in states if s[node])

    top, subject = gates[-1].id, subject_of(study)
    result, whole = subject.result, probability(top)
    assert result.probability == close(whole)
    assert result.gate_probabilities == {node: close(probability(node)) for node in result.gate_probabilities}
    causes = [{name for name in BASIC if state[name]} for state in states if state[top]]
    assert cut_sets_of(subject) == sorted(sorted(one) for one in causes if not any(other < one for other in causes))
    for name, measures in result.importance.items():
        failed, working = probability(top, **{name: 1}), probability(top, **{name: 0})
        assert measures.birnbaum == pytest.approx(failed - working, abs=1e-12 * max(failed, working))
        assert measures.raw == (close(failed / whole) if whole else None)
        assert measures.rrw == (None if not whole else close(whole / working) if working else math.inf)
        if measures.fussell_vesely is not None:
            held = [one for one in cut_sets_of(subject) if name in one]
            occurred = [s for s in states if any(all(s[event] for event in one) for one in held)]
            union = sum(math.prod(q[e] if s[e] else 1 - q[e] for e in BASIC) for s in occurred)
            assert measures.fussell_vesely == close(union / whole)
    if result.coherent:
        safe = [{name for name in BASIC if not state[name]} for state in states if not state[top]]
        paths = sorted(sorted(one) for one in safe if not any(other < one for other in safe))
        assert sorted(sorted(found.events) for found in result.path_sets.listed) == paths
    for name, state in product(sorted(set(BASIC) & set(result.events)), (True, False)):
        asked = WhatIf(tuple(result.gate_probabilities), ((name, state),))
        changed = KIND.answer(KIND.job(subject.analysis, study), asked, no_progress).changed
        assert changed == {node: close(probability(node, **{name: state})) for node in asked.gates}
    assert all(values(table) for table in tables(KIND.results(subject, result)).values())
