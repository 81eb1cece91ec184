"""A block diagram's equivalent fault tree, as an analysis of its own."""

from offshore_risk_gui.analyses.block_diagram.failure_logic import failure_logic
from offshore_risk_gui.analyses.block_diagram.places import places_of
from offshore_risk_gui.analyses.block_diagram.spec import BlockDiagram, Group, Structure
from offshore_risk_gui.analyses.fault_tree.edits_index import logic_index
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import unused_name
from offshore_risk_gui.model.records import with_new_ids
from offshore_risk_gui.model.study import Study

_FAILS_WHEN = {
    Structure.SERIES: "Any one in series fails",
    Structure.PARALLEL: "All in parallel fail",
    Structure.NETWORK: "No route through the network works",
}


def converted(diagram: BlockDiagram, study: Study) -> FaultTree:
    """On the same events. It does not follow later changes to the diagram. Raises Refusal."""
    tree, problems = failure_logic(diagram)
    if error := next((problem for problem in problems if problem.is_error), None):
        raise Refusal(f"Complete the diagram before converting it. {error.text}", error.record)
    groups, tags = places_of(diagram).groups, logic_index(study).free_tags("G")
    gates = (gate.replace(name=next(tags), description=_failure_of(groups.get(gate.id))) for gate in tree.gates)
    name = unused_name(f"{diagram.caption} (fault tree)", {analysis.name for analysis in study.analyses})
    description = f"Converted from the block diagram “{diagram.caption}”."
    return with_new_ids(tree.replace(name=name, description=description, gates=tuple(gates)))


def _failure_of(group: Group | None) -> str:
    if group is None:
        return "Part of the network is cut"
    when = _FAILS_WHEN.get(group.structure) or f"Fewer than {group.k} of {len(group.blocks)} work"
    return f"{title}: {when.lower()}" if (title := group.description or group.name) else when
