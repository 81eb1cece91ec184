"""The grids of a long-term fatigue analysis."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from offshore_risk_gui.analyses.fatigue.report import verdict
from offshore_risk_gui.analyses.fatigue_long_term.checks import stated_abscissa
from offshore_risk_gui.analyses.fatigue_long_term.result import SpotLife
from offshore_risk_gui.analyses.fatigue_long_term.spec import Bin, Heading, HotSpot, Law, Run, Wave
from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.spec import Id, new_id
from offshore_risk_gui.model.data_sheets import DataColumnSheet, DataSheet
from offshore_risk_gui.model.data_table import DataTable
from offshore_risk_gui.model.scatter_sheet import ScatterSheet
from offshore_risk_gui.model.sheets import FieldSheet
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column, Tone

_SPOT_FIELDS = ("name", "scf", "thickness", "curve", "stress_scale", "design_fatigue_factor")
LIFE = Column("life", "Life", ValueType.REAL, unit="years", width=9, help="Without the fatigue factor.")
CHECK = Column("check", "Check", width=6, help="Of damage × design life × fatigue factor against 1.")


def check_cell(life: SpotLife) -> Cell:
    return Cell(None) if life.usage is None else Cell(verdict(life.usage), Tone.GOOD if life.usage <= 1 else Tone.BAD)


class HotSpotInputs(FieldSheet[HotSpot]):
    noun = "hot spot"
    hint = "Optional. Type or paste hot spots; an empty cell takes the value under Design."
    field = "hot_spots"
    record_type = HotSpot
    frozen_columns = 1

    @cached_property
    def columns(self) -> Sequence[Column]:
        return [Column.of(self._fields[name]) for name in _SPOT_FIELDS]

    def new_record(self, others: Sequence[HotSpot]) -> HotSpot:
        return HotSpot(key=new_id())


class HotSpotSheet(HotSpotInputs):
    @cached_property
    def columns(self) -> Sequence[Column]:
        return [*(Column.of(self._fields[name]) for name in _SPOT_FIELDS), LIFE, CHECK]

    @cached_property
    def _lives(self) -> Mapping[Id, SpotLife]:
        return {life.spot.id: life for life in self.subject.result.lives} if self.subject.result else {}

    def cell(self, row: int, key: str) -> Cell:
        if key in _SPOT_FIELDS:
            return super().cell(row, key)
        life = self._lives.get(self.records[row].id)
        return Cell(None) if life is None else Cell(life.life) if key == LIFE.key else check_cell(life)


class BinSheet(FieldSheet[Bin]):
    hint = "Type or paste stress ranges with their cycles."
    field = "bins"
    record_type = Bin


class WaveSheet(FieldSheet[Wave]):
    noun = "wave"
    hint = "Type or paste wave heights with their periods and numbers."
    field = "waves"
    record_type = Wave


class LawSheet(FieldSheet[Law]):
    noun = "law"
    hint = "For each direction give c and g of S = c H^g, or a1 and a2 of S = a1 H + a2 H²."
    field = "laws"
    record_type = Law


class RunSheet(FieldSheet[Run]):
    noun = "run"
    hint = "For each direction give the stress range from two or more wave heights."
    field = "runs"
    record_type = Run


class HeadingSheet(FieldSheet[Heading]):
    noun = "heading"
    hint = "With several headings, give the share of each."
    field = "headings"
    record_type = Heading


class DiagramSheet(ScatterSheet):
    field = "scatter"

    def with_data(self, data: DataTable, notes: Sequence[str]) -> Study:
        """Tp or Tz is asked again, unless the new diagram's labels confirm the answer."""
        study = super().with_data(data, notes)
        analysis = study.analysis(self.subject.analysis.id)
        assert analysis is not None
        doubtful = self.data.row_count and data.columns[0].role != self.subject.analysis.period
        return study.with_analysis(analysis.replace(period=None)) if doubtful else study


class PeriodSheet(DataColumnSheet):
    field = "scatter"
    first_columns = ("Hs",)
    columns = (Column("name", "Hs, then periods (s)", width=16, editable=True),)


class _FrequencySheet(DataSheet):
    def with_data(self, data: DataTable, notes: Sequence[str]) -> Study:
        """The unit of the first column is taken from its heading, or else asked again."""
        study = super().with_data(data, notes)
        analysis = study.analysis(self.subject.analysis.id)
        assert analysis is not None
        stated = stated_abscissa(data.columns[0]) if data.columns else None
        abscissa = stated or (None if self.data.row_count else self.subject.analysis.abscissa)
        return study.with_analysis(analysis.replace(abscissa=abscissa, **self._with_it(data)))

    def _with_it(self, data: DataTable) -> Mapping[str, object]:
        return {}


class TransferSheet(_FrequencySheet):
    hint = "Paste or import frequency or period, then a column of MPa/m for each heading, named in the first row."
    field = "transfer"
    first_columns = ("Frequency or period", "All headings")

    @cached_property
    def columns(self) -> Sequence[Column]:
        first, *others = super().columns
        return [first, *(replace(column, unit=column.unit or "MPa/m", width=14) for column in others)]

    def _with_it(self, data: DataTable) -> Mapping[str, object]:
        known = {heading.name.casefold(): heading for heading in self.subject.analysis.headings}
        names = [column.name for column in data.columns[1:]] if len(data.columns) > 2 else []
        return {"headings": tuple(known.pop(name.casefold(), None) or Heading(name=name) for name in names)}


class StressSpectrumSheet(_FrequencySheet):
    hint = "Paste or import frequency and one-sided spectral density, in MPa²/Hz or MPa²/(rad/s)."
    field = "stress_spectrum"
    first_columns = ("Frequency", "Spectral density")


class TransferColumnSheet(DataColumnSheet):
    field = "transfer"
    first_columns = TransferSheet.first_columns
