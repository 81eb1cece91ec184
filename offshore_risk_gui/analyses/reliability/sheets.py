"""The grids of variables and of correlations."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import cast

from offshore_risk_gui.analyses.reliability.details import DETAIL_FIELDS, NUMBER_COLUMNS, details_text, with_details
from offshore_risk_gui.analyses.reliability.fitted import fits_in
from offshore_risk_gui.analyses.reliability.shown import own_law
from offshore_risk_gui.analyses.reliability.spec import Reliability
from offshore_risk_gui.analyses.reliability.variables import (
    MOMENTS,
    Correlation,
    Distribution,
    Entry,
    Variable,
    with_ends,
)
from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.formula.editing import following_renames
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link, new_id
from offshore_risk_gui.core.text import format_input, unused_name
from offshore_risk_gui.model.sheets import Change, FieldSheet
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column, Tone

_ENDS = {"first": "First variable", "second": "Second variable"}
_IN_GRID = ("name", "distribution", *NUMBER_COLUMNS, "unit", "description")
_DETAILS_HELP = (
    "Native parameters, characteristic value, truncation and dependence, as in shape = 2; truncated below = 0. "
    "The properties pane has a field for each."
)
_DETAILS = Column("details", "Other parameters", width=27, help=_DETAILS_HELP, editable=True)
_MISSING_FIT = "Fit: missing"
_DEFINING_COLUMNS = ("distribution", *NUMBER_COLUMNS, "details")
_WHOLE_LAW = "law"


class _VariableCells(FieldSheet[Variable]):
    """The usual fields have columns, and one more sums up the rest. A fit is chosen like a distribution."""

    noun = "variable"
    hint = "Type a variable's name in the empty row, or paste rows from Excel."
    field = "variables"
    record_type = Variable
    frozen_columns = 1

    @cached_property
    def _fits(self) -> dict[Id, str]:
        titles: dict[Id, str] = {}
        for fit in fits_in(self.study):
            titles[fit.id] = unused_name(f"Fit: {fit.caption}", set(titles.values()))
        return titles

    @cached_property
    def columns(self) -> Sequence[Column]:
        name, law, *rest, description = (Column.of(self._fields[key]) for key in _IN_GRID)
        return [name, replace(law, choices=(*law.choices, *self._fits.values())), *rest, _DETAILS, description]

    def cell(self, row: int, key: str) -> Cell:
        variable = self.records[row]
        if key == "details":
            return Cell(self._details(variable))
        if key == "distribution" and variable.fit:
            return Cell(self._fits.get(variable.fit, _MISSING_FIT))
        if self._is_derived(variable, key) and (law := own_law(self.subject, variable)):
            law = getattr(law, "parent", law)
            number = getattr(law, key) if law.mean or key != "cov" else None
            shown = None if number is None or not abs(number) < float("inf") else float(f"{number:.4g}")
            return Cell(shown, Tone.MUTED, "Follows from the other parameters.")
        return super().cell(row, key)

    @staticmethod
    def _is_derived(variable: Variable, key: str) -> bool:
        is_random = variable.fit or variable.distribution is not Distribution.CONSTANT
        return key in MOMENTS and not variable.applies(key) and bool(is_random)

    def edit_text(self, row: int, key: str) -> str:
        """Derived moments are not copied, since pasting them back would enter the variable twice."""
        return "" if self._is_derived(self.records[row], key) else super().edit_text(row, key)

    def _details(self, variable: Variable) -> str:
        texts = {}
        for key in DETAIL_FIELDS:
            value, field = getattr(variable, key), self._fields[key]
            if value is not None and variable.applies(key):
                texts[key] = self.subject.link_text(value, field) if isinstance(value, Link) else format_input(value)
        return details_text(texts, variable.conditional)

    def locate(self, record: Id, field: str | None) -> tuple[int, str | None] | None:
        return super().locate(record, field if field is None or field in _IN_GRID else "details")

    def is_editable(self, row: int, key: str) -> bool:
        return key in ("distribution", "details") or super().is_editable(row, key)

    def with_entry(self, record: Variable, key: str, entry: str | Link) -> Variable:
        if key == _WHOLE_LAW:
            return Variable(id=record.id, name=record.name, unit=record.unit, description=record.description)
        if key == "details" and isinstance(entry, str):
            if entry == self._details(record):
                return record
            return with_details(record, entry, lambda text, field: self._link_named(text, field) or field.parse(text))
        if key == "distribution" and isinstance(entry, str):
            typed = entry.strip().casefold()
            if fits := [fit for fit, title in self._fits.items() if title.casefold() == typed]:
                return record.replace(fit=fits[0])
            if record.fit:
                record = record.replace(fit="")
        elif key in MOMENTS and entry != "" and record.distribution is Distribution.UNIFORM and not record.uses(key):
            # A pasted row may give a uniform variable by its moments.
            record = record.replace(entry=Entry.MOMENTS)
        return super().with_entry(record, key, entry)


class VariableSheet(_VariableCells):
    """Keeps the formulas and the correlations in step with the rows."""

    def set_cells(self, changes: Iterable[Change]) -> Study:
        changes = list(changes)
        filled = {(row, key) for row, key, entry in changes if isinstance(entry, Link) or entry.strip()}
        for row, key in sorted(filled):
            if key == "std" and (row, "cov") in filled:
                raise Refusal(f"Row {row + 1}: give the standard deviation or the COV, not both.")
        keys: dict[int, set[str]] = defaultdict(set)
        for row, key, _ in changes:
            keys[row].add(key)
        # A whole row that is pasted over another takes nothing from it, and is not bound by its way of entry.
        whole = [row for row in keys if keys[row].issuperset(_DEFINING_COLUMNS)]
        edited = _VariableCells(self.subject).set_cells([*(Change(row, _WHOLE_LAW, "") for row in whole), *changes])
        rows = cast(Reliability, edited.analysis(self.subject.analysis.id)).variables
        return self.with_records(self._matched_by_name(rows, [row for row in keys if keys[row] > {"name"}]))

    def _matched_by_name(self, records: Sequence[Variable], pasted: Sequence[int]) -> tuple[Variable, ...]:
        """Rows that are pasted back in another order have moved. Taken as renamed, they would turn R - S into S - R."""
        ids = {self.records[row].name: self.records[row].id for row in pasted if row < len(self.records)}
        ids.pop("", None)
        moved = {row: ids.pop(records[row].name) for row in pasted if records[row].name in ids}
        return tuple(
            each.model_copy(update={"id": moved.get(row) or (new_id() if each.id in moved.values() else each.id)})
            if row in pasted
            else each
            for row, each in enumerate(records)
        )

    def with_records(self, records: tuple[Variable, ...]) -> Study:
        """Formulas follow a new name. The correlations of a deleted variable keep its name, and show as problems."""
        kept = {variable.id for variable in records}
        gone = {variable.id: variable.name for variable in self.records if variable.id not in kept}
        analysis = self.subject.analysis
        changed = analysis.replace(variables=records, correlations=with_ends(analysis.correlations, gone))
        return self.study.with_analysis(following_renames(analysis, changed))


class CorrelationSheet(FieldSheet[Correlation]):
    noun = "correlation"
    hint = "Variables are independent unless they are paired here."
    field = "correlations"
    record_type = Correlation

    @cached_property
    def _names(self) -> dict[str, str]:
        return {variable.id: variable.name for variable in self.subject.analysis.variables}

    @cached_property
    def columns(self) -> Sequence[Column]:
        names = tuple(name for name in self._names.values() if name)
        ends = [Column(key, title, ValueType.CHOICE, choices=names, editable=True) for key, title in _ENDS.items()]
        return [*ends, Column.of(self._fields["coefficient"]), Column.of(self._fields["measure"])]

    def cell(self, row: int, key: str) -> Cell:
        if key not in _ENDS:
            return super().cell(row, key)
        end = getattr(self.records[row], key)
        return Cell(self._names.get(end, end))
