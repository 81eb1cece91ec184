"""Event data from a plain table, and through a workbook."""

import openpyxl
import pytest

from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.exchange.event_table import read_event_table
from offshore_risk_gui.exchange.event_table_headings import read_heading
from offshore_risk_gui.exchange.opening import read_study
from offshore_risk_gui.model.common_cause import CommonCauseGroup
from offshore_risk_gui.model.study import Parameter
from offshore_risk_gui.study.storage import save_study
from tests.analyses.fault_tree.trees import study_of
from tests.exchange.review.books import Reviewer, accept_all, export_worksheets

TAGS = ("21-PT-101", "1E5", "007", "3-1")
STUDY = study_of(**{tag: {"model": "tested", "failure_rate": 1e-6, "test_interval": 720.0} for tag in TAGS})


def taken(folder, text, study=STUDY):
    (folder / "events.csv").write_text(text, encoding="utf-8")
    return read_event_table(folder / "events.csv").taken_into(study)


@pytest.mark.parametrize(
    ("heading", "scale"),
    [
        *[(f"Failure rate {unit}", 1) for unit in ("(per hour)", "[1/h]", "/hr", "(h⁻¹)")],
        *[(f"λ {unit}", 1e-6) for unit in ("(per 10⁶ h)", "per million hours", "(/1E6 h)")],
        ("Rate, FIT", 1e-9),
        ("failure_rate_per_year", 1 / 8760),
        ("Frequency (per hour)", 8760),
        ("Test interval (months)", 730),
        ("PFD (%)", 0.01),
        *[(unclear, None) for unclear in ("Failure rate", "Rate (x1e-6/h)", "MTTR (m)", "Probability per year")],
    ],
)
def test_units(heading, scale):
    assert read_heading(heading).scale == (scale and pytest.approx(scale, rel=1e-12, abs=0))


def test_events_are_updated_and_added_by_tag(tmp_path):
    text = "Tag;Failure rate (FIT);MTTR (days);Probability;Vendor\n007;250;;;X\n1E5;;2;;\n3-1;;;0,5;\nNew;1000;1;;\n"
    study, summary = taken(tmp_path, text)
    assert summary == "events.csv: 3 events updated, 1 added."
    assert [(event.name, event.model) for event in study.events] == [
        *zip((*TAGS, "New"), ("tested", "tested_with_repair", "tested", "fixed", "repairable"), strict=True)
    ]
    assert (study.events[2].failure_rate, study.events[2].source) == (2.5e-7, "Vendor: X")
    assert (study.events[1].repair_time, study.events[1].test_interval) == (48, 720)
    assert taken(tmp_path, text, study).study == study


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Tag,Failure rate\nA,1e-6", "cell B1: The heading “Failure rate” has no known unit"),
        ("Tag,Probability\n7,0.1", "no event 7, but has 007"),
        ("Tag,Probability\n100000,0.1", "but has 1E5"),
        ("Tag,Probability\n2026-03-01,0.1", "become a date"),
        ("Tag,Probability\nA,0.1\nA,0.2", "also in cell A2"),
        ("Tag,Probability\nA,0,1", "cell C2: This cell has no heading"),
        ("Tag;Rate (FIT)\nA;4.380", "ambiguous"),
        ("Tag;Rate (FIT)\nA;4.385\nB;0,5", "Write 4.385 or 4385"),
        ("Tag,Probability\nA,0.1\nTotal,0.1", "row of totals"),
        ("Tag,Probability\nA,3", "cell B2: Probability must be from 0 to 1"),
        ("Tag,Probability,Rate (1/h)\nA,0.1,1e-6", "No event model takes"),
    ],
)
def test_what_is_unclear_is_refused(tmp_path, text, words):
    with pytest.raises(FileError, match=words):
        taken(tmp_path, text)


def test_a_workbook_is_opened_with_its_study(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Data",), ("Tag", "Failure rate (per year)"), *((tag, 0.876) for tag in TAGS)]:
        book.active.append(row)
    book.save(tmp_path / "events.xlsx")
    save_study(STUDY, tmp_path / "study.orisk")
    events = read_study([tmp_path / "study.orisk", tmp_path / "events.xlsx"]).events
    assert {event.id: event.failure_rate for event in events} == dict.fromkeys(TAGS, pytest.approx(1e-4))


def test_the_three_pages_come_back_from_a_review(tmp_path):
    linked = STUDY.events[3].replace(failure_rate=Link(source="r"))
    study = STUDY.with_record(linked).replace(
        parameters=(Parameter(id="r", name="r", value=1e-5, unit="1/h"), Parameter(name="s", formula="-r * 2")),
        common_causes=(CommonCauseGroup(name="G", members=("1E5", "007"), factors=(0.1,)),),
    )
    reviewer = Reviewer(export_worksheets(study, tmp_path / "review.xlsx"))
    assert tuple(reviewer.cell("Basic events", row, "Tag").value for row in range(4)) == TAGS
    assert not reviewer.review(study).proposals
    reviewer.cell("Basic events", 0, "Failure rate (per hour)").value = 3e-6
    reviewer.put("Basic events", 4, Tag="0012", Model="Constant rate")
    reviewer.put("Parameters", 0, Value=2e-5)
    reviewer.put("Common causes", 0, Factor_1=0.05, Members="1E5, 007, 3-1")
    merged = accept_all(reviewer.review(study))
    assert tuple(event.name for event in merged.events) == (*TAGS, "0012")
    assert (merged.events[0].failure_rate, merged.events[3], merged.parameters[0].value) == (3e-6, linked, 2e-5)
    assert (merged.common_causes[0].members, merged.common_causes[0].factors) == (TAGS[1:], (0.05,))
