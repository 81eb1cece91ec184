"""A bow-tie's figures and results, with their working."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from offshore_risk_gui.analyses.bow_tie.places import Places
from offshore_risk_gui.analyses.bow_tie.result import BowTieResult
from offshore_risk_gui.analyses.bow_tie.spec import (
    TOP_FREQUENCY,
    Barrier,
    Chance,
    Consequence,
    Effectiveness,
    Lane,
    Threat,
)
from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.model.ranking import ranker
from offshore_risk_gui.report.blocks import Block, Column, Fact, Facts, Table, Text, Value

_METHOD = "Sum over threats of frequency × P(all its barriers fail). Exact for shared events; for low demand."
_TIME = "Events are taken at this time, not averaged: just before a proof test, that is their peak."
_JOINT = "P(all fail) is found from one formula. It differs from the product where barriers share an event."
_MEANING = (
    "How often the top event occurs, every barrier of the consequence fails and its condition holds. Consequences "
    "can occur together, so their frequencies must not be added."
)
_OVERLAP = "Consequences can occur together: do not add them."
_WAYS = "P(all) is one formula over the threat's barriers, the consequence's barriers and its condition."
_WORTH = (
    "Removed: the barrier always fails, in all its places. Perfect: it never fails. Rise = removed / present "
    "frequency. Share = 1 − perfect / present frequency."
)
_LABEL = Column("label", "No.", width=8)


def _real(key: str, title: str, unit: str = "") -> Column:
    return Column(key, title, ValueType.REAL, unit=unit)


def _ratio(part: float | None, whole: float | None) -> float | None:
    return part / whole if part is not None and whole else None


def _table(title: str, columns: Sequence[Column], rows: Sequence[tuple[Id, Sequence[Value]]], note: str) -> Table:
    return Table(title, columns, [cells for _, cells in rows], note=note, targets=lambda row: [rows[row][0]])


def _counts(places: Places) -> dict[str, int]:
    bow_tie, different = places.bow_tie, places.needs(places.defences)
    return {
        "threat_count": len(bow_tie.threats),
        "consequence_count": len(bow_tie.consequences),
        "barrier_count": len({places.identity(part) for part in places.defences if isinstance(part, Barrier)}),
        "escalation_factor_count": sum(len(places.factors(part)) for part in different),
    }


def figures(places: Places, result: BowTieResult) -> Mapping[str, Any]:
    bow_tie = places.bow_tie
    if not bow_tie.quantified:
        return _counts(places)
    ways = [result.passages.get((threat.id, None)) for threat in bow_tie.threats]
    return {
        **_counts(places),
        TOP_FREQUENCY: result.top_frequency,
        "threat_contributions": [way.frequency if way else None for way in ways],
        **{each.output_key: result.frequencies.get(each.id) for each in bow_tie.consequences},
    }


def result_blocks(places: Places, result: BowTieResult) -> Iterator[Block]:
    bow_tie = places.bow_tie
    if bow_tie.quantified:
        yield _frequencies(places, result)
        tables = (_by_threat, _by_consequence, _by_way, _importance, _numbers)
        yield from (table for make in tables if (table := make(places, result)).rows)
    else:
        titles = ("Threats", "Consequences", "Different barriers", "Escalation factors")
        yield Facts("Bow-tie", [Fact(*pair) for pair in zip(titles, _counts(places).values(), strict=True)])
        if any(threat.frequency is not None for threat in bow_tie.threats):
            yield Text("This bow-tie is qualitative: its numbers are kept, but not used.")
        lanes: list[Lane] = [*bow_tie.threats, *bow_tie.consequences]
        if lanes:
            yield _defence(places, lanes)
    if any(each.rating.severity or each.rating.likelihood for each in bow_tie.consequences):
        rated = [(each.id, each.rating, each.category) for each in bow_tie.consequences]
        yield ranker(places.study.risk_matrix).matrix_block("Consequences as rated by the team", rated)


def _frequencies(places: Places, result: BowTieResult) -> Facts:
    def fact(label: str, value: float | None, method: str = "") -> Fact:
        return Fact(label, "not known") if value is None else Fact(label, value, "per year", method)

    facts = [fact("Top event frequency", result.top_frequency, _METHOD)]
    for each in places.bow_tie.consequences:
        caution = _OVERLAP if each is places.bow_tie.consequences[-1] and len(places.bow_tie.consequences) > 1 else ""
        facts.append(fact(places.name(each), result.frequencies.get(each.id), caution))
    if result.mission_time is not None:
        facts.append(Fact("Mission time", result.mission_time, "h", _TIME))
    return Facts("Frequencies", facts)


def _defence(places: Places, lanes: Sequence[Lane]) -> Table:
    def cells(lane: Lane) -> list[Value]:
        barriers = {places.identity(each): each for each in lane.barriers}.values()
        poor = sum(each.effectiveness is Effectiveness.POOR for each in barriers)
        return [places.label(lane), lane.text, len(barriers), poor, sum(not each.owner for each in barriers)]

    counts = [Column(key, key, ValueType.WHOLE, width=11) for key in ("Barriers", "Judged poor", "With no owner")]
    columns = [_LABEL, Column("text", "Threat or consequence", width=40), *counts]
    return _table("Barriers on each line", columns, [(lane.id, cells(lane)) for lane in lanes], "")


def _chain(places: Places, result: BowTieResult, lane: Lane) -> str:
    values = {places.identity(each): places.label(each) for each in reversed(lane.barriers)}
    found = [(label, result.probabilities.get(key)) for key, label in reversed(values.items())]
    return "; ".join(f"{label}: {'?' if p is None else format_number(p)}" for label, p in found) or "none"


def _by_threat(places: Places, result: BowTieResult) -> Table:
    def cells(threat: Threat) -> list[Value]:
        passing, frequency = result.passages.get((threat.id, None), (None, None))
        given = [places.label(threat), threat.text, result.frequencies.get(threat.id), _chain(places, result, threat)]
        return [*given, passing, frequency, _ratio(frequency, result.top_frequency)]

    columns = [
        _LABEL,
        Column("text", "Threat", width=28),
        _real("frequency", "Frequency", "per year"),
        Column("barriers", "Each barrier fails", width=26),
        _real("passing", "P(all fail)"),
        _real("top", "Top event", "per year"),
        _real("share", "Share", "0–1"),
    ]
    return _table("By threat", columns, [(each.id, cells(each)) for each in places.bow_tie.threats], _JOINT)


def _by_consequence(places: Places, result: BowTieResult) -> Table:
    def cells(each: Consequence) -> list[Value]:
        frequency = result.frequencies.get(each.id)
        given = [places.label(each), each.text, _chain(places, result, each), result.probabilities.get(each.id)]
        return [*given, _ratio(frequency, result.top_frequency), frequency]

    columns = [
        _LABEL,
        Column("text", "Consequence", width=28),
        Column("barriers", "Each barrier fails", width=26),
        _real("condition", "Conditional probability"),
        _real("given", "Per top event"),
        _real("frequency", "Frequency", "per year"),
    ]
    return _table("By consequence", columns, [(each.id, cells(each)) for each in places.bow_tie.consequences], _MEANING)


def _by_way(places: Places, result: BowTieResult) -> Table:
    rows: list[tuple[Id, Sequence[Value]]] = []
    for consequence in places.bow_tie.consequences:
        for threat in places.bow_tie.threats:
            way = result.passages.get((threat.id, consequence.id), (None, None))
            rows.append(
                (threat.id, [places.name(consequence), places.name(threat), result.frequencies.get(threat.id), *way])
            )
    columns = [
        Column("consequence", "Consequence", width=34),
        Column("threat", "From threat", width=34),
        _real("rate", "Threat", "per year"),
        _real("passing", "P(all)"),
        _real("frequency", "Product", "per year"),
    ]
    return _table("Working", columns, rows, _WAYS)


def _importance(places: Places, result: BowTieResult) -> Table:
    rows: list[tuple[Id, Sequence[Value]]] = []
    for outcome in (None, *places.bow_tie.consequences):
        now = result.frequencies.get(outcome.id) if outcome else result.top_frequency
        worths = [(key, worth) for (key, of), worth in result.worths.items() if of == (outcome.id if outcome else None)]
        for key, worth in sorted(worths, key=lambda pair: -pair[1].without):
            part, left = places.by_id[key].part, _ratio(worth.perfect, now)
            named = [places.label(part), places.words(part), places.label(outcome) if outcome else "Top event"]
            share = None if left is None else round(1 - left, 12)
            rows.append((key, [*named, worth.without, _ratio(worth.without, now), worth.perfect, share]))
    columns = [
        _LABEL,
        Column("text", "Barrier or control", width=30),
        Column("outcome", "Effect on", width=10),
        _real("without", "If removed", "per year"),
        _real("rise", "Rise"),
        _real("perfect", "If perfect", "per year"),
        _real("share", "Share", "0–1"),
    ]
    return _table("Barrier importance", columns, rows, _WORTH)


def _numbers(places: Places, result: BowTieResult) -> Table:
    def origin(part: Chance) -> str:
        safeguard = places.safeguard(part)
        if places.source(part) is None:
            return "no condition" if isinstance(part, Consequence) else "missing"
        shared = next(places.own_sources(part), None) is None
        named = places.origin(part) + (" (logic)" if places.node(part) else "")
        return named or (f"PFD of {safeguard.caption}" if safeguard and shared else "typed here")

    rows: list[tuple[Id, Sequence[Value]]] = []
    for part in places.needs([place.part for place in places.by_id.values() if isinstance(place.part, Chance)]):
        words = part.condition or "Condition" if isinstance(part, Consequence) else places.words(part)
        labels = ", ".join(map(places.label, places.twins(part)))
        numbers = [result.own_probabilities.get(part.id), result.probabilities.get(part.id)]
        rows.append((part.id, [labels, words, origin(part), *numbers]))
    columns = [
        Column("label", "No.", width=12),
        Column("text", "Barrier, factor, control or condition", width=34),
        Column("origin", "From", width=26),
        _real("own", "Own probability"),
        _real("whole", "With escalation"),
    ]
    return _table(
        "Probabilities", columns, rows, "A barrier also fails if a factor is present and all its controls fail."
    )
