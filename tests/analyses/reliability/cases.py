from offshore_risk_gui.analyses.reliability.kind import KIND
from offshore_risk_gui.analyses.reliability.spec import Reliability
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject

BRACE = {
    "kind": "reliability",
    "name": "Brace yield",
    "variables": [
        {"name": "R", "distribution": "lognormal", "mean": 300, "std": 30, "unit": "MPa"},
        {"name": "S", "distribution": "gumbel", "mean": 150, "std": 35, "unit": "MPa"},
        {"name": "U", "distribution": "uniform", "lower": 0.9, "upper": 1.1},
        {"name": "k", "distribution": "constant", "value": 1},
    ],
    "correlations": [["R", "S", 0.2]],
    "limit_state": "R - k * U * S",
}


def subject_of(**fields):
    analysis = Reliability.model_validate(fields)
    return Subject(Study(analyses=(analysis,)), analysis)


def problems_of(subject):
    return list(KIND.check(subject.analysis, subject.study))


def solve(**fields):
    subject = subject_of(**fields)
    assert not any(problem.is_error for problem in problems_of(subject))
    return KIND.evaluate(KIND.job(subject.analysis, subject.study), no_progress)


def standard(count):
    return [{"name": f"x{number}", "mean": 0, "std": 1} for number in range(1, count + 1)]


def said(result):
    return " ".join(warning.text for warning in result.warnings)


def hard_problem(formula, laws):
    """The fields of an analysis, for one of the methods' hard problems."""
    if isinstance(laws, int):
        return {"variables": standard(laws), "limit_state": formula}
    variables = [
        {"name": f"x{number}", "distribution": type(law).__name__.lower(), "mean": law.mean, "std": law.std}
        for number, law in enumerate(laws, 1)
    ]
    return {"variables": variables, "limit_state": formula}
