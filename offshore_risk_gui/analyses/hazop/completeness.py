"""The completeness check of a whole worksheet."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate

from offshore_risk_gui.analyses.hazop.outline import NODES_REMEMBERED, Outline, outline_of
from offshore_risk_gui.analyses.hazop.preparation import node_noun
from offshore_risk_gui.analyses.hazop.spec import Deviation, DeviationState, Hazop
from offshore_risk_gui.analyses.hazop.states import followed, state_of
from offshore_risk_gui.analyses.hazop.tally import Gap, Place, Tally, tallier
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import counted, format_number
from offshore_risk_gui.model.register_lines import by_id
from offshore_risk_gui.model.registers import ActionStatus, Numbered
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Lazy

_ROWS_NAMED = 5
_CONCLUDED = (DeviationState.STUDIED, DeviationState.NO_CREDIBLE_CAUSE)


def gaps_of(hazop: Hazop, study: Study) -> Mapping[Gap, Sequence[Place]]:
    """The gaps that there are, the gravest first, each with its places from the top down."""
    tallies = list(map(tallier(study.risk_matrix), hazop.nodes))
    found: dict[Gap, list[list[Place]]] = {gap: [] for gap in Gap}
    for tally in tallies:
        for gap, places in tally.gaps.items():
            found[gap].append(places)
    for gap, place in (*_reference_gaps(hazop, tallies), *_register_gaps(hazop, study, tallies)):
        found[gap].append([place])
    return {gap: _joined(parts) for gap, parts in found.items() if parts}


def _joined(parts: Sequence[Sequence[Place]]) -> Sequence[Place]:
    """Not copied, since only the first few are looked at after most edits."""
    starts = [0, *accumulate(map(len, parts))]

    def place(position: int) -> Place:
        part = bisect_right(starts, position) - 1
        return parts[part][position - starts[part]]

    return Lazy(starts[-1], place)


@by_identity(size=4)
def _deviations(outline: Outline) -> Mapping[Id | None, Deviation]:
    return {deviation.id: deviation for node in outline.nodes for deviation in node.deviations}


def _reference_gaps(hazop: Hazop, tallies: Sequence[Tally]) -> Iterator[tuple[Gap, Place]]:
    seeing = [deviation for tally in tallies for deviation in tally.seeing]
    known = _deviations(outline_of(hazop.nodes)) if seeing else {}
    for deviation in seeing:
        chain = list(followed(deviation, known.get))
        if not chain:
            yield Gap.SEE_DELETED, Place(deviation.id, "cause")
        elif state_of(chain[-1]) not in _CONCLUDED:
            yield Gap.SEE_UNSTUDIED, Place(deviation.id, "cause")


@by_identity(size=4)
def _lacking_from(register: tuple[Numbered, ...]) -> Callable[[set[Id]], set[Id]]:
    """Remembered for each node's set of ids, so that an edit has only its own node looked up."""
    known = set(by_id(register))
    return by_identity(size=NODES_REMEMBERED)(lambda listed: listed - known)


def _register_gaps(hazop: Hazop, study: Study, tallies: Sequence[Tally]) -> Iterator[tuple[Gap, Place]]:
    registers = {"safeguards": _lacking_from(study.safeguards), "actions": _lacking_from(study.actions)}
    rejected = {action.id for action in study.actions if action.status is ActionStatus.REJECTED}
    for node, tally in zip(hazop.nodes, tallies, strict=True):
        for consequence in tally.needing_action if rejected else ():
            if rejected.issuperset(consequence.actions):
                yield Gap.ALL_REJECTED, Place(consequence.id, "actions")
        for key, lacking in registers.items():
            if gone := lacking(getattr(tally, key)):
                consequences = (q for d in node.deviations for cause in d.causes for q in cause.consequences)
                lost = (q for q in consequences if not gone.isdisjoint(getattr(q, key)))
                yield from ((Gap.LOST_RECORD, Place(consequence.id, key)) for consequence in lost)


def number_at(outline: Outline, record: Id) -> str:
    leaf = outline.find(record)
    return leaf.number if leaf else ""


def warnings(hazop: Hazop, study: Study) -> Iterator[Problem]:
    """One for each kind of gap, at its first place."""
    outline = outline_of(hazop.nodes)
    if not hazop.nodes:
        yield Problem.warning(f"The worksheet has no {node_noun(hazop)}s yet.", hazop.id)
    for gap, places in gaps_of(hazop, study).items():
        numbers = [number_at(outline, place.record) for place in places[:_ROWS_NAMED]]
        last = f"{format_number(len(places) - _ROWS_NAMED)} more" if len(places) > _ROWS_NAMED else numbers.pop()
        listed = f"{', '.join(numbers)} and {last}" if numbers else last
        yield Problem.warning(f"{gap.value}: {listed}.", *places[0])
    if parked := [item for item in hazop.parked if not item.settled]:
        yield Problem.warning(f"Not settled: {counted(len(parked), 'parked question')}.", parked[0].id, "text")
