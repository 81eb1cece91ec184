"""Fatigue reliability, as the shell sees it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from importlib import import_module
from typing import Any

from offshore_risk_gui.analyses.fatigue.report import curve_facts
from offshore_risk_gui.analyses.fatigue_reliability import editor
from offshore_risk_gui.analyses.fatigue_reliability.checks import problems
from offshore_risk_gui.analyses.fatigue_reliability.result import FatigueReliabilityResult
from offshore_risk_gui.analyses.fatigue_reliability.spec import (
    POD_PRESETS,
    POD_SOURCE,
    FatigueReliability,
    Finding,
    Inspection,
    Model,
    number,
)
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.kind import Kind
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Block, Fact, Facts, Tone

_Subject = Subject[FatigueReliability, FatigueReliabilityResult]

_COMPUTE = "offshore_risk_gui.analyses.fatigue_reliability.compute"
_MOST_WORK_WHILE_TYPING = 2_000_000
_GROUPS = {
    "Service": editor.SERVICE,
    "Life and its scatter": editor.LIFE,
    "Loading": editor.LOADING,
    "Crack and Paris law": (*editor.CRACK, *editor.PARIS),
    "Detection and plan": editor.DETECTION,
}


class FatigueReliabilityKind(Kind[FatigueReliability, FatigueReliability, FatigueReliabilityResult]):
    name = "fatigue_reliability"
    title = "Fatigue reliability"
    summary = "Failure probability against years, updated on inspections, and when to inspect."
    spec = FatigueReliability
    editor = editor.EDITOR

    def templates(self) -> Mapping[str, Callable[[str, Study], FatigueReliability]]:
        return {"Inspection plan (crack growth)": lambda name, study: FatigueReliability(name=name, model=Model.CRACK)}

    def check(self, analysis: FatigueReliability, study: Study) -> Iterable[Problem]:
        return problems(analysis, study)

    def job(self, analysis: FatigueReliability, study: Study) -> FatigueReliability:
        """Only what the model reads, so that a link left in another model's field counts for nothing."""
        job = FatigueReliability(**{name: getattr(analysis, name) for name in ("id", *analysis.used_fields)})
        return job.replace(
            geometry=tuple(point for point in job.geometry if not point.is_blank),
            inspections=tuple(_as_used(row) for row in job.inspections if not row.is_blank),
        )

    def period(self, analysis: FatigueReliability, job: FatigueReliability) -> float | None:
        return job.years_ahead

    def is_long(self, job: FatigueReliability) -> bool:
        repairs = sum(row.finding is Finding.REPAIRED for row in job.inspections)
        passes = 1 + len(job.inspections) * (1 + repairs / 2) / 8
        return job.has_crack and job.samples * (number(job, "service_life") + 25) * passes > _MOST_WORK_WHILE_TYPING

    def evaluate(self, job: FatigueReliability, progress: Progress) -> FatigueReliabilityResult:
        from offshore_risk_gui.analyses.fatigue_reliability.compute import solve

        return solve(job, progress)

    def warm_up(self) -> None:
        import_module(_COMPUTE)

    def figures(
        self, analysis: FatigueReliability, study: Study, result: FatigueReliabilityResult
    ) -> Mapping[str, Any]:
        return {"model": analysis.model.value, **{output.key: None for output in analysis.outputs()}, **result.figures}

    def inputs(self, subject: _Subject) -> Iterable[Block]:
        analysis = subject.analysis
        for title, names in _GROUPS.items():
            if facts := list(_facts(subject, names)):
                yield Facts(title, facts)
        if analysis.life_model is Model.TWO_SLOPES:
            yield curve_facts(analysis)
        if analysis.applies("geometry"):
            yield editor.GeometrySheet(subject).table("Geometry factor")
        if analysis.has_crack and analysis.inspections:
            yield editor.InspectionSheet(subject).table("Inspections made", hide_empty=True)

    def results(self, subject: _Subject, result: FatigueReliabilityResult) -> Iterable[Block]:
        return result.blocks


def _as_used(row: Inspection) -> Inspection:
    sized = row.applies("depth") and row.depth is not None
    return row.replace(note="") if sized else row.replace(note="", depth=None, sizing_error=None)


def _facts(subject: _Subject, names: Iterable[str]) -> Iterator[Fact]:
    analysis, fields = subject.analysis, fields_of(FatigueReliability)
    for name in filter(analysis.applies, names):
        field, value = fields[name], getattr(analysis, name)
        unit = field.unit.suffix if field.unit and field.unit is not Unit.PROBABILITY else ""
        if name in analysis.fitted_fields:
            yield Fact(field.title, "fitted", method="The calibration replaces the value given.")
        elif isinstance(value, Link):
            yield Fact(field.title, subject.linked(value, field), unit, f"Linked to {subject.study.link_text(value)}")
        elif analysis.is_starting_value(name):
            medium = ", for steel in air" if name in editor.PARIS else ""
            yield Fact(field.title, value, unit, f"Starting value from the JCSS code{medium}.", Tone.CAUTION, None)
        elif value is not None:
            source = POD_SOURCE if name == "pod" and value in POD_PRESETS else ""
            yield Fact(field.title, field.shown(value), unit, source, digits=None)


KIND = FatigueReliabilityKind()
