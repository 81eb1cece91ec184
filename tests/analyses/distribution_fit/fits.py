import json

from offshore_risk_gui.analyses.distribution_fit.kind import KIND
from offshore_risk_gui.analyses.distribution_fit.spec import DistributionFit
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Table


def subject_of(columns, **settings):
    """`columns` is a list of values, or lists by heading."""
    named = columns if isinstance(columns, dict) else {"Value": columns}
    listed = [{"name": name, "values": [v if v is None else float(v) for v in run]} for name, run in named.items()]
    analysis = DistributionFit.model_validate({"data": {"columns": listed}, "bootstrap_runs": 200, **settings})
    return Subject(Study(analyses=(analysis,)), analysis)


def errors_of(subject):
    return " ".join(problem.text for problem in KIND.check(subject.analysis, subject.study))


def solve(columns, **settings):
    """The figures, with the warnings as `said`. Every result must also print, and be strict JSON."""
    subject = subject_of(columns, **settings)
    assert not errors_of(subject)
    result = KIND.evaluate(KIND.job(subject.analysis, subject.study), no_progress)
    for block in (*KIND.inputs(subject), *KIND.results(subject, result)):
        assert not isinstance(block, Table) or all(len(row) == len(block.columns) for row in block.rows)
    figures = json.loads(json.dumps(KIND.figures(subject.analysis, subject.study, result), allow_nan=False))
    assert all(output.key in figures for output in subject.analysis.outputs())
    return {**figures, "said": " ".join(warning.text for warning in result.warnings)}


def classes(edges, counts):
    return {"From": edges[:-1], "To": edges[1:], "Count": counts}
