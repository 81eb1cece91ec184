"""The ranking as a study computes it, and its grids."""

import json

import pytest
from pytest import approx

from offshore_risk_gui.analyses.risk_ranking.sheets import ChecklistSheet, DepartmentSheet, GroupSheet
from offshore_risk_gui.analyses.risk_ranking.spec import EXPOSURES, SCORES, Department, RiskRanking
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Parameter, Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.study.evaluation import evaluate_study


def typed(name, *numbers):
    return Department(name=name, **dict(zip((*SCORES, *EXPOSURES), numbers, strict=True)))


def ticking(*ticks):
    return Department(id="a", name="A", scoring="checklist", ticks=ticks, **dict.fromkeys(EXPOSURES, 1.0))


def study_of(*departments, **more):
    return Study(analyses=(RiskRanking(currency="kUSD", departments=departments, **more),))


def outcome(study):
    surveyed, ranking = evaluate_study(study), study.analyses[0]
    standing = surveyed.standing(ranking.id)
    lines = None if standing.errors else surveyed.figures(ranking)["departments"]
    return lines, " ".join(problem.text for problem in standing.problems)


def sheet(kind, study):
    return kind(Subject(study, study.analyses[0]))


def test_the_reference_cases(shared):
    cases = {case["id"]: case for case in json.loads((shared / "reference" / "decisions.json").read_bytes())["cases"]}
    case = cases["frank-morgan-7-departments"]
    lines, _ = outcome(study_of(*(typed(name, *row) for name, row in case["inputs"]["departments"].items())))
    for line, expected in zip(lines, case["expected"].values(), strict=True):
        assert {key: line[key] for key in expected} == approx(expected, rel=1e-9)

    case, groups, items = cases["frank-morgan-checklist"], [], []
    for side in ("hazard", "control"):
        for factor, points in case["inputs"][f"{side}_factor_and_points"]:
            groups.append({"name": (name := str(len(groups))), "side": side, "factor": factor})
            items += [{"key": f"{name}.{n}", "group": name, "points": each} for n, each in enumerate(points)]
    (line,), _ = outcome(study_of(ticking(*(item["key"] for item in items)), groups=groups, items=items))
    assert {key: line[key] for key in case["expected"]} == case["expected"]


def test_ties_share_a_rank_whatever_the_rounding():
    rows = ("A", 1, 0, 0.1, 0.2, 0), ("B", 0, 0, 9, 9, 9), ("C", 3, 0, 0.1, 0, 0), ("D", 4, 0, 8, 0, 0)
    lines, _ = outcome(study_of(*(typed(*row) for row in rows)))
    assert [(line["rank"], line["percent"]) for line in lines] == [(2, 12.5), (4, 0), (2, 37.5), (1, 50)]
    assert [line["composite_risk"] for line in lines] == approx([0.0375, 0, 0.0375, 4])


@pytest.mark.parametrize("count", [1, 2])
def test_equal_indices_give_no_ranking(count):
    lines, said = outcome(study_of(*(typed("A", 0.1, 0.3, 1, 1, 1), typed("B", 0, 0.2, 5, 5, 5))[:count]))
    assert "no ranking" in said
    assert {(line["rank"], line["composite_risk"]) for line in lines} == {(None, None)}


@pytest.mark.parametrize(
    ("department", "cause"),
    [
        (typed("A", None, 1, 1, 1, 1), "hazard score"),
        (typed("A", 1, 1, 1, 1, None), "personnel exposure"),
        (typed("A", 1, 1, 1e308, 1e308, 0), "too large"),
        (typed("B", 1, 1, 1, 1, 1), "Several departments"),
        (ticking(), "nothing is ticked"),
        (ticking("fire-1", "fire-99"), "“fire-99”"),
        (ticking("pressure-1", "pressure-2"), "only one of"),
    ],
)
def test_a_gap_or_a_contradiction_gives_no_result(department, cause):
    lines, said = outcome(study_of(department, typed("B", 1, 2, 3, 4, 5)))
    assert lines is None and cause in said


def test_unconfirmed_points_are_named_when_they_count():
    assert "unconfirmed" not in outcome(study_of(ticking("fire-1", "protection-1")))[1]
    assert "enough extinguishers" in outcome(study_of(ticking("fire-1", "protection-3")))[1]


def test_an_exposure_can_be_linked():
    study = study_of(typed("A", 2, 1, Link(source="p"), 1, 1), typed("B", 1, 1, 1, 1, 1))
    lines, _ = outcome(study.replace(parameters=(Parameter(id="p", name="Deck", value=40),)))
    assert lines[0]["composite_risk"] == 42


def test_ticks_follow_edits_of_the_checklist():
    study = study_of(ticking("fire-1", "fire-2", "protection-1"))
    study = sheet(GroupSheet, study).set_cells([Change(0, "name", "Fire"), Change(0, "factor", "3")])
    study = sheet(ChecklistSheet, study).duplicate([0], "name")
    assert sheet(DepartmentSheet, study).cell(0, "hazard_score").value == 12
    study = sheet(ChecklistSheet, study).delete([0], "name")
    added = [Change(len(study.analyses[0].items), *entry) for entry in (("group", "Fire"), ("points", "5"), ("a", "x"))]
    assert outcome(sheet(ChecklistSheet, study).set_cells(added))[0][0]["hazard_score"] == 21
    with pytest.raises(Refusal, match="name of its own"):
        sheet(GroupSheet, study).set_cells([Change(0, "name", "Pressure")])


def test_a_tick_does_not_replace_typed_scores():
    study = study_of(department := typed("A", 1, 2, 3, 4, 5))
    with pytest.raises(Refusal, match="are typed"):
        sheet(ChecklistSheet, study).set_cells([Change(0, department.id, "yes")])
