from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from offshore_risk_gui.analyses.cause_consequence.diagram import ChartDiagram
from offshore_risk_gui.analyses.event_tree.diagram import EventTreeDiagram
from offshore_risk_gui.analyses.event_tree.kind import KIND
from offshore_risk_gui.analyses.event_tree.sheets import BarrierSheet, EndStateSheet, SequenceSheet
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Parameter
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.study.edits import duplicate_analysis
from tests.analyses.event_tree.building import amended, event, fault_tree, in_series, outcomes, said, standing, study_of

STUDY = study_of(
    event("A", 0.1),
    event("10-XV", 0.2),
    event("H", type="house"),
    fault_tree("Trip", "or", "A", "10-XV", "H"),
    in_series(0.1, 0.2),
    in_series(0.5, name="U"),
).replace(parameters=[Parameter(id="P", name="Ignition", value=0.3, unit="probability")])


def subject(study):
    return Subject(study, study.analysis("T"), standing(study).result)


def command(source, name):
    return next(command for command in source.commands if command.id == name)


def run(study, name, key, text=""):
    source = EventTreeDiagram(subject(study))
    return command(source, name).run(source.outline.nodes[key], text).study


@pytest.mark.parametrize(
    ("key", "text", "lost"),
    [("T.2f", "Trip", 0.028), ("T.2f", "not A", 0.09), ("T.2f", "Ignition", 0.03), ("T.2w", "95%", 0.005)],
)
def test_a_branch_takes_what_is_typed(key, text, lost):
    assert outcomes(run(STUDY, "branch_value", key, text))["Lost"] == approx(lost)


@pytest.mark.parametrize("text", ["1.5", "-1", "Tripp", "nan", "0.1 and 0.2"])
def test_a_bad_value_is_refused(text):
    with pytest.raises(Refusal):
        run(STUDY, "branch_value", "T.2f", text)


def test_a_number_is_not_completed_to_a_tag_that_begins_with_it():
    assert {"1", "10-XV"} <= command(EventTreeDiagram(subject(STUDY)), "branch_value").options().keys()


def test_a_house_event_and_a_continuation_are_set_from_the_diagram():
    study = run(run(STUDY, "barrier_value", "T.2", "Trip"), "house", "T.1f", "H = true")
    assert outcomes(study)["Lost"] == approx(0.1)
    assert outcomes(run(study, "continue", "T.2f", "U")) == approx({"Safe": 0.95, "Lost": 0.05})
    with pytest.raises(Refusal, match="circle: T → U → T"):
        run(amended(study, "U.1f", continues_in="T"), "continue", "T.2f", "U")


def test_a_sequence_lights_its_own_path():
    shown = subject(STUDY)
    table = next(block for block in KIND.results(shown, shown.result) if block.title == "Sequences")
    assert EventTreeDiagram(shown).lit(table.targets(1)) == {"T.0f", "T.1f", "T.2w"}


def test_the_grids_edit_the_same_tree():
    study = BarrierSheet(subject(STUDY)).set_cells([Change(1, "logic", "Trip")])
    study = SequenceSheet(subject(study)).set_cells([Change(1, "end_state", "Near miss")])
    assert outcomes(study) == approx({"Safe": 0.9, "Near miss": 0.072, "Lost": 0.028})
    assert "No end state is given for S3" in said(EndStateSheet(subject(study)).delete([1], "name"))
    with pytest.raises(Refusal, match="Paths fork at B1"):
        BarrierSheet(subject(study)).delete([0], "name")


def test_a_duplicate_keeps_the_keys_of_its_outputs():
    study, copy = duplicate_analysis(STUDY, STUDY.analysis("T"))
    study = amended(study, "U", frequency=Link(source=copy, output="end_state_T.lost"))
    assert outcomes(study, "U")["Lost"] == approx(0.01)


@given(st.sampled_from([EventTreeDiagram, ChartDiagram]), st.randoms(use_true_random=True))
def test_any_edits_leave_a_connected_tree_that_draws(diagram, random):
    study = STUDY
    for _ in range(12):
        source = diagram(Subject(study, study.analysis("T")))
        node = random.choice(list(source.outline.nodes.values()))
        chosen = random.choice([None, *(command for command in source.commands if command.applies(node))])
        with suppress(Refusal):
            text = random.choice(["0.25", *chosen.options()]) if chosen and chosen.prompt else ""
            study = (chosen.run(node, text) if chosen else source.remove([node])).study
    assert not any(words in said(study) for words in ("does not come from", "circle", "not there", "in the program"))
    assert diagram(subject(study)).block("").pages(700, 500)


@pytest.mark.parametrize(("text", "lost"), [("4", 0.08), ("0.5; Ignition", 0.003), ("", 0.02)])
def test_imported_factors_are_edited_and_removed(text, lost):
    source = EventTreeDiagram(subject(amended(STUDY, "T.2f", factors=[{"value": 2.0}, {"value": 0.25}])))
    node = source.outline.nodes["T.2f"]
    assert {entry.field: entry.text for entry in source.entries(node)}["factors"] == "2; 0.25"
    assert outcomes(source.set_entry(node, "factors", text).study)["Lost"] == approx(lost)
    with pytest.raises(Refusal, match="number or a link"):
        source.set_entry(node, "factors", "Trip")
