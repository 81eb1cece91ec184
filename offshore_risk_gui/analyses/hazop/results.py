"""A HAZOP's counts, and its results as report blocks."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

from offshore_risk_gui.analyses.hazop.columns import CURRENT, STAGES, Stage
from offshore_risk_gui.analyses.hazop.completeness import gaps_of, number_at
from offshore_risk_gui.analyses.hazop.outline import text_of
from offshore_risk_gui.analyses.hazop.preparation import deviation_noun, node_noun
from offshore_risk_gui.analyses.hazop.sheet import NUMBER, HazopSheet
from offshore_risk_gui.analyses.hazop.spec import DeviationState, Hazop, Node
from offshore_risk_gui.analyses.hazop.tally import Gap, Place, Rated, tallier
from offshore_risk_gui.core.spec import Id, Spec
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.kind import Result
from offshore_risk_gui.model.ranking import Ranker, code_of
from offshore_risk_gui.model.risk_matrix import Rating, RiskMatrix
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Block, Cell, Column, Fact, Facts, Lazy, Matrix, Table, Tone

TOP_RISKS = 20

_TOP_KEYS = ("risk", "severity", "likelihood", "category", "consequence", "cause", "deviation", "actions")


class HazopJob(Spec):
    nodes: tuple[Node, ...]
    matrix: RiskMatrix


@dataclass(frozen=True, kw_only=True)
class HazopResult(Result):
    rows: int
    causes: int
    consequences: int
    states: Counter[DeviationState]
    rated: Mapping[Stage, Mapping[Rated, Sequence[Id]]]
    """The consequences that have a rank."""
    safeguards: Sequence[set[Id]]
    """By node, since only the figures need them counted."""
    actions: frozenset[Id]

    def ranked(self, stage: Stage) -> int:
        return sum(map(len, self.rated[stage].values()))

    def by_class(self, ranks: Ranker, stage: Stage) -> Counter[Id]:
        counts: Counter[Id] = Counter()
        for rated, ids in self.rated[stage].items():
            if risk := ranks.risk_at(*rated):
                counts[risk.id] += len(ids)
        return counts


def count(job: HazopJob) -> HazopResult:
    tallies = list(map(tallier(job.matrix), job.nodes))
    rated: dict[Stage, dict[Rated, list[Id]]] = {stage: defaultdict(list) for stage in STAGES}
    states: Counter[DeviationState] = Counter()
    for tally in tallies:
        states.update(tally.states)
        for whole, part in zip(rated.values(), tally.rated, strict=True):
            for key, ids in part.items():
                whole[key] += ids
    return HazopResult(
        rows=sum(tally.rows for tally in tallies),
        causes=sum(tally.causes for tally in tallies),
        consequences=sum(tally.consequences for tally in tallies),
        states=states,
        rated=rated,
        safeguards=[tally.safeguards for tally in tallies],
        actions=frozenset[Id]().union(*(tally.actions for tally in tallies)),
    )


def result_blocks(subject: Subject[Hazop, HazopResult], result: HazopResult) -> Iterator[Block]:
    sheet = HazopSheet(subject)
    gaps = gaps_of(subject.analysis, subject.study)
    yield Facts("Key figures", list(_facts(sheet, result, sum(map(len, gaps.values())))))
    if gaps:
        yield _completeness(sheet, gaps)
    if result.ranked(CURRENT):
        yield _top_risks(sheet, result)
    yield from (_matrix(sheet.ranker, result, stage) for stage in STAGES if result.ranked(stage))


def _facts(sheet: HazopSheet, result: HazopResult, gaps: int) -> Iterator[Fact]:
    def open_count(label: str, number: int, method: str = "") -> Fact:
        return Fact(label, number, method=method, tone=Tone.CAUTION if number else None)

    noun, counts = deviation_noun(sheet.hazop).capitalize(), result.by_class(sheet.ranker, CURRENT)
    for risk in sheet.ranker.matrix.classes if counts else ():
        tone = Tone.BAD if risk.needs_action and counts[risk.id] else None
        method = f"{risk.name}, with safeguards." if risk.name else "With safeguards."
        yield Fact(f"Consequences in class {code_of(risk)}", counts[risk.id], method=method, tone=tone)
    yield open_count("Consequences not ranked", result.consequences - result.ranked(CURRENT))
    yield open_count(f"{noun}s not studied", result.states[DeviationState.NOT_STUDIED])
    yield open_count("Gaps", gaps, "Found by the completeness check, which tests the record and not the judgement.")
    yield Fact(f"{node_noun(sheet.hazop).capitalize()}s", len(sheet.hazop.nodes))
    yield Fact(f"{noun}s", result.states.total())
    yield Fact("Causes", result.causes)
    yield Fact("Consequences", result.consequences)
    yield Fact("Recommendations", len(result.actions))


def _completeness(sheet: HazopSheet, gaps: Mapping[Gap, Sequence[Place]]) -> Table:
    def entry(position: int) -> tuple[Gap, Id]:
        for gap, places in gaps.items():
            if position < len(places):
                return gap, places[position].record
            position -= len(places)
        raise IndexError(position)

    def row(position: int) -> list[str]:
        gap, record = entry(position)
        leaf = sheet.outline.find(record)
        texts = [text_of(leaf.at(level), level) for level in range(len(leaf.path))][-2:] if leaf else []
        return [number_at(sheet.outline, record), gap.value, " › ".join(shorten(text, 40) for text in texts if text)]

    columns = [NUMBER, Column("gap", "Gap", width=36), Column("where", "Where", width=50)]
    rows = Lazy(sum(map(len, gaps.values())), row)
    return Table("Completeness check", columns, rows, targets=lambda position: [entry(position)[1]])


def _top_risks(sheet: HazopSheet, result: HazopResult) -> Table:
    ranks, rated = sheet.ranker, result.rated[CURRENT]
    severities, likelihoods = list(ranks.severities.by_id), list(ranks.likelihoods.by_id)

    def gravity(key: Rated) -> tuple[int, int, int]:
        return ranks.order(ranks.risk_at(*key)), severities.index(key[0]), likelihoods.index(key[1])

    ids = list(islice(chain.from_iterable(rated[key] for key in sorted(rated, key=gravity)), TOP_RISKS))

    def row(place: int) -> list[Cell]:
        position = sheet.outline.row_of(ids[place]) or 0
        return [Cell(sheet.row_label(position)), *(sheet.cell(position, key) for key in _TOP_KEYS)]

    columns = [Column(column.key, column.title, width=column.width) for column in map(sheet.column, _TOP_KEYS)]
    return Table(
        "Top risks",
        [NUMBER, *columns],
        Lazy(len(ids), row),
        total=result.ranked(CURRENT) if result.ranked(CURRENT) > len(ids) else None,
        note="With safeguards: by class, then severity, then likelihood.",
        targets=lambda place: [ids[place]],
    )


def _matrix(ranks: Ranker, result: HazopResult, stage: Stage) -> Matrix:
    # Consequences that are rated alike are placed as one, which is what keeps a long worksheet quick.
    groups = list(result.rated[stage].items())
    ratings = ((str(n), Rating(severity=key[0], likelihood=key[1]), key[2]) for n, (key, _) in enumerate(groups))
    block = ranks.matrix_block(f"Risk {stage.words}", ratings)
    cells = [
        [replace(cell, targets=list(chain.from_iterable(groups[int(n)][1] for n in cell.targets))) for cell in row]
        for row in block.cells
    ]
    left = result.consequences - result.ranked(stage)
    note = f" Not ranked, and so not counted: {left} of {result.consequences}." if left else ""
    return replace(block, cells=cells, note=block.note + note)
