"""The second-order reliability method: FORM's probability corrected for the curvatures at one design point."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from offshore_risk_gui.methods.reliability.form import DesignPoint, value_and_gradient
from offshore_risk_gui.methods.reliability.law import Array
from offshore_risk_gui.methods.reliability.limit_state import LimitState

FORMULAS = ("Breitung", "Hohenbichler", "Tvedt")
_STEP = 1e-3
# Nearer to 0 than this, a factor 1 + cκ is within the error of the curvature, and its root would be noise.
_SMALLEST_FACTOR = 1e-3


@dataclass(frozen=True)
class SecondOrder:
    """Each of FORMULAS is a key of either `pf` and `beta`, or `undefined`."""

    curvatures: tuple[float, ...] = ()
    """Positive ones lower pf."""
    pf: Mapping[str, float] = field(default_factory=dict)
    beta: Mapping[str, float] = field(default_factory=dict)
    undefined: Mapping[str, str] = field(default_factory=dict)
    """The reason, as a sentence for the user."""


def principal_curvatures(state: LimitState, point: DesignPoint, step: float = _STEP) -> tuple[Array, Array]:
    """The eigenvalues of TᵀHT/|∇G|, lowest first, and their directions as rows; NaN if G is not finite nearby.

    H is the Hessian of G, and T an orthonormal basis of the tangent plane.
    """
    tangents = np.linalg.qr(point.alpha[:, None], mode="complete")[0].T[1:]
    first, second = np.triu_indices(len(tangents))
    offsets = step * (tangents[first] + tangents[second])
    value, gradient = value_and_gradient(state, point.u[None])
    hessian = np.zeros((len(tangents), len(tangents)))
    with np.errstate(all="ignore"):
        if len(tangents):
            bends = state(point.u + offsets) + state(point.u - offsets) - 2 * value
            hessian[first, second] = hessian[second, first] = bends / math.hypot(*gradient[0]) / step**2
        own = np.diag(hessian) / 4
        hessian = (hessian - own - own[:, None]) / 2
    if not np.isfinite(hessian).all():
        return np.full(len(tangents), np.nan), tangents
    curvatures, vectors = np.linalg.eigh(hessian)
    return curvatures, vectors.T @ tangents


def second_order(state: LimitState, point: DesignPoint) -> SecondOrder:
    """With P(c) = Π(1 + cκᵢ)^(−1/2) and B = βΦ(−β) − φ(β):

    Breitung Φ(−β)P(β); Hohenbichler Φ(−β)P(φ(β)/Φ(−β)); Tvedt Φ(−β)P(β) + B[P(β) − P(β + 1)] +
    (β + 1)B[P(β) − Re P(β + i)]. For β < 0 they are applied to survival. None sees another design point.
    """
    curvatures, wider = (principal_curvatures(state, point, step)[0] for step in (_STEP, 3 * _STEP))
    # At a kink the differences grow as the step shrinks.
    if not point.smooth or not np.allclose(curvatures, wider, rtol=0.05, atol=0.01):
        reason = "The limit state is not smooth at the design point, so it has no curvatures there."
        return SecondOrder(undefined=dict.fromkeys(FORMULAS, reason))
    sign, beta = math.copysign(1, point.beta), abs(point.beta)
    log_tail = float(special.log_ndtr(-beta))
    hazard = math.exp(-(beta**2) / 2 - log_tail) / math.sqrt(2 * math.pi)

    def product(c: complex) -> float:
        factors = 1 + c * sign * curvatures.astype(complex)
        return float(np.prod(factors**-0.5).real) if np.all(factors.real > _SMALLEST_FACTOR) else math.nan

    base = product(beta)
    tvedt = base + (beta - hazard) * (base - product(beta + 1) + (beta + 1) * (base - product(beta + 1j)))
    pf, index, undefined = {}, {}, {}
    for name, correction in zip(FORMULAS, (base, product(hazard), tvedt), strict=True):
        rare = correction * math.exp(log_tail)
        if math.isnan(correction):
            undefined[name] = f"The surface curves towards the origin too sharply for {name}'s formula."
        elif correction <= 0 or rare >= 1:
            undefined[name] = f"{name}'s formula gives a probability outside 0 to 1."
        elif rare == 0:
            undefined[name] = "The probability is too small to compute."
        else:
            pf[name], index[name] = rare if sign > 0 else 1 - rare, -sign * float(special.ndtri(rare))
    return SecondOrder(tuple(curvatures.tolist()), pf, index, undefined)
