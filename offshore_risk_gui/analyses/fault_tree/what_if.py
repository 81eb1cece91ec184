"""Failing and securing events in the diagram. The marks belong to the view, so they are never saved or exported."""

from collections.abc import Container, Mapping, Sequence

from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.diagrams import Command, Edit, ViewSettings
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.diagram.outline import Node

HINT = "WHAT-IF, not saved: the Results pane and reports keep the real figures. W changes an event · Shift+W ends it"


def what_if_commands(
    study: Study, events: Mapping[Id, Event], view: ViewSettings, initiated: Container[Id]
) -> Sequence[Command]:
    def step(node: Node, _: str) -> Edit:
        marks = dict(view.marks)
        state = marks.pop(node.record, None)
        if state is None:
            # What has only a frequency occurs, and cannot stay failed.
            marks[node.record] = not (events[node.record].is_initiator or node.record in initiated)
        elif state:
            marks[node.record] = False
        return Edit("", study, view=view._replace(marks=marks))

    def end(node: Node, _: str) -> Edit:
        return Edit("", study, view=view._replace(marks={}))

    return [
        Command("what_if", "What if: failed, secured", step, ("W",), applies=lambda node: node.record in events),
        Command("end_what_if", "End what-if", end, ("Shift+W",), applies=lambda _: bool(view.marks)),
    ]
