"""An FMEA: a flat worksheet, each row with its own ratings."""

from datetime import date
from typing import Annotated, Literal

from offshore_risk_gui.core.spec import Label, Quantity, Whole
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.model.columns import CustomRow, Worksheet

WORST_RATING = 10

_SEVERITY = (
    "Severity of the worst effect. 1: none to speak of. 2–3: an inconvenience. 4–6: the item works poorly. "
    "7–8: it stops working, or someone is hurt. 9–10: loss of life or a large spill."
)
_OCCURRENCE = (
    "Occurrence: how often the cause leads to this failure. 1: not foreseen. 2–3: seldom heard of anywhere. "
    "4–6: now and then over the facility's life. 7–8: roughly once a year. 9–10: several times a year or more."
)
_DETECTION = (
    "Detection: a high rating is bad. 1: the controls always find it in time. 2–3: they nearly always do. "
    "4–6: they sometimes do. 7–8: they seldom do. 9–10: nothing shows it before the item is called on."
)
_AFTER = "Expected once the action is done. "


def _rating(text: str, scale: str) -> Quantity:
    return Quantity(text, minimum=1, maximum=WORST_RATING, help=scale)


def _text(text: str, width: int, meaning: str) -> Label:
    return Label(text, width=width, multiline=True, help=meaning)


class FmeaRow(CustomRow):
    item: Annotated[str, _text("Item", 13, "The equipment or process step.")] = ""
    function: Annotated[str, _text("Function", 15, "What the item has to do.")] = ""
    failure_mode: Annotated[str, _text("Failure mode", 17, "The way in which it fails to do so.")] = ""
    effect: Annotated[str, _text("Effect", 19, "What follows from the failure.")] = ""
    cause: Annotated[str, _text("Cause", 18, "What brings the failure about.")] = ""
    controls: Annotated[str, _text("Controls", 17, "What prevents or detects it today.")] = ""
    severity: Annotated[Whole | None, _rating("Severity", _SEVERITY)] = None
    occurrence: Annotated[Whole | None, _rating("Occurrence", _OCCURRENCE)] = None
    detection: Annotated[Whole | None, _rating("Detection", _DETECTION)] = None
    action: Annotated[str, _text("Action", 19, "What is to be done to lower the risk.")] = ""
    owner: Annotated[str, Label("Owner", width=10, help="Who answers for the action.")] = ""
    due_date: Annotated[date | None, Label("Due date", width=11, help="Year-month-day, such as 2027-03-31.")] = None
    revised_severity: Annotated[Whole | None, _rating("Revised severity", _AFTER + _SEVERITY)] = None
    revised_occurrence: Annotated[Whole | None, _rating("Revised occurrence", _AFTER + _OCCURRENCE)] = None
    revised_detection: Annotated[Whole | None, _rating("Revised detection", _AFTER + _DETECTION)] = None

    @property
    def caption(self) -> str:
        return shorten(": ".join(filter(None, (self.item, self.failure_mode)))) or "unnamed row"


class Fmea(Worksheet):
    kind: Literal["fmea"] = "fmea"
    high_rpn: Annotated[
        Whole,
        Quantity("High priority from RPN", minimum=1, maximum=1000, help="A starting value: set your company's own."),
    ] = 100
    medium_rpn: Annotated[
        Whole,
        Quantity("Medium priority from RPN", minimum=1, maximum=1000, help="Rows below this have low priority."),
    ] = 50
    rows: tuple[FmeaRow, ...] = ()
