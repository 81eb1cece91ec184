"""The cause-consequence chart as a kind of analysis."""

from offshore_risk_gui.analyses.cause_consequence.diagram import ChartDiagram
from offshore_risk_gui.analyses.cause_consequence.spec import CauseConsequenceChart
from offshore_risk_gui.analyses.event_tree.sequence_kind import SequenceKind


class CauseConsequenceKind(SequenceKind):
    name = "cause_consequence"
    title = "Cause-consequence chart"
    summary = "YES/NO boxes, each with a fault tree for its causes, that lead from a critical event to consequences."
    spec = CauseConsequenceChart


KIND = CauseConsequenceKind(ChartDiagram)
