"""The study's own pages: what belongs to no single analysis."""

from collections import Counter
from collections.abc import Iterator, Sequence

from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.text import unused_name
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.editors import FormPart, GridPart, Page
from offshore_risk_gui.model.event_sheet import EventSheet, check_events
from offshore_risk_gui.model.sheets import FieldSheet
from offshore_risk_gui.model.study import Parameter, Study
from offshore_risk_gui.model.subject import AnySubject
from offshore_risk_gui.report.blocks import Block
from offshore_risk_gui.study.matrix_page import MATRIX_PAGES
from offshore_risk_gui.study.page import StudyPage
from offshore_risk_gui.study.register_pages import REGISTER_PAGES


class ParameterSheet(FieldSheet[Parameter]):
    record_type = Parameter
    field = "parameters"
    noun = "parameter"
    hint = "A parameter is a number that you enter once and link wherever it is needed. Type its name to begin."

    def new_record(self, others: Sequence[Parameter]) -> Parameter:
        return Parameter(name=unused_name("Parameter", {other.name for other in others}))


def _check_parameters(study: Study) -> Iterator[Problem]:
    names = Counter(parameter.name for parameter in study.parameters)
    for parameter in study.parameters:
        if names[parameter.name] > 1:
            yield Problem.warning(f"Several parameters are called “{parameter.name}”.", parameter.id, "name")
        if parameter.value is None:
            yield Problem.warning(f"The parameter “{parameter.caption}” has no value.", parameter.id, "value")
        elif parameter.unit is Unit.PROBABILITY and not 0 <= parameter.value <= 1:
            text = f"The parameter “{parameter.caption}” is a probability, so it must be from 0 to 1."
            yield Problem.error(text, parameter.id, "value")


def _report_parameters(subject: AnySubject) -> list[Block]:
    return [ParameterSheet(subject).table("Parameters", hide_empty=True)] if subject.study.parameters else []


def _report_events(subject: AnySubject) -> list[Block]:
    if not subject.study.events:
        return []
    return [EventSheet(subject).table("Basic events", hide_empty=True)]


STUDY_PAGES = (
    StudyPage(
        "title-block",
        "Title block",
        (Page("Title block", (FormPart("Printed on every report", within="title_block"),)),),
        ("title_block",),
    ),
    StudyPage(
        "parameters",
        "Parameters",
        (Page("Parameters", (GridPart("Parameters", ParameterSheet),)),),
        ("parameters",),
        _check_parameters,
        _report_parameters,
    ),
    StudyPage(
        "events",
        "Basic events",
        (Page("Basic events", (GridPart("Basic events", EventSheet),)),),
        ("events",),
        check_events,
        _report_events,
    ),
    *MATRIX_PAGES,
    *REGISTER_PAGES,
)


def study_problems(study: Study) -> Iterator[Problem]:
    for page in STUDY_PAGES:
        yield from page.check(study)
