"""Open-PSA files as a study."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from offshore_risk_gui.analyses.fault_tree.network import network_of
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.core.text import shorten, unused_name
from offshore_risk_gui.exchange.imported import Imported
from offshore_risk_gui.exchange.open_psa.definitions import Definition, Model
from offshore_risk_gui.exchange.open_psa.document import read_document
from offshore_risk_gui.exchange.open_psa.event_data import Doubt, EventData, places
from offshore_risk_gui.exchange.open_psa.formulas import Formulas
from offshore_risk_gui.model.study import ImportNote, Study, TitleBlock

_ROOT_TAGS = ("opsa-mef", "open-psa")


def read_open_psa(paths: Sequence[Path]) -> Imported:
    """The files are one model, and each of its top gates becomes an analysis. Raises FileError."""
    roots = [read_document(path, _ROOT_TAGS) for path in {path.resolve(): path for path in paths}.values()]
    model = Model(roots)
    formulas, data = Formulas(model), EventData(model)
    if not formulas.gates:
        event_trees = " Event trees are not imported." if model.event_tree_parts else ""
        raise FileError(paths[0], f"The model has no fault tree: it defines no gate.{event_trees}")
    titles = (title for root in roots for title in (root.label, root.attributes.get("name")) if title)
    study = Study(
        id=model.id("study", ""),
        title_block=TitleBlock(title=next(titles, "")),
        parameters=tuple(data.parameters()),
        events=(*data.events, *formulas.constants.values()),
        analyses=tuple(_trees(model, formulas)),
    )
    return Imported(_with_doubts(study, list(data.doubts())), (*_left_out(model), *data.notes()))


def _trees(model: Model, formulas: Formulas) -> Iterator[FaultTree]:
    """A top is a gate that no gate of its own fault tree uses. Those that nothing at all uses come first."""
    used = {gate for gates in formulas.uses.values() for gate in gates}
    inner = {gate for user, gates in formulas.uses.items() for gate in gates if gate.tree is user.tree}
    tops = sorted((gate for gate in formulas.gates if gate not in inner), key=used.__contains__)
    top_counts = Counter(top.tree for top in tops)
    placed: set[Definition] = set()
    names: set[str] = set()
    for top in tops:
        name = top.tree.required("name") if top.tree else top.name
        if top.tree and top_counts[top.tree] > 1:
            name = f"{name}: {top.name.removeprefix(name + '.')}"
        names.add(name := unused_name(name, names))
        gates = tuple(_unplaced_gates(top, formulas, placed))
        yield FaultTree(
            id=model.id("analysis", top.name),
            name=name,
            description=top.tree.label if top.tree else "",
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


def _with_doubts(study: Study, doubts: Sequence[Doubt]) -> Study:
    """What may make a figure wrong stays with its tree as a warning, and so reaches every export."""
    if not doubts:
        return study
    network, trees = network_of(study), []
    for tree in study.analyses_of(FaultTree):
        firsts = ((doubt, next((n for n in network.below(tree.top) if n in doubt.events), None)) for doubt in doubts)
        notes = tuple(ImportNote(text=doubt.text, record=event) for doubt, event in firsts if event)
        trees.append(tree.replace(import_notes=notes))
    return study.replace(analyses=tuple(trees))


def _left_out(model: Model) -> Iterator[str]:
    for element in model.event_tree_parts:
        what = element.tag.removeprefix("define-").replace("-", " ")
        name = shorten(element.attributes.get("name", ""))
        yield f"{element.place}: the {what} “{name}” is not imported; only fault trees are."
    attributed = [d for d in model.definitions if d.element.properties.items() - {("flavor", "undeveloped")}]
    if attributed:
        yield f"{places(attributed)}: <attributes> are not imported. They change no figure."
