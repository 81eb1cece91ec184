"""The rules of probability for two events, and Bayes' theorem for a list of states."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import format_number

_ROUNDING = Fraction(1, 10**12)


def exact(value: float) -> Fraction:
    """The decimal that was typed, so that 0.7 + 0.3 − 1 is 0."""
    return Fraction(repr(value))


def two_events(a: Fraction, b: Fraction, both: Fraction) -> dict[str, float | None]:
    """P(A or B) = P(A) + P(B) − P(A and B); P(A | B) = P(A and B) / P(B), or None if P(B) = 0.

    Refuses unless max(0, P(A) + P(B) − 1) ≤ P(A and B) ≤ min(P(A), P(B)).
    """
    least, most = max(Fraction(0), a + b - 1), min(a, b)
    if not least - _ROUNDING * most <= both <= most * (1 + _ROUNDING):
        found, low, high = (format_number(float(value), 6) for value in (both, least, most))
        raise Refusal(
            f"These probabilities contradict each other: they make P(A and B) = {found}, "
            f"but P(A) and P(B) allow only {low} to {high}."
        )
    both = min(max(both, least), most)
    either = a + b - both
    return {
        "both": float(both),
        "either": float(either),
        "neither": float(1 - either),
        "exactly_one": float(either - both),
        "a_given_b": float(both / b) if b else None,
        "b_given_a": float(both / a) if a else None,
        "a_given_not_b": float((a - both) / (1 - b)) if b < 1 else None,
        "b_given_not_a": float((b - both) / (1 - a)) if a < 1 else None,
    }


class Belief(NamedTuple):
    """In logarithms, so that a state which long evidence has made very unlikely can still come back."""

    logs: tuple[float, ...]
    log_evidence: float = 0.0

    @classmethod
    def of(cls, weights: Sequence[float]) -> "Belief":
        return cls(_normalised([_log(weight) for weight in weights])[0])

    @property
    def probabilities(self) -> list[float]:
        return [math.exp(log) for log in self.logs]

    def after(self, likelihoods: Sequence[float], seen: int, missed: int) -> "Belief | None":
        """p_i ∝ p_i L_i^seen (1 − L_i)^missed, for looks that are independent given the state. None if impossible."""
        joint = [
            log + (seen * _log(chance) if seen else 0) + (missed * _log(1 - chance) if missed else 0)
            for log, chance in zip(self.logs, likelihoods, strict=True)
        ]
        if max(joint) == -math.inf:
            return None
        logs, total = _normalised(joint)
        return Belief(logs, min(self.log_evidence + total, 0.0))


def _log(value: float) -> float:
    return math.log(value) if value > 0 else -math.inf


def _normalised(logs: Sequence[float]) -> tuple[tuple[float, ...], float]:
    top = max(logs)
    rest = math.log(math.fsum(math.exp(log - top) for log in logs))
    return tuple(log - top - rest for log in logs), top + rest
