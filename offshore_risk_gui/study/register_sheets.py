"""The study's actions and safeguards as sheets."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property
from typing import TypeVar

from offshore_risk_gui.core.fields import editable_fields
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Record, new_id
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.model import clock
from offshore_risk_gui.model.registers import Action, ActionPriority, Numbered, Safeguard
from offshore_risk_gui.model.sheets import Change, RecordSheet, SheetCommand, SheetEdit
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column, Tone, Value
from offshore_risk_gui.study.sources import Source, Sources, places_text, source_rows, unlinked, worst_rank

N = TypeVar("N", bound=Numbered)

_NUMBER = Column("number", "No.", width=6, help="Given once; never changed or given again.")
_RANK = Column("rank", "Worst rank", width=7, help="The worst of the rows that list it.")
_OVERDUE = Column("overdue", "Overdue", width=9, help="Open after its due date. Ctrl+Shift+O shows only these.")
_JUMP = "Ctrl+J goes to the first, and each time after that to the next."
_jumps: dict[str, int] = {}
"""The record whose rows are being visited, and how many have been."""


class RegisterSheet(RecordSheet[N]):
    frozen_columns = 2
    sources_title: str
    no_source: str

    @property
    def records(self) -> Sequence[N]:
        return getattr(self.study, self.record_type.register_name)

    @cached_property
    def _last_number(self) -> int:
        given: int = getattr(self.study.last_numbers, self.record_type.register_name)
        return max([given, *(record.number for record in self.records)])

    def with_records(self, records: tuple[N, ...]) -> Study:
        name, last = self.record_type.register_name, max([self._last_number, *(r.number for r in records)])
        return self.study.replace(**{name: records}, last_numbers=self.study.last_numbers.replace(**{name: last}))

    def new_record(self, others: Sequence[N]) -> N:
        return self.record_type(number=self._last_number + 1 + len(others) - len(self.records))

    def copy_of(self, record: N, number: int) -> N:
        return record.replace(id=new_id(), number=number)

    def duplicate(self, rows: Sequence[int], key: str) -> Study:
        after = max(rows) + 1
        copies = [self.copy_of(self.records[row], n) for n, row in enumerate(sorted(rows), self._last_number + 1)]
        return self.with_records((*self.records[:after], *copies, *self.records[after:]))

    def delete(self, rows: Sequence[int], key: str) -> Study:
        analyses = unlinked(self.study, [self.records[row] for row in rows]).analyses
        return super().delete(rows, key).replace(analyses=analyses)

    @cached_property
    def sources(self) -> Sources:
        return source_rows(self.study)

    def sources_of(self, row: int) -> Sequence[Source]:
        return self.sources.get(self.records[row].id, ())

    def own_columns(self) -> list[Column]:
        text, *rest = [Column.of(field) for field in editable_fields(self.record_type)]
        return [_NUMBER, text, Column("sources", self.sources_title, width=18, help=_JUMP), _RANK, *rest]

    @cached_property
    def columns(self) -> Sequence[Column]:
        return self.own_columns()

    def cell(self, row: int, key: str) -> Cell:
        if key == "number":
            return Cell(self.row_label(row))
        if key == "sources":
            sources = self.sources_of(row)
            return Cell(places_text(sources)) if sources else Cell(self.no_source, Tone.CAUTION)
        return worst_rank(self.sources_of(row)) if key == "rank" else super().cell(row, key)

    def sort_value(self, row: int, key: str) -> Value:
        if key != "rank":
            return super().sort_value(row, key)
        return max((-s.mention.rank_order for s in self.sources_of(row) if s.mention.rank_order), default=None)

    def row_label(self, row: int) -> str:
        return self.records[row].caption

    def commands(self) -> Sequence[SheetCommand]:
        return [SheetCommand("go_to_rows", "Go to its rows", self._go_to_row, ("Ctrl+J",), "link", toolbar=True)]

    def _go_to_row(self, rows: Sequence[int], key: str) -> SheetEdit:
        if not rows:
            raise Refusal(f"Select the {self.noun} first.")
        record, sources = self.records[rows[0]], self.sources_of(rows[0])
        if not sources:
            raise Refusal(f"No worksheet row lists {record.caption}.")
        visit = _jumps.get(record.id, 0) % len(sources)
        _jumps.clear()
        _jumps[record.id] = visit + 1
        source = sources[visit]
        message = f"{record.caption}, row {visit + 1} of {len(sources)}: {source.place}"
        return SheetEdit(self.study, source.mention.record, source.mention.field, message)


class SafeguardSheet(RegisterSheet[Safeguard]):
    record_type, noun = Safeguard, "safeguard"
    hint = "Safeguards that are typed in any worksheet are listed here. You can also type or paste them here."
    sources_title, no_source = "Rows that rely on it", "No row"


class ActionSheet(RegisterSheet[Action]):
    record_type, noun = Action, "action"
    hint = "Recommendations that are typed in any worksheet are listed here. You can also type or paste them here."
    sources_title, no_source = "Source rows", "None: deleted, or never linked"

    @cached_property
    def today(self) -> date:
        return clock.today()

    def own_columns(self) -> list[Column]:
        columns = super().own_columns()
        columns.insert([column.key for column in columns].index("due_date") + 1, _OVERDUE)
        return columns

    def cell(self, row: int, key: str) -> Cell:
        if key != "overdue":
            return super().cell(row, key)
        days = self.records[row].days_overdue(self.today)
        return Cell("Overdue", Tone.BAD, f"By {counted(days, 'day')}") if days else Cell(None)

    def sort_value(self, row: int, key: str) -> Value:
        if key == "priority" and (priority := self.records[row].priority):
            return -list(ActionPriority).index(priority)
        return super().sort_value(row, key)

    def copy_of(self, record: Action, number: int) -> Action:
        """A copy has yet to be answered."""
        return Action(
            number=number, text=record.text, owner=record.owner, due_date=record.due_date, priority=record.priority
        )

    def set_cells(self, changes: Iterable[Change]) -> Study:
        """Checked as a whole, so that a status and its response can arrive together in any order."""
        changes = list(changes)
        study = super().set_cells(changes)
        actions = list(study.actions)
        for row in sorted({change.row for change in changes if change.key in ("status", "response")}):
            before = self.records[row] if row < len(self.records) else Action(number=0)
            actions[row] = _settled(before, actions[row])
        return study.replace(actions=tuple(actions))


def with_edited_record(study: Study, record: Record) -> Study:
    """For an edit outside the register's grid, where an action keeps to the same rules. Raises Refusal."""
    before = study.find(record.id)
    if isinstance(record, Action) and isinstance(before, Action):
        record = _settled(before, record)
    return study.with_record(record)


def _settled(before: Action, action: Action) -> Action:
    if action.lacks_response and (action.status is not before.status or not before.lacks_response):
        text = f"{action.caption} needs a response to be {action.status.label.lower()}. Type the response first."
        raise Refusal(text, action.id, "response")
    if action.is_open == before.is_open or action.closed_on != before.closed_on:
        return action
    return action.replace(closed_on=None if action.is_open else action.closed_on or clock.today())
