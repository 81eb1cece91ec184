"""A HAZOP: nodes, deviations, causes and consequences. It nests, since its depth is fixed."""

from datetime import date
from typing import Annotated, ClassVar, Literal

from offshore_risk_gui.core.choice import Choice
from offshore_risk_gui.core.spec import Flag, Label, Record, Ref
from offshore_risk_gui.core.text import shorten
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

    @property
    def caption(self) -> str:
        return shorten(self.text) or "unnamed consequence"


class Cause(Record):
    noun: ClassVar[str] = "cause"

    text: Annotated[str, Label("Cause", multiline=True)] = ""
    mode: Annotated[str, Label("Operating mode", help="If it is not the node's own.")] = ""
    consequences: tuple[Consequence, ...] = ()

    @property
    def caption(self) -> str:
        return shorten(self.text) or "unnamed cause"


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
    reason: str = ""
    """Why there is no credible cause."""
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


class GuideWord(Record):
    noun: ClassVar[str] = "guide word"

    name: Annotated[str, Label("Guide word", width=20)] = ""
    meaning: Annotated[str, Label("Meaning", multiline=True, width=50)] = ""


class StudyParameter(Record):
    """What can deviate. One with no guide words, such as a hazard of a checklist, is a deviation by itself."""

    noun: ClassVar[str] = "parameter"

    name: Annotated[str, Label("Parameter", width=22)] = ""
    guide_words: tuple[Ref, ...] = ()


class Member(Record):
    noun: ClassVar[str] = "team member"

    name: Annotated[str, Label("Name", width=22)] = ""
    company: Annotated[str, Label("Company", width=18)] = ""
    role: Annotated[str, Label("Role", width=24, help="Such as chair, scribe, process or operations.")] = ""


class Meeting(Record):
    noun: ClassVar[str] = "meeting"

    held_on: Annotated[date | None, Label("Date", width=11)] = None
    place: Annotated[str, Label("Place", width=14)] = ""
    subject: Annotated[str, Label("Nodes and notes", multiline=True)] = ""
    present: tuple[Ref, ...] = ()

    @property
    def caption(self) -> str:
        return f"meeting of {self.held_on}" if self.held_on else "undated meeting"


class ParkedItem(Record):
    noun: ClassVar[str] = "parked item"

    text: Annotated[str, Label("Question", multiline=True, width=40)] = ""
    about: Annotated[str, Label("About", multiline=True, width=22)] = ""
    raised_by: Annotated[str, Label("Raised by", width=16)] = ""
    answer: Annotated[str, Label("Answer", multiline=True, width=40)] = ""
    settled: Annotated[Flag, Label("Settled", width=8)] = False

    @property
    def caption(self) -> str:
        return shorten(self.text) or "empty parked item"


class Hazop(Worksheet):
    kind: Literal["hazop"] = "hazop"
    method: Annotated[Method, Label("Method", help="Decides the worksheet's headings.")] = Method.HAZOP
    nodes: tuple[Node, ...] = ()
    parameters: tuple[StudyParameter, ...] = ()
    guide_words: tuple[GuideWord, ...] = ()
    team: tuple[Member, ...] = ()
    meetings: tuple[Meeting, ...] = ()
    parked: tuple[ParkedItem, ...] = ()
