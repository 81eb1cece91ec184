"""A SilverDecisions file as a study, with a decision tree for each of its roots."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from offshore_risk_gui.analyses.decision_tree.spec import REMAINDER, DecisionTree, NodeType, TreeNode, Variable
from offshore_risk_gui.core.formula.tokens import NAME
from offshore_risk_gui.core.problems import FileError, Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import counted, shorten
from offshore_risk_gui.exchange.imported import Imported
from offshore_risk_gui.exchange.silver_decisions.document import (
    MAX_DEPTH,
    TOO_DEEP,
    Entry,
    clean,
    part,
    read_document,
    text,
)
from offshore_risk_gui.exchange.silver_decisions.settings import Settings
from offshore_risk_gui.exchange.silver_decisions.variables import UNREAD, Definition, Names, Translator
from offshore_risk_gui.model.study import ImportNote, Study, TitleBlock

MAX_TREES = 100
MAX_NODES = 50_000
MAX_VARIABLES = 2000
_NOTES_KEPT = 30
_TYPES = {"decision": NodeType.DECISION, "chance": NodeType.CHANCE, "terminal": NodeType.END}


def read_silver_decisions(path: Path) -> Imported:
    """Raises FileError."""
    document, content = read_document(path)
    try:
        return _Reader(path, document).read(hashlib.sha256(content).hexdigest()[:8])
    except Refusal as refusal:
        raise FileError(path, str(refusal)) from None


class _Branch(NamedTuple):
    """An edge of the file, and what lies above it. A root hangs from an edge of its own."""

    edge: Entry
    parent: TreeNode | None
    names: Names
    path: tuple[str, ...]

    @property
    def place(self) -> str:
        return f"the branch “{' › '.join(self.path[-3:])}”" if self.path else "the root"


class _Reader:
    def __init__(self, path: Path, document: Entry) -> None:
        self._path, self._title = path, text(document, "title")
        # Before release 0.7.0 there is no “data”.
        self._data = data = part(document, "data", dict) or document
        self._settings, self._translator = Settings(document, data), Translator()
        self._names, self._globals = self._translator.run(text(data, "code"), part(data, "expressionScope", dict), None)
        self._notes: list[ImportNote] = []

    def read(self, stem: Id) -> Imported:
        roots = part(self._data, "trees", list)
        if not roots:
            raise Refusal("The file holds no tree.")
        _check_size(roots, len(self._globals))
        name, trees = self._title or self._path.stem, []
        for number, root in enumerate(roots, 1):
            self._notes = []
            nodes = tuple(self._nodes(root, f"{stem}.{number}", number))
            of_nodes, self._notes = self._notes, []
            variables = tuple(self._variables(f"{stem}.{number}", nodes))
            trees.append(
                DecisionTree(
                    id=f"{stem}.{number}",
                    name=f"{name}, tree {number}" if len(roots) > 1 else name,
                    nodes=nodes,
                    variables=variables,
                    import_notes=self._cut_short([*self._notes, *of_nodes]),
                    **self._settings.fields,
                )
            )
        notes = (f"{self._path.name}: {note}" for note in (*self._settings.notes, *self._translator.notes))
        study = Study(id=stem, title_block=TitleBlock(title=self._title), analyses=tuple(trees))
        return Imported(study, tuple(notes))

    def _note(self, words: str, place: str = "", record: Id | None = None, field: str | None = None) -> None:
        where = f"{self._path.name}, {place}" if place else self._path.name
        self._notes.append(ImportNote(text=f"{where}: {words}", record=record, field=field))

    def _cut_short(self, notes: list[ImportNote]) -> tuple[ImportNote, ...]:
        if len(notes) <= _NOTES_KEPT:
            return tuple(notes)
        more = f"{self._path.name}: Only the first {_NOTES_KEPT} of {len(notes)} notes are listed."
        return (*notes[:_NOTES_KEPT], ImportNote(text=more))

    def _variables(self, stem: Id, nodes: tuple[TreeNode, ...]) -> Iterator[Variable]:
        """One that could not be read is left out if no formula needs it, since it would stop the computation."""
        formulas = [value for n in nodes for value in (n.probability, n.payoff, n.second_payoff, n.definitions)]
        formulas += [each.value for each in self._globals]
        used = {name for value in formulas if isinstance(value, str) for name in NAME.findall(value)}
        for number, (name, value, note) in enumerate(self._globals, 1):
            if str(value).startswith(UNREAD) and name not in used:
                self._note(f"{note} Nothing uses it, so it was left out.")
                continue
            low, high = self._settings.ranges.get(name, (None, None))
            variable = Variable(id=f"{stem}.v{number}", name=name, value=value, low=low, high=high, description=note)
            if note:
                self._note(note, record=variable.id, field="value")
            yield variable

    def _nodes(self, root: Entry, stem: Id, tree: int) -> Iterator[TreeNode]:
        waiting, number = [_Branch({"childNode": root}, None, self._names, ())], 0
        while waiting:
            branch, number = waiting.pop(), number + 1
            try:
                entry = part(branch.edge, "childNode", dict)
                node, names = self._node(branch, entry, f"{stem}.{number}")
                below = [
                    _Branch(edge, node, names, (*branch.path[-2:], shorten(text(edge, "name"), 30) or f"Branch {n}"))
                    for n, edge in enumerate(part(entry, "childEdges", list), 1)
                ]
            except Refusal as refusal:
                raise FileError(self._path, str(refusal), f"tree {tree}, {branch.place}") from None
            waiting += reversed(below)
            yield node

    def _node(self, branch: _Branch, entry: Entry, node_id: Id) -> tuple[TreeNode, Names]:
        kind, names = _TYPES.get(text(entry, "type")), branch.names
        if kind is None:
            raise Refusal(
                f"A node's “type” must be decision, chance or terminal, not “{shorten(text(entry, 'type'))}”."
            )
        definitions: list[Definition] = []
        if kind is not NodeType.END and (code := text(entry, "code")):
            names, definitions = self._translator.run(code, part(entry, "expressionScope", dict), names)
        for each in definitions:
            if each.note:
                self._note(each.note, f"at {branch.place}", node_id, "definitions")
        node = TreeNode(
            id=node_id,
            type=kind,
            name=text(entry, "name"),
            definitions="\n".join(f"{each.name} = {each.value}" for each in definitions),
            **self._branch_fields(branch, node_id),
        )
        return node, names

    def _branch_fields(self, branch: _Branch, node_id: Id) -> dict[str, Any]:
        if branch.parent is None:
            return {}
        fields: dict[str, Any] = {"parent": branch.parent.id, "branch": text(branch.edge, "name")}
        payoff, (first, second) = branch.edge.get("payoff", 0.0), self._settings.order
        payoffs = [*(payoff if isinstance(payoff, list) else [payoff]), 0.0, 0.0]
        if len(payoffs) > 4:
            self._note("Payoffs after the second were not carried over.", branch.place, node_id)
        amounts = {"payoff": payoffs[first], "second_payoff": payoffs[second]}
        probability = branch.edge.get("probability")
        if branch.parent.type is NodeType.CHANCE and str(probability).strip() != REMAINDER:
            amounts["probability"] = probability
        for field, given in amounts.items():
            value, fault = self._translator.amount(clean(given) if isinstance(given, str) else given, branch.names)
            if fault and field == "second_payoff" and not self._settings.uses_both:
                fault += " It counts only if the second payoff is put to use."
            if fault:
                self._note(fault, f"{field.replace('_', ' ')} of {branch.place}", node_id, field)
            fields[field] = value
        return fields


def _check_size(roots: list[Entry], variables: int) -> None:
    """Before any node is made. Faults of shape are left to the reading, which knows their place."""
    level, nodes = roots, 0
    for _ in range(MAX_DEPTH + 1):
        nodes += len(level)
        lists = (edges for node in level if isinstance(edges := node.get("childEdges"), list))
        children = (edge.get("childNode") for edges in lists for edge in edges if isinstance(edge, dict))
        level = [child for child in children if isinstance(child, dict)]
    if level:
        raise Refusal(TOO_DEEP)
    sizes = ("tree", len(roots), MAX_TREES), ("node", nodes, MAX_NODES), ("variable", variables, MAX_VARIABLES)
    for noun, size, limit in sizes:
        if size > limit:
            raise Refusal(f"The file has {counted(size, noun)}, and the limit is {counted(limit, noun)}.")
