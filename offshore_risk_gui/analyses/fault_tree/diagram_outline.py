"""A fault tree, which is a graph, as a forest to draw: each gate once, and elsewhere as a transfer."""

from collections import Counter, deque
from collections.abc import Callable, Sequence
from functools import cache

from offshore_risk_gui.analyses.fault_tree.edits import tree_of
from offshore_risk_gui.analyses.fault_tree.edits_index import LogicIndex, logic_index
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate, GateLogic
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.text import counted, shorten
from offshore_risk_gui.model.events import Event, EventType
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.diagram.outline import Key, Node, Outline
from offshore_risk_gui.report.diagram.symbols import Symbol

_GATE_SYMBOLS = {
    GateLogic.AND: Symbol.AND,
    GateLogic.OR: Symbol.OR,
    GateLogic.AT_LEAST: Symbol.VOTE,
    GateLogic.NOT: Symbol.NOT,
    GateLogic.XOR: Symbol.XOR,
    GateLogic.INHIBIT: Symbol.INHIBIT,
    GateLogic.NAND: Symbol.NAND,
    GateLogic.NOR: Symbol.NOR,
}
_EVENT_SYMBOLS = {
    EventType.BASIC: Symbol.BASIC,
    EventType.UNDEVELOPED: Symbol.UNDEVELOPED,
    EventType.HOUSE: Symbol.HOUSE,
}


class _Builder:
    """Breadth first, so that a shared gate is drawn where it is nearest the top. Its key is then its id."""

    def __init__(self, study: Study, tree: FaultTree) -> None:
        self.study, self.index, self.tree = study, logic_index(study), tree
        self.others: dict[Id, dict[Id, FaultTree]] = {}
        """For an input, the other trees whose own gates use it."""
        for gate_id, other in self.index.trees.items():
            if other.id != tree.id:
                for entry in self.index.gates[gate_id].inputs:
                    self.others.setdefault(entry, {})[other.id] = other
        self.own = {gate.id: gate for gate in tree.gates}
        self.uses = Counter(entry for gate in tree.gates for entry in gate.inputs)
        self.nodes: dict[Key, Node] = {}
        self.roots: list[Key] = []
        self.drawn: set[Id] = set()

    def build(self) -> Outline:
        top = self.tree.top
        if top in self.own:
            self._grow(self.own[top], "")
        else:
            node = self._leaf("\ntop", top, None) if top else Node("\ntop", self.tree.id, Symbol.UNKNOWN, "No top gate")
            self.nodes[node.key] = node
            self.roots.append(node.key)
        # Unused gates head their branches; whatever is then left hangs in a cycle.
        for gate in sorted(self.tree.gates, key=lambda gate: gate.id in self.uses):
            if gate.id not in self.drawn:
                self._grow(gate, "Not under the top gate")
        return Outline(self.roots, self.nodes)

    def _grow(self, root: Gate, remark: str) -> None:
        self.roots.append(root.id)
        self.drawn.add(root.id)
        waiting: deque[tuple[Gate, Key | None, str]] = deque([(root, None, remark)])
        while waiting:
            gate, parent, remark = waiting.popleft()
            children = []
            for position, entry in enumerate(gate.inputs):
                is_condition = gate.logic is GateLogic.INHIBIT and position == 1
                if entry in self.own and entry not in self.drawn:
                    self.drawn.add(key := entry)
                    waiting.append((self.own[entry], gate.id, "Condition" if is_condition else ""))
                else:
                    key = f"{gate.id}\n{entry}"
                    if key in self.nodes:
                        key += f"\n{position}"
                    leaf = self._leaf(key, entry, gate.id)
                    if is_condition:
                        symbol = Symbol.CONDITION if leaf.symbol is Symbol.BASIC else leaf.symbol
                        leaf = leaf._replace(aside=True, symbol=symbol)
                    self.nodes[key] = leaf
                children.append(key)
            uses = self.uses[gate.id] + (parent is None)
            self.nodes[gate.id] = Node(
                gate.id,
                gate.id,
                _GATE_SYMBOLS[gate.logic],
                gate.name,
                gate.description,
                parent,
                tuple(children),
                remark,
                mark=f"{gate.k or '?'}/{len(children)}" if gate.logic is GateLogic.AT_LEAST else "",
                uses=uses,
                is_target=uses > 1,
            )

    def _remark(self, event: Event) -> str:
        said = []
        if others := list(self.others.get(event.id, {}).values()):
            named = f"“{shorten(others[0].caption, 14)}”" if len(others) == 1 else counted(len(others), "other tree")
            said.append(f"Also in {named}")
        links = [value for name, value in vars(event).items() if isinstance(value, Link) and event.applies(name)]
        if links:
            said.append("← " + ", ".join(map(self.study.link_text, links)))
        return "\n".join(said)

    def _leaf(self, key: Key, record: Id, parent: Key | None) -> Node:
        uses = self.uses[record]
        if gate := self.index.gates.get(record):
            node = Node(key, record, Symbol.TRANSFER, gate.name, gate.description, parent, uses=uses)
            if record in self.own:
                return node._replace(continues=record)
            return node._replace(remark=f"In “{self.index.trees[record].caption}”")
        if event := self.index.events.get(record):
            symbol, remark = _EVENT_SYMBOLS[event.type], self._remark(event)
            return Node(key, record, symbol, event.name, event.description, parent, remark=remark, uses=uses)
        return Node(
            key, record, Symbol.UNKNOWN, "Undefined", "", parent, remark=f"Nothing is called “{record}”", mark="?"
        )


@by_identity(size=4)
def outlines(study: Study) -> Callable[[Id], Outline]:
    """The outline of each fault tree of a study, made once."""
    return cache(lambda tree_id: _Builder(study, tree_of(study, tree_id)).build())


def _is_true(gate: Gate, inputs: Sequence[bool]) -> bool:
    true = sum(inputs)
    match gate.logic:
        case GateLogic.AND | GateLogic.INHIBIT:
            return true == len(inputs)
        case GateLogic.OR:
            return true > 0
        case GateLogic.AT_LEAST:
            return true >= (gate.k or 1)
        case GateLogic.XOR:
            return true % 2 == 1
        case GateLogic.NAND:
            return true < len(inputs)
        case GateLogic.NOT | GateLogic.NOR:
            return true == 0


def failure_paths(outline: Outline, index: LogicIndex, records: Sequence[Id]) -> set[Key]:
    """The nodes by which some events, failing together, reach the top.

    A repeated event lights only where it makes its gate fail. One that reaches the top nowhere lights everywhere.
    """
    top = outline.nodes[outline.roots[0]]
    order, given = index.below([top.record], links=True), set(records)
    true = given | {event.id for event in index.events.values() if event.type is EventType.HOUSE and event.state}
    caused = set(given)
    for record in order:
        gate, inputs = index.gates.get(record), index.inputs(record, links=True)
        values = [entry in true for entry in inputs]
        if _is_true(gate, values) if gate else any(values):
            true.add(record)
            if not caused.isdisjoint(inputs):
                caused.add(record)
    lit: set[Key] = set()
    waiting = [top]
    while waiting:
        node = waiting.pop()
        if node.record in caused and node.key not in lit:
            lit.add(node.key)
            waiting.extend(outline.nodes[key] for key in (*node.children, *filter(None, [node.continues])))
    missed = given - {outline.nodes[key].record for key in lit}
    return lit | outline.with_ancestors([key for record in missed for key in outline.places.get(record, ())])
