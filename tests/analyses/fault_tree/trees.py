"""Small studies for tests, in which a record's id is its tag."""

from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study


def gate(name, logic, *inputs, k=None):
    return Gate(id=name, name=name, logic=logic, inputs=inputs, k=k)


def tree(name, *gates, **fields):
    """The first gate is the top."""
    return FaultTree(id=name, name=name, top=gates[0].id, gates=gates, **fields)


def study_of(*analyses, **events):
    """An event is given as its probability, or as a dict of its fields."""
    fields = {name: data if isinstance(data, dict) else {"probability": data} for name, data in events.items()}
    return Study(analyses=analyses, events=[Event(**{"id": n, "name": n, **data}) for n, data in fields.items()])


def subject_of(study, position=0):
    return evaluate_study(study).subject(study.analyses[position].id)


def figures_of(study, position=0):
    surveyed = evaluate_study(study)
    assert not surveyed.standing(study.analyses[position].id).errors
    return surveyed.figures(study.analyses[position])


def cut_sets_of(subject):
    names = {event.id: event.name for event in subject.study.events}
    return sorted(sorted(names[event] for event in found.events) for found in subject.result.cut_sets.listed)
