from offshore_risk_gui.analyses.reliability.kind import KIND
from offshore_risk_gui.core.progress import no_progress
from tests.analyses.reliability.cases import problems_of, subject_of


def normal(name, mean, std):
    return {"name": name, "mean": mean, "std": std}


TIME = {"name": "t", "distribution": "constant", "value": 0}
R_AND_S = [normal("R", 350, 30), normal("S", 200, 40)]


def system(names, arrangement="series", cut_sets=(), **more):
    modes, sets = [{"name": name} for name in names.split()], [{"modes": each} for each in cut_sets]
    return {"arrangement": arrangement, "modes": modes, "cut_sets": sets, **more}


def observed(*rows):
    return {"observations": [dict(zip(("name", "finding", "value", "error"), row, strict=False)) for row in rows]}


def run(**fields):
    """The figures of `run --json`, with the text of all warnings under "said"."""
    subject = subject_of(**fields)
    assert not [problem for problem in problems_of(subject) if problem.is_error]
    result = KIND.evaluate(KIND.job(subject.analysis, subject.study), no_progress)
    assert list(KIND.inputs(subject)) and list(KIND.results(subject, result))
    said = " ".join(warning.text for warning in result.warnings)
    return {**KIND.figures(subject.analysis, subject.study, result), "said": said}
