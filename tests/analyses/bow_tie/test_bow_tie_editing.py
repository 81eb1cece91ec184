from itertools import combinations

import pytest
from hypothesis import given
from pytest import approx

from offshore_risk_gui.analyses.bow_tie.diagram import BowTieDiagram
from offshore_risk_gui.analyses.bow_tie.register import BarrierRegister
from offshore_risk_gui.analyses.bow_tie.spec import BowTie, EscalationFactor, Threat
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.diagram.arrangement import SMALLEST_SCALE
from offshore_risk_gui.report.diagram.primitives import Words
from tests.analyses.bow_tie.bow_ties import barrier, diagram_of, figures_of, study_of, subject_of
from tests.analyses.bow_tie.test_bow_tie_figures import SAFEGUARDS, consequences, threats


def plain(bow_tie):
    return BowTieDiagram(Subject(Study(analyses=(bow_tie,)), bow_tie))


def pasted(study, key, at, into=None, **options):
    source = diagram_of(study)
    target = diagram_of(into) if into else source
    return target.paste(source.copy([source.outline.nodes[key]]), target.outline.nodes[at], **options).study


def test_a_pasted_barrier_is_the_same_one_unless_it_is_pasted_as_new():
    study = study_of([barrier("x", 0.1, factors=(EscalationFactor(text="Bypass", probability=0.5),))], [])
    assert figures_of(pasted(study, "x", "fire"))["frequency_1"] == approx(0.5 * 0.55)
    assert figures_of(pasted(study, "x", "fire", independent=True))["frequency_1"] == approx(0.5 * 0.55**2)


def test_a_safeguard_goes_to_another_study_with_its_number():
    study = pasted(study_of([barrier("x", safeguard="s")], [], safeguards=SAFEGUARDS), "x", "threat", study_of([], []))
    assert [each.text for each in study.safeguards] == ["Trip"]
    assert figures_of(study)["top_frequency"] == approx(0.15)


def test_barriers_are_dragged_along_a_line_and_to_the_other_side():
    diagram = diagram_of(study_of([barrier("x"), barrier("y")], [barrier("z")]))
    nodes = diagram.outline.nodes
    assert [each.id for each in diagram.move([nodes["x"]], nodes["y"], None).study.find("threat").barriers] == [
        "y",
        "x",
    ]
    moved = diagram.move([nodes["x"]], nodes["fire"], nodes["z"]).study
    assert [each.id for each in moved.find("fire").barriers] == ["x", "z"]
    with pytest.raises(Refusal, match="belongs on a threat"):
        diagram.move([nodes["x"]], nodes["bow"], None)


def test_the_number_of_a_deleted_consequence_is_not_given_again():
    study = pasted(study_of([], []), "fire", "bow")
    diagram = diagram_of(study)
    study = diagram.remove([diagram.outline.nodes[study.analysis("bow").consequences[1].id]]).study
    keys = [output.key for output in pasted(study, "fire", "bow").analysis("bow").outputs()]
    assert keys == ["top_frequency", "frequency_1", "frequency_3"]


def test_the_register_edits_a_safeguard_once():
    study = study_of([barrier("x", safeguard="s")], [barrier("y")], safeguards=SAFEGUARDS)
    changes = [Change(1, "safeguard", "sg1"), Change(0, "text", "New trip"), Change(0, "probability", "0.2")]
    study = BarrierRegister(subject_of(study)).set_cells(changes)
    sheet = BarrierRegister(subject_of(study))
    assert [sheet.edit_text(1, key) for key in ("text", "probability")] == ["New trip", "0.2"]
    assert figures_of(study)["frequency_1"] == approx(0.1)


@given(threats, consequences)
def test_no_boxes_overlap_and_the_arrows_reach_them_all(threats, consequences):
    chart = plain(BowTie(id="bow", quantified=True, threats=threats, consequences=consequences)).arrange(())
    assert not any(chart.frame(a).meets(chart.frame(b)) for a, b in combinations(chart.placed.values(), 2))
    reached = ["bow"]
    for key in reached:
        near = {chart.neighbour(chart.placed[key], *way) for way in ((1, 0), (-1, 0), (0, 1), (0, -1))}
        reached += near - {None, *reached}
    assert set(reached) == set(chart.placed)


def test_a_large_bow_tie_prints_whole_lines_at_a_readable_size():
    many = tuple(Threat(barriers=tuple(barrier(f"{n}-{b}") for b in range(6))) for n in range(20))
    diagram = plain(BowTie(threats=many))
    sheets = diagram.arrange(()).sheets(diagram.look, 760, 480)
    words = [part.text for sheet in sheets for layer in sheet.layers for part in layer.parts if isinstance(part, Words)]
    assert min(sheet.scale for sheet in sheets) >= SMALLEST_SCALE
    assert (words.count("T20.6"), words.count("Top event")) == (1, len(sheets))
