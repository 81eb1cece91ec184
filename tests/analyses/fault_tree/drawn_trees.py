"""Small trees for the diagram's tests. A record's id is its tag."""

from offshore_risk_gui.analyses.fault_tree.diagram import FaultTreeDiagram
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject


def tree(name="tree", **gates):
    """Each gate as `"and a b"`; the first is the top."""
    made = [Gate(id=tag, name=tag, logic=text.split()[0], inputs=text.split()[1:]) for tag, text in gates.items()]
    return FaultTree(id=name, name=name, top=made[0].id, gates=made)


def study_of(*trees, probability=0.1):
    """Inputs in lower case become events."""
    tags = dict.fromkeys(tag for made in trees for gate in made.gates for tag in gate.inputs if tag.islower())
    return Study(events=[Event(id=tag, name=tag, probability=probability) for tag in tags], analyses=trees)


def chain(depth):
    return study_of(tree(**{f"G{n}": f"or e{n} " + (f"G{n + 1}" if n + 1 < depth else "last") for n in range(depth)}))


def source_of(study, name="tree", result=None):
    return FaultTreeDiagram(Subject(study, study.analysis(name), result))


def node_of(source, record, parent=None):
    places = (source.outline.nodes[key] for key in source.outline.places[record])
    return next(node for node in places if parent in (None, node.parent))


def logic_of(study, name="tree"):
    """The inverse of `tree`, by tags."""
    tags = {event.id: event.name for event in study.events}
    tags |= {gate.id: gate.name for made in study.analyses for gate in made.gates}
    return {
        gate.name: " ".join([gate.logic, *(tags.get(entry, entry) for entry in gate.inputs)])
        for gate in study.analysis(name).gates
    }
