"""The keys and menu entries that build a fault tree."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property, partial

from offshore_risk_gui.analyses.fault_tree import edits
from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate, GateLogic
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.diagrams import Command, Edit
from offshore_risk_gui.model.events import Event, EventType
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.diagram.outline import Node, Outline
from offshore_risk_gui.report.diagram.symbols import LEAVES

_LOGIC_KEYS = {
    GateLogic.AND: "A",
    GateLogic.OR: "O",
    GateLogic.AT_LEAST: "K",
    GateLogic.NOT: "N",
    GateLogic.XOR: "X",
    GateLogic.INHIBIT: "I",
    GateLogic.NAND: "Shift+A",
    GateLogic.NOR: "Shift+O",
}
_TYPE_KEYS = {EventType.BASIC: "B", EventType.UNDEVELOPED: "U", EventType.HOUSE: "H"}


def is_gate(node: Node) -> bool:
    """Whether a gate is drawn here, with its inputs, and not just a transfer to it."""
    return node.symbol not in LEAVES


class TreeCommands:
    """Turns what is asked of a node into an edit of the study."""

    def __init__(self, study: Study, tree: FaultTree, outline: Outline) -> None:
        self.study, self.tree, self.outline = study, tree, outline
        self.index = logic_index(study)

    def table(self) -> Sequence[Command]:
        def is_event(node: Node) -> bool:
            return node.record in self.index.events

        def is_house(node: Node) -> bool:
            return is_event(node) and self.index.events[node.record].type is EventType.HOUSE

        def has_parent(node: Node) -> bool:
            return node.parent is not None

        return [
            Command("add_event", "Add event", self._add_event, ("E",), icon="event-basic", toolbar=True),
            Command("add_gate", "Add gate", self._add_gate, ("G",), icon="gate-or", toolbar=True),
            Command(
                "add_existing",
                "Add existing…",
                self._add_existing,
                ("R",),
                icon="link",
                toolbar=True,
                prompt="Tag of an event or gate",
                options=self._options,
            ),
            Command("add_sibling", "Add sibling", self._add_sibling, ("S",), icon="add", applies=has_parent),
            Command("insert_gate", "Insert gate above", self._insert_gate, ("Shift+G",), applies=self._is_defined),
            *(
                Command(
                    f"logic_{logic}",
                    logic.label,
                    partial(self._set_logic, logic),
                    (key,),
                    icon=f"gate-{logic}",
                    menu="Logic",
                    applies=is_gate,
                )
                for logic, key in _LOGIC_KEYS.items()
            ),
            *(
                Command(
                    f"type_{kind}",
                    kind.label,
                    partial(self._set_type, kind),
                    (key,),
                    icon=f"event-{kind}",
                    menu="Event type",
                    applies=is_event,
                )
                for kind, key in _TYPE_KEYS.items()
            ),
            Command("switch_house", "Switch true or false", self._switch, ("T",), menu="Event type", applies=is_house),
            Command(
                "move_earlier", "Move left", partial(self._shift, -1), ("Ctrl+Left", "Ctrl+Up"), applies=has_parent
            ),
            Command(
                "move_later", "Move right", partial(self._shift, 1), ("Ctrl+Right", "Ctrl+Down"), applies=has_parent
            ),
            Command(
                "make_top",
                "Make top gate",
                self._make_top,
                ("Shift+T",),
                applies=lambda node: is_gate(node) and node.record != self.tree.top,
            ),
        ]

    def use(self, node: Node) -> edits.Use:
        return edits.Use(node.record, node.parent, self.outline.siblings(node.key).index(node.key))

    def gate_at(self, node: Node) -> Id:
        """The gate that gets what is added at a node: itself, or the gate above an event or transfer."""
        gate = node.record if is_gate(node) else node.parent
        if gate is None:
            raise Refusal("This tree has no top gate of its own. Add one first (G).")
        return gate

    def _is_defined(self, node: Node) -> bool:
        return self.index.record(node.record) is not None

    def _new_gate(self) -> Gate:
        return Gate(name=next(self.index.free_tags("G")))

    def _new_event(self) -> Event:
        return Event(name=next(self.index.free_tags("E")))

    def _add(self, gate: Id, new: Gate | Event, position: int | None = None) -> Edit:
        return Edit(f"Add {new.noun}", edits.add(self.study, gate, new, position), [(gate, new.id)], "name")

    def _add_event(self, node: Node, _: str) -> Edit:
        return self._add(self.gate_at(node), self._new_event())

    def _add_gate(self, node: Node, _: str) -> Edit:
        if is_gate(node) or node.parent is not None:
            return self._add(self.gate_at(node), self._new_gate())
        top = self._new_gate().replace(inputs=(node.record,) if self._is_defined(node) else ())
        study = edits.set_top(edits.with_records(self.study, self.tree.id, [top]), self.tree.id, top.id)
        return Edit("Add top gate", study, [(None, top.id)], "name")

    def _add_sibling(self, node: Node, _: str) -> Edit:
        new = self._new_gate() if node.record in self.index.gates else self._new_event()
        return self._add(node.parent or self.gate_at(node), new, self.use(node).position + 1)

    def _insert_gate(self, node: Node, _: str) -> Edit:
        new = self._new_gate()
        study = edits.insert_above(self.study, self.tree.id, self.use(node), new)
        return Edit("Insert gate", study, [(node.parent, new.id)], "name")

    @cached_property
    def _by_tag(self) -> dict[str, Gate | Event]:
        """Every event and gate by its tag; a tag that several have is followed by where each belongs."""
        records: list[Gate | Event] = [*self.index.events.values(), *self.index.gates.values()]
        counts = Counter(record.name for record in records)
        found: dict[str, Gate | Event] = {}
        for record in records:
            tree = self.index.trees.get(record.id)
            tag = record.name if counts[record.name] == 1 else f"{record.name} ({tree.caption if tree else 'event'})"
            if record.name:
                found[f"{tag} {len(found)}" if tag in found else tag] = record
        return found

    def _options(self) -> dict[str, str]:
        def explain(record: Gate | Event) -> str:
            tree = self.index.trees.get(record.id)
            kind = f"gate in {tree.caption}" if tree else "event"
            return f"{shorten(record.description)} ({kind})" if record.description else kind

        return {tag: explain(record) for tag, record in self._by_tag.items()}

    def _add_existing(self, node: Node, text: str) -> Edit:
        tag = text.strip()
        near = [name for name, record in self._by_tag.items() if tag.casefold() == record.name.casefold()]
        if tag not in self._by_tag and len(near) != 1:
            if near:
                raise Refusal(f"“{tag}” could be {' or '.join(near)}. Choose one from the list.")
            raise Refusal(f"No event or gate has the tag “{shorten(tag)}”.")
        record, gate = self._by_tag.get(tag) or self._by_tag[near[0]], self.gate_at(node)
        return Edit(f"Add {record.caption}", edits.connect(self.study, gate, [record.id]), [(gate, record.id)])

    def _set_logic(self, logic: GateLogic, node: Node, _: str) -> Edit:
        gate = self.index.gates[node.record].replace(logic=logic)
        return Edit(f"Change gate to {logic.label}", self.study.with_record(gate), (), "k" if gate.applies("k") else "")

    def _set_type(self, kind: EventType, node: Node, _: str) -> Edit:
        return Edit("Change event type", self.study.with_record(self.index.events[node.record].replace(type=kind)))

    def _switch(self, node: Node, _: str) -> Edit:
        event = self.index.events[node.record]
        return Edit("Switch house event", self.study.with_record(event.replace(state=not event.state)))

    def _shift(self, step: int, node: Node, _: str) -> Edit:
        position = self.use(node).position
        if node.parent is None or not 0 <= position + step < len(self.outline.siblings(node.key)):
            return Edit("", self.study)
        return Edit("Reorder inputs", edits.swap(self.study, node.parent, position, position + step))

    def _make_top(self, node: Node, _: str) -> Edit:
        return Edit("Change top gate", edits.set_top(self.study, self.tree.id, node.record), [(None, node.record)])
