"""A fault tree, stored flat: gates name their inputs by id."""

from typing import Annotated, ClassVar, Literal

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.spec import Flag, Label, Number, Quantity, Record, Ref, Whole
from offshore_risk_gui.core.units import HOURS_PER_YEAR, Unit
from offshore_risk_gui.model.study import Analysis, Output


class GateLogic(Choice):
    AND = "and", "AND"
    OR = "or", "OR"
    AT_LEAST = "atleast", "k-of-n"
    NOT = "not", "NOT"
    XOR = "xor", "XOR"
    INHIBIT = "inhibit", "Inhibit"
    NAND = "nand", "NAND"
    NOR = "nor", "NOR"


class Gate(Record):
    """An input is an event of the study, or a gate of this or any other fault tree (a transfer).

    An inhibit gate has two inputs: its cause, then its condition.
    """

    noun: ClassVar[str] = "gate"

    name: Annotated[str, Label("Tag", help="A short name for the gate.")] = ""
    description: Annotated[str, Label("Description", multiline=True)] = ""
    logic: Annotated[GateLogic, Label("Logic", help="XOR is true when an odd number of inputs are.")] = GateLogic.OR
    k: Annotated[
        Whole | None,
        Quantity("Failures needed, k", minimum=1, help="Count failures: a 2oo4 system fails when 3 have failed."),
    ] = None
    inputs: tuple[Ref, ...] = ()

    def applies(self, field: str) -> bool:
        return field != "k" or self.logic is GateLogic.AT_LEAST


class FaultTree(Analysis):
    kind: Literal["fault_tree"] = "fault_tree"
    mission_time: Annotated[
        Number, Quantity("Mission time", Unit.HOUR, minimum=0, help="When events with a failure rate are evaluated.")
    ] = HOURS_PER_YEAR
    cut_sets: Annotated[Flag, Label("Find minimal cut sets")] = True
    importance: Annotated[Flag, Label("Find importance measures")] = True
    listed: Annotated[
        Whole,
        Quantity("Cut sets to print", minimum=1, maximum=100_000, help="For exports. The window can browse them all."),
    ] = 50
    in_full: Annotated[
        Flag,
        Label("Full results for a large tree", help="Path sets and every gate's probability, however long they take."),
    ] = False
    uncertainty: Annotated[Flag, Label("Sample the uncertainty", help="From the distributions of the data.")] = False
    trials: Annotated[Whole, Quantity("Trials", minimum=10, maximum=10_000_000)] = 10_000
    seed: Annotated[Whole, Quantity("Seed", minimum=0, help="The same seed gives the same trials.")] = 1
    top: Ref | None = None
    gates: tuple[Gate, ...] = ()

    def applies(self, field: str) -> bool:
        return self.uncertainty if field in ("trials", "seed") else super().applies(field)

    def outputs(self) -> tuple[Output, ...]:
        return (
            Output("probability", "top event probability", Unit.PROBABILITY),
            Output("pfd_avg", "mean probability (PFDavg)", Unit.PROBABILITY),
            Output("frequency", "failure frequency", Unit.PER_YEAR),
        )
