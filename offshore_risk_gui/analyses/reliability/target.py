"""Whether a result meets the target β, allowing for its interval."""

import math
from statistics import NormalDist

from offshore_risk_gui.analyses.reliability.result import Method, ReliabilityResult
from offshore_risk_gui.core.choice import Choice

_ROUNDING = 1e-6


class Compliance(Choice):
    MET = "met", "met"
    NOT_MET = "not_met", "not met"
    UNDECIDED = "undecided", "undecided"


def tail(beta: float) -> float:
    """Φ(−β)."""
    return math.erfc(beta / math.sqrt(2)) / 2


def beta_interval(result: ReliabilityResult) -> tuple[float | None, float | None] | None:
    """An end is None where it is unbounded."""
    if result.interval is None:
        return None
    highest, lowest = (-NormalDist().inv_cdf(pf) if 0 < pf < 1 else None for pf in result.interval)
    return lowest, highest


def compliance(result: ReliabilityResult, target: float) -> tuple[Compliance, str]:
    """The outcome, and the reason for it."""
    if result.is_doubtful:
        return Compliance.UNDECIDED, "The chosen method cannot be relied on here"
    if result.method is Method.DIRECT:
        return Compliance.NOT_MET if result.pf else Compliance.MET, "Nothing is random"
    if result.method in (Method.FORM, Method.SORM) and result.beta is not None:
        outcome = Compliance.MET if result.beta >= target - _ROUNDING else Compliance.NOT_MET
        caveat = "" if result.interval else ", with no allowance for the error of its approximation"
        return outcome, f"By {result.method.label}'s β{caveat}"
    if result.interval is None:
        return Compliance.UNDECIDED, "There is no failure probability to compare"
    lower, upper = result.interval
    if upper <= tail(target):
        return Compliance.MET, "The whole 95 % interval meets it"
    if lower > tail(target):
        return Compliance.NOT_MET, "The whole 95 % interval falls short of it"
    advice = "Lower the target COV to decide" if result.pf is not None else "Raise the sample limit"
    return Compliance.UNDECIDED, f"The target lies inside the 95 % interval. {advice}"
