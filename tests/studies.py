"""Small studies with results that are known in closed form."""

import json
import math

from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate, GateLogic
from offshore_risk_gui.analyses.reliability.spec import Reliability
from offshore_risk_gui.analyses.reliability.variables import Distribution, Variable
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.study import Study

PF = Link(source="margin", output="pf")


def normal_tail(beta):
    return 0.5 * math.erfc(beta / math.sqrt(2))


def margin(mean_resistance=25.0):
    """R - S with a deviation of 5, so β = (mean resistance - 10) / 5."""
    variables = (
        Variable(id="R", name="R", distribution=Distribution.NORMAL, mean=mean_resistance, std=4.0),
        Variable(id="S", name="S", distribution=Distribution.NORMAL, mean=10.0, std=3.0),
    )
    return Reliability(id="margin", name="Margin", variables=variables, limit_state="R - S", reference_period=1.0)


def both_fail(probability=PF, *others, parameters=()):
    """A AND B, where B is 0.5."""
    events = (Event(id="A", name="A", probability=probability), Event(id="B", name="B", probability=0.5))
    gate = Gate(id="top", name="TOP", logic=GateLogic.AND, inputs=("A", "B"))
    tree = FaultTree(id="tree", name="Tree", top="top", gates=(gate,))
    return Study(events=events, analyses=(tree, *others), parameters=parameters)


def write_study(path, *analyses, **fields):
    content = {"format": "offshore-risk-study", "version": 1, "analyses": list(analyses), **fields}
    path.write_text(json.dumps(content), encoding="utf-8")
    return path
