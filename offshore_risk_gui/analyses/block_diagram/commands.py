"""The keys and menu entries that build a block diagram."""

import re
from collections.abc import Sequence
from functools import partial

from offshore_risk_gui.analyses.block_diagram.conversion import converted
from offshore_risk_gui.analyses.block_diagram.edits import Draft, junction_name, tagged
from offshore_risk_gui.analyses.block_diagram.places import Place, places_of
from offshore_risk_gui.analyses.block_diagram.spec import IN, OUT, BlockDiagram, Connection, Group, Structure
from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.diagrams import Command, Edit
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.diagram.outline import Node
from offshore_risk_gui.report.diagram.symbols import Symbol

_BETWEEN_JUNCTIONS = re.compile(r"\s*(<->|<>|↔|->|>|→|,)\s*")


class BlockCommands:
    """Turns what is asked of a node into an edit of the study."""

    def __init__(self, study: Study, diagram: BlockDiagram) -> None:
        self.study, self.diagram, self.places = study, diagram, places_of(diagram)

    def table(self) -> Sequence[Command]:
        def is_connected(node: Node) -> bool:
            return self._connection(node) is not None

        def is_listed(node: Node) -> bool:
            return node.parent is not None and not self.places.groups[node.parent].is_network

        def has_list(node: Node) -> bool:
            return self._list_at(node) is not None

        series, parallel = Structure.SERIES, Structure.PARALLEL
        tool, network = partial(Command, toolbar=True), partial(Command, menu="Network")
        group = partial(Command, menu="Group")
        ends = "From and to, such as IN J1, or J1 <> J2 for both ways"
        return [
            tool("add_series", "Add in series", partial(self._add, series, False), ("S",), icon="blocks-series"),
            Command("add_before", "Add in series before", partial(self._add, series, True), ("Shift+S",)),
            tool("add_beside", "Add in parallel", partial(self._add, parallel, False), ("A",), icon="block_diagram"),
            Command(
                "use_existing",
                "Use existing event or gate…",
                self.use_existing,
                ("R",),
                icon="link",
                prompt="Tag of an event or gate",
                options=self._options,
            ),
            group("make_vote", "Make k-of-n", self._make_vote, ("K",), icon="gate-atleast"),
            group("make_series", "Make series", partial(self._make, series), ("Shift+O",), applies=has_list),
            group("make_parallel", "Make parallel", partial(self._make, parallel), ("Shift+A",), applies=has_list),
            group("select_group", "Select the group around this", self._select_group, ("G",)),
            network("add_bridge", "Add bridge in series", self._add_bridge, ("B",), icon="blocks-bridge"),
            network("connect", "Connect junctions by a block…", partial(self._connect, False), ("C",), prompt=ends),
            network("wire", "Connect by a plain wire…", partial(self._connect, True), ("Shift+C",), prompt=ends),
            network("two_way", "Switch one-way or two-way", self._switch_ways, ("W",), applies=is_connected),
            network("reverse", "Reverse direction", self._reverse, ("X",), applies=is_connected),
            Command("earlier", "Move earlier", partial(self._shift, -1), ("Ctrl+Left", "Ctrl+Up"), applies=is_listed),
            Command("later", "Move later", partial(self._shift, 1), ("Ctrl+Right", "Ctrl+Down"), applies=is_listed),
            tool("convert", "Convert to a fault tree", self._convert, ("Shift+T",), icon="fault_tree"),
        ]

    def place(self, node: Node) -> Place:
        """A junction stands for its network."""
        key = node.parent if node.symbol is Symbol.JUNCTION else node.key
        return self.places.by_key.get(key or "", Place(None))

    def draft(self) -> Draft:
        return Draft(self.study, self.diagram)

    def _connection(self, node: Node) -> Connection | None:
        place = self.place(node)
        parent = self.places.groups.get(place.parent or "")
        return parent.connections[place.position] if parent and parent.is_network else None

    def _list_at(self, node: Node) -> Group | None:
        """The selected group, or else the selected block's, unless that is a network."""
        place = self.place(node)
        group = place.group or self.places.groups.get(place.parent or "")
        return None if group is None or group.is_network else group

    def _add(self, structure: Structure, before: bool, node: Node, _: str) -> Edit:
        draft, place = self.draft(), self.place(node)
        if structure is Structure.PARALLEL and place.record is None and place.parent:
            raise Refusal("This connection has no block to stand beside. Add one (S), or connect its junctions (C).")
        block = draft.new_block()
        parent = draft.add(place, [block], structure, before=before)
        return Edit(f"Add block in {structure.label.lower()}", draft.finish(), [(parent, block)], "name")

    def _add_bridge(self, node: Node, _: str) -> Edit:
        draft = self.draft()
        bridge = draft.new_bridge()
        draft.add(self.place(node), [bridge], Structure.SERIES)
        return Edit("Add bridge", draft.finish(), [(bridge, draft.events[0].id)], "name")

    def _options(self) -> dict[str, str]:
        index = logic_index(self.study)
        gates = {
            g.name: f"{shorten(g.description)} (gate in {index.trees[g.id].caption})" for g in index.gates.values()
        }
        return gates | {event.name: shorten(event.description) or "event" for event in self.study.events}

    def use_existing(self, node: Node, text: str) -> Edit:
        """In place of the selected block, or as one more member of the selected group."""
        record, draft, place = tagged(self.study, text), self.draft(), self.place(node)
        if record is None:
            raise Refusal(f"No event or gate has the tag “{shorten(text)}”.")
        if place.group:
            parent = draft.insert(place.group.id, [record.id])
        elif place.parent:
            draft.put(place, record.id)
            parent = place.parent
        else:
            parent = draft.add(place, [record.id], Structure.SERIES)
        notice = f"This block is the existing {record.noun} {record.caption}: one failure, wherever it is used."
        return Edit(f"Use {record.caption}", draft.finish(), [(parent, record.id)], notice=notice)

    def _make(self, structure: Structure, node: Node, _: str) -> Edit:
        group = self._list_at(node)
        assert group is not None
        study = self.study.with_record(group.replace(structure=structure))
        then = "k" if structure is Structure.VOTE else ""
        return Edit(f"Change group to {structure.label.lower()}", study, [(None, group.id)], then)

    def _make_vote(self, node: Node, text: str) -> Edit:
        """Of a group, or of the blocks in parallel with the selected one."""
        group, place = self._list_at(node), self.place(node)
        if group is None or not (place.group or group.structure is not Structure.SERIES):
            raise Refusal("Add the other channels in parallel with this one first (A). K then makes them k-of-n.")
        return self._make(Structure.VOTE, node, text)

    def _select_group(self, node: Node, _: str) -> Edit:
        return Edit("", self.study, [(None, node.parent)] if node.parent else ())

    def _connect(self, wire: bool, node: Node, text: str) -> Edit:
        """In the nearest network. With none, the selection becomes the way from IN to OUT of a new one."""
        draft = self.draft()
        place = near = self.place(node)
        while near.parent and not (near.group and near.group.is_network):
            near = self.places.by_key[near.parent]
        if near.group and near.group.is_network:
            network = near.group
        else:
            is_empty = place.group is not None and not place.group.members
            through = () if is_empty or not place.record else (Connection(start=IN, end=OUT, block=place.record),)
            network = Group(structure=Structure.NETWORK, connections=through)
            draft.wrap(place, network)
        parts = _BETWEEN_JUNCTIONS.split(text.strip())
        names = [junction_name(name, network) for name in (parts[::2] if len(parts) > 1 else text.split())]
        if len(names) != 2 or "" in names or names[0].casefold() == names[1].casefold():
            raise Refusal("Name two different junctions, such as IN J1. A new name makes a new junction.")
        block = None if wire else draft.new_block()
        two_way = len(parts) > 1 and parts[1] in ("<->", "<>", "↔")
        new = Connection(start=names[0], end=names[1], two_way=two_way, wire=wire, block=block)
        draft.keep(network.replace(connections=(*network.connections, new)))
        return Edit(f"Connect {new.caption}", draft.finish(), [(network.id, block or new.id)], "" if wire else "name")

    def _switch_ways(self, node: Node, _: str) -> Edit:
        old = self._connection(node)
        assert old is not None
        return Edit("Switch one-way or two-way", self.study.with_record(old.replace(two_way=not old.two_way)))

    def _reverse(self, node: Node, _: str) -> Edit:
        old = self._connection(node)
        assert old is not None
        return Edit("Reverse direction", self.study.with_record(old.replace(start=old.end, end=old.start)))

    def _shift(self, step: int, node: Node, _: str) -> Edit:
        group, at = self.places.groups[node.parent or ""], self.place(node).position
        blocks = list(group.blocks)
        if 0 <= at + step < len(blocks):
            blocks[at], blocks[at + step] = blocks[at + step], blocks[at]
        study = self.study.with_record(group.replace(blocks=tuple(blocks)))
        return Edit("Reorder blocks", study, [(group.id, node.record)])

    def _convert(self, node: Node, _: str) -> Edit:
        tree = converted(self.diagram, self.study)
        notice = f"Added “{tree.name}”, on the same events. It does not follow later changes to this diagram."
        return Edit("Convert to a fault tree", self.study.with_analysis(tree), notice=notice)
