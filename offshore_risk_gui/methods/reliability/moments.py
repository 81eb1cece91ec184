"""Methods that use only means, deviations and correlations. They say nothing of the tails, so are never the result."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from offshore_risk_gui.methods.reliability.law import Array, Law
from offshore_risk_gui.methods.reliability.nataf import Pair, correlation_matrix

Function = Callable[[Mapping[str, Array]], Any]

MOST_POINT_VARIABLES = 12
_DIFFERENCE = 1e-5


@dataclass(frozen=True)
class Moments:
    """The mean and standard deviation of g, as far as the method could give them."""

    mean: float | None = None
    std: float | None = None
    calls: int = 0
    doubt: str | None = None
    """Why a figure is missing or cannot be trusted, as a sentence for the user."""

    @property
    def beta(self) -> float | None:
        return self.mean / self.std if self.mean is not None and self.std else None

    @property
    def pf(self) -> float | None:
        """Φ(−β), which holds only if g is normal. None if it is too small for a floating-point number."""
        return None if self.beta is None else float(special.ndtr(-self.beta)) or None


def fosm(g: Function, laws: Mapping[str, Law], pearson: Mapping[Pair, float] | None = None) -> Moments:
    """Cornell's β = g(m)/√(dᵀCd), d the gradient at the means and C the covariance. It changes if g is rewritten."""
    size = len(laws)
    values = _at(g, laws, _DIFFERENCE * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)]))
    if not np.isfinite(values).all():
        return Moments(calls=len(values), doubt="The limit state has no finite value at or beside the means.")
    slopes = (values[1 : size + 1] - values[size + 1 :]) / (2 * _DIFFERENCE)
    scale = float(np.abs(slopes).max())
    if scale <= 1e-9 * abs(values[0]):
        return Moments(float(values[0]), None, len(values), "The limit state has no slope at the means.")
    slopes /= scale
    std = scale * math.sqrt(slopes @ correlation_matrix(list(laws), pearson or {}) @ slopes)
    return Moments(float(values[0]), std, len(values))


def point_estimates(g: Function, laws: Mapping[str, Law], pearson: Mapping[Pair, float] | None = None) -> Moments:
    """Rosenblueth's weighted moments of g at the 2ⁿ points mᵢ + eᵢsᵢ.

    A correlated variable has e = ±1, and the weights are multiplied by 1 + Σ eᵢeⱼρᵢⱼ. An independent one of
    skewness c has e = c/2 ± √(1 + c²/4), each weighted by the size of the other.
    """
    size = len(laws)
    if size > MOST_POINT_VARIABLES:
        return Moments(doubt=f"Point estimates take at most {MOST_POINT_VARIABLES} random variables.")
    coupling = correlation_matrix(list(laws), pearson or {}) - np.eye(size)
    half_skew = np.where(coupling.any(axis=1), 0, [_skewness(law) / 2 for law in laws.values()])
    reach = np.hypot(1, half_skew)
    signs = 1.0 - 2 * (np.arange(2**size)[:, None] >> np.arange(size) & 1)
    weights = np.prod((1 - signs * half_skew / reach) / 2, axis=1) * (1 + np.sum(signs @ coupling * signs, axis=1) / 2)
    values = _at(g, laws, half_skew + signs * reach)
    if not np.isfinite(values).all():
        return Moments(calls=len(values), doubt="The limit state has no finite value at one of the points.")
    mean, scale = float(weights @ values), float(np.abs(values).max()) or 1.0
    variance = float(weights @ ((values - mean) / scale) ** 2)
    doubt = "The correlations are so strong that some weights are negative." if weights.min() < -1e-12 else None
    if variance < 1e-28:
        return Moments(mean, None, len(values), doubt or "The limit state has the same value at all the points.")
    return Moments(mean, scale * math.sqrt(variance), len(values), doubt)


def _at(g: Function, laws: Mapping[str, Law], deviations: Array) -> Array:
    x = {name: law.mean + law.std * row for (name, law), row in zip(laws.items(), deviations.T, strict=True)}
    return np.broadcast_to(g(x), len(deviations))


def _skewness(law: Law) -> float:
    nodes, weights = np.polynomial.hermite_e.hermegauss(64)
    return float(weights @ ((law.from_normal(nodes) - law.mean) / law.std) ** 3 / weights.sum())
