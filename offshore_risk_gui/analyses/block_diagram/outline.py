"""What a block diagram shows: its groups, blocks and junctions."""

from collections import Counter
from collections.abc import Callable
from functools import cache

from offshore_risk_gui.analyses.block_diagram.lanes import ends_of
from offshore_risk_gui.analyses.block_diagram.layout import junction_key
from offshore_risk_gui.analyses.block_diagram.places import Place, Places, places_of
from offshore_risk_gui.analyses.block_diagram.spec import IN, OUT, BlockDiagram, Group, Structure
from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import counted, shorten
from offshore_risk_gui.model.event_sheet import referenced_ids
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.diagram.outline import Node, Outline
from offshore_risk_gui.report.diagram.symbols import Symbol


@by_identity(size=4)
def outlines(study: Study) -> Callable[[Id], Outline]:
    """The outline of each block diagram of a study, made once."""
    diagrams = {diagram.id: diagram for diagram in study.analyses_of(BlockDiagram)}
    return cache(lambda diagram_id: _outline(study, diagrams[diagram_id]))


def _outline(study: Study, diagram: BlockDiagram) -> Outline:
    places = places_of(diagram)
    uses = Counter(place.record for place in places.by_key.values())
    nodes: list[Node] = []
    for place in places.by_key.values():
        if place.group:
            nodes += _group_nodes(place.group, place, places)
        else:
            nodes.append(_block_node(study, diagram, place)._replace(uses=uses[place.record] if place.record else 1))
    nodes = nodes or [Node("\nempty", diagram.id, Symbol.BOX, "No blocks yet")]
    return Outline([nodes[0].key], {node.key: node for node in nodes})


def _group_nodes(group: Group, place: Place, places: Places) -> list[Node]:
    members = [member.key for member in places.members[group.id]]
    if not members:
        return [Node(group.id, group.id, Symbol.BOX, group.name or "No blocks yet", group.description, place.parent)]
    names = dict.fromkeys([IN, *(name for pair in ends_of(group) for name in pair), OUT]) if group.is_network else {}
    junctions = [
        Node(junction_key(group, name), group.id, Symbol.JUNCTION, name.partition("\n")[0], parent=group.id)
        for name in names
    ]
    children = (*members, *(node.key for node in junctions))
    mark = f"{group.k or '?'}/{len(members)}" if group.structure is Structure.VOTE else ""
    frame = Node(group.id, group.id, Symbol.GROUP, group.name, group.description, place.parent, children, group.rule)
    return [frame._replace(mark=mark), *junctions]


def _block_node(study: Study, diagram: BlockDiagram, place: Place) -> Node:
    index = logic_index(study)
    if place.record is None:
        connection = places_of(diagram).groups[place.parent or ""].connections[place.position]
        node = Node(place.key, connection.id, Symbol.BOX, "No block", parent=place.parent)
        return node._replace(tag="wire", mark="wire") if connection.wire else node
    record = index.record(place.record)
    if record is None:
        remark = f"No event or gate is called “{place.record}”"
        return Node(place.key, place.record, Symbol.BOX, "Undefined", parent=place.parent, remark=remark)
    if tree := index.trees.get(record.id):
        said = [f"Gate of “{tree.caption}”"]
    else:
        said = [f"← {study.link_text(link)}" for link in index.events[record.id].links.values()]
        if others := [each for each in study.analyses if each.id != diagram.id and record.id in referenced_ids(each)]:
            many = counted(len(others), "analysis", "analyses")
            said.insert(0, f"Also in “{shorten(others[0].caption, 12)}”" if len(others) == 1 else f"Also in {many}")
    return Node(place.key, record.id, Symbol.BOX, record.name, record.description, place.parent, remark="\n".join(said))
