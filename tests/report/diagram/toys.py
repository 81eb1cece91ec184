"""The smallest sources that use the sideways tree and the box chart. Each node stands for an event of the study."""

from functools import cached_property

from offshore_risk_gui.model.diagrams import Command, DiagramSource, Edit, Entry, ViewOption
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.diagram.box_chart import MARGIN, BoxChart, Wire, elbow
from offshore_risk_gui.report.diagram.captions import WIDTH, caption_of
from offshore_risk_gui.report.diagram.legend import Legend
from offshore_risk_gui.report.diagram.outline import Node, Outline
from offshore_risk_gui.report.diagram.primitives import Align, Look, Rect
from offshore_risk_gui.report.diagram.sideways import SidewaysTree
from offshore_risk_gui.report.diagram.sideways_layout import Plan, TableColumn
from offshore_risk_gui.report.diagram.symbols import Symbol

TABLE = (TableColumn("End state"), TableColumn("Frequency (per year)", 90, Align.RIGHT))


def toy_study(count, headings=0):
    keys = [*(f"n{n}" for n in range(count)), *(f"h{n}" for n in range(1, headings + 1))]
    return Study(events=[Event(id=key, name=key) for key in keys])


class Toy(DiagramSource):
    view_options = (ViewOption("heat", "Colour by number", ("C",)),)

    @property
    def commands(self):
        def mark(node, _):
            return Edit("", self.study, view=self.view._replace(marks={**self.view.marks, node.record: True}))

        return [Command("mark", "Mark", mark, ("D",))]

    @cached_property
    def tags(self):
        return {event.id: event.name for event in self.study.events}

    @property
    def legend(self):
        return Legend("Number") if "heat" in self.view.options else None

    def hint(self, node):
        return ""

    def figure(self, node):
        return "P = 0.5"

    def look(self, node):
        heat = int(node.key[1:]) % 5 / 4 if self.legend else None
        cells = (f"end-{node.key}", "1.25e-05")
        return Look(self.figure(node), bold=node.record in self.view.marks, heat=heat, cells=cells)

    def entries(self, node):
        return [Entry("name", "Tag", node.tag)]

    def set_entry(self, node, field, text):
        events = [event.replace(name=text) if event.id == node.record else event for event in self.study.events]
        return Edit("Rename", self.study.replace(events=tuple(events)))


def branching(parents, columns=None, symbols=(Symbol.NONE, Symbol.NONE), **plan):
    """A source in which node n + 1 branches from node parents[n]. `symbols` are those of forks and of leaves."""

    class Branching(Toy):
        @cached_property
        def outline(self):
            children = {}
            for child, parent in enumerate(parents, 1):
                children.setdefault(f"n{parent}", []).append(f"n{child}")
            above = {child: parent for parent, below in children.items() for child in below}
            nodes = {
                key: Node(
                    key,
                    key,
                    symbols[key not in children],
                    tag,
                    "Does the valve close?" if symbols[key not in children] is Symbol.BOX else "",
                    above.get(key),
                    tuple(children.get(key, ())),
                    column=(columns or {}).get(key, 0),
                )
                for key, tag in self.tags.items()
            }
            return Outline([key for key in nodes if key not in above], nodes)

        def arrange(self, folded):
            headings = self.outline.roots[1:]
            return SidewaysTree(self.outline, Plan([None, *headings] if headings else (), **plan), folded)

    return Branching


class Ladder(Toy):
    """Boxes in pairs, each wired to the first of the pair before."""

    folds = False

    @cached_property
    def outline(self):
        nodes = {key: Node(key, key, Symbol.BOX, tag, "Pump") for key, tag in self.tags.items()}
        return Outline(list(nodes), nodes)

    def arrange(self, folded):
        boxes = {
            key: Rect.at(MARGIN + n // 2 * 180, MARGIN + n % 2 * 80, WIDTH, caption_of(node).height)
            for n, (key, node) in enumerate(self.outline.nodes.items())
        }
        pairs = [(f"n{n // 2 * 2 - 2}", f"n{n}") for n in range(2, len(boxes))]
        return BoxChart(self.outline, boxes, [Wire(b, elbow(boxes[a].east, boxes[b].west), True) for a, b in pairs])
