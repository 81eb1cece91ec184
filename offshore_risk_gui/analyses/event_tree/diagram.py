"""An event tree in the shared diagram."""

from collections.abc import Container, Sequence
from functools import cached_property
from math import fsum

from offshore_risk_gui.analyses.event_tree import edits
from offshore_risk_gui.analyses.event_tree.commands import WORDS, Notation, SequenceCommands
from offshore_risk_gui.analyses.event_tree.paths import shape_of
from offshore_risk_gui.analyses.event_tree.sheets import ending_text
from offshore_risk_gui.analyses.event_tree.spec import Barrier, Branch, EndState, Takes
from offshore_risk_gui.analyses.event_tree.tables import SequenceSubject
from offshore_risk_gui.analyses.event_tree.values import (
    Value,
    barrier_value,
    branch_value,
    initiator_value,
    sources_of,
)
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.spec import Id, Link, new_id
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.model.diagrams import Command, DiagramSource, Edit, Entry
from offshore_risk_gui.report.blocks import Tone
from offshore_risk_gui.report.diagram.outline import Key, Node, Outline
from offshore_risk_gui.report.diagram.primitives import Align, Look
from offshore_risk_gui.report.diagram.sideways import SidewaysTree
from offshore_risk_gui.report.diagram.sideways_layout import Plan, TableColumn
from offshore_risk_gui.report.diagram.symbols import Symbol


class EventTreeDiagram(DiagramSource):
    notation = Notation("barrier", (("Works", Takes.REST), ("Fails", Takes.FAILURE)))
    column_width = 130.0
    follow_title = "Go to its fault tree or continuation"
    note = "The number under a branch is its probability, given the path that leads to it."

    def __init__(self, subject: SequenceSubject) -> None:
        super().__init__(subject)
        self.tree, self.result = subject.analysis, subject.result
        if not self.tree.branches:
            self.tree = self.tree.replace(branches=(Branch(id=f"{self.tree.id}.start", key=new_id()),))
        self.shape, self.sources = shape_of(self.tree), sources_of(self.study)
        self._commands = SequenceCommands(self.study, self.tree, self.notation)

    @cached_property
    def outline(self) -> Outline:
        shape, nodes = self.shape, dict[Key, Node]()
        for branch in shape.branches.values():
            parent = nodes[shape.parents[branch.id].id] if branch.id in shape.parents else None
            nodes[branch.id] = self.branch_node(branch, parent)
        headings = [] if self.notation.boxes else [self._heading(barrier) for barrier in self.tree.barriers]
        roots = [*(root.id for root in shape.roots), *(node.key for node in headings)]
        return Outline(roots, nodes | {node.key: node for node in headings})

    def _heading(self, barrier: Barrier) -> Node:
        return Node(
            barrier.id, barrier.id, Symbol.NONE, barrier.caption, barrier.description, remark=self.source(barrier)
        )

    def source(self, barrier: Barrier) -> str:
        """Where its failure comes from, unless that is a plain number."""
        return self._named(barrier_value(barrier))

    def _named(self, value: Value) -> str:
        return self.sources.text(value) if value.conditions or isinstance(value.number, Link) else ""

    def branch_node(self, branch: Branch, parent: Node | None) -> Node:
        shape, own = self.shape, Value(branch.probability, branch.conditions)
        is_start = branch is shape.roots[0]
        column = max(parent.column + 1, shape.columns.get(branch.barrier, 0)) if parent else 0
        said = [self._named(initiator_value(self.tree))] if is_start else []
        if branch.takes in (Takes.OWN, Takes.FAILURE):
            overrides = branch.takes is Takes.FAILURE and not own.is_empty
            said.append(self._named(own) or ("own value" if overrides else ""))
        said += [f"× {self.sources.text(Value(factor.value))}" for factor in branch.factors]
        said += [f"{self.sources.index.caption(s.event)} = {str(s.state).lower()}" for s in branch.settings]
        # A branch that does not stand under its barrier's heading names it.
        astray = not self.notation.boxes and shape.columns.get(branch.barrier, column) != column
        return Node(
            branch.id,
            branch.id,
            Symbol.NONE,
            self.tree.initiator or "Initiating event" if is_start else shape.label(branch) if astray else branch.name,
            parent=parent.key if parent else None,
            children=tuple(child.id for child in shape.children[branch.id]),
            remark="; ".join(filter(None, said)),
            column=column,
        )

    def arrange(self, folded: Container[Key]) -> SidewaysTree:
        table = [TableColumn("End state", 150), TableColumn("Frequency (per year)", 84, Align.RIGHT)]
        if any(state.consequence is not None for state in self.tree.end_states):
            unit = f" ({self.tree.consequence_unit})" if self.tree.consequence_unit else ""
            table.append(TableColumn(f"Consequence{unit}", 100, Align.RIGHT))
        headings = [] if self.notation.boxes else [None, *self.shape.barriers]
        return SidewaysTree(self.outline, Plan(headings, table, self.column_width), folded)

    @cached_property
    def commands(self) -> Sequence[Command]:
        return self._commands.table()

    def hint(self, node: Node | None) -> str:
        noun = self.notation.noun
        if node is None or len(self.shape.branches) == 1:
            return f"Start here: F2 names the initiating event, I gives its frequency, and B adds the first {noun}."
        if node.record in self.shape.barriers:
            return "V its failure: a number, a fault tree or a link · S split every open path here · B another barrier"
        ending = "E end state · C continue · M merge · " if node.record in self.shape.numbers else ""
        return f"B new {noun} · S split · V failure of the {noun} · P this branch · {ending}right-click for more"

    def number(self, value: Value) -> float | None:
        """A probability, as far as it is known without a result."""
        if self.sources.as_logic(value).conditions:
            return None
        linked = value.number
        return self.subject.linked(linked, fields_of(Barrier)["probability"]) if isinstance(linked, Link) else linked

    def figure(self, node: Node) -> str:
        if barrier := self.shape.barriers.get(node.record):
            number = self.number(barrier_value(barrier))
            return "" if number is None else f"P = {format_number(number)}"
        branch = self.shape.branches[node.record]
        if node.parent is None:
            start = initiator_value(self.tree)
            frequency = self.result.frequency if self.result else start.number
            if start.is_empty:
                return "1 per year assumed"
            return f"{format_number(frequency)} per year" if isinstance(frequency, float) else ""
        number = self.result.branch_probabilities.get(branch.id) if self.result else None
        if number is None or branch.factors:
            number = self._stated(branch)
        return ("rest" if branch.takes is Takes.REST else "") if number is None else format_number(number)

    def _stated(self, branch: Branch) -> float | None:
        if branch.takes is not Takes.REST:
            return self.number(branch_value(branch, self.shape))
        others = [self.number(branch_value(b, self.shape)) for b in self.shape.siblings(branch) if b is not branch]
        left = 1 - fsum(number or 0.0 for number in others)
        return None if None in others or left < 0 else left

    def look(self, node: Node) -> Look:
        look = super().look(node)
        if node.record not in self.shape.numbers:
            return look
        leaf = self.shape.branches[node.record]
        frequency = self.result.leaf_frequencies.get(leaf.id) if self.result else None
        ending = ending_text(leaf, self.shape, self.study)
        state = self.shape.end_states.get(leaf.end_state or "")
        size = state.consequence if state else None
        size = self.subject.linked(size, fields_of(EndState)["consequence"]) if isinstance(size, Link) else size
        numbers = ("" if number is None else format_number(number) for number in (frequency, size))
        problem = look.problem or (None if ending else Tone.CAUTION)
        return look._replace(cells=(f"S{self.shape.numbers[leaf.id]}  {ending}", *numbers), problem=problem)

    def lit(self, records: Sequence[Id]) -> set[Key]:
        """A sequence names every branch of its path, which after a merge is not the way back to the root."""
        if self.shape.roots[0].id in records:
            return set(records).intersection(self.outline.nodes)
        return super().lit(records)

    def elsewhere(self, node: Node) -> Id | None:
        if barrier := self.shape.barriers.get(node.record):
            values = [barrier_value(barrier)]
        elif (branch := self.shape.branches[node.record]).continues_in:
            return branch.continues_in
        else:
            values = [branch_value(branch, self.shape) if node.parent else initiator_value(self.tree)]
            values += [barrier_value(barrier)] if (barrier := self._commands.barrier_at(node)) else []
        return next((part.logic for value in values for part in self.sources.as_logic(value).conditions), None)

    def entries(self, node: Node) -> Sequence[Entry]:
        text = self.sources.text
        if barrier := self.shape.barriers.get(node.record):
            return [
                Entry("barrier", "Barrier", barrier.name),
                Entry("description", "Description", barrier.description, multiline=True),
                Entry("failure", "Probability of failure, or fault tree", text(barrier_value(barrier))),
            ]
        branch, barrier = self.shape.branches[node.record], self._commands.barrier_at(node)
        if node.parent is None:
            entries = [Entry("initiator", "Initiating event", self.tree.initiator)]
            value = Entry("frequency", "Frequency (per year)", text(initiator_value(self.tree)))
        else:
            entries = [Entry("name", "Label", branch.name)]
            own = text(Value(branch.probability, branch.conditions)) if branch.applies("probability") else ""
            value = Entry("value", "Probability, “rest” or fault tree", own or WORDS.get(branch.takes, ""))
        entries += [Entry("barrier", self.notation.noun.capitalize(), barrier.name)] if barrier else []
        entries.append(value)
        if branch.factors:
            factors = "; ".join(text(Value(factor.value)) for factor in branch.factors)
            entries.append(Entry("factors", "Factors, with semicolons between", factors))
        if branch.id in self.shape.numbers:
            entries.append(Entry("end_state", "End state", ending_text(branch, self.shape, self.study)))
        return entries

    def set_entry(self, node: Node, field: str, text: str) -> Edit:
        commands, tree = self._commands, self.tree
        setters = {
            "failure": commands.set_barrier_value,
            "frequency": commands.set_initiator,
            "value": commands.set_branch_value,
            "factors": commands.set_factors,
            "end_state": commands.set_end_state,
        }
        if field in setters:
            return setters[field](node, text)
        if field == "initiator":
            return commands.edit("Rename initiating event", tree.replace(initiator=text.strip()))
        if field == "name":
            renamed = self.shape.branches[node.record].replace(name=text.strip())
            return commands.edit("Rename branch", edits.changed(tree, renamed))
        barrier = commands.barrier_at(node)
        assert barrier is not None
        barrier = barrier.replace(**{"name" if field == "barrier" else field: text.strip()})
        return commands.edit(f"Change {self.notation.noun}", edits.with_barrier(tree, barrier))

    def remove(self, nodes: Sequence[Node]) -> Edit:
        tree, notice = self.tree, ""
        for node in nodes:
            if node.record in self.shape.barriers:
                tree = edits.remove_barrier(tree, node.record)
                notice = "Each of its forks keeps the path on which it works. Undo brings back the others."
            else:
                tree = edits.remove(tree, node.record)
        left = shape_of(tree).branches
        near = next((key for key in self.outline.ancestors(nodes[0].key) if key in left), next(iter(left), None))
        return self._commands.edit(f"Remove {nodes[0].tag if len(nodes) == 1 else 'selection'}", tree, near, notice)
