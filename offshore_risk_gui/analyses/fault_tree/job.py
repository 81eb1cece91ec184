"""A fault tree reduced to what its figures depend on."""

from typing import Annotated

from offshore_risk_gui.analyses.fault_tree.gathering import GatheredLogic, gather
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree
from offshore_risk_gui.core.spec import Number, Quantity
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.study import Study


class FaultTreeJob(GatheredLogic):
    """The last gate of the logic is the top."""

    mission_time: Annotated[Number, Quantity("Mission time", Unit.HOUR, minimum=0)]
    cut_sets: bool
    importance: bool


def job_of(tree: FaultTree, study: Study) -> FaultTreeJob:
    """For a tree without errors."""
    logic = dict(gather(study, [tree.top]))
    return FaultTreeJob(**logic, mission_time=tree.mission_time, cut_sets=tree.cut_sets, importance=tree.importance)
