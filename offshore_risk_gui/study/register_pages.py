"""The study's pages for its actions and safeguards."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import TypeVar

from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.text import counted, format_number
from offshore_risk_gui.model import clock
from offshore_risk_gui.model.editors import GridPart, Page
from offshore_risk_gui.model.registers import Action, ActionStatus, Numbered
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import AnySubject
from offshore_risk_gui.report.blocks import Block
from offshore_risk_gui.study.page import StudyPage
from offshore_risk_gui.study.register_sheets import ActionSheet, SafeguardSheet

N = TypeVar("N", bound=Numbered)

_NAMED = 10


def _warnings(records: Sequence[N], field: str, fault: Callable[[N], str], others: str) -> Iterator[Problem]:
    """The first few by name and the rest as a count, so that they do not bury the study's other problems."""
    for record in records[:_NAMED]:
        yield Problem.warning(f"{record.noun.capitalize()} {record.caption} {fault(record)}.", record.id, field)
    if rest := records[_NAMED:]:
        yield Problem.warning(f"{others}: {counted(len(rest), f'more {rest[0].noun}')}.", rest[0].id, field)


def _check_numbered(records: Sequence[Numbered]) -> Iterator[Problem]:
    yield from _warnings([r for r in records if not r.text.strip()], "text", lambda _: "has no text", "No text")
    numbers = Counter(record.number for record in records)
    repeated = [record for record in records if numbers[record.number] > 1] if len(numbers) < len(records) else []
    yield from _warnings(repeated, "number", lambda _: "shares its number with another", "Repeated number")


def _check_actions(study: Study) -> Iterator[Problem]:
    today, actions = clock.today(), study.actions
    still_open = [action for action in actions if action.is_open]
    yield from _check_numbered(actions)
    late = [action for action in still_open if action.days_overdue(today)]
    yield from _warnings(late, "due_date", lambda a: f"is overdue: it was due on {a.due_date}", "Overdue")
    yield from _warnings([a for a in still_open if not a.owner.strip()], "owner", lambda _: "has no owner", "No owner")
    unanswered = [action for action in actions if action.lacks_response]
    yield from _warnings(
        unanswered, "response", lambda a: f"is {a.status.label.lower()} with no response", "No response"
    )


def standing_text(actions: Sequence[Action], today: date) -> str:
    counts = Counter(action.status for action in actions)
    parts = [f"{format_number(counts[status])} {status.label.lower()}" for status in ActionStatus if counts[status]]
    late = sum(bool(action.days_overdue(today)) for action in actions)
    return f"{counted(len(actions), 'action')}: {', '.join(parts)}. Overdue on {today}: {format_number(late)}."


def _report_actions(subject: AnySubject) -> list[Block]:
    sheet = ActionSheet(subject)
    if not sheet.records:
        return []
    return [sheet.table("Actions", note=standing_text(sheet.records, sheet.today), worksheet=True)]


def _report_safeguards(subject: AnySubject) -> list[Block]:
    return [SafeguardSheet(subject).table("Safeguards", worksheet=True)] if subject.study.safeguards else []


ACTIONS_PAGE = StudyPage(
    "actions",
    "Actions",
    (Page("Actions", (GridPart("Actions", ActionSheet),)),),
    ("actions",),
    _check_actions,
    _report_actions,
)

REGISTER_PAGES = (
    StudyPage(
        "safeguards",
        "Safeguards",
        (Page("Safeguards", (GridPart("Safeguards", SafeguardSheet),)),),
        ("safeguards",),
        lambda study: _check_numbered(study.safeguards),
        _report_safeguards,
    ),
    ACTIONS_PAGE,
)
