"""The grids of modes, cut sets and observations."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TypeVar

from offshore_risk_gui.analyses.reliability.systems.spec import CutSet, Mode, Observation
from offshore_risk_gui.core.formula import FormulaError, parse_formula
from offshore_risk_gui.core.spec import Record
from offshore_risk_gui.model.sheets import RecordSheet
from offshore_risk_gui.model.study import Study

T = TypeVar("T", bound=Record)


class _InnerSheet(RecordSheet[T]):
    """The records in one field of a spec that the analysis holds."""

    within: str
    field: str

    @property
    def records(self) -> Sequence[T]:
        records: Sequence[T] = getattr(getattr(self.subject.analysis, self.within), self.field)
        return records

    def with_records(self, records: tuple[T, ...]) -> Study:
        analysis = self.subject.analysis
        inner = getattr(analysis, self.within).replace(**{self.field: records})
        return self.study.with_analysis(analysis.replace(**{self.within: inner}))

    def entries(self, key: str) -> Iterable[str]:
        """A name is completed from the lines of the limit state."""
        if key == "name":
            with suppress(FormulaError):
                return list(parse_formula(self.subject.analysis.limit_state).definitions)
        return super().entries(key)


class ModeSheet(_InnerSheet[Mode]):
    noun = "mode"
    hint = "For a system, name each failure mode in the limit state, as in “g1 = R1 - S”, and list the names here."
    within, field = "system", "modes"
    record_type = Mode


class CutSetSheet(_InnerSheet[CutSet]):
    noun = "cut set"
    hint = "For the arrangement “Cut sets”: a row for each set, such as g1, g3."
    within, field = "system", "cut_sets"
    record_type = CutSet


class ObservationSheet(_InnerSheet[Observation]):
    noun = "observation"
    hint = "Name a variable or a line of the limit state, and what an inspection or a proof load found."
    within, field = "updating", "observations"
    record_type = Observation
