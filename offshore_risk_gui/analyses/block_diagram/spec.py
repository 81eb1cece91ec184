"""A reliability block diagram, stored flat: groups name their members by id."""

from typing import Annotated, ClassVar, Literal

from offshore_risk_gui.analyses.fault_tree.spec import FaultTree
from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.spec import Flag, Label, Number, Quantity, Record, Ref, Whole
from offshore_risk_gui.core.units import HOURS_PER_YEAR, Unit
from offshore_risk_gui.model.logic_models import LogicModel
from offshore_risk_gui.model.study import Output

IN, OUT = "IN", "OUT"
"""The junctions at which every network begins and ends."""


class Structure(Choice):
    SERIES = "series", "Series"
    PARALLEL = "parallel", "Parallel"
    VOTE = "k_of_n", "k-of-n"
    NETWORK = "network", "Network"


class Connection(Record):
    """A block, a group or a plain wire between two junctions. A junction exists by being named."""

    noun: ClassVar[str] = "connection"

    start: Annotated[str, Label("From", width=10, help="IN, OUT or any name for a junction.")] = ""
    end: Annotated[str, Label("To", width=10, help="IN, OUT or any name for a junction.")] = ""
    two_way: Annotated[Flag, Label("Two-way", help="Otherwise it leads only from From to To.")] = False
    wire: Annotated[Flag, Label("Plain wire", help="It has no block, and never fails.")] = False
    block: Ref | None = None

    @property
    def caption(self) -> str:
        return f"{self.start or '?'} {'↔' if self.two_way else '→'} {self.end or '?'}"


class Group(Record):
    """A member is an event of the study, a gate of a fault tree, or another group of this diagram.

    A network has `connections`; the others have `blocks`.
    """

    noun: ClassVar[str] = "group"

    name: Annotated[str, Label("Tag", help="A short name for the group, if it needs one.")] = ""
    description: Annotated[str, Label("Description", multiline=True)] = ""
    structure: Structure = Structure.SERIES
    k: Annotated[
        Whole | None,
        Quantity("Must work, k", minimum=1, help="Count working members: a 2oo4 system works while 2 of 4 do."),
    ] = None
    blocks: tuple[Ref, ...] = ()
    connections: tuple[Connection, ...] = ()

    def applies(self, field: str) -> bool:
        return field != "k" or self.structure is Structure.VOTE

    @property
    def is_network(self) -> bool:
        return self.structure is Structure.NETWORK

    @property
    def members(self) -> tuple[str | None, ...]:
        """None for a connection without a block."""
        if self.is_network:
            return tuple(None if each.wire else each.block for each in self.connections)
        return self.blocks

    @property
    def rule(self) -> str:
        if self.structure is Structure.VOTE:
            return f"{self.k or '?'} of {len(self.blocks)} must work"
        return self.structure.label

    @property
    def caption(self) -> str:
        return self.name or ("the network" if self.is_network else f"the {self.structure.label.lower()} group")


class BlockDiagram(LogicModel):
    kind: Literal["block_diagram"] = "block_diagram"
    mission_time: Annotated[
        Number, Quantity("Mission time", Unit.HOUR, minimum=0, help="When blocks with a failure rate are evaluated.")
    ] = HOURS_PER_YEAR
    listed: Annotated[
        Whole,
        Quantity("Sets to print", minimum=1, maximum=100_000, help="For exports. The window can browse them all."),
    ] = 50
    top: Ref | None = None
    groups: tuple[Group, ...] = ()

    def outputs(self) -> tuple[Output, ...]:
        return (Output("probability", "failure probability", Unit.PROBABILITY),)

    def as_fault_tree(self) -> FaultTree:
        from offshore_risk_gui.analyses.block_diagram.failure_logic import failure_logic

        return failure_logic(self).tree
