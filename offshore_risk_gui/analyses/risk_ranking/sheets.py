"""The grids: departments, the checklist with a column of ticks for each department, and the checklist's groups."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from offshore_risk_gui.analyses.risk_ranking.scoring import SIDE_OF, checklist_score
from offshore_risk_gui.analyses.risk_ranking.spec import EXPOSURES, Department, Group, Item, RiskRanking, Scoring
from offshore_risk_gui.core.fields import ValueType, editable_fields, fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link, new_id
from offshore_risk_gui.model.sheets import Change, FieldSheet
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column, Tone

UNCONFIRMED = "Unconfirmed points are placeholders for figures that could not be read in the source."

_TICK = replace(fields_of(Item)["unconfirmed"], name="A tick", label=None)
_SIDE = Column("side", "Counts as", width=9, help="Set for the whole group, on the Groups page.")


class DepartmentSheet(FieldSheet[Department]):
    noun = "department"
    hint = "Type each department with its exposure. Then type its scores, or tick them on the Checklist page."
    field = "departments"
    record_type = Department
    frozen_columns = 1

    @cached_property
    def columns(self) -> Sequence[Column]:
        own = map(Column.of, editable_fields(Department))
        return [replace(each, unit=self.subject.analysis.currency) if each.key in EXPOSURES else each for each in own]

    def cell(self, row: int, key: str) -> Cell:
        department = self.records[row]
        if department.applies(key):
            return super().cell(row, key)
        return Cell(checklist_score(self.subject.analysis, department, SIDE_OF[key]), note="From the checklist")

    def with_entry(self, record: Department, key: str, entry: str | Link) -> Department:
        """A score from the checklist is a computed cell, so a pasted row passes over it."""
        return super().with_entry(record, key, entry) if record.applies(key) else record


class GroupSheet(FieldSheet[Group]):
    noun = "group"
    hint = "Name a group of hazards or of controls, and give the factor that multiplies its points."
    field = "groups"
    record_type = Group

    def with_records(self, records: tuple[Group, ...]) -> Study:
        """Items follow a group that is renamed."""
        was, names = {group.id: group.name for group in self.records}, [group.name for group in records]
        renamed = {was[group.id]: group.name for group in records if was.get(group.id, group.name) != group.name}
        for old, new in renamed.items():
            if names.count(new) > 1 or (old and not new):
                raise Refusal("Each group needs a name of its own.")
        analysis, moved = self.subject.analysis, renamed.keys() - {"", *(set(names) - set(renamed.values()))}
        items = tuple(
            item.replace(group=renamed[item.group]) if item.group in moved else item for item in analysis.items
        )
        return self.study.with_analysis(analysis.replace(groups=records, items=items))


class ChecklistSheet(FieldSheet[Item]):
    """A column of ticks has its department's id as key."""

    noun = "item"
    hint = "Type each item with its group and its points. Every department has a column of ticks."
    field = "items"
    record_type = Item
    frozen_columns = 2

    @cached_property
    def _departments(self) -> Mapping[Id, Department]:
        return {each.id: each for each in self.subject.analysis.departments if not each.is_blank}

    @cached_property
    def columns(self) -> Sequence[Column]:
        group, name, points, *others = map(Column.of, editable_fields(Item))
        ticks = (
            Column(key, each.caption, ValueType.FLAG, width=11, editable=True, help="Space ticks an item that applies.")
            for key, each in self._departments.items()
        )
        return [group, name, _SIDE, points, *ticks, *others]

    def new_record(self, others: Sequence[Item]) -> Item:
        return Item(key=new_id())

    def cell(self, row: int, key: str) -> Cell:
        item = self.records[row]
        if department := self._departments.get(key):
            if department.has_typed_scores:
                return Cell(None, Tone.MUTED, "Its scores are typed. Set “Scores from” to Checklist to tick items.")
            return Cell(department.scoring is Scoring.CHECKLIST and item.key in department.ticks)
        if key == _SIDE.key:
            return Cell(next((g.side.label for g in self.subject.analysis.groups if g.name == item.group), None))
        if key == "points" and item.unconfirmed:
            return Cell(item.points, Tone.CAUTION, UNCONFIRMED)
        return super().cell(row, key)

    def is_editable(self, row: int, key: str) -> bool:
        department = self._departments.get(key)
        return not department.has_typed_scores if department else super().is_editable(row, key)

    def entries(self, key: str) -> Iterable[str]:
        return [group.name for group in self.subject.analysis.groups] if key == "group" else super().entries(key)

    def set_cells(self, changes: Iterable[Change]) -> Study:
        changes = list(changes)
        study = super().set_cells(changes)
        analysis = study.analysis(self.subject.analysis.id)
        assert isinstance(analysis, RiskRanking)
        departments = {each.id: each for each in analysis.departments}
        for row, key, entry in changes:
            if key in self._departments:
                departments[key] = _with_tick(departments[key], analysis.items, row, _TICK.parse(str(entry)))
        return study.with_analysis(analysis.replace(departments=tuple(departments.values())))

    def with_entry(self, record: Item, key: str, entry: str | Link) -> Item:
        return record if key in self._departments else super().with_entry(record, key, entry)

    def with_records(self, records: tuple[Item, ...]) -> Study:
        """The ticks of a deleted item go with it."""
        analysis, gone = self.subject.analysis, {item.key for item in self.records} - {item.key for item in records}
        departments = tuple(
            each if gone.isdisjoint(each.ticks) else each.replace(ticks=tuple(k for k in each.ticks if k not in gone))
            for each in analysis.departments
        )
        return self.study.with_analysis(analysis.replace(items=records, departments=departments))

    def duplicate(self, rows: Sequence[int], key: str) -> Study:
        after = max(rows) + 1
        copies = [self.records[row].replace(id=new_id(), key=new_id()) for row in sorted(rows)]
        return self.with_records((*self.records[:after], *copies, *self.records[after:]))


def _with_tick(department: Department, items: Sequence[Item], row: int, applies: bool) -> Department:
    """The first tick puts a department on the checklist, and a tick clears the others of its “one of” set."""
    item = items[row]
    if not applies:
        return department.replace(ticks=tuple(key for key in department.ticks if key != item.key))
    if department.has_typed_scores:
        raise Refusal(f"The scores of “{department.caption}” are typed. Set “Scores from” to Checklist first.")
    held = {item.key, *department.ticks}
    ticks = tuple(other.key for other in items if other.key in held and not item.excludes(other))
    return department.replace(ticks=ticks, scoring=Scoring.CHECKLIST)
