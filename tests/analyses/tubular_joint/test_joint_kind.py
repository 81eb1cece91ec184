"""Validity, faults, outputs, the sketch and the exports of tubular joints."""

import math

import openpyxl
import pytest

from offshore_risk_gui.analyses.tubular_joint.sketch import joint_sketch
from offshore_risk_gui.analyses.tubular_joint.spec import SCF_TITLES, Joint
from offshore_risk_gui.cli import main
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.exchange.exporting import export_study
from offshore_risk_gui.exchange.joint_table import read_joint_file
from offshore_risk_gui.model.study import Parameter, Study
from offshore_risk_gui.report.diagram.primitives import Box, Shape, Words
from offshore_risk_gui.study.evaluation import evaluate_study
from offshore_risk_gui.study.storage import load_study, save_study
from tests.analyses.tubular_joint.joint_studies import K, Y, joints, run

LOADS = {"axial": 10, "ipb": 8, "opb": 6}


def scfs(joint, **settings):
    return run(joint, **settings)[0]["joints"][0]["used"]


def test_each_side_gives_its_largest_scf_and_its_own_wall():
    figures, problems = run(Y)
    assert (figures["J.chord_scf"], figures["J.brace_scf"]) == pytest.approx((4.716241678, 3.879874745))
    assert (figures["J.chord_wall"], figures["J.brace_wall"], figures["J.chord_stress"]) == (40, 20, None)
    assert not problems


def test_ranges_add_absolutely_and_signed_stresses_do_not():
    crown, saddle, ipb, opb = 2.771801289, 4.716241678, 1.885047259, 3.378788521
    between = (crown + saddle) * 5 + (ipb * 8 + opb * 6) / math.sqrt(2)
    ranges = run(Y | LOADS)[0]
    assert ranges["joints"][0]["chord_points"] == pytest.approx(
        [crown * 10 + ipb * 8, between, saddle * 10 + opb * 6, between] * 2
    )
    signed = run(Y | LOADS | {"axial": -10}, basis="signed")[0]
    assert signed["joints"][0]["chord_points"][0] == pytest.approx(-crown * 10 + ipb * 8)
    assert signed["J.chord_stress"] == pytest.approx(saddle * 10 + opb * 6)


@pytest.mark.parametrize(("change", "words"), [({"ipb": None}, "all three"), ({"opb": -1}, "cannot be negative")])
def test_a_missing_stress_or_a_negative_range_gives_no_hot_spots(change, words):
    figures, (problem,) = run(Y | LOADS | change)
    assert figures["J.chord_stress"] is None
    assert words in problem


def test_a_linked_stress_is_used():
    stress = Parameter(name="S", value=10, unit="MPa")
    analysis = joints(Y | {"axial": Link(source=stress.id), "ipb": 0, "opb": 0})
    figures = evaluate_study(Study(parameters=(stress,), analyses=(analysis,))).figures(analysis)
    assert figures["J.chord_stress"] == pytest.approx(47.16241678)


def test_outside_the_range_the_larger_of_actual_and_limiting_is_taken():
    outside, at_limit = Y | {"brace_wall": 4}, scfs(Y | {"brace_wall": 8})
    figures, (problem,) = run(outside)
    assert "τ = 0.1 is outside 0.2 to 1" in problem
    assert "unconfirmed" in problem
    assert figures["J.axial_chord_saddle"] == at_limit["axial_chord_saddle"]
    assert scfs(Y | {"brace_wall": 48})["opb_chord_saddle"] == pytest.approx(3.378788521 * 48 / 20)


@pytest.mark.parametrize(
    ("change", "symbol"),
    [
        ({"brace_diameter": 150}, "β"),
        ({"chord_wall": 70}, "γ"),
        ({"chord_length": 30000}, "α"),
        ({"angle": 15}, "θ"),
        ({"gap": 1200}, "ζ"),
        ({"gap": -600, "overlap": "through"}, "ζ"),
        ({"other_wall": 40}, "τB"),
    ],
)
def test_the_parameter_that_is_out_of_range_is_named(change, symbol):
    assert run(K | change)[1][0].startswith(f"Joint J: {symbol} = ")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"brace_diameter": 1001}, "wider than the chord"),
        ({"other_diameter": 1001}, "other brace"),
        ({"chord_wall": 500}, "half its diameter"),
        ({"brace_wall": 0}, "Give sizes in mm"),
        ({"chord_diameter": 1.0}, "Give sizes in mm"),
        ({"chord_length": 9}, "shorter than the joint"),
        ({"angle": 0.7}, "acute angle"),
        ({"angle": 140}, "acute angle"),
        ({"gap": -800, "overlap": "through"}, "overlap"),
        ({"gap": -100}, "through or overlapping"),
        ({"gap": None}, "enter Gap g"),
        ({"type": None}, "choose its type"),
    ],
)
def test_an_impossible_joint_does_not_stop_the_others(change, words):
    figures, (problem,) = run(K | change | {"name": "Bad"}, Y)
    assert problem.startswith("Joint Bad has no result")
    assert words in problem
    assert (figures["Bad.chord_scf"], figures["Bad.chord_wall"]) == (None, None)
    assert figures["J.chord_scf"] == pytest.approx(4.716241678)
    assert run(K | change)[0] is None


def test_overlaps_raise_the_in_plane_scfs_and_say_what_is_unconfirmed():
    shallow, deep = (K | {"gap": gap, "overlap": "through"} for gap in (-200, -300))
    assert scfs(shallow)["ipb_brace_crown"] == pytest.approx(2.887206671 * 1.1)
    assert scfs(shallow)["ipb_chord_crown"] == pytest.approx(1.811469287)
    assert scfs(deep)["ipb_chord_crown"] == pytest.approx(1.811469287 * 1.2)
    assert "unconfirmed" in run(deep)[1][0]
    assert "factor 1.2" in run(deep)[1][0]


def test_one_loaded_brace_of_an_x_joint_lowers_the_axial_saddles():
    factors = {name: 1 - 0.26 / 8 if "axial" in name and "saddle" in name else 1 for name in SCF_TITLES}
    assert scfs(Y | {"type": "X1"}) == pytest.approx({name: scf * factors[name] for name, scf in scfs(Y).items()})


def test_measured_scfs_count_only_when_asked_and_are_not_raised_to_the_minimum():
    measured = Y | {"measured_axial_chord_saddle": 1.2}
    assert scfs(measured) == scfs(Y)
    figures, (problem,) = run(measured | {"use_measured": True}, minimum_scf=2)
    assert (figures["J.axial_chord_saddle"], figures["J.ipb_chord_crown"]) == (1.2, 2)
    assert figures["J.chord_scf"] == pytest.approx(3.378788521)
    assert "replace 1 of its 8" in problem


def test_output_keys_survive_renaming_and_reordering():
    analysis = joints(Y, K | {"name": "K"})
    changed = analysis.replace(joints=(analysis.joints[1], analysis.joints[0].replace(name="Leg")))
    assert {each.key: each.label for each in changed.outputs()}["J.chord_wall"] == "Leg chord wall"


def test_the_sketch_is_to_scale():
    picture = joint_sketch(Joint.model_validate(Y)).pages
    chord = next(part for part in picture.parts if isinstance(part, Box))
    brace = next(part for part in picture.parts if isinstance(part, Shape))
    corners = [values for _, values in brace.path if values]
    assert math.dist(corners[0], corners[-1]) / chord.height == pytest.approx(600 / 1200)
    assert (corners[1][0] - corners[-2][0]) / chord.height == pytest.approx(600 * math.sqrt(2) / 1200)
    words = {part.text for part in picture.parts if isinstance(part, Words)}
    assert {"D = 1200", "T = 40", "L = 9000", "d = 600", "t = 20", "θ = 45°"} <= words


def test_the_workbook_has_the_warnings_and_its_edits_merge_back(tmp_path):
    study = Study(analyses=(joints(Y | LOADS | {"chord_wall": 15}, K | {"name": "K"}),))
    save_study(study, tmp_path / "a.orisk")
    assert export_study(study, tmp_path / "a.xlsx") == []
    assert [row["chord_wall"] for row in read_joint_file(tmp_path / "a.xlsx").rows] == [15, 32]
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    cells = [cell for sheet in book if sheet.sheet_state == "visible" for row in sheet.iter_rows() for cell in row]
    assert any("γ = 40 is outside 8 to 32" in str(cell.value) for cell in cells)
    for heading, value in (("Chord T (mm)", 40), ("Axial (MPa)", 12)):
        next(cell for cell in cells if cell.value == heading).offset(1).value = value
    book.save(tmp_path / "a.xlsx")
    assert main(["merge", str(tmp_path / "a.orisk"), str(tmp_path / "a.xlsx"), "-o", str(tmp_path / "b.orisk")]) == 0
    first, second = study.analyses[0].joints
    assert load_study(tmp_path / "b.orisk").analyses[0].joints == (first.replace(chord_wall=40, axial=12), second)
