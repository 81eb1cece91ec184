"""The HAZOP kind, with HAZID as its template."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from offshore_risk_gui.analyses.hazop.columns import CURRENT, hazop_columns
from offshore_risk_gui.analyses.hazop.completeness import gaps_of, warnings
from offshore_risk_gui.analyses.hazop.list_sheets import (
    GuideWordSheet,
    MeetingSheet,
    NodeSheet,
    ParameterSheet,
    ParkingSheet,
    TeamSheet,
)
from offshore_risk_gui.analyses.hazop.preparation import node_noun, with_starter_lists
from offshore_risk_gui.analyses.hazop.results import HazopJob, HazopResult, count, result_blocks
from offshore_risk_gui.analyses.hazop.sheet import HazopSheet
from offshore_risk_gui.analyses.hazop.spec import DeviationState, Hazop, Meeting, Method
from offshore_risk_gui.core.fields import editable_fields
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.model.columns import ColumnSetting
from offshore_risk_gui.model.editors import GridPart, Page
from offshore_risk_gui.model.kind import Kind, Mention
from offshore_risk_gui.model.ranking import code_of, ranker
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Block, Column, Table


class HazopKind(Kind[Hazop, HazopJob, HazopResult]):
    name = "hazop"
    title = "HAZOP"
    summary = "Record, node by node, how a plant can depart from its design intent, and what is to be done."
    spec = Hazop
    instant = True
    editor = (
        Page("Worksheet", (GridPart("Worksheet", HazopSheet),)),
        Page("Nodes", (GridPart("Nodes", NodeSheet),)),
        Page("Lists", (GridPart("Parameters", ParameterSheet), GridPart("Guide words", GuideWordSheet))),
        Page("Team and meetings", (GridPart("Team", TeamSheet), GridPart("Meetings", MeetingSheet))),
        Page("Parking list", (GridPart("Parking list", ParkingSheet),)),
    )

    def create(self, name: str, study: Study) -> Hazop:
        return _begun(Hazop(name=name), study)

    def templates(self) -> Mapping[str, Callable[[str, Study], Hazop]]:
        return {"HAZID": lambda name, study: _begun(Hazop(name=name, method=Method.HAZID), study)}

    def mentions(self, analysis: Hazop, study: Study) -> Iterator[Mention]:
        sheet = HazopSheet(Subject(study, analysis))
        ranks = sheet.ranker
        for leaf in sheet.outline:
            row = leaf.consequence
            if row is None or not (row.safeguards or row.actions):
                continue
            risk = ranks.risk(row.current, row.category) or ranks.risk(row.before, row.category)
            rank = (code_of(risk), ranks.order(risk), risk.colour) if risk else ("", 0, "")
            number, context = leaf.number, sheet.scenario(leaf)
            for field in ("safeguards", "actions"):
                for shared in getattr(row, field):
                    yield Mention(shared, row.id, field, number, context, *rank)

    def check(self, analysis: Hazop, study: Study) -> Iterable[Problem]:
        return warnings(analysis, study)

    def job(self, analysis: Hazop, study: Study) -> HazopJob:
        return HazopJob(nodes=analysis.nodes, matrix=study.risk_matrix)

    def evaluate(self, job: HazopJob, progress: Progress) -> HazopResult:
        return count(job)

    def figures(self, analysis: Hazop, study: Study, result: HazopResult) -> Mapping[str, Any]:
        ranks = ranker(study.risk_matrix)
        counts = result.by_class(ranks, CURRENT)
        return {
            "row_count": result.rows,
            "node_count": len(analysis.nodes),
            "deviation_count": result.states.total(),
            "unstudied_deviations": result.states[DeviationState.NOT_STUDIED],
            "cause_count": result.causes,
            "consequence_count": result.consequences,
            "ranked_rows": result.ranked(CURRENT),
            "risk_counts": {code_of(risk): counts[risk.id] for risk in ranks.matrix.classes},
            "safeguard_count": len(set().union(*result.safeguards)),
            "action_count": len(result.actions),
            "gap_count": sum(map(len, gaps_of(analysis, study).values())),
        }

    def inputs(self, subject: Subject[Hazop, HazopResult]) -> Iterator[Block]:
        hazop = subject.analysis
        if hazop.team:
            yield TeamSheet(subject).table("Team")
        if hazop.meetings:
            yield _meetings(hazop)
        if hazop.nodes:
            nodes = NodeSheet(subject).table("", hide_empty=True)
            rows = [[str(number), *row] for number, row in enumerate(nodes.rows, 1)]
            yield Table(f"{node_noun(hazop).capitalize()}s", [Column("number", "No.", width=4), *nodes.columns], rows)
        yield HazopSheet(subject).numbered_table()
        if hazop.parked:
            yield ParkingSheet(subject).table("Parking list")

    def results(self, subject: Subject[Hazop, HazopResult], result: HazopResult) -> Iterable[Block]:
        return result_blocks(subject, result)


def _begun(hazop: Hazop, study: Study) -> Hazop:
    """Few causes have a mode of their own, so Tab goes from cause to consequence until the user shows that column."""
    keys = [column.key for column in hazop_columns(hazop, ranker(study.risk_matrix))]
    layout = tuple(ColumnSetting(key=key, hidden=key == "mode") for key in keys[: keys.index("mode") + 1])
    return with_starter_lists(hazop.replace(column_layout=layout))


def _meetings(hazop: Hazop) -> Table:
    """With names in one cell, since a column for each member does not fit on paper."""
    columns = [*(Column.of(field) for field in editable_fields(Meeting)), Column("present", "Present", width=50)]
    rows = [
        [each.held_on, each.place, each.subject, ", ".join(m.caption for m in hazop.team if m.id in each.present)]
        for each in hazop.meetings
    ]
    return Table("Meetings", columns, rows)


KIND = HazopKind()
