"""Where joints, loadings and reliability meet, each factor counts once."""

import pytest
from pytest import approx

from offshore_risk_gui.analyses.fatigue_history.spec import FatigueHistory
from offshore_risk_gui.analyses.fatigue_long_term.spec import LongTermFatigue
from offshore_risk_gui.analyses.fatigue_reliability.spec import FatigueReliability
from offshore_risk_gui.analyses.tubular_joint.spec import TubularJoints
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study

SIZES = {"chord_diameter": 1200, "chord_wall": 40, "chord_length": 9000, "brace_diameter": 600, "brace_wall": 20}
JOINTS = TubularJoints(id="j", joints=[{"name": "J1", "angle": 45, "axial": 12, "ipb": 8, "opb": 5, **SIZES}])
CRACK = {"model": "crack_growth", "service_life": 20, "critical_depth": 25, "samples": 512, "paris_m": 3}
# Two cycles of 10 MPa in 20 s.
RECORD = {"id": "h", "curve": "DNV D air", "series": [0, 10, 0, 10, 0], "duration": 20}
WEIBULL = {"id": "w", "loading": "weibull", "shape": 1, "cycles": 1e8, "duration": 20, "curve": "DNV D FC"}


def of_joint(output):
    return Link(source="j", output=f"J1.{output}")


def last_of(*analyses):
    surveyed = evaluate_study(Study(analyses=analyses))
    return surveyed.figures(analyses[-1]), " ".join(p.text for p in surveyed.standing(analyses[-1].id).problems)


@pytest.mark.parametrize("equivalent_cycles", [None, 16])
def test_a_history_drives_a_crack_with_its_scf_and_without_its_thickness_factor(equivalent_cycles):
    history = FatigueHistory(scf=2, thickness=50, equivalent_cycles=equivalent_cycles, **RECORD)
    keys = {"stress_range": "hot_spot_range", "cycles_per_year": "cycles_per_year"}
    links = {field: Link(source="h", output=key) for field, key in keys.items()}
    linked, problems = last_of(history, FatigueReliability(**CRACK, **links))
    typed, _ = last_of(FatigueReliability(**CRACK, stress_range=20, cycles_per_year=365.25 * 86400 / 10))
    assert linked["cumulative_pf"] == approx(typed["cumulative_pf"], abs=0)
    assert "linked range" not in problems


def test_a_linked_range_asks_for_its_own_cycles():
    crack = FatigueReliability(**CRACK, stress_range=Link(source="h", output="hot_spot_range"), cycles_per_year=1e6)
    assert "its own cycles per year" in last_of(FatigueHistory(**RECORD), crack)[1]


@pytest.mark.parametrize(
    ("thickness", "words"), [(None, "no correction for its wall"), (of_joint("brace_wall"), "not that of the chord")]
)
def test_a_joints_scf_asks_for_the_wall_of_its_side(thickness, words):
    history = FatigueHistory(scf=of_joint("chord_scf"), thickness=thickness, **RECORD)
    assert words in last_of(JOINTS, history)[1]
    assert not last_of(JOINTS, history.replace(thickness=of_joint("chord_wall")))[1]


def test_a_hot_spot_stress_takes_no_second_scf_and_must_be_a_range():
    loading = LongTermFatigue(largest_range=of_joint("chord_stress"), thickness=of_joint("chord_wall"), **WEIBULL)
    assert not last_of(JOINTS, loading)[1]
    assert "an SCF again" in last_of(JOINTS, loading.replace(scf=of_joint("chord_scf")))[1]
    assert "a peak, not a range" in last_of(JOINTS.replace(basis="signed"), loading)[1]


@pytest.mark.parametrize(("output", "warns"), [("A.life_years", False), ("B.life_years", True), ("life_years", True)])
def test_a_linked_life_is_judged_by_its_hot_spots_own_curve(output, warns):
    spots = [{"name": "A"}, {"name": "B", "curve": "DNV F air", "scf": 2}]
    loading = LongTermFatigue(largest_range=150, hot_spots=spots, **WEIBULL)
    joint = FatigueReliability(service_life=20, design_curve_life=Link(source="w", output=output))
    assert ("m = 3 and 5" in last_of(loading, joint)[1]) == warns
