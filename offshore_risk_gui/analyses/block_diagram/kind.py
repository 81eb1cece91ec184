"""The reliability block diagram as a kind of analysis."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from offshore_risk_gui.analyses.block_diagram import report
from offshore_risk_gui.analyses.block_diagram.checks import check_diagram
from offshore_risk_gui.analyses.block_diagram.diagram import BlockDiagramSource
from offshore_risk_gui.analyses.block_diagram.places import places_of
from offshore_risk_gui.analyses.block_diagram.results import BlockDiagramJob, BlockDiagramResult, BlockSubject
from offshore_risk_gui.analyses.block_diagram.sheets import ConnectionSheet
from offshore_risk_gui.analyses.block_diagram.spec import BlockDiagram, Group
from offshore_risk_gui.analyses.fault_tree.gathering import gather
from offshore_risk_gui.analyses.fault_tree.network import holding
from offshore_risk_gui.analyses.fault_tree.results import MoreSets
from offshore_risk_gui.analyses.fault_tree.sheets import TreeEventSheet
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import resolved
from offshore_risk_gui.core.units import Unit, convert
from offshore_risk_gui.model.editors import DiagramPart, GridPart, Page
from offshore_risk_gui.model.kind import Kind
from offshore_risk_gui.model.logic_models import logic_view
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Block


class BlockDiagramKind(Kind[BlockDiagram, BlockDiagramJob, BlockDiagramResult]):
    """The solver, and with it numpy, is imported only where a job is computed."""

    name = "block_diagram"
    title = "Block diagram"
    summary = "What must work, in series, parallel, k-of-n or a network: exact reliability, cut sets and path sets."
    spec = BlockDiagram
    editor = (
        Page("Diagram", (DiagramPart("Diagram", BlockDiagramSource),)),
        Page("Events", (GridPart("Events", TreeEventSheet),)),
        Page("Connections", (GridPart("Connections", ConnectionSheet),)),
    )

    def create(self, name: str, study: Study) -> BlockDiagram:
        system = Group()
        return BlockDiagram(name=name, top=system.id, groups=(system,))

    def check(self, analysis: BlockDiagram, study: Study) -> Iterable[Problem]:
        return list(check_diagram(analysis, holding(study, analysis)))

    def job(self, analysis: BlockDiagram, study: Study) -> BlockDiagramJob:
        logic = dict(gather(logic_view(holding(study, analysis)), [analysis.top]))
        drawn = tuple(place.record for place in places_of(analysis).by_key.values() if place.record)
        return BlockDiagramJob(**logic, mission_time=analysis.mission_time, listed=analysis.listed, drawn=drawn)

    def period(self, analysis: BlockDiagram, job: BlockDiagramJob) -> float | None:
        return convert(resolved(job.mission_time) or 0.0, Unit.HOUR, Unit.YEAR)

    def evaluate(self, job: BlockDiagramJob, progress: Progress) -> BlockDiagramResult:
        from offshore_risk_gui.analyses.block_diagram.evaluation import evaluate

        return evaluate(job, progress)

    def answer(self, job: BlockDiagramJob, question: Hashable, progress: Progress) -> Any:
        from offshore_risk_gui.analyses.block_diagram.evaluation import quantified

        if not isinstance(question, MoreSets):
            return super().answer(job, question, progress)
        return quantified(job, progress)[0].more_sets(question)

    def warm_up(self) -> None:
        from offshore_risk_gui.methods.logic.solver import warm_up

        warm_up()

    def figures(self, analysis: BlockDiagram, study: Study, result: BlockDiagramResult) -> Mapping[str, Any]:
        return report.figures(study, result)

    def inputs(self, subject: BlockSubject) -> Iterable[Block]:
        return report.input_blocks(subject)

    def results(self, subject: BlockSubject, result: BlockDiagramResult) -> Iterable[Block]:
        return report.result_blocks(subject, result)


KIND = BlockDiagramKind()
