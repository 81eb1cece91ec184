"""The reliability calculator, as the shell sees it."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from importlib import import_module
from typing import Any

from offshore_risk_gui.analyses.reliability.checks import problems
from offshore_risk_gui.analyses.reliability.report import ReliabilitySubject, input_blocks, result_blocks
from offshore_risk_gui.analyses.reliability.result import Method, ReliabilityResult
from offshore_risk_gui.analyses.reliability.sheets import CorrelationSheet, VariableSheet
from offshore_risk_gui.analyses.reliability.spec import Reliability, ReliabilityJob
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.model.editors import FormPart, GridPart, Page
from offshore_risk_gui.model.kind import Kind
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Block

_LIVE_SAMPLES = 2_000_000


class ReliabilityKind(Kind[Reliability, ReliabilityJob, ReliabilityResult]):
    name = "reliability"
    title = "Reliability"
    summary = "The probability that a limit state fails, by FORM and simulation."
    spec = Reliability
    editor = (
        Page("Model", (GridPart("Variables", VariableSheet), FormPart("Limit state", ("limit_state",)))),
        Page("Correlations", (GridPart("Correlations", CorrelationSheet),)),
    )

    def check(self, analysis: Reliability, study: Study) -> Iterable[Problem]:
        return problems(analysis, study)

    def job(self, analysis: Reliability, study: Study) -> ReliabilityJob:
        return ReliabilityJob(
            variables=tuple(each.replace(unit="", description="") for each in analysis.variables if not each.is_blank),
            correlations=tuple(each for each in analysis.correlations if not each.is_blank),
            limit_state=analysis.limit_state,
            target_cov=analysis.target_cov,
            sample_limit=analysis.sample_limit,
            seed=analysis.seed,
        )

    def period(self, analysis: Reliability, job: ReliabilityJob) -> float | None:
        return analysis.reference_period

    def is_long(self, job: ReliabilityJob) -> bool:
        return job.sample_limit > _LIVE_SAMPLES

    def evaluate(self, job: ReliabilityJob, progress: Progress) -> ReliabilityResult:
        from offshore_risk_gui.analyses.reliability.compute import compute

        return compute(job, progress)

    def warm_up(self) -> None:
        import_module("offshore_risk_gui.analyses.reliability.compute")

    def figures(self, analysis: Reliability, study: Study, result: ReliabilityResult) -> Mapping[str, Any]:
        methods = {method.value: asdict(run) for method, run in result.simulations.items()}
        if methods:
            form = asdict(result.form) if result.form else {"pf": None, "beta": None}
            methods = {Method.FORM.value: {"converged": result.form is not None, **form}, **methods}
        return {
            "pf": result.pf,
            "beta": result.beta,
            "interval": result.interval,
            "method": result.method.value if result.method else None,
            "reference_period": analysis.reference_period,
            "methods": methods,
        }

    def inputs(self, subject: ReliabilitySubject) -> Iterable[Block]:
        return input_blocks(subject)

    def results(self, subject: ReliabilitySubject, result: ReliabilityResult) -> Iterable[Block]:
        return result_blocks(subject, result)


KIND = ReliabilityKind()
