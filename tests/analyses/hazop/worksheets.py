"""A HAZOP that tests edit through its sheet."""

from offshore_risk_gui.analyses.hazop.kind import KIND
from offshore_risk_gui.analyses.hazop.sheet import HazopSheet
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject

TREE = ("node", "deviation", "cause", "consequence")


class Worksheet:
    def __init__(self, *rows, create=KIND.create):
        self.study = Study().with_analysis(create("HAZOP", Study()))
        self.append(*rows)

    @property
    def hazop(self):
        return self.study.analyses[0]

    @property
    def subject(self):
        return Subject(self.study, self.hazop)

    @property
    def sheet(self):
        return HazopSheet(self.subject)

    @property
    def result(self):
        return KIND.evaluate(KIND.job(self.hazop, self.study), no_progress)

    @property
    def figures(self):
        return KIND.figures(self.hazop, self.study, self.result)

    @property
    def warnings(self):
        return [problem.text for problem in KIND.check(self.hazop, self.study)]

    def append(self, *rows):
        """Each row is its node, deviation, cause and consequence, parted by bars."""
        self.study = self.sheet.append([dict(zip(TREE, row.split("|"), strict=False)) for row in rows])

    def set(self, row, **texts):
        self.study = self.sheet.set_cells([Change(row, key, text) for key, text in texts.items()])

    def run(self, command, rows=(), key="cause"):
        edit = next(each for each in self.sheet.commands() if each.id == command).run(rows, key)
        self.study = edit.study
        return edit

    def column(self, key):
        sheet = self.sheet
        return [sheet.edit_text(row, key) for row in range(len(sheet.row_ids))]

    def numbered(self, key):
        return [f"{self.sheet.row_label(row)} {text}".strip() for row, text in enumerate(self.column(key))]


def dosing():
    return Worksheet(
        "Dosing|No flow|Strainer blocked|Poor separation",
        "|||Pump cavitates",
        "||Tank empty|Pump runs dry",
        "|Less flow",
        "Vessel|More level|Outlet shut|Overflow",
    )
