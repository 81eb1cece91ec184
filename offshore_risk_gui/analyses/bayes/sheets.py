"""The grids of a table of states: the observations, and the states with a column of likelihoods for each."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from offshore_risk_gui.analyses.bayes.spec import Observation, State
from offshore_risk_gui.core.fields import SpecField, ValueType, fields_of
from offshore_risk_gui.core.spec import Id, Link, new_id
from offshore_risk_gui.model.sheets import FieldSheet
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column

_LIKELIHOOD = replace(fields_of(State)["likelihoods"], type=ValueType.REAL, is_tuple=False)
_POSTERIOR = Column("posterior", "Posterior", ValueType.REAL, help="After all the observations.")


class ObservationSheet(FieldSheet[Observation]):
    noun = "observation"
    hint = "Name what was observed, such as “Crack indicated”. Each observation adds a column to the states."
    field = "observations"
    record_type = Observation

    def with_records(self, records: tuple[Observation, ...]) -> Study:
        """The likelihoods follow their observations."""
        analysis, was = self.subject.analysis, self.rows_by_id
        states = tuple(
            state.replace(likelihoods=tuple(state.likelihood(was[r.id]) if r.id in was else None for r in records))
            for state in analysis.states
        )
        return self.study.with_analysis(analysis.replace(observations=records, states=states))


class StateSheet(FieldSheet[State]):
    """A likelihood's column has its observation's id as key."""

    noun = "state"
    hint = "Type each possible state with its prior, and the probability of each observation if that state is true."
    field = "states"
    record_type = State
    frozen_columns = 1

    @cached_property
    def _positions(self) -> Mapping[Id, int]:
        return {each.id: position for position, each in enumerate(self.subject.analysis.observations)}

    @cached_property
    def _fields(self) -> Mapping[str, SpecField]:
        return {**fields_of(State), **dict.fromkeys(self._positions, _LIKELIHOOD)}

    @cached_property
    def columns(self) -> Sequence[Column]:
        likelihoods = (
            replace(Column.of(_LIKELIHOOD), key=each.id, title=f"P({each.caption} | state)", width=20)
            for each in self.subject.analysis.observations
        )
        return [Column.of(self._fields["name"]), Column.of(self._fields["prior"]), *likelihoods, _POSTERIOR]

    def new_record(self, others: Sequence[State]) -> State:
        return State(key=new_id())

    def cell(self, row: int, key: str) -> Cell:
        if key == _POSTERIOR.key:
            result = self.subject.result
            return Cell(result.figures.get(self.records[row].output_key) if result else None)
        if key not in self._positions:
            return super().cell(row, key)
        value = self.records[row].likelihood(self._positions[key])
        return Cell(self.subject.link_text(value, _LIKELIHOOD) if isinstance(value, Link) else value)

    def link(self, row: int, key: str) -> Link | None:
        if key not in self._positions or row >= len(self.records):
            return super().link(row, key)
        value = self.records[row].likelihood(self._positions[key])
        return value if isinstance(value, Link) else None

    def with_entry(self, record: State, key: str, entry: str | Link) -> State:
        if key not in self._positions:
            return super().with_entry(record, key, entry)
        values, at = [record.likelihood(position) for position in self._positions.values()], self._positions[key]
        if isinstance(entry, Link):
            values[at] = entry
        elif not self._stands_for(entry, values[at], _LIKELIHOOD):
            values[at] = self._link_named(entry, _LIKELIHOOD) or _LIKELIHOOD.parse(entry)
        return record.replace(likelihoods=tuple(values))
