"""The reference cases, through the kind."""

import json

import pytest

from offshore_risk_gui.analyses.fatigue_long_term.spec import LongTermFatigue
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study
from tests.analyses.tubular_joint.joint_studies import Y, joints, run, sized


@pytest.fixture
def cases(shared):
    def of_kind(kind):
        found = [c for c in json.loads((shared / "reference/fatigue.json").read_text())["cases"] if c["kind"] == kind]
        assert found
        return [(case["inputs"], case["expected"], case["tolerance"]["rel"]) for case in found]

    return of_kind


def test_t_y_and_x_joints(cases):
    for given, expected, rel in cases("scf"):
        joint = sized(*(given[key] for key in ("D", "T", "L", "d", "t", "theta_deg")), type=given["joint"])
        figures, problems = run({**joint, "ends": given["chord_ends"], "fixity": given["C"] or 0.7})
        found = figures["joints"][0]["parameters"] | figures["joints"][0]["used"]
        assert {key: found[key] for key in expected} == pytest.approx(expected, rel=rel)
        assert not problems


def test_k_joints(cases):
    for given, expected, rel in cases("scf_k"):
        joint = sized(given["D"], given["T"], given["L"], *given["brace_d_t_theta"], type="K", gap=given["gap"])
        joint |= zip(("other_diameter", "other_wall", "other_angle"), given["other_brace_d_t_theta"], strict=True)
        figures, _ = run({**joint, "overlap": {0: None, 0.5: "overlapping", 1: "through"}[given["overlap_C"]]})
        for key, value in expected.items():
            for name in (f"{key}_crown", f"{key}_saddle") if key.startswith("axial") else (key,):
                assert figures[f"J.{name}"] == pytest.approx(value, rel=rel)


def test_hot_spots(cases):
    for given, expected, rel in cases("hot_spot"):
        measured = {
            "measured_axial_chord_crown": given["scf_axial_crown"],
            "measured_axial_chord_saddle": given["scf_axial_saddle"],
            "measured_ipb_chord_crown": given["scf_ipb"],
            "measured_opb_chord_saddle": given["scf_opb"],
        }
        stresses = {load: given[f"{load}_mpa"] for load in ("axial", "ipb", "opb")}
        figures, _ = run({**Y, **measured, **stresses, "use_measured": True}, basis="signed")
        assert figures["joints"][0]["chord_points"] == pytest.approx(expected["points_1_to_8"], rel=rel)


def test_lives_through_links(cases):
    for given, expected, rel in cases("joint_life"):
        joint = sized(168.3, given["thickness_mm"], 1500, 114.3, 6.02, 90)
        source = joints({**joint, "measured_axial_chord_saddle": given["scf"], "use_measured": True})
        fatigue = LongTermFatigue(
            name="Life",
            loading="histogram",
            curve=given["curve"],
            duration=1,
            bins=[{"stress_range": given["nominal_range_mpa"], "count": given["cycles_per_year"]}],
            scf=Link(source=source.id, output="J.axial_chord_saddle"),
            thickness=Link(source=source.id, output="J.chord_wall"),
        )
        figures = evaluate_study(Study(analyses=(source, fatigue))).figures(fatigue)
        assert figures["life_years"] == pytest.approx(expected["life_years"], rel=rel)
