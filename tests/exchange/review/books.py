"""Studies to send for review, and a reviewer who edits the workbook."""

import openpyxl

from offshore_risk_gui.analyses.fmea.spec import Fmea
from offshore_risk_gui.analyses.hazop.spec import Hazop
from offshore_risk_gui.exchange.exporting import write_report
from offshore_risk_gui.exchange.review.applying import apply_offers
from offshore_risk_gui.exchange.review.changes import Grid
from offshore_risk_gui.exchange.review.grids import LiveGrid
from offshore_risk_gui.exchange.review.reading import review_workbook
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Section, Table
from offshore_risk_gui.study.evaluation import evaluate_study
from offshore_risk_gui.study.reporting import build_report, titled_report

HEADER = 4
FMEA, HAZOP, ACTIONS = Grid("FMEA", "Worksheet"), Grid("HAZOP", "Worksheet"), Grid("actions", "Actions")

FMEA_KEYS = ("item", "failure_mode", "effect", "severity", "occurrence", "detection")
FMEA_ROWS = [
    ("Pump", "Stops", "No flow", "4", "5", "6"),
    ("Valve", "Leaks", "Spill\non deck", "2", "3", ""),
    ("Hose", "Bursts", "=A1", "9", "2", "2"),
    ("Gauge", "Drifts", "1.10", "3", "3", "7"),
]
HAZOP_KEYS = ("node", "deviation", "cause", "consequence", "safeguards", "actions")
HAZOP_ROWS = [
    ("Dosing", "No flow", "Strainer blocks", "Poor separation", "Low-flow alarm", "Fit a duplex strainer"),
    ("Dosing", "No flow", "Strainer blocks", "Pump cavitates", "Low-flow alarm\nPump trip", "Fit a duplex strainer"),
    ("Dosing", "More flow", "Stroke set high", "Overdose", "", ""),
    ("Storage", "More level", "Overfilled", "Spill", "Bund", "Add a level alarm"),
]


def sheet_of(study, grid):
    return LiveGrid(study, grid).sheet


def texts(study, grid, *keys):
    sheet = sheet_of(study, grid)
    return [tuple(sheet.edit_text(row, key) for key in keys) for row in range(len(sheet.row_ids))]


def column(study, grid, key):
    return [text for (text,) in texts(study, grid, key)]


def typed(study, grid, row, key, text):
    return sheet_of(study, grid).set_cells([Change(row, key, text)])


def reviewed_study():
    study = Study(analyses=(Fmea(id="FMEA", name="FMEA"), Hazop(id="HAZOP", name="HAZOP")))
    for grid, keys, rows in ((FMEA, FMEA_KEYS, FMEA_ROWS), (HAZOP, HAZOP_KEYS, HAZOP_ROWS)):
        study = sheet_of(study, grid).append([dict(zip(keys, row, strict=True)) for row in rows])
    return study


def export_worksheets(study, path):
    """Without the charts, which take most of the time."""
    sections = [
        Section(section.title, "", [block])
        for section in build_report(evaluate_study(study)).sections
        for block in section.blocks
        if isinstance(block, Table) and block.worksheet
    ]
    write_report(titled_report(study, sections), path)
    return path


class Reviewer:
    """Rows count from 0 under the headings."""

    def __init__(self, path):
        self.path, self.book = path, openpyxl.load_workbook(path)

    def cell(self, sheet, row, heading):
        headings = [cell.value for cell in self.book[sheet][HEADER]]
        return self.book[sheet].cell(HEADER + 1 + row, headings.index(heading) + 1)

    def put(self, sheet, row, **cells):
        for heading, value in cells.items():
            self.cell(sheet, row, heading.replace("_", " ")).value = value

    def arrange(self, sheet, order):
        """The old rows in this order, so that it sorts, copies and deletes; None is an empty row."""
        table = self.book[sheet]
        rows = [[(cell.value, cell.data_type) for cell in row] for row in table.iter_rows(min_row=HEADER + 1)]
        table.delete_rows(HEADER + 1, len(rows))
        for position, old in enumerate(order):
            for at, (value, kind) in enumerate([] if old is None else rows[old], 1):
                table.cell(HEADER + 1 + position, at, value).data_type = kind

    def review(self, study):
        self.book.save(self.path)
        return review_workbook(study, self.path)


def accept_all(review):
    merged = apply_offers(review.study, [proposal.offers[0] for proposal in review.proposals])
    assert not merged.refused
    return merged.study
