"""The risk priority number and the priority that follows from it, in Python and as Excel formulas."""

import re
from enum import Enum

from offshore_risk_gui.analyses.fmea.spec import Fmea
from offshore_risk_gui.report.blocks import Cell, Tone

FLAGGED_SEVERITY = 9


class Priority(Enum):
    FLAGGED = "Flagged"
    HIGH = "High"
    MEDIUM = "Medium"
    LOW = "Low"
    UNRATED = "Unrated"


TONES = {
    Priority.FLAGGED: Tone.BAD,
    Priority.HIGH: Tone.BAD,
    Priority.MEDIUM: Tone.CAUTION,
    Priority.LOW: Tone.GOOD,
    Priority.UNRATED: Tone.MUTED,
}


def rpn(severity: int | None, occurrence: int | None, detection: int | None) -> int | None:
    """RPN = S × O × D, an ordinal number from 1 to 1000; None unless all three are rated."""
    return severity * occurrence * detection if severity and occurrence and detection else None


def reduction(first: int | None, revised: int | None) -> float | None:
    """100 (1 − revised RPN / first RPN), in per cent; negative if the RPN rose."""
    return 100 * (first - revised) / first if first and revised else None


def is_flagged(severity: int | None) -> bool:
    return severity is not None and severity >= FLAGGED_SEVERITY


def priority(fmea: Fmea, severity: int | None, number: int | None) -> Priority:
    if is_flagged(severity):
        return Priority.FLAGGED
    if number is None:
        return Priority.UNRATED
    return Priority.HIGH if number >= fmea.high_rpn else Priority.MEDIUM if number >= fmea.medium_rpn else Priority.LOW


def rpn_cell(fmea: Fmea, severity: int | None, number: int | None) -> Cell:
    return Cell(None) if number is None else Cell(number, TONES[priority(fmea, severity, number)])


def priority_cell(fmea: Fmea, severity: int | None, number: int | None) -> Cell:
    level = priority(fmea, severity, number)
    note = f"Severity {severity} needs action whatever the RPN." if level is Priority.FLAGGED else ""
    return Cell(level.value, TONES[level], note)


def priority_rule(fmea: Fmea) -> str:
    return (
        f"Flagged: severity {FLAGGED_SEVERITY} or 10, whatever the RPN. High: RPN {fmea.high_rpn} or more. "
        f"Medium: RPN {fmea.medium_rpn} or more. Low: below that. Unrated: a rating is missing."
    )


def stated_thresholds(text: str) -> dict[str, int]:
    """The thresholds, by field, in a text that quotes `priority_rule`."""
    found = re.search(r"High: RPN ([1-9]\d{0,2}|1000) or more\. Medium: RPN ([1-9]\d{0,2}|1000) or more", text)
    return {"high_rpn": int(found[1]), "medium_rpn": int(found[2])} if found else {}


def rpn_formula(prefix: str = "") -> str:
    s, o, d = (f"{{{prefix}{rating}}}" for rating in ("severity", "occurrence", "detection"))
    return f'IF(COUNT({s},{o},{d})=3,{s}*{o}*{d},"")'


def priority_formula(fmea: Fmea) -> str:
    return (
        f'IF(N({{severity}})>={FLAGGED_SEVERITY},"Flagged",IF({{rpn}}="","Unrated",'
        f'IF({{rpn}}>={fmea.high_rpn},"High",IF({{rpn}}>={fmea.medium_rpn},"Medium","Low"))))'
    )


REDUCTION_FORMULA = 'IF(COUNT({rpn},{revised_rpn})=2,100*({rpn}-{revised_rpn})/{rpn},"")'
