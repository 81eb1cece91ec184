"""Small event trees, written briefly."""

from offshore_risk_gui.analyses.event_tree.spec import Barrier, Branch, EndState, EventTree, Takes
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.study.evaluation import evaluate_study


def event(name, probability=None, **fields):
    return Event(id=name, name=name, probability=probability, **fields)


def fault_tree(name, logic, *inputs):
    top = Gate(id=f"{name}.top", name=f"{name}.top", logic=logic, inputs=inputs)
    return FaultTree(id=name, name=name, top=top.id, gates=(top,))


def in_series(*failures, name="T", spec=EventTree, **fields):
    """Each barrier is asked only if those before it fail. Branch `T.1f` is the failure of the first."""
    barriers, branches = [], [Branch(id=f"{name}.0f")]
    for n, failure in enumerate(failures, 1):
        value = {"logic": failure} if isinstance(failure, str) else {"probability": failure}
        barriers.append(Barrier(id=f"{name}.{n}", name=f"B{n}", **value))
        fork = {"parent": f"{name}.{n - 1}f", "barrier": f"{name}.{n}"}
        branches.append(Branch(id=f"{name}.{n}w", name="Works", takes=Takes.REST, end_state=f"{name}.safe", **fork))
        branches.append(Branch(id=f"{name}.{n}f", name="Fails", takes=Takes.FAILURE, **fork))
    branches[-1] = branches[-1].replace(end_state=f"{name}.lost")
    states = (EndState(id=f"{name}.safe", name="Safe"), EndState(id=f"{name}.lost", name="Lost"))
    fields = {"frequency": 1.0, "barriers": barriers, "branches": branches, "end_states": states, **fields}
    return spec(id=name, name=name, **fields)


def study_of(*records):
    events = [record for record in records if isinstance(record, Event)]
    return Study(events=events, analyses=[record for record in records if not isinstance(record, Event)])


def amended(study, record, **changes):
    return study.with_record(study.find(record).replace(**changes))


def standing(study, name="T"):
    return evaluate_study(study, only=[name]).standing(name)


def outcomes(study, name="T"):
    found = standing(study, name)
    assert found.result, found.problems
    return {outcome.name: outcome.frequency for outcome in found.result.outcomes}


def said(study, name="T"):
    return "\n".join(f"{problem.severity}: {problem.text}" for problem in standing(study, name).problems)
