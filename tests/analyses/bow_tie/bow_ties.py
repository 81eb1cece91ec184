"""Small bow-ties, and ways to look at them."""

from offshore_risk_gui.analyses.bow_tie.diagram import BowTieDiagram
from offshore_risk_gui.analyses.bow_tie.spec import Barrier, BowTie, Consequence, Threat
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study


def barrier(key, probability=None, **fields):
    return Barrier(id=key, text=f"Barrier {key}", probability=probability, **fields)


def study_of(left, right, frequency=0.5, condition=None, others=(), quantified=True, **fields):
    bow_tie = BowTie(
        id="bow",
        name="Bow",
        hazard="Gas",
        top_event="Leak",
        quantified=quantified,
        threats=(Threat(id="threat", text="Impact", frequency=frequency, barriers=tuple(left)),),
        consequences=(Consequence(id="fire", text="Fire", probability=condition, barriers=tuple(right)),),
    )
    return Study(analyses=(bow_tie, *others), **fields)


def subject_of(study):
    return evaluate_study(study).subject("bow")


def figures_of(study):
    return evaluate_study(study).figures(study.analysis("bow"))


def problems_of(study):
    return " ".join(problem.text for problem in subject_of(study).problems)


def diagram_of(study):
    return BowTieDiagram(subject_of(study))
