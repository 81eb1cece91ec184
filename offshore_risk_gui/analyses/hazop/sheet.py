"""The HAZOP worksheet: the tree as one grid, in which a parent's cell spans the rows of its children."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from offshore_risk_gui.analyses.hazop import branches, states
from offshore_risk_gui.analyses.hazop.cell_edit import CellEdit
from offshore_risk_gui.analyses.hazop.columns import RATING_KEYS, hazop_columns
from offshore_risk_gui.analyses.hazop.commands import sheet_commands
from offshore_risk_gui.analyses.hazop.outline import (
    CAUSE,
    CONSEQUENCE,
    LEVEL_KEYS,
    LEVEL_TYPES,
    NODE,
    Leaf,
    Path,
    level_of,
    outline_of,
    text_of,
)
from offshore_risk_gui.analyses.hazop.spec import Consequence, Hazop
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.model.columns import CUSTOM, arranged
from offshore_risk_gui.model.ranking import ranker
from offshore_risk_gui.model.register_lines import lines_of
from offshore_risk_gui.model.sheets import Change, Option, Sheet, SheetCommand
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import AnySubject
from offshore_risk_gui.report.blocks import Cell, Column, Lazy, Table, Value

NUMBER = Column("number", "No.", width=8)
MODES = ("Normal", "Start-up", "Shutdown", "Emergency shutdown", "Maintenance")

_ROWS_OFFERED = 2000
_BLANK = Cell("")


class HazopSheet(Sheet):
    hint = "List the nodes on the Nodes page and choose Generate, or type or paste here."
    frozen_columns = 3

    def __init__(self, subject: AnySubject) -> None:
        super().__init__(subject)
        self.hazop: Hazop = subject.analysis
        self.outline = outline_of(self.hazop.nodes)
        self.ranker = ranker(self.study.risk_matrix)

    @cached_property
    def columns(self) -> Sequence[Column]:
        return arranged(self.hazop, hazop_columns(self.hazop, self.ranker))

    @property
    def row_ids(self) -> Sequence[Id]:
        return self.outline.ids

    def cell(self, row: int, key: str) -> Cell:
        leaf, level = self.outline.leaf(row), level_of(key)
        record = leaf.at(level)
        if key == "cause" and leaf.deviation and not (record and record.text) and leaf.path[CAUSE:][:1] in ((), (0,)):
            return states.state_cell(self.outline, leaf.deviation)
        if record is None:
            return _BLANK
        if key == "node":
            return Cell(record.name, note="\n".join(filter(None, (record.intent, record.conditions))))
        if key in LEVEL_KEYS:
            return Cell(text_of(record, level))
        return Cell(record.mode) if key == "mode" else self._consequence_cell(record, key)

    def _consequence_cell(self, consequence: Consequence, key: str) -> Cell:
        if key in RATING_KEYS:
            stage, part = RATING_KEYS[key]
            rating = getattr(consequence, stage.field)
            if part == "risk":
                return self.ranker.risk_cell(rating, consequence.category)
            scale = self.ranker.severities if part == "severity" else self.ranker.likelihoods
            return scale.cell(getattr(rating, part))
        if key == "category":
            return self.ranker.categories.cell(consequence.category)
        if key in ("safeguards", "actions"):
            return Cell(lines_of(getattr(self.study, key), getattr(consequence, key)))
        if key.startswith(CUSTOM):
            return Cell(consequence.custom_text(key.removeprefix(CUSTOM)))
        return Cell(consequence.comment)

    def sort_value(self, row: int, key: str) -> Value:
        consequence = self.outline.leaf(row).consequence if key in RATING_KEYS else None
        if consequence is None:
            return super().sort_value(row, key)
        stage, part = RATING_KEYS[key]
        rating = getattr(consequence, stage.field)
        if part == "risk":
            return -self.ranker.order(self.ranker.risk(rating, consequence.category)) or None
        scale = self.ranker.severities if part == "severity" else self.ranker.likelihoods
        return scale.gravity(getattr(rating, part))

    def options(self, row: int, key: str) -> Sequence[Option]:
        if key == "category":
            return self.ranker.category_options()
        if key not in RATING_KEYS or RATING_KEYS[key][1] == "risk":
            return ()
        if RATING_KEYS[key][1] == "likelihood":
            return self.ranker.likelihood_options()
        consequence = self.outline.leaf(row).consequence if row < len(self.outline) else None
        return self.ranker.severity_options(consequence.category if consequence else "")

    def entries(self, key: str) -> Iterable[str]:
        rows = range(len(self.outline))[-_ROWS_OFFERED:]
        if key == "cause":
            causes = (leaf.cause.text for leaf in map(self.outline.leaf, rows) if leaf.cause)
            return [*causes, states.NO_CREDIBLE_CAUSE]
        return [*(MODES if key == "mode" else ()), *super().entries(key)]

    def row_label(self, row: int) -> str:
        return self.outline.leaf(row).number

    def span(self, row: int, key: str) -> Hashable | None:
        level, path = level_of(key), self.outline.path(row)
        return path[: level + 1] if level < CONSEQUENCE else None

    def rows_under(self, row: int, key: str) -> range:
        return self.outline.rows_under(self.outline.path(row)[: level_of(key) + 1])

    def record_id(self, row: int, key: str) -> Id:
        leaf = self.outline.leaf(row)
        return leaf.at(min(level_of(key), len(leaf.path) - 1)).id

    def locate(self, record: Id, field: str | None) -> tuple[int, str | None] | None:
        leaf = self.outline.find(record)
        if leaf is None or (len(leaf.path) == NODE + 1 and field in ("intent", "conditions", "mode", "drawings")):
            return None
        key = field if field in self._columns_by_key else LEVEL_KEYS[len(leaf.path) - 1]
        return self.outline.rows_under(leaf.path).start, key

    def next_group(self, row: int, step: int) -> int | None:
        rows = self.rows_under(row, "deviation")
        beside = rows.stop if step > 0 else rows.start - 1
        return self.rows_under(beside, "deviation").start if 0 <= beside < len(self.outline) else None

    def commands(self) -> Sequence[SheetCommand]:
        return sheet_commands(self)

    def set_cells(self, changes: Iterable[Change]) -> Study:
        """Rows past the end go under the parents that they name; a blank parent is that of the row above."""
        return CellEdit(self).apply(changes)

    def insert(self, before: int, key: str) -> tuple[Study, Id]:
        if before == 0:
            return self.insert_above(0, key)
        return self._inserted(self.outline.path(min(before, len(self.outline)) - 1), key, after=True)

    def insert_above(self, row: int, key: str) -> tuple[Study, Id]:
        return self._inserted(self.outline.path(row) if self.outline else (), key, after=False)

    def _inserted(self, beside: Path, key: str, *, after: bool) -> tuple[Study, Id]:
        level = level_of(key)
        hazop, added = branches.inserted(self.hazop, beside, level, [LEVEL_TYPES[level]()], after=after)
        return self.study.with_analysis(hazop), added

    def branches(self, rows: Sequence[int], key: str) -> list[Path]:
        return branches.branches_at(self.outline, rows, level_of(key))

    def delete(self, rows: Sequence[int], key: str) -> Study:
        return self.study.with_analysis(branches.deleted(self.hazop, self.branches(rows, key)))

    def delete_leaves(self, rows: Sequence[int]) -> Study:
        leaves = self.branches(rows, "consequence")
        return self.study.with_analysis(branches.deleted(self.hazop, leaves, with_empty_parents=True))

    def duplicate(self, rows: Sequence[int], key: str) -> Study:
        return self.study.with_analysis(branches.duplicated(self.hazop, self.branches(rows, key)))

    def move(self, rows: Sequence[int], step: int, key: str) -> Study:
        return self.study.with_analysis(branches.moved(self.hazop, self.branches(rows, key), step))

    def reorder(self, rows: Sequence[int]) -> Study:
        if sorted(rows) != list(range(len(self.outline))):
            raise ValueError("an order must hold every row once")
        return self.study.with_analysis(branches.reordered(self.hazop, rows))

    def scenario(self, leaf: Leaf) -> str:
        """A row in a few lines, for someone who does not have the worksheet."""
        texts = ((key, text_of(leaf.at(level), level)) for level, key in enumerate(LEVEL_KEYS[: len(leaf.path)]))
        return "\n".join(f"{self.column(key).title}: {text}" for key, text in texts if text)

    def numbered_table(self) -> Table:
        note = (
            "S severity, L likelihood, Cat. category. Ranked before safeguards, with them, and after the "
            f"recommendations. {self.ranker.legend}"
        )
        plain = self.table("Worksheet", note=note.strip(), worksheet=True)
        rows = Lazy(len(plain.rows), lambda row: [Cell(self.row_label(row)), *plain.rows[row]])
        return replace(plain, columns=[NUMBER, *plain.columns], rows=rows)
