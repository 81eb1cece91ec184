"""Open-PHA's risk criteria as a matrix. There each category has its own severities, and its own cells."""

import contextlib
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.exchange.open_pha.document import Entry
from offshore_risk_gui.model.risk_matrix import (
    Category,
    LikelihoodLevel,
    RiskClass,
    RiskMatrix,
    SeverityLevel,
    Wording,
    Zone,
)


@dataclass
class Criteria:
    """The matrix, and what the file's ids stand for in it."""

    matrix: RiskMatrix = field(default_factory=RiskMatrix)
    severities: dict[str, tuple[Id, Id]] = field(default_factory=dict)
    """Level and category."""
    likelihoods: dict[str, Id] = field(default_factory=dict)
    targets: dict[str, float | None] = field(default_factory=dict)
    """Each severity's tolerable frequency, per year."""
    notes: list[str] = field(default_factory=list)


def read_criteria(root: Entry, identity: Id) -> Criteria:
    source, criteria = root.part("Risk_Criteria"), Criteria()
    source.pass_over("Consequence_Classifications", "Consequence_Intersections")
    categories, severities = _severities(source.entries("Severities"), identity, criteria)
    likelihoods = {
        each.id: LikelihoodLevel(
            id=f"{identity}-l{n}", code=each.text("Code"), name=each.text("RM_Description"), description=_rate(each)
        )
        for n, each in enumerate(_ordered(source.entries("Likelihoods"), "Frequency", criteria, falling=True), 1)
    }
    ranks = [each for each in source.entries("Risk_Rankings") if each.text("Code") or each.text("RM_Description")]
    classes = {
        each.id: RiskClass(
            id=f"{identity}-r{n}",
            code=each.text("Code"),
            name=each.text("RM_Description"),
            colour=_colour(each.text("Color")),
            needs_action=bool(_number(each, "Required_Lopa_Credits")),
            description=each.lines("Required_Lopa_Credits"),
        )
        for n, each in enumerate(_ordered(ranks, "Priority", criteria), 1)
    }
    criteria.likelihoods = {key: level.id for key, level in likelihoods.items()}
    criteria.matrix = RiskMatrix(
        categories=categories,
        severities=severities,
        likelihoods=tuple(likelihoods.values()),
        classes=tuple(classes.values()),
        zones=_zones(source.entries("Intersections"), classes, len(categories), criteria),
    )
    return criteria


def _number(entry: Entry, key: str) -> float | None:
    with contextlib.suppress(Refusal):
        return entry.number(key)
    return None


def _rate(likelihood: Entry) -> str:
    return f"{text} per year" if (text := likelihood.text("Frequency")) else ""


def _colour(text: str) -> str:
    from matplotlib.colors import CSS4_COLORS

    named = str(CSS4_COLORS.get(text.casefold(), text)).lower()
    return named if re.fullmatch("#[0-9a-f]{6}", named) else "#ffffff"


def _ordered(entries: Sequence[Entry], key: str, criteria: Criteria, falling: bool = False) -> list[Entry]:
    """Worst first, by a number that says so. A code does not."""
    if all([_number(each, key) for each in entries]):  # noqa: C419 (each key must count as read)
        return sorted(entries, key=lambda each: _number(each, key) or 0, reverse=falling)
    note = "The file does not say which end of every scale is the worst. Check the order on the Risk matrix page."
    criteria.notes += [note] * (note not in criteria.notes)
    return list(entries)


def _severities(
    entries: Sequence[Entry], identity: Id, criteria: Criteria
) -> tuple[tuple[Category, ...], tuple[SeverityLevel, ...]]:
    """Those of the same code are one level, worded for each category."""
    by_type = defaultdict(list)
    for each in entries:
        by_type[each.text("Severity_Type")].append(each)
    initials = Counter(name[:1] for name in by_type)
    categories, wordings, ids = [], defaultdict(list), dict[tuple[str, int], Id]()
    for number, (name, listed) in enumerate(by_type.items(), 1):
        category = Category(id=f"{identity}-k{number}", code=name[:1] if initials[name[:1]] == 1 else name, name=name)
        categories.append(category)
        repeats = Counter[str]()
        for each in _ordered(listed, "RM_Tmel", criteria):
            code, target = each.text("Code"), each.text("RM_Tmel")
            repeats[code] += 1
            level = ids.setdefault((code, repeats[code]), f"{identity}-s{len(ids) + 1}")
            text = each.text("RM_Description") + (f" (tolerable: {target} per year)" if target else "")
            wordings[level].append(Wording(category=category.id, text=text))
            criteria.severities[each.id], criteria.targets[each.id] = (level, category.id), _number(each, "RM_Tmel")
    levels = (SeverityLevel(id=level, code=code, wordings=tuple(wordings[level])) for (code, _), level in ids.items())
    return tuple(categories), tuple(levels)


def _zones(
    entries: Sequence[Entry], classes: dict[str, RiskClass], categories: int, criteria: Criteria
) -> tuple[Zone, ...]:
    """Files keep the cells of deleted levels, and repeat cells without a rank; neither says anything."""
    cells: dict[tuple[Id, Id], dict[Id, set[Id]]] = defaultdict(lambda: defaultdict(set))
    for each in entries:
        severity = criteria.severities.get(each.text("Severity_ID"))
        likelihood, risk = criteria.likelihoods.get(each.text("Likelihood_ID")), classes.get(each.text("Risk_Rank_ID"))
        if severity and likelihood and risk:
            cells[severity[0], likelihood][severity[1]].add(risk.id)
    zones, ranked = [], 0
    for (level, likelihood), claims in cells.items():
        risks = {category: min(found) for category, found in claims.items() if len(found) == 1}
        ranked += len(risks)
        # A cell for all categories would also rank those that the file leaves without a rank.
        if len(risks) == categories and len(set(risks.values())) == 1:
            zones.append(Zone(severity=level, likelihood=likelihood, risk=min(risks.values())))
        else:
            zones += [Zone(severity=level, likelihood=likelihood, risk=r, category=c) for c, r in risks.items()]
    if missing := len(criteria.severities) * len(criteria.likelihoods) - ranked:
        criteria.notes.append(f"The file's risk matrix gives no single rank to {counted(missing, 'cell')}.")
    return tuple(zones)
