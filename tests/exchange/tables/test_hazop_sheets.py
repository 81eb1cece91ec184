"""HAZOP and HAZID sheets as people keep them."""

import shutil
import subprocess
from datetime import date

import pytest

from offshore_risk_gui.analyses.hazop.spec import DeviationState, Method
from offshore_risk_gui.exchange.hazop_outline import leaves
from offshore_risk_gui.exchange.tables.reader import plan_tables, read_tables
from offshore_risk_gui.model.matrix_presets import five_by_five
from tests.exchange.tables.files import figures_in, notes, text_file, workbook

HEADER = ["Deviation", "Causes", "Consequences", "Safeguards", "S", "L", "Risk", "Recommendations", "By", "Due date"]
NODES = [
    ["Node:", "Separator", "", "Drawing:", "P-101 rev B"],
    ["Design intent:", "Separate oil from gas"],
    HEADER,
    [
        "No flow",
        "Valve shut",
        "Pump runs dry",
        "• Low flow alarm\n• Pump trip",
        3,
        "B",
        "M",
        "Fit bypass",
        "Process",
        "2027-03-01",
    ],
    ["", "", "", "Rounds", "", "", "", "Train crew", "Operations"],
    ["", "", "Lost production", "Low flow alarm", 1, "B", "L"],
    ["Less flow", "See No flow"],
    ["Reverse flow", "No credible cause"],
    ["More level"],
    [],
    ["Node 2: Export pump"],
    ["Design intent: Export oil"],
    HEADER,
    ["More pressure", "Outlet blocked", "Rupture", "None", 5, "A", "M"],
]


def read(path):
    study = read_tables(path).study
    return study, study.analyses[0]


def outline(hazop):
    return [
        (node.name, deviation.name, cause.text, consequence.text)
        for node in hazop.nodes
        for deviation in node.deviations
        for cause in deviation.causes
        for consequence in cause.consequences
    ]


def fields(folder, text):
    (sheet,) = plan_tables(text_file(folder, text), five_by_five()).sheets
    return [column.field for column in sheet.tables[0].columns]


def test_title_blocks_continuations_and_shared_records(tmp_path):
    study, hazop = read(workbook(tmp_path, NODES))
    assert outline(hazop) == [
        ("Separator", "No flow", "Valve shut", "Pump runs dry"),
        ("Separator", "No flow", "Valve shut", "Lost production"),
        ("Node 2: Export pump", "More pressure", "Outlet blocked", "Rupture"),
    ]
    assert [(n.intent, n.drawings) for n in hazop.nodes] == [
        ("Separate oil from gas", "P-101 rev B"),
        ("Export oil", ""),
    ]
    first, less, reverse, level = hazop.nodes[0].deviations
    assert (less.see, reverse.state, level.state) == (
        first.id,
        DeviationState.NO_CREDIBLE_CAUSE,
        DeviationState.NOT_STUDIED,
    )
    assert [each.text for each in study.safeguards] == ["Low flow alarm", "Pump trip", "Rounds"]
    assert first.causes[0].consequences[1].safeguards == (study.safeguards[0].id,)
    assert [(a.text, a.owner, a.due_date) for a in study.actions] == [
        ("Fit bypass", "Process", date(2027, 3, 1)),
        ("Train crew", "Operations", None),
    ]
    assert figures_in(study, hazop)["row_count"] == 6


def test_codes_that_look_like_ours_give_no_rank(tmp_path):
    study, hazop = read(workbook(tmp_path, NODES))
    assert figures_in(study, hazop)["ranked_rows"] == 0
    assert next(leaves(hazop.nodes)).current.severity == "3"
    assert [column.name for column in hazop.custom_columns] == ["Risk"]
    assert "give no rank" in notes(hazop)


def test_the_workbooks_own_matrix_ranks_its_rows(tmp_path):
    rows = [
        ["Deviation", "Cause", "Consequence", "S", "F"],
        ["No flow", "Shut", "Fire", "S0", "F0"],
        ["", "", "Dent", "S2", "F2"],
    ]
    grid = [
        ["", "S2", "S1", "S0"],
        ["F0", "Low", "High", "High"],
        ["F1", "Low", "Medium", "High"],
        ["F2", "Low", "Low", "Medium"],
    ]
    study, hazop = read(workbook(tmp_path, rows, Matrix=grid))
    assert [level.code for level in study.risk_matrix.severities] == ["S0", "S1", "S2"]
    assert figures_in(study, hazop)["risk_counts"] == {"High": 1, "Medium": 0, "Low": 1}


def test_a_matrix_that_could_be_read_either_way_round_is_not_used(tmp_path):
    rows = [["Deviation", "Cause", "Consequence", "S", "L"], ["No flow", "Shut", "Fire", 1, 3]]
    grid = [["", 1, 2, 3], [1, "Low", "Low", "High"], [2, "Low", "Medium", "High"], [3, "Low", "High", "High"]]
    assert figures_in(*read(workbook(tmp_path, rows, Matrix=grid)))["ranked_rows"] == 0


@pytest.mark.parametrize(
    ("ratings", "stages"),
    [
        ("S,L,Safeguards,S,L,Actions,S,L", "before before current current after after"),
        ("Safeguards,S,L,Actions,S,L", "current current after after"),
        (
            "Initial severity,Initial likelihood,Controls,Residual severity,Residual likelihood",
            "before before current current",
        ),
        ("S,UL,Safeguards,ML", "current before current"),
    ],
)
def test_rating_blocks(tmp_path, ratings, stages):
    found = fields(tmp_path, f"Deviation,Cause,Consequence,{ratings}\nNo flow,Shut,Fire\n")
    assert [f.split("_")[0] for f in found if f and f.endswith(("severity", "likelihood"))] == stages.split()


@pytest.mark.parametrize(
    "header",
    [
        "Knoten;Abweichung;Ursachen;Auswirkungen;Gegenmaßnahmen;Empfehlungen",
        "Nœud;Dérive;Causes;Conséquences;Sécurités existantes;Recommandations",
        "Nodo;Desviación;Causas;Consecuencias;Salvaguardas;Recomendaciones",
        "Node;Avvik;Årsak;Konsekvens;Barrierer;Tiltak",
    ],
)
def test_other_languages(tmp_path, header):
    expected = ["node", "deviation", "cause", "consequence", "safeguards", "actions"]
    assert fields(tmp_path, f"{header}\nTank;No flow;Valve shut;Pump runs dry;Alarm;Fit trip\n") == expected


def test_a_hazid_and_its_list_of_actions(tmp_path):
    header = ["Area", "Guide word", "Hazard", "Causes", "Consequences", "Existing controls", "Actions"]
    rows = [header, ["Deck", "Lifting", "Dropped load", "Sling parts", "Pipe hit", "Lift plan", "Move the pipe"]]
    study, hazid = read(workbook(tmp_path, rows, Actions=rows))
    assert (len(study.analyses), hazid.method) == (1, Method.HAZID)
    assert outline(hazid) == [("Deck", "Dropped load", "Sling parts", "Pipe hit")]


def test_repeated_rows_stay_rows_and_guide_words_make_the_deviation(tmp_path):
    text = "Parameter,Guide word,Cause,Consequence\nFlow,No,Shut,Dry\nFlow,No,Shut,Dry\n,More,Open,Flood\n"
    assert [row[1] for row in outline(read(text_file(tmp_path, text))[1])] == ["No Flow", "No Flow", "More Flow"]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_spreadsheet_formats(tmp_path, suffix):
    path = workbook(tmp_path, NODES)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", suffix, path.name], cwd=tmp_path, check=True)
    study, hazop = read(path.with_suffix(f".{suffix}"))
    assert outline(hazop) == outline(read(path)[1])
    assert (study.actions[0].due_date, next(leaves(hazop.nodes)).current.severity) == (date(2027, 3, 1), "3")


@pytest.mark.parametrize("due", ["25.03.2027", "46471"])
def test_dates_and_ratings_as_other_programs_write_them(tmp_path, due):
    study, hazop = read(text_file(tmp_path, f"Deviation,Cause,S,Action,Due date\nNo flow,Shut,3.0,Fit trip,{due}\n"))
    assert (study.actions[0].due_date, next(leaves(hazop.nodes)).current.severity) == (date(2027, 3, 25), "3")


def test_a_row_number_is_not_a_node_and_an_owner_is_not_an_action(tmp_path):
    text = "No.,Deviation,Cause,Actions required,Action allocated to\n1,No flow,Shut,Fit trip,Process\n"
    assert fields(tmp_path, text) == [None, "deviation", "cause", "actions", "owner"]
