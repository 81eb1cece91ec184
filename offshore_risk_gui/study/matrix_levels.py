"""The lists that a risk matrix is made of, as sheets."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TypeVar

from offshore_risk_gui.core.fields import ValueType, editable_fields
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link, new_id
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.model.matrix_presets import PRESETS
from offshore_risk_gui.model.matrix_uses import on_matrix, uses, with_uses_moved
from offshore_risk_gui.model.ranking import Ranker, Scale, ranker, wording
from offshore_risk_gui.model.risk_matrix import (
    COLOURS,
    Category,
    Coded,
    LikelihoodLevel,
    RiskClass,
    RiskMatrix,
    SeverityLevel,
    Wording,
)
from offshore_risk_gui.model.sheets import Change, RecordSheet, SheetCommand, SheetEdit
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column, Table

C = TypeVar("C", bound=Coded)

MOST_LEVELS = 20
_MOVE = Column(
    "move_to",
    "Move uses to",
    width=9,
    editable=True,
    help="Type another code to give it every use of this one. This row can then be deleted.",
)
_USES = Column("uses", "Uses", ValueType.WHOLE, help="How often the study uses it.")
_COLOUR_NAMES = {colour: name for name, colour in COLOURS.items()}


def tidied(matrix: RiskMatrix) -> RiskMatrix:
    """Without the cells and wordings of levels that are gone."""
    ids = {None, *(each.id for each in (*matrix.categories, *matrix.severities, *matrix.likelihoods, *matrix.classes))}
    return matrix.replace(
        zones=tuple(z for z in matrix.zones if {z.severity, z.likelihood, z.risk, z.category or None} <= ids),
        severities=tuple(
            level.replace(wordings=tuple(each for each in level.wordings if each.category in ids))
            for level in matrix.severities
        ),
    )


def with_preset(study: Study, name: str) -> SheetEdit:
    """The study's categories stay."""
    changed, notes = on_matrix(
        study, tidied(PRESETS[name]().replace(categories=study.risk_matrix.categories)), "earlier matrix"
    )
    return SheetEdit(changed, message=" ".join([f"The study now has the {name} matrix.", *notes]))


class LevelSheet(RecordSheet[C]):
    field: str
    """The matrix's list."""
    reference: str
    """The field by which ratings and cells refer to one of its entries."""

    @property
    def matrix(self) -> RiskMatrix:
        return self.study.risk_matrix

    @cached_property
    def ranks(self) -> Ranker:
        return ranker(self.matrix)

    @property
    def records(self) -> Sequence[C]:
        return getattr(self.matrix, self.field)

    def with_records(self, records: tuple[C, ...]) -> Study:
        if len(records) > max(MOST_LEVELS, len(self.records)):
            raise Refusal(f"A risk matrix can have at most {MOST_LEVELS} {self.field}.")
        return self.study.replace(risk_matrix=tidied(self.matrix.replace(**{self.field: records})))

    def own_columns(self) -> Sequence[Column]:
        return [Column.of(field) for field in editable_fields(self.record_type)]

    @cached_property
    def columns(self) -> Sequence[Column]:
        return [*self.own_columns(), _USES, _MOVE]

    @cached_property
    def use_counts(self) -> Counter[Id]:
        return Counter({value: count for (field, value), count in uses(self.study).items() if field == self.reference})

    def cell(self, row: int, key: str) -> Cell:
        if key == _USES.key:
            return Cell(self.use_counts[self.records[row].id])
        return Cell(None) if key == _MOVE.key else super().cell(row, key)

    def set_cells(self, changes: Iterable[Change]) -> Study:
        changes = list(changes)
        study = super().set_cells(change for change in changes if change.key != _MOVE.key)
        scale: Scale[C] = getattr(self.ranks, self.field)
        moves = {
            self.records[row].id: target
            for row, key, entry in changes
            if key == _MOVE.key and row < len(self.records) and (target := scale.parse(str(entry)))
        }
        return self.moved(study, moves) if moves else study

    def moved(self, study: Study, moves: dict[Id, Id]) -> Study:
        return with_uses_moved(study, {(self.reference, old): new for old, new in moves.items()})

    def delete(self, rows: Sequence[int], key: str) -> Study:
        for level in (self.records[row] for row in rows):
            if count := self.use_counts[level.id]:
                raise Refusal(
                    f"The {level.noun} “{level.caption}” has {counted(count, 'use')}. First type the code of its "
                    f"replacement under “{_MOVE.title}”, on the {self.field.capitalize()} tab."
                )
        return super().delete(rows, key)

    def duplicate(self, rows: Sequence[int], key: str) -> Study:
        after = max(rows) + 1
        copies = {self.records[row].id: self.records[row].replace(id=new_id(), code="") for row in sorted(rows)}
        matrix = self.with_records((*self.records[:after], *copies.values(), *self.records[after:])).risk_matrix
        cells = tuple(
            zone.replace(**{self.reference: copy.id})
            for zone in matrix.zones
            if self.reference != "risk" and (copy := copies.get(getattr(zone, self.reference)))
        )
        return self.study.replace(risk_matrix=matrix.replace(zones=matrix.zones + cells))

    def locate(self, record: Id, field: str | None) -> tuple[int, str | None] | None:
        shown = field is None or any(column.key == field for column in self.columns)
        return super().locate(record, field) if shown else None

    def printed(self, title: str) -> Table:
        columns = [replace(column, editable=False) for column in self.own_columns()]
        rows = range(len(self.records))
        columns = [c for c in columns if any(self.cell(row, c.key).value not in (None, "") for row in rows)] or columns
        return Table(title, columns, [[self.cell(row, column.key) for column in columns] for row in rows])


class SeveritySheet(LevelSheet[SeverityLevel]):
    record_type, field, reference, noun = SeverityLevel, "severities", "severity", "severity"
    hint = "List the severities, worst first."

    def own_columns(self) -> Sequence[Column]:
        words = [Column(each.id, each.caption, width=20, editable=True) for each in self.matrix.categories]
        return [*super().own_columns(), *words]

    def cell(self, row: int, key: str) -> Cell:
        return Cell(wording(self.records[row], key)) if key in self.ranks.categories.by_id else super().cell(row, key)

    def with_entry(self, record: SeverityLevel, key: str, entry: str | Link) -> SeverityLevel:
        if key not in self.ranks.categories.by_id:
            return super().with_entry(record, key, entry)
        texts = {each.category: each.text for each in record.wordings} | {key: str(entry).strip()}
        return record.replace(wordings=tuple(Wording(category=c, text=text) for c, text in texts.items() if text))


class LikelihoodSheet(LevelSheet[LikelihoodLevel]):
    record_type, field, reference, noun = LikelihoodLevel, "likelihoods", "likelihood", "likelihood"
    hint = "List the likelihoods, likeliest first."


class CategorySheet(LevelSheet[Category]):
    record_type, field, reference, noun = Category, "categories", "category", "category"
    hint = "List the kinds of consequence, such as safety and environment."


class ClassSheet(LevelSheet[RiskClass]):
    record_type, field, reference, noun = RiskClass, "classes", "risk", "risk class"
    hint = "List the classes of risk, worst first."

    @cached_property
    def use_counts(self) -> Counter[Id]:
        return Counter(zone.risk for zone in self.matrix.zones)

    def moved(self, study: Study, moves: dict[Id, Id]) -> Study:
        zones = tuple(zone.replace(risk=moves.get(zone.risk, zone.risk)) for zone in study.risk_matrix.zones)
        return study.replace(risk_matrix=study.risk_matrix.replace(zones=zones))

    def cell(self, row: int, key: str) -> Cell:
        colour = self.records[row].colour
        return Cell(_COLOUR_NAMES.get(colour, colour), colour=colour) if key == "colour" else super().cell(row, key)

    def entries(self, key: str) -> Iterable[str]:
        return COLOURS if key == "colour" else super().entries(key)

    def can_be_empty(self, key: str) -> bool:
        return key != "colour"


def preset_commands(study: Study) -> list[SheetCommand]:
    def run(name: str, rows: Sequence[int], key: str) -> SheetEdit:
        return with_preset(study, name)

    return [
        SheetCommand(f"preset_{name}", f"Use the {name} preset", partial(run, name), toolbar=True) for name in PRESETS
    ]
