"""A study as a workbook, a PDF or an Open-PSA model."""

from collections.abc import Sequence
from pathlib import Path

from offshore_risk_gui.core.files import write_atomically
from offshore_risk_gui.core.problems import FileError, Refusal
from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.exchange.formats import PDF, REPORTS, FileFormat
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Report
from offshore_risk_gui.study.evaluation import Outcome, ResultCache, Survey, Task, evaluate_study, survey
from offshore_risk_gui.study.reporting import build_report


def check_export_path(path: Path, formats: Sequence[FileFormat] = REPORTS) -> None:
    if not any(writable.matches(path) for writable in formats):
        endings = " or ".join(writable.suffixes[0] for writable in formats)
        raise FileError(path, f"The name of an export must end in {endings}.")


def export_study(
    study: Study,
    path: Path,
    only: Sequence[Id] | None = None,
    known: Sequence[tuple[Task, Outcome]] = (),
    progress: Progress = no_progress,
) -> list[str]:
    """Compute what is not `known` and write the file. Returns a message for each analysis that has no result."""
    check_export_path(path)
    surveyed = evaluate_study(study, progress, ResultCache(known), only)
    progress(None, f"Writing {path.name}")
    write_report(build_report(surveyed, only), path)
    return [
        f"“{analysis.caption}” has no result. {errors[0].text}"
        for analysis in study.analyses
        if (only is None or analysis.id in only) and (errors := surveyed.standing(analysis.id).errors)
    ]


def with_linked_results(study: Study, only: Sequence[Id] | None, progress: Progress = no_progress) -> Survey:
    """For an Open-PSA export: what logic models link to is computed, but not the models, which may take long."""
    from offshore_risk_gui.exchange.open_psa.writer import logic_models

    cache = ResultCache()
    checked = survey(study, cache)
    uses = (use for analysis in logic_models(study, only) for use in checked.standing(analysis.id).uses)
    sources = {use.link.source for use in uses if study.analysis(use.link.source)}
    return evaluate_study(study, progress, cache, sources) if sources else checked


def export_open_psa(surveyed: Survey, path: Path, only: Sequence[Id] | None = None) -> tuple[list[str], list[str]]:
    """Returns a message for each logic model that could not be written, and the notes on those that were."""
    from offshore_risk_gui.exchange.open_psa.writer import write_open_psa

    try:
        written = write_open_psa(surveyed, only)
    except Refusal as refusal:
        raise FileError(path, f"Nothing was written. {refusal}") from None
    write_atomically(path, written.content)
    return written.failures, written.notes


def write_report(report: Report, path: Path) -> None:
    """As a workbook or a PDF, by the name's ending."""
    try:
        content = _render(report, path)
    except Refusal as refusal:
        raise FileError(path, str(refusal)) from None
    write_atomically(path, content)


def _render(report: Report, path: Path) -> bytes:
    if PDF.matches(path):
        from offshore_risk_gui.report.pdf.writer import write_pdf

        return write_pdf(report)
    from offshore_risk_gui.report.workbook.writer import write_workbook

    return write_workbook(report)
