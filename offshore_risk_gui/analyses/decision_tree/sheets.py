"""A decision tree's variables and branches as tables."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from math import isnan
from typing import TypeVar

from offshore_risk_gui.analyses.decision_tree import edits
from offshore_risk_gui.analyses.decision_tree.entry import read_amount
from offshore_risk_gui.analyses.decision_tree.solving import compile_tree
from offshore_risk_gui.analyses.decision_tree.spec import DecisionTree, NodeType, SecondPayoff, TreeNode, Variable
from offshore_risk_gui.analyses.decision_tree.structure import Structure, structure_of
from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.formula import name_fault
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link, Record
from offshore_risk_gui.model.sheets import Change, FieldSheet
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.uncertainty import UNCERTAINTY_FIELDS
from offshore_risk_gui.report.blocks import Cell, Column, Tone

T = TypeVar("T", bound=Record)

_IN_THE_DIAGRAM = "Branches are added, copied and moved in the diagram."


class _AmountSheet(FieldSheet[T]):
    """Its linkable cells also take formulas."""

    @property
    def tree(self) -> DecisionTree:
        tree: DecisionTree = self.subject.analysis
        return tree

    def with_entry(self, record: T, key: str, entry: str | Link) -> T:
        field = self._fields.get(key)
        if field is None or not field.linkable or isinstance(entry, Link) or not record.applies(key):
            return super().with_entry(record, key, entry)
        if self._stands_for(entry, getattr(record, key), field):
            return record
        names = frozenset(variable.name for variable in self.tree.variables if variable.id != record.id)
        return record.replace(**{key: read_amount(entry, field, self.study, names)})


class VariableSheet(_AmountSheet[Variable]):
    record_type = Variable
    field = "variables"
    noun = "variable"
    hint = "Type a name and a value, then use the name in any probability or payoff. Low and high feed the tornado."
    frozen_columns = 1

    @cached_property
    def columns(self) -> Sequence[Column]:
        name, value, *others = super().columns
        used = {f for each in self.records for f in UNCERTAINTY_FIELDS if each.applies(f)} | {"distribution"}
        shown = (replace(c, hidden=c.key in UNCERTAINTY_FIELDS and c.key not in used) for c in others)
        return [name, value, Column("number", "Comes to", ValueType.REAL, digits=6), *shown]

    def cell(self, row: int, key: str) -> Cell:
        variable, result = self.records[row], self.subject.result
        if key == "unit" and isinstance(variable.value, Link) and not variable.unit:
            output = self.study.link_output(variable.value)
            return Cell(output.unit.suffix if output else "", Tone.MUTED)
        if key != "number":
            return super().cell(row, key)
        number = (result.variables if result else self._known).get(variable.name)
        return Cell(None if number is None or isnan(number) else number)

    @cached_property
    def _known(self) -> dict[str, float]:
        return dict(compile_tree(self.tree).variables)

    def with_records(self, records: tuple[Variable, ...]) -> Study:
        """Formulas follow a renamed variable."""
        tree, before = self.tree.replace(variables=records), {each.id: each.name for each in self.records}
        names = [each.name for each in records]
        for variable in records:
            old, new = before.get(variable.id), variable.name
            if old and old not in names and names.count(new) == 1 and not (name_fault(new) or name_fault(old)):
                tree = edits.with_name_replaced(tree, old, new)
        return self.study.with_analysis(tree)


class BranchSheet(_AmountSheet[TreeNode]):
    """A row for each node and the branch into it, in the order of the drawing."""

    record_type = TreeNode
    field = "nodes"
    noun = "branch"
    hint = _IN_THE_DIAGRAM

    @cached_property
    def _structure(self) -> Structure:
        return structure_of(self.tree.nodes)

    @cached_property
    def records(self) -> Sequence[TreeNode]:
        return tuple(self._structure.nodes.values())

    @cached_property
    def columns(self) -> Sequence[Column]:
        tree, own = self.tree, {column.key: column for column in super().columns}
        for key, unit in (("probability", "0–1"), ("payoff", tree.unit), ("second_payoff", tree.second_unit)):
            own[key] = replace(own[key], unit=unit, width=18)
        if tree.second is SecondPayoff.NONE:
            del own["second_payoff"]
        if not tree.discount_rate:
            del own["time"]
        *first, definitions, description = own.values()
        value = Column("value", "Node value", ValueType.REAL, unit=tree.unit, help="With the payoffs before it.")
        return [Column("after", "After", width=28), *first, value, definitions, description]

    def _is_idle(self, row: int, key: str) -> bool:
        return key == "probability" and row < len(self.records) and not self._structure.is_outcome(self.records[row])

    def cell(self, row: int, key: str) -> Cell:
        node, result = self.records[row], self.subject.result
        if key == "after":
            parent = self._structure.parents.get(node.id)
            return Cell(self._structure.path_text(parent) or parent.name or "Start" if parent else "")
        if key == "value":
            return Cell(result.nodes[node.id].value if result else None)
        return Cell(None, Tone.MUTED) if self._is_idle(row, key) else super().cell(row, key)

    def is_editable(self, row: int, key: str) -> bool:
        return super().is_editable(row, key) and not self._is_idle(row, key)

    def can_be_empty(self, key: str) -> bool:
        return key in ("payoff", "second_payoff") or super().can_be_empty(key)

    def set_cells(self, changes: Iterable[Change]) -> Study:
        changes = list(changes)
        if any(change.row >= len(self.records) for change in changes):
            raise Refusal(_IN_THE_DIAGRAM)
        return super().set_cells(change for change in changes if not self._is_idle(change.row, change.key))

    def with_records(self, records: tuple[TreeNode, ...]) -> Study:
        return self.study.with_analysis(edits.changed(self.tree, *records))

    def delete(self, rows: Sequence[int], key: str) -> Study:
        tree = edits.without(self.tree, (self.records[row] for row in rows))
        return self.study.with_analysis(tree.replace(nodes=tree.nodes or (TreeNode(type=NodeType.DECISION),)))

    def insert(self, before: int, key: str) -> tuple[Study, Id]:
        raise Refusal(_IN_THE_DIAGRAM)

    def duplicate(self, rows: Sequence[int], key: str) -> Study:
        raise Refusal(_IN_THE_DIAGRAM)

    def move(self, rows: Sequence[int], step: int, key: str) -> Study:
        raise Refusal(_IN_THE_DIAGRAM)

    def reorder(self, rows: Sequence[int]) -> Study:
        raise Refusal(_IN_THE_DIAGRAM)
