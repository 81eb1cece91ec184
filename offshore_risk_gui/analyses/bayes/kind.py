"""Bayesian updating, as the shell sees it."""

from collections.abc import Iterable, Iterator, Mapping
from importlib import import_module
from typing import Any

from offshore_risk_gui.analyses.bayes.checks import problems
from offshore_risk_gui.analyses.bayes.result import BayesResult
from offshore_risk_gui.analyses.bayes.sheets import ObservationSheet, StateSheet
from offshore_risk_gui.analyses.bayes.spec import Bayes, Model, Observation
from offshore_risk_gui.core.fields import editable_fields
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import Link, resolved
from offshore_risk_gui.core.units import HOURS_PER_YEAR, Unit
from offshore_risk_gui.model.editors import FormPart, GridPart, Page
from offshore_risk_gui.model.kind import Kind
from offshore_risk_gui.model.study import Analysis, Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Block, Fact, Facts

BayesSubject = Subject[Bayes, BayesResult]

_FIELDS = [field for field in editable_fields(Bayes) if field.name not in Analysis.model_fields]
_PRIOR = tuple(field.name for field in _FIELDS if field.name.startswith(("prior", "ahead_", "limit_", "level")))
_DATA = tuple(field.name for field in _FIELDS if field.name not in _PRIOR)


class BayesKind(Kind[Bayes, Bayes, BayesResult]):
    name = "bayes"
    title = "Bayesian update"
    summary = "A failure rate, a probability or a mean, updated with what has been observed."
    spec = Bayes
    editor = (
        Page(
            "Data and prior",
            ((FormPart("Data", _DATA), FormPart("Prior", _PRIOR)),),
            applies=lambda analysis: analysis.applies("level"),
        ),
        Page(
            "States",
            (
                (FormPart("Model", ("model",)), GridPart("Observations", ObservationSheet)),
                GridPart("States", StateSheet),
            ),
            applies=lambda analysis: analysis.model is Model.DISCRETE,
        ),
        Page(
            "Probabilities",
            (FormPart("Probabilities", _DATA),),
            applies=lambda analysis: analysis.model is not Model.DISCRETE and not analysis.applies("level"),
        ),
    )

    def create(self, name: str, study: Study) -> Bayes:
        return Bayes(name=name, observations=(Observation(name="Observation"),))

    def check(self, analysis: Bayes, study: Study) -> Iterable[Problem]:
        return problems(analysis)

    def job(self, analysis: Bayes, study: Study) -> Bayes:
        """Only what the model reads, so that a link left in another model's field counts for nothing."""
        used = {name: getattr(analysis, name) for name in ("id", "model", *analysis.used_fields)}
        job = Bayes(**used)
        return job.replace(states=tuple(state for state in job.states if not state.is_blank))

    def period(self, analysis: Bayes, job: Bayes) -> float | None:
        hours = resolved(job.ahead_hours)
        return hours / HOURS_PER_YEAR if hours else resolved(job.ahead_years)

    def evaluate(self, job: Bayes, progress: Progress) -> BayesResult:
        from offshore_risk_gui.analyses.bayes.compute import SOLVERS

        return SOLVERS[job.model](job)

    def warm_up(self) -> None:
        import_module("offshore_risk_gui.analyses.bayes.compute")

    def figures(self, analysis: Bayes, study: Study, result: BayesResult) -> Mapping[str, Any]:
        return {"model": analysis.model.value, **{output.key: None for output in analysis.outputs()}, **result.figures}

    def inputs(self, subject: BayesSubject) -> Iterable[Block]:
        yield Facts("Inputs", list(_facts(subject)))
        if subject.analysis.model is Model.DISCRETE:
            yield ObservationSheet(subject).table("Observations")
            yield StateSheet(subject).table("Priors and likelihoods")

    def results(self, subject: BayesSubject, result: BayesResult) -> Iterable[Block]:
        return result.blocks


def _facts(subject: BayesSubject) -> Iterator[Fact]:
    analysis = subject.analysis
    for field in _FIELDS:
        value = getattr(analysis, field.name)
        if not analysis.applies(field.name) or value in (None, ""):
            continue
        unit = field.unit.suffix if field.unit and field.unit is not Unit.PROBABILITY else ""
        if isinstance(value, Link):
            source = f"Linked to {subject.study.link_text(value)}"
            yield Fact(field.title, subject.linked(value, field), unit, source)
        else:
            yield Fact(field.title, field.shown(value), unit, digits=None)


KIND = BayesKind()
