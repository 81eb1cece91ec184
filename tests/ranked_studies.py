"""A small HAZOP with ratings, safeguards and actions."""

from datetime import date

from offshore_risk_gui.analyses.hazop.spec import Cause, Consequence, Deviation, Hazop, Node
from offshore_risk_gui.model.matrix_presets import five_by_five
from offshore_risk_gui.model.ranking import ranker
from offshore_risk_gui.model.registers import Action, Safeguard
from offshore_risk_gui.model.risk_matrix import Rating
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import LastNumbers, Study
from offshore_risk_gui.model.subject import Subject

TODAY = date(2027, 3, 10)


def dosing_study(matrix=None):
    """Row `poor` has the third severity and likelihood, and row `pump` the worst of each."""
    matrix = matrix or five_by_five()

    def row(name, text, level, actions):
        rating = Rating(severity=matrix.severities[level].id, likelihood=matrix.likelihoods[level].id)
        links = {"safeguards": ("alarm",), "actions": actions}
        return Consequence(id=name, text=text, category="category-SA", current=rating, **links)

    rows = (
        row("poor", "V1 separates poorly", 2, ("duplex", "clean")),
        row("pump", "P1 cavitates", 0, ("duplex", "trip")),
    )
    deviation = Deviation(name="No flow", state="studied", causes=(Cause(text="Dirt blocks S1", consequences=rows),))
    return Study(
        risk_matrix=matrix,
        safeguards=(Safeguard(id="alarm", number=1, text="Low flow alarm"),),
        actions=(
            Action(id="duplex", number=1, text="Fit a duplex strainer", owner="Process", due_date=date(2027, 3, 9)),
            Action(id="clean", number=2, text="Clean T1 yearly", owner="Operations", due_date=TODAY),
            Action(id="trip", number=3, text="Trip P1 on low suction", owner="process ", due_date=date(2027, 1, 1)),
        ),
        last_numbers=LastNumbers(actions=3, safeguards=1),
        analyses=(Hazop(name="Dosing", nodes=(Node(name="Dosing line", deviations=(deviation,)),)),),
    )


def sheet(sheet_type, study):
    return sheet_type(Subject(study, study))


def typed(sheet_type, study, *changes):
    return sheet(sheet_type, study).set_cells([Change(*change) for change in changes])


def column(sheet_type, study, key):
    shown = sheet(sheet_type, study)
    return [shown.cell(row, key).value for row in range(len(shown.row_ids))]


def ranks(study, analysis=0):
    rows = study.analyses[analysis].nodes[0].deviations[0].causes[0].consequences
    return [ranker(study.risk_matrix).risk_cell(row.current, row.category).value for row in rows]
