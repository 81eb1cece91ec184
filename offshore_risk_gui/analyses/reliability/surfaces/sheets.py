"""The grids of the runs and of their columns."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from offshore_risk_gui.analyses.reliability.surfaces.spec import ColumnUse, Surfaces
from offshore_risk_gui.core.fields import ValueType, fields_of
from offshore_risk_gui.core.formula import name_fault
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.data_sheets import DataColumnSheet, DataSheet
from offshore_risk_gui.model.data_table import DataColumn, DataTable
from offshore_risk_gui.model.sheets import Change, Sheet
from offshore_risk_gui.model.study import ImportNote, Study
from offshore_risk_gui.report.blocks import Cell, Column, Tone

_NAME_HELP = "The variable that the column gives, or what the limit state calls the response."


class _OfRuns(Sheet):
    @property
    def surfaces(self) -> Surfaces:
        surfaces: Surfaces = self.subject.analysis.surfaces
        return surfaces

    @cached_property
    def variables(self) -> list[str]:
        return list(dict.fromkeys(variable.name for variable in self.subject.analysis.variables if variable.name))

    @cached_property
    def data(self) -> DataTable:
        runs, headings = self.surfaces.runs, dict.fromkeys([*self.variables, "response"])
        return runs if runs.columns else runs.replace(columns=tuple(DataColumn(name=name) for name in headings))

    def with_table(self, data: DataTable) -> Study:
        return self._with_surfaces(self.surfaces.replace(runs=data))

    def _with_surfaces(self, surfaces: Surfaces) -> Study:
        return self.study.with_analysis(self.subject.analysis.replace(surfaces=surfaces))


class RunSheet(_OfRuns, DataSheet):
    noun = "run"
    field = "surfaces"
    hint = (
        "Optional. Paste or import the runs of another program: a row for each run, and a column for each input "
        "and response. The limit state can then use a response by its name."
    )

    def with_data(self, data: DataTable, notes: Sequence[str]) -> Study:
        analysis = self.subject.analysis
        kept = (note for note in analysis.import_notes if note.field != self.field)
        added = (ImportNote(text=note, field=self.field) for note in notes)
        surfaces = self.surfaces.replace(runs=data)
        return self.study.with_analysis(analysis.replace(surfaces=surfaces, import_notes=(*kept, *added)))


class RunColumnSheet(_OfRuns, DataColumnSheet):
    columns = (
        Column("name", "Heading", width=16, editable=True),
        Column("unit", "Unit", width=7, editable=True),
        Column("stands_for", "Stands for", width=12, editable=True, help=_NAME_HELP),
        Column("used", "Use", ValueType.FLAG, width=5, editable=True),
        Column("role", "Role", width=14),
    )

    def cell(self, row: int, key: str) -> Cell:
        use = self.surfaces.use_of(self.data.columns[row].name)
        if key == "stands_for":
            return Cell(use.name)
        if key == "used":
            return Cell(use.used)
        if key != "role":
            return super().cell(row, key)
        if not use.used:
            return Cell("Not used", Tone.MUTED)
        if fault := name_fault(use.name):
            return Cell("Needs a name", Tone.CAUTION, fault)
        return Cell("Input" if use.name in self.variables else "Response")

    def entries(self, key: str) -> Iterable[str]:
        return self.variables if key == "stands_for" else ()

    def set_cells(self, changes: Iterable[Change]) -> Study:
        """A column keeps its use when its heading changes."""
        changes = list(changes)
        # The other keys pass as the computed one, which adds the rows that they need.
        study = super().set_cells(c if c.key in ("name", "unit") else c._replace(key="count") for c in changes)
        runs: DataTable = getattr(study.analysis(self.subject.analysis.id), "surfaces").runs  # noqa: B009
        stored, before = {use.column: use for use in self.surfaces.uses}, self.data.columns
        uses = [
            stored.get(before[row].name if row < len(before) else "", ColumnUse(column="")).replace(column=column.name)
            for row, column in enumerate(runs.columns)
        ]
        for row, key, entry in changes:
            text = str(entry).strip()
            if key == "used":
                uses[row] = uses[row].replace(used=fields_of(ColumnUse)["used"].parse(text))
            elif key == "stands_for":
                name = "" if text == uses[row].column else text
                if name and (fault := name_fault(name)):
                    raise Refusal(fault, self._row_id(row), key)
                uses[row] = uses[row].replace(name=name)
        kept = tuple(use for use in uses if use.name or not use.used)
        return self._with_surfaces(self.surfaces.replace(runs=runs, uses=kept))
