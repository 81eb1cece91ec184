"""The FMEA kind."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from offshore_risk_gui.analyses.fmea.priority import FLAGGED_SEVERITY
from offshore_risk_gui.analyses.fmea.ranking import FmeaResult, Ratings, rank, rated, ratings_of, total
from offshore_risk_gui.analyses.fmea.results import result_blocks
from offshore_risk_gui.analyses.fmea.sheet import FmeaSheet
from offshore_risk_gui.analyses.fmea.spec import Fmea
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.model.columns import CustomColumnSheet
from offshore_risk_gui.model.editors import FormPart, GridPart, Page
from offshore_risk_gui.model.kind import Kind
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Block

_ROWS_NAMED = 8
_RATINGS = ("severity", "occurrence", "detection")


class FmeaKind(Kind[Fmea, Ratings, FmeaResult]):
    name = "fmea"
    title = "FMEA"
    summary = "Rate each failure mode for severity, occurrence and detection, and rank them."
    spec = Fmea
    instant = True
    editor = (
        Page("Worksheet", (GridPart("Worksheet", FmeaSheet),)),
        Page("Thresholds", (FormPart("Priority thresholds", ("high_rpn", "medium_rpn")),)),
        Page("Columns", (GridPart("Custom text columns", CustomColumnSheet),)),
    )

    def check(self, analysis: Fmea, study: Study) -> Iterator[Problem]:
        if analysis.medium_rpn > analysis.high_rpn:
            text = (
                f"The medium threshold, {analysis.medium_rpn}, is above the high one, {analysis.high_rpn}, "
                "so no row has medium priority. Lower it."
            )
            yield Problem.warning(text, analysis.id, "medium_rpn")
        rows, ratings = analysis.rows, ratings_of(analysis)
        if not rows:
            yield Problem.warning("The worksheet has no rows yet.", analysis.id)
        idle = [row for row, s in enumerate(ratings.severity) if s and s >= FLAGGED_SEVERITY and not rows[row].action]
        if idle:
            yield Problem.warning(f"Severity 9 or 10 with no action: {_named(idle)}.", rows[idle[0]].id, "action")
        first = zip(ratings.severity, ratings.occurrence, ratings.detection, strict=True)
        if unrated := [row for row, three in enumerate(first) if None in three]:
            text = f"No RPN, since S, O or D is missing: {_named(unrated)}."
            yield _at_first_gap(text, analysis, unrated[0], "")
        revised = zip(ratings.revised_severity, ratings.revised_occurrence, ratings.revised_detection, strict=True)
        if begun := [row for row, (s, o, d) in enumerate(revised) if (s or o or d) and not (s and o and d)]:
            text = f"No revised RPN, since only some revised ratings are given: {_named(begun)}."
            yield _at_first_gap(text, analysis, begun[0], "revised_")

    def job(self, analysis: Fmea, study: Study) -> Ratings:
        return ratings_of(analysis)

    def evaluate(self, job: Ratings, progress: Progress) -> FmeaResult:
        return rank(job)

    def figures(self, analysis: Fmea, study: Study, result: FmeaResult) -> Mapping[str, Any]:
        return {
            "row_count": len(result.rpns),
            "rpn_total": total(result.rpns),
            "rated_rows": rated(result.rpns),
            "flagged_rows": len(result.flagged),
            "revised_rpn_total": total(result.revised_rpns),
            "rpns": result.rpns,
        }

    def inputs(self, subject: Subject[Fmea, FmeaResult]) -> Iterable[Block]:
        return [FmeaSheet(subject).numbered_table()]

    def results(self, subject: Subject[Fmea, FmeaResult], result: FmeaResult) -> Iterable[Block]:
        return result_blocks(subject, result)


def _named(rows: Sequence[int]) -> str:
    numbers = [str(row + 1) for row in rows[:_ROWS_NAMED]]
    if len(rows) == 1:
        return f"row {numbers[0]}"
    last = f"{format_number(len(rows) - _ROWS_NAMED)} more" if len(rows) > _ROWS_NAMED else numbers.pop()
    return f"rows {', '.join(numbers)} and {last}"


def _at_first_gap(text: str, fmea: Fmea, position: int, prefix: str) -> Problem:
    row = fmea.rows[position]
    return Problem.warning(text, row.id, next(prefix + key for key in _RATINGS if getattr(row, prefix + key) is None))


KIND = FmeaKind()
