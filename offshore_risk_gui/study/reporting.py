"""A surveyed study as a report."""

from collections.abc import Iterator, Sequence

from offshore_risk_gui import __version__
from offshore_risk_gui.analyses.registry import kind_of
from offshore_risk_gui.core.fields import ValueType, editable_fields
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.study import Analysis, TitleBlock
from offshore_risk_gui.report.blocks import Block, Column, Fact, Report, Section, Table, Text, Tone
from offshore_risk_gui.study.evaluation import Survey
from offshore_risk_gui.study.links import use_text
from offshore_risk_gui.study.pages import STUDY_PAGES

_PROBLEMS_AS_TEXT = 6
_LINK_COLUMNS = (
    Column("input", "Input", width=36),
    Column("source", "Comes from", width=40),
    Column("value", "Value", ValueType.REAL),
    Column("unit", "Unit", width=12),
)


def build_report(surveyed: Survey, only: Sequence[Id] | None = None) -> Report:
    """The whole study, or only some of its analyses."""
    study = surveyed.study
    sections = [
        Section(analysis.caption, kind_of(analysis).title, list(_analysis_blocks(surveyed, analysis)))
        for analysis in study.analyses
        if only is None or analysis.id in only
    ]
    for page in STUDY_PAGES if only is None else ():
        if blocks := page.report(surveyed.subject(None)):
            sections.append(Section(page.title, "Study data", [*_problem_blocks(list(page.check(study))), *blocks]))
    block = study.title_block
    facts = [Fact(field.title, getattr(block, field.name)) for field in editable_fields(TitleBlock)]
    facts.append(Fact("Computed with", f"Offshore Risk {__version__}"))
    return Report(block.title or "Untitled study", block.document_number, block.revision, facts, sections)


def result_blocks(surveyed: Survey, analysis: Analysis) -> list[Block]:
    subject = surveyed.subject(analysis.id)
    return [] if subject.result is None else list(kind_of(analysis).results(subject, subject.result))


def problem_text(problem: Problem) -> Text:
    if problem.is_error:
        return Text(f"Error: {problem.text}", Tone.BAD)
    return Text(f"Warning: {problem.text}", Tone.CAUTION)


def _analysis_blocks(surveyed: Survey, analysis: Analysis) -> Iterator[Block]:
    standing = surveyed.standing(analysis.id)
    if analysis.description:
        yield Text(analysis.description)
    if standing.result is None:
        yield Text("This analysis has no result.", Tone.BAD)
    problems = [*standing.errors, *standing.warnings]
    yield from _problem_blocks(problems[:_PROBLEMS_AS_TEXT])
    if len(problems) > _PROBLEMS_AS_TEXT:
        yield Text(f"All {len(problems)} problems are in the table “Problems” of this analysis.", Tone.CAUTION)
    yield from result_blocks(surveyed, analysis)
    yield from kind_of(analysis).inputs(surveyed.subject(analysis.id))
    if standing.uses:
        yield Table("Linked inputs", _LINK_COLUMNS, list(_link_rows(surveyed, analysis)))
    if len(problems) > _PROBLEMS_AS_TEXT:
        columns = (Column("severity", "Type", width=10), Column("text", "Problem", width=90))
        yield Table("Problems", columns, [(problem.severity.capitalize(), problem.text) for problem in problems])


def _problem_blocks(problems: Sequence[Problem]) -> list[Block]:
    return [problem_text(problem) for problem in problems]


def _link_rows(surveyed: Survey, analysis: Analysis) -> Iterator[tuple[str, str, float | None, str]]:
    for use in surveyed.standing(analysis.id).uses:
        output = surveyed.study.link_output(use.link)
        unit = output.unit.label if output else ""
        yield use_text(use), surveyed.study.link_text(use.link), surveyed.link_values.get(use.link), unit
