"""The reliability calculator, as the shell sees it."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from importlib import import_module
from typing import Any

from offshore_risk_gui.analyses.reliability.checks import problems, sweep_of
from offshore_risk_gui.analyses.reliability.density import density_chart
from offshore_risk_gui.analyses.reliability.figures import figures
from offshore_risk_gui.analyses.reliability.fitted import job_variables
from offshore_risk_gui.analyses.reliability.plots import plane_preview, sweep_preview
from offshore_risk_gui.analyses.reliability.report import ReliabilitySubject, input_blocks, result_blocks
from offshore_risk_gui.analyses.reliability.result import ReliabilityResult
from offshore_risk_gui.analyses.reliability.sheets import CorrelationSheet, VariableSheet
from offshore_risk_gui.analyses.reliability.spec import Approach, Reliability, ReliabilityJob
from offshore_risk_gui.analyses.reliability.surfaces import api as surfaces
from offshore_risk_gui.analyses.reliability.systems import extension as systems
from offshore_risk_gui.analyses.reliability.templates import TEMPLATES
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.model.editors import FormPart, GridPart, Page, PreviewPart
from offshore_risk_gui.model.kind import Kind
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Block

_LIVE_SAMPLES = 2_000_000
_LIVE_SWEEP_VARIABLES = 20
_SWEEP_FIELDS = ("vary", "vary_parameter", "vary_from", "vary_to")


class ReliabilityKind(Kind[Reliability, ReliabilityJob, ReliabilityResult]):
    name = "reliability"
    title = "Reliability"
    summary = "The probability that a limit state fails, by FORM, SORM and simulation."
    spec = Reliability
    editor = (
        Page(
            "Model",
            (
                GridPart("Variables", VariableSheet),
                (FormPart("Limit state", ("limit_state",)), PreviewPart("Density", density_chart)),
            ),
        ),
        Page("Correlations", (GridPart("Correlations", CorrelationSheet),)),
        Page("Design", ((FormPart("Design", _SWEEP_FIELDS), PreviewPart("β against it", sweep_preview)),)),
        Page("Plot", ((FormPart("Axes", ("plot_x", "plot_y")), PreviewPart("Limit state", plane_preview)),)),
        *systems.PAGES,
        *surfaces.PAGES,
    )

    def templates(self) -> Mapping[str, Callable[[str, Study], Reliability]]:
        return TEMPLATES

    def check(self, analysis: Reliability, study: Study) -> Iterable[Problem]:
        return problems(analysis, study)

    def job(self, analysis: Reliability, study: Study) -> ReliabilityJob:
        sweep = None
        with suppress(Refusal):
            sweep = sweep_of(analysis)
        # A setting that is hidden must have no effect.
        settings = {
            field: getattr(analysis, field) if analysis.applies(field) else Reliability.model_fields[field].default
            for field in ("method", "sorm_formula", "target_cov", "sample_limit")
        }
        return ReliabilityJob(
            variables=job_variables(analysis.variables, study),
            correlations=tuple(each for each in analysis.correlations if not each.is_blank),
            limit_state=analysis.limit_state,
            seed=analysis.seed,
            sweep=sweep,
            plotted=(analysis.plot_x.strip(), analysis.plot_y.strip()),
            surfaces=analysis.surfaces,
            systems=systems.job(analysis),
            **settings,
        )

    def period(self, analysis: Reliability, job: ReliabilityJob) -> float | None:
        return analysis.reference_period

    def is_long(self, job: ReliabilityJob) -> bool:
        is_wide_sweep = job.sweep is not None and len(job.variables) > _LIVE_SWEEP_VARIABLES
        return job.sample_limit > _LIVE_SAMPLES or job.method is Approach.ALL or is_wide_sweep

    def evaluate(self, job: ReliabilityJob, progress: Progress) -> ReliabilityResult:
        from offshore_risk_gui.analyses.reliability.compute import compute

        return compute(job, progress)

    def warm_up(self) -> None:
        import_module("offshore_risk_gui.analyses.reliability.compute")

    def figures(self, analysis: Reliability, study: Study, result: ReliabilityResult) -> Mapping[str, Any]:
        return figures(analysis, result)

    def inputs(self, subject: ReliabilitySubject) -> Iterable[Block]:
        return input_blocks(subject)

    def results(self, subject: ReliabilitySubject, result: ReliabilityResult) -> Iterable[Block]:
        return result_blocks(subject, result)


KIND = ReliabilityKind()
