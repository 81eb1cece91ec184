"""Failure probability against years from an S-N curve, with lognormal errors. Times are in years."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import log_ndtr, logsumexp, ndtr, ndtri_exp

from offshore_risk_gui.methods.fatigue.sn_curve import SNCurve

Floats = NDArray[np.float64]

SMALLEST_EXACT = 1e-20
_LEAST_LOG = -700.0
_STRESS_NODES = np.linspace(-12.0, 12.0, 6001)


def log_sd(cov: float) -> float:
    """The standard deviation of ln X for a lognormal X: sqrt(ln(1 + CoV²))."""
    return math.sqrt(math.log1p(cov**2))


@dataclass(frozen=True)
class Probabilities:
    """One for each year from 1 on. A value equal to `floor` is an upper bound, and its β a lower bound."""

    pf: tuple[float, ...]
    beta: tuple[float, ...]
    floor: float
    error: tuple[float, ...] = ()
    """Standard errors, where sampled."""

    @classmethod
    def of(cls, log_survival: Floats, floor: float, error: Floats | None = None) -> "Probabilities":
        """From ln(1 − pf), which keeps the digits at both ends."""
        logs = np.clip(log_survival, _LEAST_LOG, -floor)
        pf = np.where(logs == -floor, floor, -np.expm1(logs))
        errors = () if error is None else tuple(error.tolist())
        return cls(tuple(pf.tolist()), tuple(ndtri_exp(logs).tolist()), floor, errors)

    def is_bound(self, index: int) -> bool:
        return self.pf[index] <= self.floor


@dataclass(frozen=True)
class History:
    annual: Probabilities
    """Of failing in the year, given survival to its start."""
    cumulative: Probabilities
    """Of having failed by the end of the year."""

    @classmethod
    def exact(cls, log_survival: Floats) -> "History":
        """annual(t) = (pf(t) − pf(t − 1))/(1 − pf(t − 1)), from ln(1 − pf) at the ends of years 1, 2 and so on."""
        steps = np.diff(log_survival, prepend=0.0)
        return cls(Probabilities.of(steps, SMALLEST_EXACT), Probabilities.of(log_survival, SMALLEST_EXACT))


@dataclass(frozen=True)
class LifeModel:
    """Life = Δ A/(B^m Ω), with Miner's sum at failure Δ, the curve's intercept A and the stress error B lognormal.

    The design curve lies two standard deviations of log10 N below the median one. Wirsching's lognormal format.
    """

    design_curve_life: float
    sd_log_n: float
    miner_median: float
    miner_cov: float
    stress_median: float
    stress_cov: float

    @property
    def median_factor(self) -> float:
        """10^(2 sd) median(Δ): the median life over the design curve's, at equal stresses."""
        return math.pow(10, 2 * self.sd_log_n) * self.miner_median

    @property
    def curve_log_sd(self) -> float:
        return self.sd_log_n * math.log(10)

    @property
    def resistance_log_sd(self) -> float:
        return math.hypot(self.curve_log_sd, log_sd(self.miner_cov))

    def median_life(self, slope: float) -> float:
        return self.design_curve_life * self.median_factor / math.pow(self.stress_median, slope)

    def life_log_sd(self, slope: float) -> float:
        return math.hypot(self.resistance_log_sd, slope * log_sd(self.stress_cov))

    def one_slope(self, slope: float, years: int) -> History:
        """β(t) = ln(median life/t)/s and pf = Φ(−β). Exact."""
        beta = np.log(self.median_life(slope) / np.arange(1, years + 1)) / self.life_log_sd(slope)
        return History.exact(log_ndtr(beta))

    def weibull_scale(self, curve: SNCurve, cycles: float, shape: float) -> float:
        """The scale of Weibull ranges, in MPa, at which `cycles` a year give the design-curve life."""

        def excess(log_scale: float) -> float:
            return float(curve.weibull_damage(cycles, math.exp(log_scale), shape)) * self.design_curve_life - 1

        return math.exp(brentq(excess, -60.0, 40.0, xtol=1e-13, maxiter=500))

    def two_slopes(self, curve: SNCurve, cycles: float, scale: float, shape: float, years: int) -> History:
        """Life = Δ 10^shift/W(B q), with one shift for both slopes.

        Given B the life is lognormal, so B alone is integrated over, by the trapezium rule in standard normal space.
        """
        errors = self.stress_median * np.exp(log_sd(self.stress_cov) * _STRESS_NODES)
        damage = np.clip(curve.weibull_damage(cycles, scale * errors, shape), 1e-250, 1e250)
        beta = np.log(self.median_factor / np.outer(np.arange(1, years + 1), damage)) / self.resistance_log_sd
        weights = np.exp(-0.5 * _STRESS_NODES**2)
        weights /= weights.sum()
        pf = ndtr(-beta) @ weights
        late = logsumexp(log_ndtr(beta), b=weights, axis=1)
        return History.exact(np.where(pf < 0.5, np.log1p(-np.minimum(pf, 0.5)), late))
