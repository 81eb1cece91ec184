"""A fault tree reduced to what its figures depend on."""

from typing import Annotated

from offshore_risk_gui.analyses.fault_tree.gathering import GatheredLogic, gather
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree
from offshore_risk_gui.analyses.fault_tree.uncertainty import Sampling, sampling_of
from offshore_risk_gui.core.spec import Number, Quantity, resolved
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.study import Study


class FaultTreeJob(GatheredLogic):
    """The last gate of the logic is the top."""

    mission_time: Annotated[Number, Quantity("Mission time", Unit.HOUR, minimum=0)]
    cut_sets: bool
    importance: bool
    listed: int
    in_full: bool
    sampling: Sampling | None = None

    @property
    def top(self) -> int:
        return self.logic.event_count + len(self.logic.gates) - 1

    @property
    def hours(self) -> float:
        return resolved(self.mission_time) or 0.0


def job_of(tree: FaultTree, study: Study) -> FaultTreeJob:
    """For a tree without errors."""
    settings = ("mission_time", "cut_sets", "importance", "listed", "in_full")
    logic = gather(study, [tree.top])
    sampling = sampling_of(study, logic.events, tree.trials, tree.seed, tree.mission_time) if tree.uncertainty else None
    return FaultTreeJob(**dict(logic), sampling=sampling, **{name: getattr(tree, name) for name in settings})
