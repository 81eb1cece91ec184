"""Ranks take their colours from rules, also those that no row had at the export."""

from offshore_risk_gui.analyses.fmea.kind import KIND
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Facts
from tests.exchange.review.books import Reviewer, export_worksheets, reviewed_study


def rules(reviewer, sheet, heading):
    cell = reviewer.cell(sheet, 0, heading).coordinate
    (found,) = [each for each in reviewer.book[sheet].conditional_formatting if cell in each.sqref]
    return [rule.formula[0].replace(cell, "_") for rule in found.rules]


def test_every_class_and_priority_has_a_rule(tmp_path):
    reviewer = Reviewer(export_worksheets(reviewed_study(), tmp_path / "book.xlsx"))
    for heading in ("Risk before", "Risk", "Risk after"):
        assert rules(reviewer, "HAZOP", heading) == ['EXACT(_,"H")', 'EXACT(_,"M")', 'EXACT(_,"L")']
    for prefix in ("", "Rev. "):
        flagged = f"AND(N(_)>0,N({reviewer.cell('FMEA', 0, prefix + 'S').coordinate})>=9)"
        assert rules(reviewer, "FMEA", prefix + "RPN") == [flagged, "N(_)>=100", "N(_)>=50", "N(_)>=1"]
        assert rules(reviewer, "FMEA", prefix + "S") == ["N(_)>=9"]
    assert '_="Low"' in rules(reviewer, "FMEA", "Priority")


def test_an_fmea_has_a_header_only_if_it_is_filled_in():
    study = reviewed_study()
    for system, expected in (("", 0), ("Cooling", 1)):
        blocks = KIND.inputs(Subject(study, study.analyses[0].replace(system=system)))
        assert sum(isinstance(block, Facts) for block in blocks) == expected
