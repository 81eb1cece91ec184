from offshore_risk_gui.core.spec import Link
from tests.analyses.fault_tree.drawn_trees import node_of, source_of, study_of, tree


def test_linked_events_and_those_of_other_trees_are_marked():
    study = study_of(tree(TOP="or a b c d"), tree("two", T2="or a b"), tree("three", T3="or b"))
    link = Link(source="two", output="probability")
    events = [event.replace(probability=link) if event.id == "c" else event for event in study.events]
    source = source_of(study.replace(events=tuple(events)))
    remarks = [node_of(source, record).remark for record in "abcd"]
    assert remarks == ["Also in “two”", "Also in 2 other trees", f"← {study.link_text(link)}", ""]
