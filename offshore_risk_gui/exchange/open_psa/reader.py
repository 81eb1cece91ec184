"""Open-PSA files as a study."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.core.text import unused_name
from offshore_risk_gui.core.units import HOURS_PER_YEAR
from offshore_risk_gui.exchange.imported import Imported
from offshore_risk_gui.exchange.open_psa import own_attributes as own
from offshore_risk_gui.exchange.open_psa.definitions import Definition, Model
from offshore_risk_gui.exchange.open_psa.document import read_document
from offshore_risk_gui.exchange.open_psa.event_data import EventData, own_number
from offshore_risk_gui.exchange.open_psa.event_trees import EventTrees
from offshore_risk_gui.exchange.open_psa.formulas import Formulas
from offshore_risk_gui.exchange.open_psa.notes import Note, note_on, with_notes
from offshore_risk_gui.model.study import Study, TitleBlock

_ROOT_TAGS = ("opsa-mef", "open-psa")


def read_open_psa(paths: Sequence[Path]) -> Imported:
    """The files are one model. Each top gate and each initiating event becomes an analysis. Raises FileError."""
    roots = [read_document(path, _ROOT_TAGS) for path in {path.resolve(): path for path in paths}.values()]
    model = Model(roots)
    # The format leaves the mission time to the program that reads it.
    formulas, data = Formulas(model), EventData(model, HOURS_PER_YEAR)
    event_trees = EventTrees(model, formulas, data)
    if not formulas.gates and not event_trees.analyses:
        raise FileError(paths[0], "The model has no fault tree and no event tree.")
    titles = (title for root in roots for title in (root.label, root.attributes.get("name")) if title)
    study = Study(
        id=model.id("study", ""),
        title_block=TitleBlock(title=next(titles, "")),
        parameters=data.parameters.records(),
        events=(*data.events, *formulas.constants.values()),
        common_causes=tuple(data.groups),
        analyses=(*_trees(model, formulas), *event_trees.analyses),
    )
    notes = [*event_trees.notes, *data.notes(), *_unread_attributes(model)]
    return Imported(with_notes(study, model, notes, event_trees.made_from))


def _trees(model: Model, formulas: Formulas) -> Iterator[FaultTree]:
    """A top is a gate that no gate of its own fault tree uses. Those that nothing at all uses come first."""
    used = {gate for gates in formulas.uses.values() for gate in gates}
    inner = {gate for user, gates in formulas.uses.items() for gate in gates if gate.tree is user.tree}
    tops = [gate for gate in formulas.gates if gate not in inner]
    marked = {top.tree: top for top in tops if top.tree and top.tree.properties.get(own.TOP) == top.name}
    # In our own files, a gate that only other trees lead to stays in the tree that it was written from.
    unmarked = [top for top in tops if top.tree and marked.get(top.tree, top) is not top]
    tops = [top for top in tops if not top.tree or marked.get(top.tree, top) is top]
    if not marked:
        tops.sort(key=used.__contains__)
    top_counts = Counter(top.tree for top in tops)
    placed: set[Definition] = set()
    names: set[str] = set()
    for top in tops:
        name = (top.tree.properties.get(own.TAG) or top.tree.required("name")) if top.tree else top.name
        if top.tree and top_counts[top.tree] > 1:
            name = f"{name}: {top.name.removeprefix(name + '.')}"
        names.add(name := unused_name(name, names))
        starts = [top, *(other for other in unmarked if other.tree is top.tree)]
        gates = tuple(gate for start in starts for gate in _unplaced_gates(start, formulas, placed))
        mission_time = own_number(top.tree, own.MISSION) if top.tree else None
        yield FaultTree(
            id=model.id("analysis", top.name),
            name=name,
            description=top.tree.label if top.tree else "",
            mission_time=HOURS_PER_YEAR if mission_time is None else mission_time,
            top=gates[0].id,
            gates=gates,
        )


def _unplaced_gates(top: Definition, formulas: Formulas, placed: set[Definition]) -> Iterator[Gate]:
    """A gate under several tops belongs to the first, and the others reach it by transfer."""
    waiting = [top]
    while waiting:
        gate = waiting.pop()
        if gate not in placed and gate.tree is top.tree:
            placed.add(gate)
            yield from formulas.gates[gate]
            waiting += reversed(formulas.uses[gate])


def _unread_attributes(model: Model) -> Iterator[Note]:
    unread = [
        definition
        for definition in model.definitions
        if not all(own.is_understood(*item) for item in definition.element.properties.items())
    ]
    return note_on(unread, "<attributes> are not imported. They change no figure.")
