"""Times the action register at 500 and 5,000 actions, on a HAZOP with four times as many rows."""

import time

from offshore_risk_gui.analyses.hazop.spec import Cause, Consequence, Deviation, Hazop, Node
from offshore_risk_gui.model.ranking import ranker
from offshore_risk_gui.model.registers import Action
from offshore_risk_gui.model.risk_matrix import Rating
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.study.matrix_levels import SeveritySheet
from offshore_risk_gui.study.pages import study_problems
from offshore_risk_gui.study.register_sheets import ActionSheet


def measure(count):
    actions = tuple(Action(number=n + 1, text=f"Action {n}") for n in range(count))
    rating = Rating(severity="5x5-severity-3", likelihood="5x5-likelihood-C")
    rows = tuple(Consequence(text="Leak", current=rating, actions=(actions[n % count].id,)) for n in range(4 * count))
    deviations = tuple(Deviation(causes=(Cause(consequences=rows[n : n + 4]),)) for n in range(0, len(rows), 4))
    study = Study(actions=actions, analyses=(Hazop(nodes=(Node(deviations=deviations),)),))

    def show(shown, sheet_type=ActionSheet):
        sheet = sheet_type(Subject(shown, shown))
        return [sheet.cell(row, column.key) for row in range(len(sheet.row_ids))[:30] for column in sheet.columns]

    def edit():
        edited = ActionSheet(Subject(study, study)).set_cells([Change(0, "owner", "Process")])
        return show(edited), list(study_problems(edited))

    steps = {
        "first view": lambda: show(study),
        "edit, check and view": edit,
        "count the matrix": lambda: ranker(study.risk_matrix).matrix_block("", ((r.id, r.current, "") for r in rows)),
        "first view of the severities": lambda: show(study, SeveritySheet),
    }
    for title, step in steps.items():
        began = time.process_time()
        step()
        print(f"{count:>5} actions, {title}: {1000 * (time.process_time() - began):.0f} ms")


if __name__ == "__main__":
    measure(500)
    measure(5000)
