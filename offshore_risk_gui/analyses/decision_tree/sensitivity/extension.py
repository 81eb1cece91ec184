"""All that the decision tree calls for sensitivity analysis.

The editor takes `*PAGES`. The job keeps the field `sensitivity`, and the variables' ranges and distributions. `check`
yields `problems(tree)`, which are only warnings, and `is_long(job)` is the kind's. `evaluate` keeps
`compute(solution, progress)`, and adds its `warnings` to its own. `figures(result)` is merged into the kind's, and
`blocks(tree, result)` come last.
"""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from offshore_risk_gui.analyses.decision_tree.sensitivity.inputs import is_long, problems, ranges_of, uncertain_in
from offshore_risk_gui.analyses.decision_tree.sensitivity.report import Reporter
from offshore_risk_gui.analyses.decision_tree.sensitivity.result import SensitivityResult
from offshore_risk_gui.analyses.decision_tree.sheets import VariableSheet
from offshore_risk_gui.analyses.decision_tree.solving import Solution
from offshore_risk_gui.analyses.decision_tree.spec import DecisionTree
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.model.editors import FormPart, GridPart, Page
from offshore_risk_gui.report.blocks import Block

__all__ = ["PAGES", "SensitivityResult", "blocks", "compute", "figures", "is_long", "problems"]

PAGES = (
    Page(
        "Sensitivity",
        (GridPart("Ranges and distributions", VariableSheet), FormPart("What to plot", within="sensitivity")),
    ),
)


def compute(solution: Solution, progress: Progress) -> SensitivityResult:
    if not ranges_of(solution.tree.spec) and not uncertain_in(solution.tree.spec):
        return SensitivityResult(solution.value)
    from offshore_risk_gui.analyses.decision_tree.sensitivity.varying import Varier

    return Varier(solution, progress).result()


def figures(result: SensitivityResult) -> dict[str, Any]:
    parts = asdict(result)
    return {key: parts[key] for key in ("tornado", "one_way", "two_way", "simulation") if parts[key]}


def blocks(tree: DecisionTree, result: SensitivityResult) -> Iterator[Block]:
    return Reporter(tree).blocks(result)
