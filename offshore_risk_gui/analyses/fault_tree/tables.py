"""A fault tree's inputs and results as report blocks."""

from collections.abc import Iterator, Mapping
from typing import Any

from offshore_risk_gui.analyses.fault_tree.checks import listed
from offshore_risk_gui.analyses.fault_tree.network import Network, network_of
from offshore_risk_gui.analyses.fault_tree.results import CutSetSummary, FaultTreeResult
from offshore_risk_gui.analyses.fault_tree.sheets import UsedEventSheet
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree
from offshore_risk_gui.core.fields import ValueType, fields_of
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.text import format_input
from offshore_risk_gui.model.event_sheet import COMPUTED
from offshore_risk_gui.model.events import Event, EventType
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Block, Cell, Column, Fact, Facts, Lazy, Table, Text, Tone, Value

TreeSubject = Subject[FaultTree, FaultTreeResult]

_PROBABILITY = Column("probability", "Probability", ValueType.REAL, unit="0–1")
_ORDER = Column("order", "Order", ValueType.WHOLE, help="The number of events in the set.")
_TAG = Column("name", "Tag")
_DESCRIPTION = Column("description", "Description", width=36)
_MEASURES = (
    Column("birnbaum", "Birnbaum", ValueType.REAL, help="Q1 − Q0"),
    Column("criticality", "Criticality", ValueType.REAL, help="(Q − Q0) / Q"),
    Column("raw", "RAW", ValueType.REAL, help="Risk achievement worth, Q1 / Q"),
    Column("rrw", "RRW", ValueType.REAL, help="Risk reduction worth, Q / Q0"),
)
_DEFINITIONS = (
    "Exact. Q is the top event probability; Q1 and Q0 are Q with the event certain and impossible. "
    "Birnbaum = Q1 − Q0. Criticality = (Q − Q0) / Q, which some programs call Fussell-Vesely. "
    "Risk achievement worth, RAW = Q1 / Q. Risk reduction worth, RRW = Q / Q0."
)
_NOT_COHERENT = (
    "This tree has negation, so a failure may remove the top event. Each cut set gives the top event with all other "
    "events working, and its probability leaves that condition out, so it is on the high side. The top event "
    "probability is exact. Importance can be negative."
)


def settings(subject: TreeSubject) -> Facts:
    time, field = subject.analysis.mission_time, fields_of(FaultTree)["mission_time"]
    value = subject.link_text(time, field) if isinstance(time, Link) else time
    return Facts("Settings", [Fact(field.title, value, "h", digits=None)])


def event_table(subject: TreeSubject) -> Table:
    """A model's data shares one column, since a column for each field would not fit a page."""
    sheet = UsedEventSheet(subject)

    def row(position: int) -> list[Value | Cell]:
        event = sheet.records[position]
        model = "House event" if event.type is EventType.HOUSE else event.model.label
        if event.type is EventType.UNDEVELOPED:
            model += " (undeveloped)"
        return [event.name, event.description, model, _data_text(event, subject), sheet.computed(event), event.source]

    data, source = Column("data", "Data", width=30), Column("source", "Data source", width=24)
    columns = [_TAG, _DESCRIPTION, Column("model", "Model"), data, COMPUTED, source]
    return Table("Events", columns, Lazy(len(sheet.records), row))


def _data_text(event: Event, subject: TreeSubject) -> str:
    if event.type is EventType.HOUSE:
        return "true" if event.state else "false"
    lines = []
    for name in event.data_fields:
        field, value = fields_of(Event)[name], getattr(event, name)
        if name == "model" or (value == Event.model_fields[name].default and name not in event.missing_fields):
            continue
        unit = field.unit.suffix if field.unit and field.unit.suffix != _PROBABILITY.unit else ""
        if value is None:
            text = "not entered"
        elif isinstance(value, Link):
            text = subject.link_text(value, field).replace(" ←", f" {unit} ←" if unit else " ←", 1)
        else:
            text = f"{format_input(value)} {unit}".strip()
        lines.append(text if name == "probability" else f"{field.title}: {text}")
    return "\n".join(lines)


def result_blocks(subject: TreeSubject, result: FaultTreeResult) -> Iterator[Block]:
    tree, network = subject.analysis, network_of(subject.study)
    events = network.events_below(tree.top)
    yield Facts("Top event", list(_facts(network.tag(tree.top or ""), result)))
    for event in events:
        if source := network.linked_trees.get(event.id):
            yield Text(
                f"{event.caption} is linked to the fault tree {source.caption}. That tree's logic takes its place, so "
                "events that the trees share count once, and the cut sets name that tree's events."
            )
    if tested := [event for event in events if event.applies("test_interval")]:
        yield Text(
            f"The probability of a tested event ({listed(tested)}) rises between tests and drops at each. These "
            "figures are for one instant: they are neither the average (PFDavg) nor the peak.",
            Tone.CAUTION,
        )
    if not result.coherent:
        yield Text(_NOT_COHERENT, Tone.CAUTION)
    if result.cut_sets and result.cut_sets.count:
        yield _cut_set_table(result.cut_sets, result, network)
        counts = Column("count", "Minimal cut sets", ValueType.WHOLE, width=18)
        yield Table("Cut sets by order", [_ORDER, counts], list(result.cut_sets.count_by_order.items()))
    if result.importance:
        yield _importance_table(result, network)


def _facts(top: str, result: FaultTreeResult) -> Iterator[Fact]:
    label = f"Probability of {top}"
    if result.probability is None:
        yield Fact(label, "not known", method="Some events have no data.", tone=Tone.CAUTION)
    else:
        yield Fact(label, result.probability, method="Exact, by binary decision diagram, for independent events.")
    if result.mission_time is not None:
        method = "Events with a failure rate are taken at this instant."
        yield Fact("Mission time", result.mission_time, "h", method, digits=None)
    if sets := result.cut_sets:
        method = "All of them: no limit on order or probability." if sets.count else "The top event cannot occur."
        yield Fact("Minimal cut sets", sets.count, method=method)
        if sets.count and sets.rare_event_sum is not None:
            method = "The sum over all cut sets: an upper bound, for comparison only. It can pass 1."
            yield Fact("Rare-event sum", sets.rare_event_sum, method=method, tone=Tone.MUTED)


def _cut_set_table(sets: CutSetSummary, result: FaultTreeResult, network: Network) -> Table:
    # With negation a set's probability is not a part of the top's.
    whole = result.probability if result.coherent else None

    def row(position: int) -> list[Value | Cell]:
        events, probability = sets.listed[position]
        records = [network.events[event] for event in events]
        tags = ", ".join(event.caption for event in records) or "(the top event occurs with nothing failed)"
        words = "\n".join(f"{event.caption}: {event.description}" for event in records if event.description)
        share = [100 * (probability or 0.0) / whole] if whole else []
        return [position + 1, Cell(tags, note=words), len(events), probability, *share]

    columns = [Column("rank", "Rank", ValueType.WHOLE), Column("events", "Events", width=50), _ORDER, _PROBABILITY]
    note = "Shortest first." if result.probability is None else "Most probable first."
    if whole:
        columns.append(Column("share", "Share of top", ValueType.REAL, unit="%", digits=3))
        note += " Sets can occur together, so their shares may add up to more than 100 %."
    return Table(
        "Minimal cut sets",
        columns,
        Lazy(len(sets.listed), row),
        total=sets.count if sets.count > len(sets.listed) else None,
        note=note,
        targets=lambda position: sets.listed[position].events,
    )


def _importance_table(result: FaultTreeResult, network: Network) -> Table:
    ids = list(result.importance)

    def row(position: int) -> list[Value | Cell]:
        event = network.events[ids[position]]
        measures = [getattr(result.importance[event.id], column.key) for column in _MEASURES]
        return [event.caption, event.description, result.event_probabilities[event.id], *measures]

    return Table(
        "Importance",
        [_TAG, _DESCRIPTION, _PROBABILITY, *_MEASURES],
        Lazy(len(ids), row),
        note=_DEFINITIONS + ("" if result.probability else " The ratios are undefined, because Q is 0."),
        targets=lambda position: (ids[position],),
    )


def figures(tree: FaultTree, network: Network, result: FaultTreeResult) -> Mapping[str, Any]:
    sets = result.cut_sets
    found: dict[str, Any] = {
        "top": network.tag(tree.top or ""),
        "probability": result.probability,
        "cut_set_count": sets.count if sets else None,
        "coherent": result.coherent,
    }
    if sets:
        found["cut_sets_by_order"] = {str(order): count for order, count in sets.count_by_order.items()}
        found["rare_event_sum"] = sets.rare_event_sum
    if tree.importance:
        found["importance"] = [
            {"event": network.tag(event), "probability": result.event_probabilities[event]}
            | {column.key: getattr(measures, column.key) for column in _MEASURES}
            for event, measures in result.importance.items()
        ]
    return found
