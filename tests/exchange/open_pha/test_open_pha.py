import json
from datetime import date

import pytest

from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.exchange.opening import read_study
from offshore_risk_gui.model.ranking import ranker
from offshore_risk_gui.model.risk_matrix import Rating
from tests.exchange.tables.files import figures_in, notes, text_file


def consequence(text, severity, **more):
    return {"ID": text, "Consequence": text, "Consequence_Severity_ID": severity, "Likelihood_ID": "often", **more}


FIRE = consequence(
    "Fire",
    "hurt",
    Safeguard_IDs=[{"ID": "psv"}, {"ID": "sign"}, {"ID": "gone"}],
    Pha_Recommendation_IDs=[{"ID": "r"}],
    Conditional_Modifiers=[{"ID": "m", "CM_Description": "Ignition", "CM_Probability": "0.5"}],
)
CAUSE = {"ID": "c", "Cause": "Outlet shut", "Frequency": "1E-1", "Consequences": [FIRE, consequence("Slick", "spill")]}
STUDY = {
    "Overview": {"Study_Name": "Export line"},
    "Settings": {"Encrypt": "false"},
    "Team_Members": [{"ID": "t", "Name": "Chair"}, {"ID": "empty", "Name": ""}],
    "Nodes": [
        {
            "ID": "n",
            "Node_Description": "Pump",
            "Deviations": [{"ID": "d", "Deviation": "More pressure", "Causes": [CAUSE]}],
        }
    ],
    "Safeguards": [
        {"ID": "psv", "Safeguard": "Relief valve", "Is_Ipl": "true", "Pfd": "1E-2"},
        {"ID": "sign", "Safeguard": "Sign", "Is_Ipl": "null", "Pfd": "0.1"},
    ],
    "Pha_Recommendations": [
        {"ID": "r", "Pha_Recommendation": "Fit a trip", "Pha_Recommendation_Due_Date": "03/25/2027"}
    ],
    "Mocs": [{"ID": "x", "Moc_Number": "7"}],
    "Risk_Criteria": {
        "Likelihoods": [
            {"ID": "rare", "Code": "1", "Frequency": "1E-3"},
            {"ID": "often", "Code": "2", "Frequency": "1"},
        ],
        "Severities": [
            {"ID": "hurt", "Severity_Type": "Safety", "Code": "1", "RM_Tmel": "1E-5"},
            {"ID": "spill", "Severity_Type": "Environment", "Code": "1", "RM_Tmel": "1E-3"},
        ],
        "Risk_Rankings": [
            {"ID": "lo", "Code": "L", "Priority": "2", "Color": "lime"},
            {"ID": "hi", "Code": "H", "Priority": "1"},
        ],
        "Intersections": [
            {"Severity_ID": "hurt", "Likelihood_ID": "often", "Risk_Rank_ID": "hi"},
            {"Severity_ID": "spill", "Likelihood_ID": "often", "Risk_Rank_ID": "lo"},
        ],
    },
}


def test_a_filled_study(tmp_path):
    study = read_study([text_file(tmp_path, json.dumps(STUDY), "line.opha")])
    hazop, lopa = study.analyses
    assert figures_in(study, hazop)["risk_counts"] == {"H": 1, "L": 1}
    assert [level.code for level in study.risk_matrix.likelihoods] == ["2", "1"]
    assert ([member.name for member in hazop.team], study.actions[0].due_date) == (["Chair"], date(2027, 3, 25))
    fire = lopa.scenarios[0]
    assert (fire.initiating_frequency, fire.tolerable_frequency, study.safeguards[0].pfd) == (0.1, 1e-5, 0.01)
    assert [(f.probability, f.credited) for f in fire.factors] == [(0.5, False), (None, True), (None, False)]
    assert "safeguard that is not in the file" in notes(hazop)
    assert "Not carried over: Mocs." in notes(hazop)


def test_the_blank_study_has_only_its_matrix(shared):
    study = read_study([shared / "data" / "worksheets" / "open-pha-blank-study.opha"])
    matrix = study.risk_matrix
    assert (study.analyses[0].nodes, study.safeguards, study.actions) == ((), (), ())
    ranks = [
        ranker(matrix).risk(Rating(severity=severity.id, likelihood=likelihood.id), category.id)
        for severity in matrix.severities
        for likelihood in matrix.likelihoods
        for category in matrix.categories
    ]
    assert (len(ranks), ranks.count(None)) == (150, 15)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"Settings": {"Encrypt": true}, "Nodes": []}', "is encrypted"),
        ('{"Nodes": [', "line 1.*damaged"),
        ("[1]", "no list of nodes"),
        pytest.param("[" * 100_000, "nested", id="deep"),
    ],
)
def test_refusals(tmp_path, content, message):
    with pytest.raises(FileError, match=message):
        read_study([text_file(tmp_path, content, "line.opha")])
