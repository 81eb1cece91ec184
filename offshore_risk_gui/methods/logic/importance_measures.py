"""How much each event matters to the top event."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Importance:
    """With Q the top probability, and Q1 and Q0 the same with the event certain and impossible.

    Birnbaum = Q1 − Q0, criticality = (Q − Q0) / Q, RAW = Q1 / Q and RRW = Q / Q0. Fussell-Vesely is the probability
    that a minimal cut set with the event in it has occurred, over Q. The ratios are None at Q = 0.
    """

    birnbaum: float
    criticality: float | None = None
    raw: float | None = None
    rrw: float | None = None
    fussell_vesely: float | None = None

    @classmethod
    def of(cls, q: float, top: float, birnbaum: float, failed: float, working: float) -> "Importance":
        """`q` is the event's probability; `top`, `failed` and `working` are Q, Q1 and Q0."""
        if top == 0:
            return cls(birnbaum)
        # Q − Q0 = q B, which does not cancel.
        return cls(birnbaum, birnbaum * q / top, failed / top, top / working if working else math.inf)
