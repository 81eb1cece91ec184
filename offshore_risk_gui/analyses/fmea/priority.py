"""The risk priority number and the priority that follows from it, in Python and as Excel formulas."""

import re
from enum import Enum

from offshore_risk_gui.analyses.fmea.spec import Fmea
from offshore_risk_gui.report.blocks import Cell, Shade, Tone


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


def is_flagged(fmea: Fmea, severity: int | None) -> bool:
    return severity is not None and severity >= fmea.flagged_severity


def priority(fmea: Fmea, severity: int | None, number: int | None) -> Priority:
    if is_flagged(fmea, severity):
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
        f"Flagged: severity {fmea.flagged_severity} or more, whatever the RPN. High: RPN {fmea.high_rpn} or more. "
        f"Medium: RPN {fmea.medium_rpn} or more. Low: below that. Unrated: a rating is missing."
    )


def stated_thresholds(text: str) -> dict[str, float]:
    """The thresholds and operating time, by field, in the note of an exported worksheet."""
    rpn_limit = r"([1-9]\d{0,2}|1000) or more"
    found = re.search(rf"severity ([1-9]|10) or more, .* High: RPN {rpn_limit}\. Medium: RPN {rpn_limit}", text)
    stated: dict[str, float] = {}
    if found:
        stated.update(flagged_severity=int(found[1]), high_rpn=int(found[2]), medium_rpn=int(found[3]))
    if (time := re.search(r"for t = (\d{1,15}(?:\.\d+)?(?:e-?\d\d?)?) h", text)) and float(time[1]) > 0:
        stated["operating_time"] = float(time[1])
    return stated


def _severity_term(prefix: str, joined: bool) -> str:
    own = f"{{{prefix}severity}}"
    return f"MAX({own},{{{prefix}mode_severity}})" if joined else own


def rpn_formula(prefix: str, joined: bool) -> str:
    """`joined` says whether the sheet has the columns that give each failure mode's worst severity."""
    s, o, d = _severity_term(prefix, joined), f"{{{prefix}occurrence}}", f"{{{prefix}detection}}"
    return f'IF(AND(N({s})>0,COUNT({o},{d})=2),{s}*{o}*{d},"")'


def priority_formula(fmea: Fmea, joined: bool) -> str:
    return (
        f'IF(N({_severity_term("", joined)})>={fmea.flagged_severity},"Flagged",IF({{rpn}}="","Unrated",'
        f'IF({{rpn}}>={fmea.high_rpn},"High",IF({{rpn}}>={fmea.medium_rpn},"Medium","Low"))))'
    )


def severity_shades(fmea: Fmea, prefix: str) -> tuple[Shade, ...]:
    return (Shade(f"N({{{prefix}severity}})>={fmea.flagged_severity}", TONES[Priority.FLAGGED]),)


def rpn_shades(fmea: Fmea, prefix: str, joined: bool) -> tuple[Shade, ...]:
    number = f"N({{{prefix}rpn}})"
    flagged = f"AND({number}>0,N({_severity_term(prefix, joined)})>={fmea.flagged_severity})"
    bands = {Priority.HIGH: fmea.high_rpn, Priority.MEDIUM: fmea.medium_rpn, Priority.LOW: 1}
    return (
        Shade(flagged, TONES[Priority.FLAGGED]),
        *(Shade(f"{number}>={least}", TONES[level]) for level, least in bands.items()),
    )


PRIORITY_SHADES = tuple(Shade(f'{{priority}}="{level.value}"', tone) for level, tone in TONES.items())
REDUCTION_FORMULA = 'IF(COUNT({rpn},{revised_rpn})=2,100*({rpn}-{revised_rpn})/{rpn},"")'
