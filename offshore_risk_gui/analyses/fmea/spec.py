"""An FMEA: a flat worksheet. Rows that are joined give one failure mode several effects and causes."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from offshore_risk_gui.analyses.fmea.scales import TEN_STEPS, ScaleStep
from offshore_risk_gui.core.spec import Flag, Label, Quantity, Real, Ref, Whole
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.core.units import HOURS_PER_YEAR, Unit
from offshore_risk_gui.model.columns import CustomRow, Worksheet

WORST_RATING = 10
RATINGS = ("severity", "occurrence", "detection")
REVISED_RATINGS = tuple(f"revised_{rating}" for rating in RATINGS)
CRITICALITY_FIELDS = ("failure_rate", "mode_share", "effect_probability")

_SEVERITY = "Severity of the effect. The scale is on the Scales page."
_OCCURRENCE = "Occurrence: how often the cause leads to this failure."
_DETECTION = "Detection: how likely the controls are to miss it. A high rating is bad."
_AFTER = "Expected once the action is done. "


def _rating(text: str, scale: str) -> Quantity:
    return Quantity(text, minimum=1, maximum=WORST_RATING, help=scale)


def _text(text: str, width: int, meaning: str) -> Label:
    return Label(text, width=width, multiline=True, help=meaning)


def _share(text: str, meaning: str) -> Quantity:
    return Quantity(text, Unit.PROBABILITY, minimum=0, maximum=1, width=10, help=meaning)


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
    revised_severity: Annotated[Whole | None, _rating("Revised severity", _AFTER + _SEVERITY)] = None
    revised_occurrence: Annotated[Whole | None, _rating("Revised occurrence", _AFTER + _OCCURRENCE)] = None
    revised_detection: Annotated[Whole | None, _rating("Revised detection", _AFTER + _DETECTION)] = None
    failure_rate: Annotated[
        Real | None, Quantity("Failure rate, λ", Unit.PER_HOUR, minimum=0, width=9, help="FMECA: of the whole item.")
    ] = None
    mode_share: Annotated[Real | None, _share("Mode share, α", "FMECA: this mode's share of the item's rate.")] = None
    effect_probability: Annotated[
        Real | None, _share("Effect probability, β", "FMECA: of this effect, given the failure mode.")
    ] = None
    action_id: Ref | None = None
    mode_key: str = ""
    """Rows of the worksheet with the same key, if it is not empty, are one failure mode."""

    @property
    def caption(self) -> str:
        return shorten(": ".join(filter(None, (self.item, self.failure_mode)))) or "unnamed row"


class Fmea(Worksheet):
    kind: Literal["fmea"] = "fmea"
    system: Annotated[str, Label("System", help="What is studied, and where it ends.")] = ""
    drawings: Annotated[str, Label("Drawings and documents", multiline=True, help="With their revisions.")] = ""
    team: Annotated[str, Label("Team", multiline=True)] = ""
    study_date: Annotated[date | None, Label("Date of the analysis")] = None
    criticality: Annotated[
        Flag, Label("Quantify criticality (FMECA)", help="Adds columns for failure rates and Cm = β α λ t.")
    ] = False
    operating_time: Annotated[Real, Quantity("Operating time, t", Unit.HOUR, above=0)] = HOURS_PER_YEAR
    flagged_severity: Annotated[
        Whole,
        Quantity("Flag from severity", minimum=1, maximum=WORST_RATING, help="Needs action whatever the RPN."),
    ] = 9
    high_rpn: Annotated[
        Whole,
        Quantity("High priority from RPN", minimum=1, maximum=1000, help="A starting value: set your company's own."),
    ] = 100
    medium_rpn: Annotated[
        Whole,
        Quantity("Medium priority from RPN", minimum=1, maximum=1000, help="Rows below this have low priority."),
    ] = 50
    scale: Annotated[tuple[ScaleStep, ...], Field(min_length=2, max_length=WORST_RATING)] = TEN_STEPS
    """The wording of each rating, from 1 up."""
    rows: tuple[FmeaRow, ...] = ()

    def applies(self, field: str) -> bool:
        return field != "operating_time" or self.criticality
