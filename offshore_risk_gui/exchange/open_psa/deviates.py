"""Deviates, which the format gives by their own arguments, as a mean and a spread; and back."""

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import Any

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.model.uncertainty import SPREAD_FIELDS, Deviate, Distribution

SUFFIX = "-deviate"
SMALLEST = 1e-30
"""What samples of a number that must be above 0 are clipped to."""
_LEVEL = 0.95
_Z = NormalDist().inv_cdf


def uncertainty_fields(tag: str, arguments: Sequence[float]) -> dict[str, Any]:
    """The fields of an event or a parameter. Raises Refusal."""
    distribution = Distribution(tag.removesuffix(SUFFIX))
    try:
        spread = _spread(distribution, *arguments)
    except (ArithmeticError, ValueError):
        spread = math.nan
    if not 0 <= spread < math.inf:
        raise Refusal(f"<{tag}> of {', '.join(f'{value:g}' for value in arguments)} is no distribution.")
    return {"distribution": distribution, SPREAD_FIELDS[distribution][0]: spread}


def _spread(distribution: Distribution, first: float, second: float, level: float | None = None) -> float:
    """NaN or below 0 where the arguments are out of range."""
    if distribution is Distribution.UNIFORM:
        return (second - first) / 2
    if distribution is Distribution.NORMAL:
        return second
    if distribution is Distribution.LOGNORMAL and level is None:
        return math.exp(second * _Z(_LEVEL)) if second >= 0 else math.nan
    if first <= 0 or second <= 0:
        return math.nan
    if distribution is Distribution.GAMMA:
        return math.sqrt(first) * second
    if level is None:
        return math.sqrt(first * second / (first + second + 1)) / (first + second)
    return math.pow(second, _Z(_LEVEL) / _Z(level)) if second >= 1 and level > 0.5 else math.nan


def deviate_arguments(deviate: Deviate) -> tuple[float, ...]:
    """Of a deviate that has no fault and is not triangular; none if it has no spread, which SCRAM would refuse."""
    mean, spread = deviate.mean, deviate.spread[0] or 0.0
    if deviate.distribution is Distribution.LOGNORMAL:
        return (mean, spread, _LEVEL) if spread > 1 else ()
    if mean - spread == mean + spread:
        return ()
    if deviate.distribution is Distribution.UNIFORM:
        return mean - spread, mean + spread
    if deviate.distribution is Distribution.GAMMA:
        return (mean / spread) ** 2, spread**2 / mean
    if deviate.distribution is Distribution.BETA:
        size = mean * (1 - mean) / spread**2 - 1
        return mean * size, (1 - mean) * size
    return mean, spread
