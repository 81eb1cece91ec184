"""Action sheets: each owner's actions with their scenarios, to be answered and merged back."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.exchange.exporting import check_export_path, write_report
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import AnySubject, Subject
from offshore_risk_gui.report.blocks import Cell, Column, Report, Section, Table
from offshore_risk_gui.study.register_pages import ACTIONS_PAGE, standing_text
from offshore_risk_gui.study.register_sheets import ActionSheet
from offshore_risk_gui.study.reporting import returnable, titled_report
from offshore_risk_gui.study.sources import Source, find_sources

_SCENARIOS = Column("sources", "Scenarios", width=44)
_SCENARIOS_PRINTED = 12


def export_action_sheets(study: Study, path: Path, today: date, progress: Progress = no_progress) -> list[str]:
    check_export_path(path)
    progress(None, f"Writing {path.name}")
    write_report(action_sheets(study, today), path)
    return []


def action_sheets(study: Study, today: date) -> Report:
    subject: AnySubject = Subject(study, study)
    sheet, sources = ActionSheet(subject), find_sources(study)
    sheet.today = today
    columns = [_SCENARIOS if column.key == _SCENARIOS.key else column for column in sheet.columns]

    def cell(row: int, key: str) -> Cell:
        listing = sources.get(study.actions[row].id) if key == _SCENARIOS.key else None
        return Cell(_scenarios(listing)) if listing else sheet.cell(row, key)

    sections = []
    for owner, rows in _rows_by_owner(study):
        actions = [study.actions[row] for row in rows]
        note = " ".join(filter(None, (standing_text(actions, today), study.risk_matrix.caveat)))
        cells = [[cell(row, column.key) for column in columns] for row in rows]
        table = Table(owner, columns, cells, note=note, worksheet=True)
        table = returnable(table, subject, ACTIONS_PAGE.id, [action.id for action in actions])
        sections.append(Section(owner, "Action sheet", [table], new_page=True))
    report = titled_report(study, sections)
    return replace(report, title=f"{report.title}: action sheets")


def _rows_by_owner(study: Study) -> list[tuple[str, list[int]]]:
    """Names that differ only in case or spacing are one owner."""
    owners: dict[str, tuple[str, list[int]]] = {}
    for row, action in enumerate(study.actions):
        name = " ".join(action.owner.split())
        owners.setdefault(name.casefold(), (name or "No owner", []))[1].append(row)
    return [owners[key] for key in sorted(owners, key=lambda key: (not key, key))]


def _scenarios(sources: Sequence[Source]) -> str:
    told = [
        f"{source.place}{source.mention.rank and f' (rank {source.mention.rank})'}\n{source.mention.context}"
        for source in sources[:_SCENARIOS_PRINTED]
    ]
    if rest := sources[_SCENARIOS_PRINTED:]:
        told.append(f"Also in: {'; '.join(source.place for source in rest)}")
    return "\n\n".join(told)
