"""The cells of the risk matrix, and the ratings that fit none of them, as sheets."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NoReturn

from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.matrix_checks import cell_field
from offshore_risk_gui.model.matrix_uses import Use, off_the_scale, scale_of, with_uses_moved
from offshore_risk_gui.model.ranking import Ranker, band_text, code_of, ranker
from offshore_risk_gui.model.risk_matrix import Category, SeverityLevel, Zone
from offshore_risk_gui.model.sheets import Change, Option, Sheet, SheetCommand
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column, Tone
from offshore_risk_gui.study.matrix_levels import preset_commands


class _DerivedSheet(Sheet):
    """Its rows follow from something else."""

    fixed: str
    """Says why rows cannot be changed here."""

    @cached_property
    def ranks(self) -> Ranker:
        return ranker(self.study.risk_matrix)

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise Refusal(self.fixed)

    insert = delete = duplicate = move = reorder = _refuse

    def existing(self, changes: Iterable[Change]) -> list[Change]:
        typed = [change for change in changes if self.column(change.key).editable]
        if any(change.row >= len(self.row_ids) for change in typed):
            self._refuse()
        return typed


class MatrixSheet(_DerivedSheet):
    fixed = "Add, delete and move rows on the Severities tab, and columns on the Likelihoods tab."
    hint = "List the severities on their tab, or use a preset."

    @cached_property
    def lines(self) -> Sequence[tuple[Category | None, SeverityLevel]]:
        return [(None, level) for level in self.ranks.matrix.severities]

    @cached_property
    def row_ids(self) -> Sequence[Id]:
        return [cell_field(level.id, category.id if category else "") for category, level in self.lines]

    def headings(self) -> list[Column]:
        return [Column("severity", "Severity ↓  Likelihood →", width=22)]

    @cached_property
    def columns(self) -> Sequence[Column]:
        cells = [
            Column(level.id, level.caption, width=12, editable=True, help=band_text(level) or level.description)
            for level in self.ranks.matrix.likelihoods
        ]
        return [*self.headings(), *cells]

    def cell(self, row: int, key: str) -> Cell:
        category, severity = self.lines[row]
        if key not in self.ranks.likelihoods.by_id:
            return Cell(category.caption if category and key == "category" else severity.caption)
        risk = self.ranks.override_at(severity.id, key, category.id if category else "")
        if risk is None and (usual := self.ranks.risk_at(severity.id, key)):
            return Cell(f"({code_of(usual)})", Tone.MUTED, "As in the matrix. Type a class to override it.")
        return self.ranks.class_cell(risk)

    def edit_text(self, row: int, key: str) -> str:
        return "" if self.cell(row, key).tone is Tone.MUTED else super().edit_text(row, key)

    def options(self, row: int, key: str) -> Sequence[Option]:
        return self.ranks.class_options() if key in self.ranks.likelihoods.by_id else ()

    def set_cells(self, changes: Iterable[Change]) -> Study:
        matrix = self.ranks.matrix
        zones = {(zone.severity, zone.likelihood, zone.category): zone for zone in matrix.zones}
        for row, key, entry in self.existing(changes):
            category, severity = self.lines[row]
            place = (severity.id, key, category.id if category else None)
            if risk := self.ranks.classes.parse(str(entry)):
                zones[place] = Zone(severity=severity.id, likelihood=key, risk=risk, category=place[2])
            else:
                zones.pop(place, None)
        return self.study.replace(risk_matrix=matrix.replace(zones=tuple(zones.values())))

    def record_id(self, row: int, key: str) -> Id:
        return self.lines[row][1].id

    def locate(self, record: Id, field: str | None) -> tuple[int, str | None] | None:
        category, _, likelihood = (field or "").rpartition("\n")
        row = self.rows_by_id.get(cell_field(record, category))
        return (row, likelihood) if row is not None and likelihood in self.ranks.likelihoods.by_id else None

    def commands(self) -> Sequence[SheetCommand]:
        return preset_commands(self.study)


class OverrideSheet(MatrixSheet):
    """The matrix once for each category. A cell that is not overridden shows the matrix's class in brackets."""

    fixed = "These rows follow the Categories and Severities tabs."
    hint = "List categories and severities on their tabs first."

    @cached_property
    def lines(self) -> Sequence[tuple[Category | None, SeverityLevel]]:
        matrix = self.ranks.matrix
        return [(category, level) for category in matrix.categories for level in matrix.severities]

    def headings(self) -> list[Column]:
        return [Column("category", "Category", width=14, parent=True), *super().headings()]

    def span(self, row: int, key: str) -> Id | None:
        category = self.lines[row][0]
        return category.id if category and key == "category" else None

    def commands(self) -> Sequence[SheetCommand]:
        return ()


class OffScaleSheet(_DerivedSheet):
    """Each text that an import or a change of matrix left in place of a level."""

    fixed = "These rows are found in the worksheets. One goes when it is replaced."
    hint = "Every rating and category in the study is on the matrix's scales."
    columns = (
        Column("scale", "Scale", width=12),
        Column("text", "Text in the worksheets", width=36),
        Column("uses", "Uses", ValueType.WHOLE),
        Column("level", "Replace by", width=12, editable=True, help="Type a code to replace every use of the text."),
    )

    @cached_property
    def _found(self) -> Sequence[tuple[Use, int]]:
        return list(off_the_scale(self.study).items())

    @cached_property
    def row_ids(self) -> Sequence[Id]:
        return [" ".join(use) for use, _ in self._found]

    def cell(self, row: int, key: str) -> Cell:
        (field, text), count = self._found[row]
        return {"scale": Cell(field.capitalize()), "text": Cell(text), "uses": Cell(count)}.get(key, Cell(None))

    def options(self, row: int, key: str) -> Sequence[Option]:
        levels = scale_of(self.ranks, self._found[row][0][0]).levels if key == "level" else ()
        return [Option(code_of(level), level.name) for level in levels]

    def set_cells(self, changes: Iterable[Change]) -> Study:
        typed = ((self._found[row][0], str(entry)) for row, _, entry in self.existing(changes))
        moves = {use: level for use, text in typed if (level := scale_of(self.ranks, use[0]).parse(text))}
        return with_uses_moved(self.study, moves)
