"""The FMEA kind, which with failure rates is an FMECA."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from offshore_risk_gui.analyses.fmea.checks import check_fmea
from offshore_risk_gui.analyses.fmea.criticality import mode_criticality
from offshore_risk_gui.analyses.fmea.priority import TONES, Priority, priority, rpn
from offshore_risk_gui.analyses.fmea.ranking import FmeaResult, Ratings, rank, rated, ratings_of, total
from offshore_risk_gui.analyses.fmea.results import result_blocks
from offshore_risk_gui.analyses.fmea.scale_sheet import ScaleSheet
from offshore_risk_gui.analyses.fmea.sheet import FmeaSheet
from offshore_risk_gui.analyses.fmea.spec import Fmea
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.model.editors import FormPart, GridPart, Page
from offshore_risk_gui.model.kind import Kind, Mention
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Block, Fact, Facts
from offshore_risk_gui.report.palette import TONE_FILLS

_HEADER = ("system", "drawings", "team", "study_date")
_SETTINGS = ("flagged_severity", "high_rpn", "medium_rpn", "criticality", "operating_time")
_RANKS = (Priority.FLAGGED, Priority.HIGH, Priority.MEDIUM, Priority.LOW)


class FmeaKind(Kind[Fmea, Ratings, FmeaResult]):
    name = "fmea"
    title = "FMEA"
    summary = "Rate each failure mode for severity, occurrence and detection, and rank them."
    spec = Fmea
    instant = True
    editor = (
        Page("Worksheet", (GridPart("Worksheet", FmeaSheet),)),
        Page("Header", (FormPart("Header", _HEADER),)),
        Page("Scales", (GridPart("Rating scales", ScaleSheet),)),
        Page("Settings", (FormPart("Settings", _SETTINGS),)),
    )

    def templates(self) -> Mapping[str, Callable[[str, Study], Fmea]]:
        return {"FMECA": lambda name, _: Fmea(name=name, criticality=True)}

    def check(self, analysis: Fmea, study: Study) -> Iterator[Problem]:
        return check_fmea(analysis, study)

    def job(self, analysis: Fmea, study: Study) -> Ratings:
        return ratings_of(analysis)

    def evaluate(self, job: Ratings, progress: Progress) -> FmeaResult:
        return rank(job)

    def figures(self, analysis: Fmea, study: Study, result: FmeaResult) -> Mapping[str, Any]:
        rows = analysis.rows
        return {
            "row_count": len(result.rpns),
            "rpn_total": total(result.rpns),
            "rated_rows": rated(result.rpns),
            "flagged_rows": len(result.flagged),
            "revised_rpn_total": total(result.revised_rpns) if rated(result.revised_rpns) else None,
            "rpns": result.rpns,
            **({"criticalities": [mode_criticality(analysis, row) for row in rows]} if analysis.criticality else {}),
        }

    def mentions(self, analysis: Fmea, study: Study) -> Iterator[Mention]:
        ratings = ratings_of(analysis)
        for position, row in enumerate(analysis.rows):
            if row.action_id:
                number = rpn(ratings.severity[position], row.occurrence, row.detection)
                level = priority(analysis, ratings.severity[position], number)
                story = {"Failure": row.caption, "Effect": row.effect, "Cause": row.cause, "Controls": row.controls}
                context = "\n".join(f"{label}: {text}" for label, text in story.items() if text)
                mention = Mention(row.action_id, row.id, "action", str(position + 1), context)
                if level in _RANKS:
                    words = f"{level.value}, RPN {number}" if number else level.value
                    order = max(_RANKS.index(level), 1)
                    mention = mention._replace(rank=words, rank_order=order, colour=TONE_FILLS[TONES[level]])
                yield mention

    def inputs(self, subject: Subject[Fmea, FmeaResult]) -> Iterator[Block]:
        header = {fields_of(Fmea)[name].title: getattr(subject.analysis, name) for name in _HEADER}
        if facts := [Fact(label, value) for label, value in header.items() if value]:
            yield Facts("Header", facts)
        yield FmeaSheet(subject).numbered_table()
        yield ScaleSheet(subject).table("Rating scales")

    def results(self, subject: Subject[Fmea, FmeaResult], result: FmeaResult) -> Iterable[Block]:
        return result_blocks(subject, result)


KIND = FmeaKind()
