"""A cause-consequence chart in the shared diagram."""

from offshore_risk_gui.analyses.event_tree.commands import Notation
from offshore_risk_gui.analyses.event_tree.diagram import EventTreeDiagram
from offshore_risk_gui.analyses.event_tree.spec import Barrier, Branch, Takes
from offshore_risk_gui.analyses.event_tree.values import barrier_value
from offshore_risk_gui.report.blocks import Tone
from offshore_risk_gui.report.diagram.outline import Node
from offshore_risk_gui.report.diagram.primitives import Look
from offshore_risk_gui.report.diagram.symbols import Symbol


class ChartDiagram(EventTreeDiagram):
    notation = Notation("box", (("YES", Takes.REST), ("NO", Takes.FAILURE)), boxes=True)
    column_width = 100.0
    note = (
        "Each box names the exit that is its failure, and the fault tree or probability of that. The number under an "
        "exit is its probability, given the paths that lead to it. An arrow marks a path that goes on elsewhere."
    )

    def _box(self, branch: str) -> Barrier | None:
        exits = self.shape.children[branch]
        return self.shape.barriers.get(exits[0].barrier or "") if exits else None

    def branch_node(self, branch: Branch, parent: Node | None) -> Node:
        node = super().branch_node(branch, parent)
        if (box := self._box(branch.id)) is None:
            return node
        failure = next((way.name for way in self.shape.children[branch.id] if way.takes is Takes.FAILURE), "")
        cause = f"\n{failure}: {self.sources.text(barrier_value(box)) or 'not given'}" if failure else ""
        return node._replace(symbol=Symbol.BOX, description=box.caption + cause)

    def look(self, node: Node) -> Look:
        look, box = super().look(node), self._box(node.record)
        return look._replace(problem=look.problem or Tone.CAUTION) if box and box.id in self.problems else look
