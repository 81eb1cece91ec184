from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.analyses.fault_tree.diagram import diagram_block
from offshore_risk_gui.analyses.fault_tree.results import FaultTreeResult, GateProbabilities
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.diagrams import LoopRefusal
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.diagram.layout import lay_out
from offshore_risk_gui.report.diagram.symbols import Symbol
from tests.analyses.fault_tree.drawn_trees import chain, logic_of, node_of, source_of, study_of, tree

SHARED = {"TOP": "or A B", "A": "and a S", "B": "and b S", "S": "or c a"}


def run(study, command, record, text="", parent=None, name="tree"):
    source = source_of(study, name)
    return next(c for c in source.commands if c.id == command).run(node_of(source, record, parent), text).study


def remove(study, record, parent=None, name="tree"):
    source = source_of(study, name)
    return source.remove([node_of(source, record, parent)])


def copy(study, record):
    source = source_of(study)
    return source.copy([node_of(source, record)])


def paste(study, content, record, name="tree", **options):
    source = source_of(study, name)
    return source.paste(content, node_of(source, record), **options)


def changed(study, record, **changes):
    return study.with_record(study.find(record).replace(**changes))


def test_a_shared_gate_is_drawn_once_and_a_repeated_event_is_marked():
    source = source_of(study_of(tree(**SHARED)))
    assert node_of(source, "S", "A").symbol is Symbol.OR
    transfer = node_of(source, "S", "B")
    assert (transfer.symbol, transfer.continues, transfer.children) == (Symbol.TRANSFER, "S", ())
    assert [node_of(source, tag).uses for tag in "abc"] == [2, 1, 1]


def test_a_gate_of_another_tree_names_it_and_a_condition_stands_aside():
    source = source_of(study_of(tree(TOP="inhibit F c"), tree("Fire water", F="or a")))
    assert "Fire water" in node_of(source, "F").remark
    assert source.elsewhere(node_of(source, "F")) == "F"
    assert (node_of(source, "c").aside, node_of(source, "c").symbol) == (True, Symbol.CONDITION)


def test_broken_trees_draw_and_can_be_mended():
    study = study_of(tree(TOP="or A LOST a a", A="and TOP b", LOOSE="or c", X="or Y", Y="or X"))
    source = source_of(study)
    assert source.outline.roots == ["TOP", "LOOSE", "X"]
    assert len(lay_out(source.outline).placed) == 12
    assert "Undefined" in "".join(diagram_block(source.subject).pages(480, 700))
    for record, parent in [("LOST", "TOP"), ("TOP", "A"), ("X", None), ("a", "TOP")]:
        study = remove(study, record, parent).study
    assert logic_of(run(study, "add_existing", "TOP", "loose")) == {
        "TOP": "or A a LOOSE",
        "A": "and b",
        "LOOSE": "or c",
    }


def test_a_tree_with_no_top_gets_one():
    study = run(Study(analyses=[FaultTree(id="tree")]), "add_gate", "tree")
    assert study.find(study.analysis("tree").top).name == "G1"


def test_a_chain_ten_thousand_deep_is_drawn_lit_copied_and_removed():
    study = chain(10_000)
    source = source_of(study)
    assert len(lay_out(source.outline).placed) == 20_001
    assert len(source.lit(["last"])) == 10_001
    assert copy(study, "G1").count(b'"logic"') == 9_999
    assert logic_of(remove(study, "G1").study) == {"G0": "or e0"}


def test_a_cycle_is_refused_by_its_path_also_across_trees_and_links():
    study = study_of(tree(TOP="or A", A="and F"), tree("other", F="or H", H="or a"))
    with pytest.raises(LoopRefusal, match="H → TOP → A → F → H"):
        run(study, "add_existing", "H", "TOP", name="other")
    with pytest.raises(LoopRefusal, match="A → A"):
        run(study, "add_existing", "A", "A")
    linked = changed(
        study_of(tree(TOP="or a"), tree("other", F="or b")), "b", probability=Link(source="tree", output="probability")
    )
    with pytest.raises(LoopRefusal, match="TOP → b → TOP"):
        run(linked, "add_existing", "TOP", "b")


def test_a_tag_in_two_trees_must_be_chosen():
    study = changed(study_of(tree(TOP="or A", A="or"), tree("other", F="or a")), "F", name="TOP")
    with pytest.raises(Refusal, match=r"TOP \(tree\) or TOP \(other\)"):
        run(study, "add_existing", "A", "TOP")
    assert run(study, "add_existing", "A", "TOP (other)").find("A").inputs == ("F",)


def test_inserting_above_keeps_the_place():
    study = run(run(study_of(tree(TOP="and a b")), "insert_gate", "a"), "insert_gate", "TOP")
    assert logic_of(study) == {"TOP": "and G1 b", "G1": "or a", "G2": "or TOP"}
    assert study.find(study.analysis("tree").top).name == "G2"


def test_removing_keeps_what_is_shared_and_events_with_data():
    study = changed(study_of(tree(**SHARED)), "c", probability=None)
    study = remove(study, "A").study
    assert logic_of(study) == {"TOP": "or B", "B": "and b S", "S": "or c a"}
    edit = remove(study, "B")
    assert logic_of(edit.study) == {"TOP": "or"}
    assert [event.name for event in edit.study.events] == ["a", "b"]
    assert "2 events" in edit.notice
    with pytest.raises(Refusal, match="top gate"):
        remove(study, "TOP")


def test_removing_never_breaks_another_tree():
    study = study_of(tree(TOP="or A", A="or a"), tree("other", F="or A"), probability=None)
    assert logic_of(remove(study, "A", name="other").study) == {"TOP": "or A", "A": "or a"}
    study = remove(study, "A").study
    assert logic_of(study) == {"TOP": "or", "A": "or a"}
    with pytest.raises(Refusal, match="other"):
        remove(study, "A")


def test_paste_shares_and_paste_as_new_does_not():
    study = study_of(tree(TOP="or A B", A="and a b", B="or c"))
    content = copy(study, "A")
    shared = paste(study, content, "B").study
    assert (shared.find("B").inputs, shared.events) == (("c", "A"), study.events)
    fresh = paste(study, content, "B", independent=True).study
    assert logic_of(fresh) == {"TOP": "or A B", "A": "and a b", "B": "or c A-2", "A-2": "and a-2 b-2"}
    assert [event.probability for event in fresh.events] == [0.1] * 5


def test_what_is_cut_arrives_whole_in_another_tree():
    study = study_of(tree(TOP="or A", A="and a b"), tree("other", F="or"), probability=None)
    moved = paste(remove(study, "A").study, copy(study, "A"), "F", "other").study
    assert moved.find("A") == study.find("A")
    assert (moved.owner("A").id, moved.events) == ("other", study.events)


def test_another_study_shares_only_events_with_the_same_tag_and_data():
    content = copy(study_of(tree(TOP="or A", A="and a b c")), "A")
    edit = paste(changed(study_of(tree(TOP="or a b")), "b", probability=0.5), content, "TOP")
    assert logic_of(edit.study)["A"] == "and a b-2 c"
    assert {event.name: event.probability for event in edit.study.events} == {"a": 0.1, "b": 0.5, "b-2": 0.1, "c": 0.1}
    assert "b as b-2" in edit.notice


@pytest.mark.parametrize("content", [b"", b"{", b"\xff", b'{"study": 1}', b"[" * 100_000], ids=range(5))
def test_a_damaged_clipboard_is_refused(content):
    with pytest.raises(Refusal, match="clipboard"):
        paste(study_of(tree(TOP="or")), content, "TOP")


def test_a_cut_set_lights_only_the_gates_that_it_fails():
    source = source_of(study_of(tree(TOP="or A B", A="and a b", B="and a c")))
    lit = [source.outline.nodes[key] for key in source.lit(["a", "b"])]
    assert {(node.parent, node.record) for node in lit} == {(None, "TOP"), ("TOP", "A"), ("A", "a"), ("A", "b")}
    assert {source.outline.nodes[key].record for key in source.lit(["a"])} == {"TOP", "A", "B", "a"}


def test_gate_figures_come_only_from_a_current_result():
    study = study_of(tree(TOP="or A", A="and a b", LOOSE="or a"))
    stale = source_of(study)
    nodes = list(stale.outline.nodes.values())
    assert (stale.figure(node_of(stale, "TOP")), stale.question(nodes)) == ("", None)
    result = FaultTreeResult(probability=0.01, event_probabilities={}, gate_probabilities={"TOP": 0.01})
    source = source_of(study, result=result)
    assert source.question(nodes) == GateProbabilities(("A",))
    source.learn({"A": 0.01})
    assert (source.figure(node_of(source, "A")), source.question(nodes)) == ("P = 0.01", None)


def test_an_event_with_a_rate_is_typed_with_its_unit_and_shows_no_leftover_probability():
    source = source_of(changed(study_of(tree(TOP="or a")), "a", model="rate"))
    node = node_of(source, "a")
    assert source.entries(node)[2].label.startswith("Failure rate (")
    assert source.figure(node) == ""


def truth_table(study, tags):
    def value(record, failed):
        found = study.find(record)
        if not hasattr(found, "inputs"):
            return found.name.partition("-")[0] in failed
        return (all if found.logic == "and" else any)(value(entry, failed) for entry in found.inputs)

    cases = ({tag for tag, on in zip(tags, bits, strict=True) if on} for bits in product((0, 1), repeat=len(tags)))
    return [value(study.analysis("tree").top, failed) for failed in cases]


@given(st.lists(st.tuples(st.integers(0, 7), st.integers(0, 99), st.integers(0, 99)), max_size=10))
def test_any_edits_leave_a_sound_tree_that_pastes_as_the_same_logic(steps):
    study = study_of(tree(**SHARED))
    for verb, first, second in steps:
        source = source_of(study)
        nodes = list(source.outline.nodes.values())
        gates = [node for node in nodes if source.takes_children(node)]
        node, gate = nodes[first % len(nodes)], gates[second % len(gates)]
        try:
            if verb == 0:
                study = source.remove([node]).study
            elif verb < 3:
                study = source.move([node], gate, None, share=verb == 2).study
            elif verb < 5:
                study = source.paste(source.copy([node]), gate, independent=verb == 4).study
            else:
                command = [c for c in source.commands if c.applies(node) and not c.prompt and "logic" not in c.id]
                study = command[second % len(command)].run(node, "").study
        except Refusal:
            continue
    source = source_of(study)
    assert all(node.symbol is not Symbol.UNKNOWN for node in source.outline.nodes.values())
    assert len({record.name for record in (*study.events, *source.tree.gates)}) == len(study.events + source.tree.gates)
    pasted = paste(study_of(tree(NEW="or")), copy(study, source.tree.top), "NEW").study
    assert truth_table(pasted, "abc") == truth_table(study, "abc")
