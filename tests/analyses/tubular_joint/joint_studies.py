"""Joints and studies for the tests."""

from offshore_risk_gui.analyses.tubular_joint.spec import TubularJoints
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study

_SIZES = ("chord_diameter", "chord_wall", "chord_length", "brace_diameter", "brace_wall", "angle")


def sized(*sizes, **others):
    return {"name": "J", **dict(zip(_SIZES, sizes, strict=True)), **others}


Y = sized(1200, 40, 9000, 600, 20, 45)
K = sized(1000, 32, 9000, 500, 16, 40, type="K", gap=75, other_diameter=650, other_wall=20, other_angle=60)


def joints(*rows, **settings):
    return TubularJoints.model_validate({"name": "Joints", "joints": rows, **settings})


def run(*rows, **settings):
    """The figures, and the texts of the problems."""
    analysis = joints(*rows, **settings)
    surveyed = evaluate_study(Study(analyses=(analysis,)))
    standing = surveyed.standing(analysis.id)
    return standing.result and surveyed.figures(analysis), [problem.text for problem in standing.problems]
