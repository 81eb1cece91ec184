"""The keys and menu entries that build a decision tree."""

from collections.abc import Sequence
from functools import partial

from offshore_risk_gui.analyses.decision_tree import edits
from offshore_risk_gui.analyses.decision_tree.entry import link_options, read_amount
from offshore_risk_gui.analyses.decision_tree.spec import REMAINDER, DecisionTree, NodeType, TreeNode, Variable
from offshore_risk_gui.analyses.decision_tree.structure import structure_of
from offshore_risk_gui.core.fields import ValueType, fields_of
from offshore_risk_gui.core.formula import name_fault
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.model.diagrams import Command, Edit
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.diagram.outline import Node


class TreeCommands:
    """Turns what is asked of a node into an edit of the study."""

    def __init__(self, study: Study, tree: DecisionTree) -> None:
        self.study, self.tree, self.structure = study, tree, structure_of(tree.nodes)
        self._names = frozenset(variable.name for variable in tree.variables)

    def table(self) -> Sequence[Command]:
        nodes = self.structure.nodes
        on_branch = partial(Command, applies=lambda node: node.parent is not None)
        on_fork = partial(Command, applies=lambda node: nodes[node.record].type is not NodeType.END)
        return [
            Command("add_branch", "Add branch", self._add_branch, ("A",), icon="add", toolbar=True),
            on_branch("add_sibling", "Add branch beside this", self._add_sibling, ("S",)),
            Command("decision", "Decision node", partial(self._retype, NodeType.DECISION), ("D",), toolbar=True),
            Command("chance", "Chance node", partial(self._retype, NodeType.CHANCE), ("C",), toolbar=True),
            on_branch("end", "End here", partial(self._retype, NodeType.END), ("E",)),
            Command(
                "decision_before", "Insert decision before", partial(self._before, NodeType.DECISION), ("Shift+D",)
            ),
            Command("chance_before", "Insert chance node before", partial(self._before, NodeType.CHANCE), ("Shift+C",)),
            on_fork("name", "Name the node", partial(self._open, "name"), ("N",)),
            Command(
                "probability",
                "Probability…",
                partial(self.set_field, "probability"),
                ("P",),
                applies=lambda node: self.structure.is_outcome(nodes[node.record]),
                prompt="Probability: a number, a formula, a link, or # for the remainder",
                options=lambda: {REMAINDER: "the remainder", **self._options("probability")},
            ),
            on_branch(
                "payoff",
                "Payoff…",
                partial(self.set_field, "payoff"),
                ("V",),
                prompt="Payoff: a number, a formula or a link",
                options=partial(self._options, "payoff"),
            ),
            Command(
                "variable", "Set a variable…", self._set_variable, ("Shift+V",), prompt="name = number, formula or link"
            ),
            on_fork("locals", "Local variables", partial(self._open, "definitions"), ("L",)),
            on_branch("move_up", "Move up", partial(self._shift, -1), ("Ctrl+Up",), icon="move-up"),
            on_branch("move_down", "Move down", partial(self._shift, 1), ("Ctrl+Down",), icon="move-down"),
        ]

    def edit(self, title: str, tree: DecisionTree, *select: Id, then_type: str = "", notice: str = "") -> Edit:
        parents = structure_of(tree.nodes).parents
        places = [(parents[node].id if node in parents else None, node) for node in select]
        return Edit(title, self.study.with_analysis(tree), places, then_type, notice)

    def _options(self, field: str) -> dict[str, str]:
        variables = {each.name: each.description or "variable" for each in self.tree.variables if each.name}
        return link_options(fields_of(TreeNode)[field], self.study, self.tree.id) | variables

    def set_field(self, name: str, node: Node, text: str) -> Edit:
        field = fields_of(TreeNode)[name]
        value = text.strip() if field.type is ValueType.TEXT else read_amount(text, field, self.study, self._names)
        new = self.structure.nodes[node.record].replace(**{name: value})
        return self.edit(f"Change {field.title.lower()}", edits.changed(self.tree, new))

    def _open(self, field: str, node: Node, _text: str) -> Edit:
        return self.edit("Start the tree", self.tree, node.record, then_type=field)

    def _add_branch(self, node: Node, text: str) -> Edit:
        if self.structure.nodes[node.record].type is NodeType.END:
            return self._add_sibling(node, text)
        new = TreeNode(parent=node.record)
        return self.edit("Add branch", edits.inserted(self.tree, [new]), new.id, then_type="branch")

    def _add_sibling(self, node: Node, _text: str) -> Edit:
        if node.parent is None:
            raise Refusal("An end has no branches. Press D to make it a decision, or C to make it a chance node.")
        new, before = TreeNode(parent=node.parent), edits.next_sibling(self.tree, self.structure.nodes[node.record])
        return self.edit("Add branch", edits.inserted(self.tree, [new], before), new.id, then_type="branch")

    def _retype(self, type: NodeType, node: Node, _text: str) -> Edit:
        old, tree, notice = self.structure.nodes[node.record], self.tree, ""
        if type is NodeType.END and (following := self.structure.children[old.id]):
            tree = edits.without(tree, following)
            notice = f"Removed {counted(len(self.tree.nodes) - len(tree.nodes), 'node')}. Undo brings them back."
        name = "" if type is NodeType.END else old.name
        tree, then = (
            edits.changed(tree, old.replace(type=type, name=name)),
            "" if name or type is NodeType.END else "name",
        )
        return self.edit(f"Make {type.value} node", tree, old.id, then_type=then, notice=notice)

    def _before(self, type: NodeType, node: Node, _text: str) -> Edit:
        tree, new = edits.with_node_before(self.tree, self.structure.nodes[node.record], type)
        return self.edit(f"Insert {type.value} node", tree, new, then_type="name")

    def _shift(self, step: int, node: Node, _text: str) -> Edit:
        return self.edit("Move branch", edits.shifted(self.tree, self.structure.nodes[node.record], step), node.record)

    def _set_variable(self, _node: Node, text: str) -> Edit:
        name, _, typed = (part.strip() for part in text.partition("="))
        if fault := name_fault(name) if name and typed else "Type a name, = and a value, as in: repair = 400":
            raise Refusal(fault)
        value = read_amount(typed, fields_of(Variable)["value"], self.study, self._names - {name})
        variables = [each.replace(value=value) if each.name == name else each for each in self.tree.variables]
        variables += [] if name in self._names else [Variable(name=name, value=value)]
        notice = f"“{name}” is on the Variables page."
        return self.edit(f"Set {name}", self.tree.replace(variables=tuple(variables)), notice=notice)
