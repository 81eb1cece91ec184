"""A cause-consequence chart, which is stored as an event tree is."""

from typing import Literal

from offshore_risk_gui.analyses.event_tree.spec import SequenceModel


class CauseConsequenceChart(SequenceModel):
    """A box is a fork of a barrier. The exit that takes FAILURE, YES or NO, is the one that its fault tree gives."""

    kind: Literal["cause_consequence"] = "cause_consequence"
