"""The grid of likelihoods: a row for each outcome and a column for each state."""

from collections.abc import Sequence
from functools import cached_property
from math import fsum

from offshore_risk_gui.analyses.decision_tree.information.building import with_inspection
from offshore_risk_gui.analyses.decision_tree.information.likelihoods import uncertainty_of
from offshore_risk_gui.analyses.decision_tree.information.spec import LIKELIHOOD, Likelihood, Outcome
from offshore_risk_gui.core.fields import ValueType, fields_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.text import format_input, parse_number
from offshore_risk_gui.model.sheets import RecordSheet, SheetCommand, SheetEdit
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Cell, Column, Tone

TITLE = "Add an inspection"


class LikelihoodSheet(RecordSheet[Outcome]):
    noun = "outcome"
    hint = (
        "For two states, the form's two rates are enough. Otherwise type a row for each outcome of the inspection, "
        f"with its probability in each state. Then press “{TITLE}”."
    )
    record_type = Outcome

    @property
    def records(self) -> Sequence[Outcome]:
        outcomes: Sequence[Outcome] = self.subject.analysis.information.outcomes
        return outcomes

    def with_records(self, records: tuple[Outcome, ...]) -> Study:
        tree = self.subject.analysis
        return self.study.with_analysis(tree.replace(information=tree.information.replace(outcomes=records)))

    @cached_property
    def _states(self) -> dict[str, str]:
        try:
            states = uncertainty_of(self.subject.analysis)[1]
        except Refusal:
            states = list(dict.fromkeys(each.state for outcome in self.records for each in outcome.likelihoods))
        return {f"state_{index}": state for index, state in enumerate(states)}

    @cached_property
    def columns(self) -> Sequence[Column]:
        meaning = "The probability of the outcome in this state. The column must sum to 1."
        return [
            Column.of(fields_of(Outcome)["name"]),
            *(
                Column(key, f"If {state}", ValueType.REAL, help=meaning, digits=None, editable=True)
                for key, state in self._states.items()
            ),
        ]

    def cell(self, row: int, key: str) -> Cell:
        if key not in self._states:
            return super().cell(row, key)
        column = [outcome.given(self._states[key]) for outcome in self.records]
        total = fsum(value or 0.0 for value in column)
        if column[row] is None or abs(total - 1) <= 1e-9:
            return Cell(column[row])
        return Cell(column[row], Tone.CAUTION, f"The column sums to {format_input(total)}, not 1.")

    def with_entry(self, record: Outcome, key: str, entry: str | Link) -> Outcome:
        if key not in self._states or isinstance(entry, Link):
            return super().with_entry(record, key, entry)
        state = self._states[key]
        kept = [each for each in record.likelihoods if each.state != state]
        if entry.strip():
            kept.append(Likelihood(state=state, value=LIKELIHOOD.checked(parse_number(entry))))
        return record.replace(likelihoods=tuple(kept))

    def commands(self) -> Sequence[SheetCommand]:
        return [SheetCommand("add_inspection", TITLE, self._add, toolbar=True)]

    def _add(self, rows: Sequence[int], key: str) -> SheetEdit:
        added = with_inspection(self.subject.analysis)
        return SheetEdit(self.study.with_analysis(added.tree), added.node, message=added.message)
