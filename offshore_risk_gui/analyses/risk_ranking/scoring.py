"""Scores from the checklist, and what a ranking still lacks."""

from collections import Counter
from collections.abc import Iterator

from offshore_risk_gui.analyses.risk_ranking.spec import EXPOSURES, SCORES, Department, Item, RiskRanking, Scoring, Side
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.methods.decision.frank_morgan import score

MOST_DEPARTMENTS = 500
MOST_ITEMS = 1000
SIDE_OF = dict(zip(SCORES, Side, strict=True))


def ticked(ranking: RiskRanking, department: Department) -> list[Item]:
    """The items that count towards its scores."""
    keys = set(department.ticks if department.scoring is Scoring.CHECKLIST else ())
    return [item for item in ranking.items if item.key in keys]


def checklist_score(ranking: RiskRanking, department: Department, side: Side) -> float | None:
    """None if nothing at all is ticked, or a ticked item lacks its points or its factor."""
    groups, items = {group.name: group for group in ranking.groups}, ticked(ranking, department)
    terms = []
    for item in items:
        group = groups.get(item.group)
        if group is None or group.factor is None or item.points is None:
            return None
        if group.side is side:
            terms.append((group.factor, item.points))
    try:
        return score(terms) if items else None
    except OverflowError:
        return None


def problems(ranking: RiskRanking) -> Iterator[Problem]:
    departments = [each for each in ranking.departments if not each.is_blank]
    if len(departments) > MOST_DEPARTMENTS or len(ranking.items) > MOST_ITEMS:
        yield Problem.error(f"The limits are {MOST_DEPARTMENTS} departments and {MOST_ITEMS} checklist items.")
        return
    if not departments:
        yield Problem.error("List the departments to rank, each with its exposure and its scores.")
    elif not ranking.currency:
        yield Problem.warning("The currency of the exposures is not stated.", ranking.id, "currency")
    names = Counter(each.caption for each in departments)
    for department in departments:
        if names.pop(department.caption, 0) > 1:
            text = f"Several departments are called “{department.caption}”. Give each its own name."
            yield Problem.error(text, department.id, "name")
        yield from _missing_numbers(department)
    listed = [each for each in departments if each.scoring is Scoring.CHECKLIST]
    faults = list(_checklist_problems(ranking, {key for each in listed for key in each.ticks}))
    yield from faults
    for department in () if any(fault.is_error for fault in faults) else listed:
        yield from _tick_problems(ranking, department)


def _missing_numbers(department: Department) -> Iterator[Problem]:
    for field in (*EXPOSURES, *SCORES):
        if department.applies(field) and getattr(department, field) is None:
            title = fields_of(Department)[field].title.lower()
            need = (
                f"{title}. Type it, or use the checklist" if field in SCORES else f"{title} exposure. Type 0 for none"
            )
            yield Problem.error(f"“{department.caption}” needs its {need}.", department.id, field)


def _checklist_problems(ranking: RiskRanking, used: set[str]) -> Iterator[Problem]:
    items = [item for item in ranking.items if item.key in used]
    names, wanted = Counter(group.name for group in ranking.groups), {item.group for item in items}
    for group in (group for group in ranking.groups if group.name in wanted):
        if names[group.name] > 1:
            yield Problem.error(f"Several groups are called “{group.caption}”.", group.id, "name")
        if group.factor is None:
            yield Problem.error(f"The group “{group.caption}” needs a factor.", group.id, "factor")
    for item in items:
        if item.group not in names:
            yield Problem.error(f"“{item.caption}” is ticked, but is in none of the groups.", item.id, "group")
        if item.points is None:
            yield Problem.error(f"“{item.caption}” is ticked, but has no points.", item.id, "points")
    if doubtful := [item for item in items if item.unconfirmed]:
        listed = "; ".join(f"“{item.caption}”" for item in doubtful)
        text = f"The scores use unconfirmed points, which are placeholders: {listed}. Settle them in the checklist."
        yield Problem.warning(text, doubtful[0].id, "points")


def _tick_problems(ranking: RiskRanking, department: Department) -> Iterator[Problem]:
    name, items = f"“{department.caption}”", ticked(ranking, department)
    for key in sorted(set(department.ticks) - {item.key for item in items}):
        yield Problem.error(f"{name} ticks “{shorten(key)}”, which is not in the checklist.", department.id)
    if not items:
        yield Problem.error(f"{name} has no scores: nothing is ticked for it.", department.id, "scoring")
        return
    chosen: dict[tuple[str, str], Item] = {}
    for item in items:
        if (first := chosen.setdefault((item.group, item.one_of), item)).excludes(item):
            text = f"{name} can have only one of “{first.caption}” and “{item.caption}”."
            yield Problem.error(text, item.id, department.id)
    for field, side in SIDE_OF.items():
        total = checklist_score(ranking, department, side)
        if total is None:
            yield Problem.error(f"The {side} score of {name} is too large to compute.", department.id, field)
        elif total == 0:
            yield Problem.warning(f"The ticks of {name} give it a {side} score of 0.", department.id, field)
