"""Frank-Morgan logical risk analysis, as in Chandrasekaran (2016), section 4.8.

Sums are exact in the decimals given, so that rounding neither makes nor breaks a tie.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple


class Scored(NamedTuple):
    hazard: float
    control: float
    exposures: Sequence[float]


class Ranked(NamedTuple):
    """The last four are None if there is no ranking."""

    risk_index: float
    exposure: float
    relative_risk: float | None = None
    percent: float | None = None
    composite_risk: float | None = None
    rank: int | None = None


def score(items: Iterable[tuple[float, float]]) -> float:
    """The sum of group factor × points, over the checklist items that apply."""
    return float(sum(_exact(factor) * _exact(points) for factor, points in items))


def rank(departments: Sequence[Scored]) -> list[Ranked]:
    """Rank 1 is the largest composite risk, and ties share a rank. Equal indices all round give no ranking.

    risk index RI = control − hazard;  relative risk = RI − max RI;  per cent = 100 |relative| / Σ |relative|;
    composite risk = exposure × per cent / 100, in the unit of the exposures.
    """
    indices = [_exact(each.control) - _exact(each.hazard) for each in departments]
    exposures = [sum(map(_exact, each.exposures), Fraction()) for each in departments]
    best = max(indices, default=Fraction())
    total = sum(index - best for index in indices)
    if not total:
        return [Ranked(float(index), float(exposure)) for index, exposure in zip(indices, exposures, strict=True)]
    shares = [(index - best) / total for index in indices]
    risks = [exposure * share for exposure, share in zip(exposures, shares, strict=True)]
    ranks = {risk: place for place, risk in reversed(list(enumerate(sorted(risks, reverse=True), 1)))}
    return [
        Ranked(float(index), float(exposure), float(index - best), float(100 * share), float(risk), ranks[risk])
        for index, exposure, share, risk in zip(indices, exposures, shares, risks, strict=True)
    ]


def _exact(number: float) -> Fraction:
    return Fraction(str(number))
