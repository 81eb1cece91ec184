"""A study's logic models as one Open-PSA file."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from xml.etree import ElementTree
from xml.etree.ElementTree import Element as Xml

from offshore_risk_gui.analyses.event_tree.spec import SequenceModel
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree
from offshore_risk_gui.analyses.registry import kind_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import format_input
from offshore_risk_gui.core.units import HOURS_PER_YEAR, Unit
from offshore_risk_gui.exchange.open_psa import own_attributes as own
from offshore_risk_gui.exchange.open_psa.data_writer import DataWriter
from offshore_risk_gui.exchange.open_psa.event_tree_writer import EventTreeWriter
from offshore_risk_gui.exchange.open_psa.fork_writer import ForkWriter
from offshore_risk_gui.exchange.open_psa.gate_writer import GateWriter
from offshore_risk_gui.exchange.open_psa.markup import Names, annotations, definition, plain, xml
from offshore_risk_gui.exchange.open_psa.number_writer import NumberWriter
from offshore_risk_gui.exchange.open_psa.remarks import Remarks
from offshore_risk_gui.model.logic_models import LogicModel, logic_view
from offshore_risk_gui.model.study import Analysis, Study
from offshore_risk_gui.study.evaluation import Status, Survey

_UNUSED = "Not written, since no written analysis uses them: {}."
_WITH_GROUPS = "SCRAM ignores common-cause groups ({}) unless it is run with --ccf true."
_GROUP_WITHOUT_DATA = "A common-cause group cannot be written without its members' data, and is left out: {}."
_AS_FAULT_TREE = "Written as the fault tree of its failure: {}."


@dataclass(frozen=True)
class Written:
    content: bytes
    notes: list[str]
    """What the file does not hold, or holds in another form."""
    failures: list[str]
    """A message for each logic model that could not be written."""


def logic_models(study: Study, only: Collection[Id] | None) -> list[Analysis]:
    """Those of the wanted analyses that the format has a place for."""
    wanted = (analysis for analysis in study.analyses if only is None or analysis.id in only)
    return [analysis for analysis in wanted if isinstance(analysis, FaultTree | LogicModel | SequenceModel)]


def write_open_psa(surveyed: Survey, only: Collection[Id] | None = None) -> Written:
    """Only the analyses that logic models link to need results. Raises Refusal if nothing can be written."""
    writer = _Writer(surveyed, only)
    root = writer.root()
    notes = [*writer.time_notes(), *writer.remarks.sentences()]
    # A comment may not hold two hyphens together.
    said = (plain(text).replace("--", "––") for text in (*writer.failures, *notes))
    root[:0] = [ElementTree.Comment(f" {text} ") for text in said]
    ElementTree.indent(root)
    content = ElementTree.tostring(root, encoding="UTF-8", xml_declaration=True)
    return Written(content + b"\n", notes, writer.failures)


class _Writer:
    def __init__(self, surveyed: Survey, only: Collection[Id] | None) -> None:
        self._surveyed, self._only, self._study = surveyed, only, logic_view(surveyed.study)
        study, self.remarks = self._study, Remarks()
        gates = (gate for tree in study.analyses_of(FaultTree) for gate in tree.gates)
        self._names = Names((*(event.name for event in study.events), *(gate.name for gate in gates)))
        self._tree_names = Names(analysis.name for analysis in study.analyses)
        self._gates = GateWriter(study, self._names, self.remarks)
        self._numbers = NumberWriter(study, surveyed.link_values, self.remarks)
        self._data = DataWriter(self._gates, self._numbers, self.remarks)
        self._forks = ForkWriter(self._gates, self._numbers, self._names)
        self._written: list[FaultTree | SequenceModel] = []
        self.failures: list[str] = []

    def root(self) -> Xml:
        complete = list(self._complete())
        event_trees = EventTreeWriter(self._study, self._gates, self._numbers, self._forks, self.remarks)
        sequences: list[Xml] = []
        for analysis in complete:
            try:
                sequences += event_trees.definitions(analysis) if isinstance(analysis, SequenceModel) else ()
                self._written.append(analysis)
            except Refusal as refusal:
                self.failures.append(f"“{analysis.caption}” is not written. {refusal}")
        if not self._written:
            none = "Only fault trees, event trees and block diagrams can be written as Open-PSA, and there are none."
            raise Refusal(" ".join(self.failures) or none)
        fault_trees = self._fault_trees(event_trees.nodes)
        title = annotations(self._study.title_block.title, {})
        return xml("opsa-mef", *title, *sequences, *fault_trees, *self._groups_and_data())

    def time_notes(self) -> Iterator[str]:
        times = Remarks()
        for analysis in self._written if self._data.follows_mission_time else ():
            if (time := self._mission_time(analysis)) != HOURS_PER_YEAR:
                option = f"--mission-time {format_input(time)}"
                times.add(
                    f"Other programs must be told the mission time. For {{}}, give SCRAM {option}.", analysis.caption
                )
        yield from times.sentences()

    def _mission_time(self, analysis: FaultTree | SequenceModel) -> float:
        return self._numbers.value(analysis.mission_time, Unit.HOUR)

    def _complete(self) -> Iterator[FaultTree | SequenceModel]:
        models = {analysis.id for analysis in logic_models(self._surveyed.study, self._only)}
        for analysis, viewed in zip(self._surveyed.study.analyses, self._study.analyses, strict=True):
            standing = self._surveyed.standing(analysis.id)
            if analysis.id not in models or not isinstance(viewed, FaultTree | SequenceModel):
                if self._only is None or analysis.id in self._only:
                    title = kind_of(analysis).title
                    self.remarks.add(
                        f"Not written, since the format has no such analysis ({title}): {{}}.", analysis.caption
                    )
            elif standing.task is None:
                # With a task it is complete, even if computing it has failed.
                waiting = "An analysis that it is linked to has no result yet."
                cause = waiting if standing.status is Status.WAITING else standing.errors[0].text
                self.failures.append(f"“{analysis.caption}” is not written. {cause}")
            else:
                if viewed is not analysis:
                    self.remarks.add(_AS_FAULT_TREE, analysis.caption)
                yield viewed

    def _fault_trees(self, named_by_event_trees: list[Id]) -> list[Xml]:
        """A gate stands in its own tree if that is written and leads to it; else in the first that does."""
        network, trees = self._gates.network, [each for each in self._written if isinstance(each, FaultTree)]
        found = [self._fault_tree(tree) for tree in trees]
        for tree, element in zip(trees, found, strict=True):
            element.extend(self._gates.define(reversed(network.below(tree.top))))
            reached = set(network.below(tree.top))
            for gate in (gate for gate in tree.gates if gate.id not in reached and not self._gates.is_written(gate.id)):
                self.remarks.add("Gates that are not connected to their top gate are left out: {}.", gate.caption)
        for node in dict.fromkeys(named_by_event_trees):
            if gates := self._gates.define(reversed(network.below(node))):
                found.append(xml("define-fault-tree", *gates, name=self._tree_names.new(self._gates.name(node))))
        if self._forks.gates:
            found.append(xml("define-fault-tree", *self._forks.gates, name=self._tree_names.new("branch-logic")))
        return found

    def _fault_tree(self, tree: FaultTree) -> Xml:
        network, top = self._gates.network, tree.top or ""
        owned = {gate.id for gate in tree.gates}
        gates = self._gates.define(node for node in reversed(network.below(top)) if node in owned)
        if top not in owned:
            self._gates.extra_gate(self._gates.name(top), self._gates.reference(top), gates)
        top_name = (gates[0] if top in owned else gates[-1]).attrib["name"]
        properties = {own.TOP: top_name, own.MISSION: repr(self._mission_time(tree))}
        found = definition(
            "fault-tree", self._tree_names.of(tree.id, tree.caption), tree.name, tree.description, properties
        )
        found.extend(gates)
        return found

    def _groups_and_data(self) -> Iterator[Xml]:
        used, events = self._gates.used_events, self._gates.network.events
        names, grouped = Names(group.name for group in self._study.common_causes), set[Id]()
        for group in (group for group in self._study.common_causes if not used.keys().isdisjoint(group.members)):
            members = [events[member] for member in group.members]
            if members[0].missing_fields:
                self.remarks.add(_GROUP_WITHOUT_DATA, group.caption)
                continue
            self.remarks.add(_WITH_GROUPS, group.caption)
            grouped.update(group.members)
            yield self._data.group(group, names.of(group.id, group.caption), members)
        data = [self._data.event(event) for event in self._study.events if event.id in used and event.id not in grouped]
        yield xml("model-data", *self._numbers.definitions(), *data, *self._forks.events)
        if self._only is None:
            for record in (*self._study.events, *self._study.parameters):
                if not (record.id in used or record.id in self._numbers.used or self._gates.is_written(record.id)):
                    self.remarks.add(_UNUSED, record.caption)
