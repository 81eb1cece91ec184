"""The event tree as a kind of analysis."""

from offshore_risk_gui.analyses.event_tree.diagram import EventTreeDiagram
from offshore_risk_gui.analyses.event_tree.sequence_kind import SequenceKind
from offshore_risk_gui.analyses.event_tree.spec import EventTree


class EventTreeKind(SequenceKind):
    name = "event_tree"
    title = "Event tree"
    summary = "What an initiating event leads to as each barrier works or fails, and how often."
    spec = EventTree


KIND = EventTreeKind(EventTreeDiagram)
