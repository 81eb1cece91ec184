"""Layer of protection analysis: from frequencies to the risk reduction and the SIL that are required."""

import math
from collections.abc import Iterable

HIGH_DEMAND = 1.0
"""Demands a year above which a PFD no longer describes a layer."""
BEST_CONTROL_PFD = 0.1

_EDGES = (10.0, 100.0, 1e3, 1e4, 1e5)
BANDS = ("Target met", "Gap, below SIL 1", "SIL 1", "SIL 2", "SIL 3", "SIL 4: redesign", "Beyond any SIL")


def rounded(value: float) -> float:
    """To 12 significant digits, since in floats 0.1 × 0.1 × 0.1 / 1e-5 is just over 100."""
    return float(f"{value:.11e}")


def mitigated_frequency(initiating: float, probabilities: Iterable[float]) -> float:
    """f = f_init × Π p, in the unit of `initiating`, for independent factors and low demand."""
    return rounded(initiating * math.prod(probabilities))


def required_rrf(frequency: float, tolerable: float) -> float:
    """RRF = f / f_tolerable, with the function that is being sized left out of f."""
    return rounded(frequency / tolerable)


def required_pfd(rrf: float) -> float | None:
    """1 / RRF; None if the target is met."""
    return rounded(1 / rrf) if rrf > 1 else None


def band(rrf: float, *, edge_in_higher: bool = False) -> int:
    """The position in BANDS. Low-demand SIL n covers an RRF from 10^n to 10^(n+1); an RRF of 1 meets the target."""
    rrf = rounded(rrf)
    return 0 if rrf <= 1 else 1 + sum(rrf >= edge if edge_in_higher else rrf > edge for edge in _EDGES)


def sil(position: int) -> int | None:
    """The SIL of a band: 0 if none is needed, None if none is enough."""
    return None if position == len(BANDS) - 1 else max(position - 1, 0)
