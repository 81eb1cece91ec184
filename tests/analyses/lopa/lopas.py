"""Small LOPA studies for tests."""

from offshore_risk_gui.analyses.hazop.spec import Cause, Consequence, Deviation, Hazop, Node
from offshore_risk_gui.analyses.lopa.sheet import LopaSheet
from offshore_risk_gui.analyses.lopa.spec import Factor, Lopa, Scenario
from offshore_risk_gui.model.registers import Safeguard
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study


def layer(text, pfd, **fields):
    return Factor(text=text, probability=pfd, credited=True, **fields)


def modifier(role, probability, **fields):
    return Factor(role=role, probability=probability, reason="Given", **fields)


def scenario(*factors, **fields):
    return Scenario(**{"initiating_frequency": 0.1, "tolerable_frequency": 1e-5, **fields}, factors=factors)


def with_lopa(*scenarios, study=None, **fields):
    return (study or Study()).with_analysis(Lopa(name="LOPA", scenarios=scenarios, **fields))


def subject_of(study):
    return evaluate_study(study).subject(study.analyses_of(Lopa)[0].id)


def figures_of(study):
    return evaluate_study(study).figures(study.analyses_of(Lopa)[0])


def first(study):
    return figures_of(study)["scenarios"][0]


def problems_of(study):
    return " ".join(problem.text for problem in subject_of(study).problems)


def sheet_of(study):
    return LopaSheet(subject_of(study))


def typed(study, row, **texts):
    return sheet_of(study).set_cells(Change(row, key, text) for key, text in texts.items())


def column(study, key):
    sheet = sheet_of(study)
    return [sheet.edit_text(row, key) for row in range(len(sheet.row_ids))]


def hazop_study():
    safeguards = (
        Safeguard(id="loop", number=1, text="Level control loop LIC101"),
        Safeguard(id="relief", number=2, text="Relief valve", tag="21-PSV-101"),
    )
    consequence = Consequence(id="fire", text="Overfill and fire", safeguards=("loop", "relief"))
    cause = Cause(id="cause", text="21-LIC-101 fails", consequences=(consequence,))
    node = Node(name="Separator", deviations=(Deviation(name="More level", state="studied", causes=(cause,)),))
    hazop = Hazop(id="hazop", name="HAZOP", nodes=(node,))
    return Study(safeguards=safeguards, analyses=(hazop,))
