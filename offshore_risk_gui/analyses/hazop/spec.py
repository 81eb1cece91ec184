"""A HAZOP: nodes, deviations, causes and consequences. It nests, since its depth is fixed."""

from typing import Annotated, ClassVar, Literal

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.spec import Label, Record, Ref
from offshore_risk_gui.model.columns import CustomRow, Worksheet
from offshore_risk_gui.model.risk_matrix import Rating


class Consequence(CustomRow):
    noun: ClassVar[str] = "consequence"

    text: Annotated[str, Label("Consequence", multiline=True, help="As if every safeguard failed.")] = ""
    category: Ref = ""
    before: Rating = Rating()
    """Before safeguards."""
    safeguards: tuple[Ref, ...] = ()
    current: Rating = Rating()
    """With safeguards."""
    actions: tuple[Ref, ...] = ()
    after: Rating = Rating()
    """After actions."""
    comment: Annotated[str, Label("Comments", multiline=True)] = ""


class Cause(Record):
    noun: ClassVar[str] = "cause"

    text: Annotated[str, Label("Cause", multiline=True)] = ""
    mode: Annotated[str, Label("Operating mode", help="If it is not the node's own.")] = ""
    consequences: tuple[Consequence, ...] = ()


class DeviationState(Choice):
    NOT_STUDIED = "not_studied", "Not studied"
    STUDIED = "studied", "Studied"
    NO_CREDIBLE_CAUSE = "no_credible_cause", "No credible cause"
    SEE = "see", "See another deviation"


class Deviation(Record):
    noun: ClassVar[str] = "deviation"

    name: Annotated[str, Label("Deviation", multiline=True)] = ""
    guide_word: Annotated[str, Label("Guide word")] = ""
    parameter: Annotated[str, Label("Parameter")] = ""
    state: DeviationState = DeviationState.NOT_STUDIED
    see: Ref | None = None
    causes: tuple[Cause, ...] = ()


class Node(Record):
    noun: ClassVar[str] = "node"

    name: Annotated[str, Label("Node", multiline=True)] = ""
    intent: Annotated[str, Label("Design intent", multiline=True)] = ""
    conditions: Annotated[str, Label("Limits and conditions", multiline=True)] = ""
    mode: Annotated[str, Label("Operating mode")] = ""
    drawings: Annotated[str, Label("Drawings", multiline=True, help="With their revisions.")] = ""
    deviations: tuple[Deviation, ...] = ()


class Method(Choice):
    HAZOP = "hazop", "HAZOP"
    HAZID = "hazid", "HAZID"


class Hazop(Worksheet):
    kind: Literal["hazop"] = "hazop"
    method: Annotated[Method, Label("Method", help="Decides the worksheet's headings.")] = Method.HAZOP
    nodes: tuple[Node, ...] = ()
