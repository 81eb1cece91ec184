"""An event tree with its joins and continuations written out, and with what each branch asks made plain."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from offshore_risk_gui.analyses.event_tree.job import is_missing, merged_end_states
from offshore_risk_gui.analyses.event_tree.paths import Routes
from offshore_risk_gui.analyses.event_tree.spec import Barrier, Branch, Condition, EndState, SequenceModel, Takes
from offshore_risk_gui.analyses.event_tree.values import branch_value, initiator_value, sources_of
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.exchange.open_psa.paths import PATH_LIMIT
from offshore_risk_gui.model.study import Study


@dataclass(eq=False)
class Arm:
    branch: Branch
    barrier: Barrier | None
    houses: Mapping[Id, bool]
    """All the settings that hold on it."""
    probability: float | Link | None = None
    conditions: tuple[Condition, ...] = ()
    """Each names a gate or an event."""
    factors: tuple[float | Link, ...] = ()
    end_state: EndState | None = None
    children: list["Arm"] = field(default_factory=list)

    @property
    def is_rest(self) -> bool:
        return self.branch.takes is Takes.REST and self.branch.parent is not None


class Unfolding:
    """Of a tree that has no errors. Raises Refusal."""

    def __init__(self, tree: SequenceModel, study: Study) -> None:
        self._routes, self._sources = Routes(tree, study), sources_of(study)
        if self._routes.unfolded_size() > PATH_LIMIT:
            raise Refusal(f"Written out, it has more than the limit of {format_number(PATH_LIMIT)} branches.")
        self.trees = [shape.tree for shape in self._routes.shapes.values()]
        """The tree itself, and those in which it continues."""
        initiator = self._sources.as_logic(initiator_value(tree), Unit.PER_YEAR)
        self.frequency = initiator.number
        self.initiating_node = self._sources.top(initiator.logic) if initiator.logic else None
        self._end_states = merged_end_states(self._routes)
        self.root = self._arm(self._routes.shape.roots[0].id, {})
        self.arms = [self.root]
        for arm in self.arms:
            arm.children = [self._arm(following, arm.houses) for following in self._routes.graph[arm.branch.id]]
            self.arms += arm.children

    def _arm(self, branch_id: Id, houses: Mapping[Id, bool]) -> Arm:
        branch, shape = self._routes.branch(branch_id), self._routes.owners[branch_id]
        value = self._sources.as_logic(branch_value(branch, shape))
        state = shape.end_states.get(branch.end_state or "")
        arm = Arm(
            branch,
            shape.barriers.get(branch.barrier or ""),
            {**houses, **{setting.event: setting.state for setting in branch.settings}},
            value.number,
            tuple(each.replace(logic=self._sources.top(each.logic)) for each in value.conditions),
            tuple(factor.value for factor in branch.factors),
            state and state.replace(consequence=self._end_states[state.caption].consequence),
        )
        if is_missing(branch, value):
            raise Refusal(f"A branch has no value yet: {shape.path_text(branch)}.")
        return arm
