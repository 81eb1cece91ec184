from offshore_risk_gui.analyses.factor_calibration.kind import KIND
from offshore_risk_gui.analyses.factor_calibration.spec import FactorCalibration
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject

R = {"name": "R", "role": "resistance", "distribution": "lognormal", "bias": 1.12, "cov": 0.11}
R |= {"factor": 0.9, "fixed": True}
G = {"name": "G", "bias": 1, "cov": 0.08, "factor": 1.2, "fixed": True}
Q = {"name": "Q", "distribution": "gumbel", "bias": 0.7, "cov": 0.3, "factor": 1.35}
CASES = [{"weight": weight, "loads": {"G": 1 - r, "Q": r}} for r, weight in ((0.2, 0.3), (0.5, 0.4), (0.8, 0.3))]


def subject_of(variables=(R, G, Q), cases=CASES, **fields):
    fields = {"target_beta": 3.5, "reference_period": 1, "variables": variables, "cases": cases, **fields}
    analysis = FactorCalibration.model_validate(fields)
    return Subject(Study(analyses=(analysis,)), analysis)


def problems_of(subject):
    return " ".join(problem.text for problem in KIND.check(subject.analysis, subject.study))


def solve(*arguments, **fields):
    """The figures and the warnings. The report is drawn too, since it must hold for every outcome."""
    subject = subject_of(*arguments, **fields)
    analysis, study = subject.analysis, subject.study
    assert not any(problem.is_error for problem in KIND.check(analysis, study))
    result = KIND.evaluate(KIND.job(analysis, study), no_progress)
    for block in (*KIND.inputs(subject), *KIND.results(subject, result)):
        assert all(len(row) == len(block.columns) for row in getattr(block, "rows", ()))
    return KIND.figures(analysis, study, result), " ".join(warning.text for warning in result.warnings)


def betas(figures, stage, key="beta"):
    return [case[key] for case in figures["sets"][stage]["cases"]]
