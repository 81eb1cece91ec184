"""The bow-tie kind."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any

from offshore_risk_gui.analyses.bow_tie import tables
from offshore_risk_gui.analyses.bow_tie.checks import check
from offshore_risk_gui.analyses.bow_tie.diagram import BowTieDiagram
from offshore_risk_gui.analyses.bow_tie.job import BowTieJob, job_of
from offshore_risk_gui.analyses.bow_tie.places import Places
from offshore_risk_gui.analyses.bow_tie.register import BarrierRegister
from offshore_risk_gui.analyses.bow_tie.result import BowTieResult
from offshore_risk_gui.analyses.bow_tie.spec import BowTie, Consequence, EscalationFactor, Threat
from offshore_risk_gui.analyses.fault_tree.network import network_of
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.model.common_cause_sheet import common_cause_blocks
from offshore_risk_gui.model.editors import DiagramPart, GridPart, Page
from offshore_risk_gui.model.kind import Kind, Mention
from offshore_risk_gui.model.ranking import code_of, ranker
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Block, Column, Table

_KEY = "T is a threat, C a consequence and E an escalation factor. ×2 marks a safeguard that stands in two places."
_FIGURES = " P is the probability that a barrier fails, with its escalation factors, or that a factor is present."


class BowTieKind(Kind[BowTie, BowTieJob, BowTieResult]):
    name = "bow_tie"
    title = "Bow-tie"
    summary = "The threats and consequences of one top event and the barriers between, with or without frequencies."
    spec = BowTie
    editor = (
        Page("Diagram", (DiagramPart("Diagram", BowTieDiagram),)),
        Page("Barrier register", (GridPart("Barrier register", BarrierRegister),)),
    )

    def mentions(self, analysis: BowTie, study: Study) -> Iterator[Mention]:
        places, ranks = Places(analysis, study), ranker(study.risk_matrix)
        for part in places.defences:
            if part.safeguard:
                lane = places.by_id[part.id].lane
                context = f"Top event: {analysis.top_event}\n{lane.noun.capitalize()}: {lane.text}"
                risk = ranks.risk(lane.rating, lane.category) if isinstance(lane, Consequence) else None
                rank = (code_of(risk), ranks.order(risk), risk.colour) if risk else ("", 0, "")
                yield Mention(part.safeguard, part.id, "text", places.label(part), context, *rank)

    def check(self, analysis: BowTie, study: Study) -> Iterable[Problem]:
        return list(check(Places(analysis, study)))

    def job(self, analysis: BowTie, study: Study) -> BowTieJob:
        return job_of(Places(analysis, study))

    def evaluate(self, job: BowTieJob, progress: Progress) -> BowTieResult:
        if not (job.threats or job.consequences):
            return BowTieResult()
        from offshore_risk_gui.analyses.bow_tie.evaluation import evaluate

        return evaluate(job, progress)

    def figures(self, analysis: BowTie, study: Study, result: BowTieResult) -> Mapping[str, Any]:
        return tables.figures(Places(analysis, study), result)

    def inputs(self, subject: Subject[BowTie, BowTieResult]) -> Iterator[Block]:
        diagram, register = BowTieDiagram(subject), BarrierRegister(subject)
        yield diagram.block("Bow-tie diagram", _KEY + (_FIGURES if subject.analysis.quantified else ""))
        if diagram.places.by_id:
            yield _other_parts(diagram.places)
        if register.row_ids:
            yield register.table("Barrier register", hide_empty=True)
        if subject.analysis.quantified:
            tops = (diagram.places.node(place.part) for place in diagram.places.by_id.values())
            yield from common_cause_blocks(subject, chain.from_iterable(map(network_of(subject.study).below, tops)))

    def results(self, subject: Subject[BowTie, BowTieResult], result: BowTieResult) -> Iterable[Block]:
        return tables.result_blocks(Places(subject.analysis, subject.study), result)


def _other_parts(places: Places) -> Table:
    """What the register leaves out, in full, since a box may cut long words short."""
    bow_tie = places.bow_tie
    rows = [["", "Hazard", bow_tie.hazard, ""], ["", "Top event", bow_tie.top_event, ""]]
    for part, label, *_ in places.by_id.values():
        if isinstance(part, Threat | EscalationFactor):
            source = f"From {places.origin(part)}" if bow_tie.quantified and places.origin(part) else ""
            rows.append([label, part.noun.capitalize(), part.text, "\n".join(filter(None, (part.notes, source)))])
        elif isinstance(part, Consequence):
            rows.append([label, "Consequence", part.text, "\n".join(filter(None, (part.condition, places.rank(part))))])
    widths = {"No.": 9, "Part": 16, "Description": 50, "Notes, condition or rank": 36}
    return Table("Threats and consequences", [Column(key, key, width=width) for key, width in widths.items()], rows)


KIND = BowTieKind()
