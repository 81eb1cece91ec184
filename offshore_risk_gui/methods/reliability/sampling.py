"""Monte Carlo and importance sampling, in blocks, so that memory does not grow with the number of samples."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.reliability.form import DesignPoint
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.mixture import Mixture

CONFIDENCE = 0.95
_BLOCK = 20_000


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """One simulation's figures. Whichever of failure and survival is the rarer is what it measures."""

    samples: int
    failures: int
    undefined: int
    """Samples at which g had no value."""
    of_survival: bool
    rare: float
    """The probability of the rarer outcome; 0 if it was never seen."""
    cov: float
    """Of `rare`; infinite if it was never seen."""
    interval: tuple[float, float]
    """Of pf. The upper end counts the undefined samples as failures."""
    undefined_probability: float
    off_plane: float
    """The probability of the samples whose outcome FORM's plane gets wrong."""

    @property
    def pf(self) -> float | None:
        if self.of_survival:
            return max(1 - self.rare - self.undefined_probability, 0.0) if self.failures else None
        return min(self.rare, 1.0) or None

    @property
    def beta(self) -> float | None:
        """The generalised index −Φ⁻¹(pf)."""
        if not 0 < self.rare < 1:
            return None
        if self.of_survival:
            return float(special.ndtri(self.rare + self.undefined_probability))
        return -float(special.ndtri(self.rare))


def clopper_pearson(count: int, samples: int, confidence: float = CONFIDENCE) -> tuple[float, float]:
    """The exact binomial interval. With none seen it is the one-sided bound 1 − a^(1/N), about 3/N at 95 %."""
    risk = 1 - confidence
    if count == 0:
        return 0.0, -math.expm1(math.log(risk) / samples)
    if count == samples:
        return risk ** (1 / samples), 1.0
    lower = special.betaincinv(count, samples - count + 1, risk / 2)
    return float(lower), float(special.betaincinv(count + 1, samples - count, 1 - risk / 2))


class MonteCarlo:
    """p = n/N, with COV = √((1 − p)/n). A run can be carried on to a higher limit."""

    def __init__(self, state: LimitState, rng: np.random.Generator, plane: DesignPoint | None = None) -> None:
        self._state, self._rng, self._plane = state, rng, plane
        self._samples = self._failures = self._undefined = self._off_plane = 0

    def run(self, target_cov: float, limit: int, progress: Progress) -> Estimate:
        while self._samples < limit and (cov := self._cov()) > target_cov:
            progress(max(self._samples / limit, (target_cov / cov) ** 2), "Monte Carlo")
            u = self._rng.standard_normal((self._state.size, min(_BLOCK, limit - self._samples))).T
            values = self._state(u)
            fails = values <= 0
            self._samples += len(u)
            self._failures += int(np.count_nonzero(fails))
            self._undefined += int(np.count_nonzero(np.isnan(values)))
            self._off_plane += (
                int(np.count_nonzero(fails != self._plane.predicts_failure(u))) if self._plane else len(u)
            )
        samples, failures = self._samples, self._failures
        return Estimate(
            samples=samples,
            failures=failures,
            undefined=self._undefined,
            of_survival=self._rare_count() < failures,
            rare=self._rare_count() / samples,
            cov=self._cov(),
            interval=(clopper_pearson(failures, samples)[0], clopper_pearson(failures + self._undefined, samples)[1]),
            undefined_probability=self._undefined / samples,
            off_plane=self._off_plane / samples,
        )

    def _rare_count(self) -> int:
        return min(self._failures, self._samples - self._failures - self._undefined)

    def _cov(self) -> float:
        count = self._rare_count()
        return math.sqrt((1 - count / self._samples) / count) if count else math.inf


def importance_sampling(
    state: LimitState,
    density: Mixture,
    rng: np.random.Generator,
    *,
    of_survival: bool,
    plane: DesignPoint | None,
    target_cov: float,
    limit: int,
    progress: Progress,
) -> Estimate:
    """p = mean q and COV = std(q)/(p√N), with q = I(u) φ(u)/h(u) and u drawn from the density h.

    The interval is the normal approximation. A region that h does not reach is missed, and the COV does not show it.
    """
    samples = failures = undefined = 0
    # Sums of weights are kept as logarithms: the square of a small probability underflows.
    logs = np.full(4, -np.inf)
    cov = math.inf
    # Two blocks at least, since a COV from few samples can be small by luck.
    while samples < limit and (cov > target_cov or samples < 2 * _BLOCK):
        progress(samples / limit, "Importance sampling")
        u = density.sample(min(_BLOCK, limit - samples), rng)
        values, weight = state(u), density.log_weight(u)
        fails, unknown = values <= 0, np.isnan(values)
        rare = weight[values > 0 if of_survival else fails]
        wrong = weight[fails != plane.predicts_failure(u)] if plane else weight
        logs = np.logaddexp(logs, [np.logaddexp.reduce(part) for part in (rare, 2 * rare, weight[unknown], wrong)])
        samples += len(u)
        failures += int(np.count_nonzero(fails))
        undefined += int(np.count_nonzero(unknown))
        if np.isfinite(logs[0]):
            cov = math.sqrt(max(math.exp(min(logs[1] - 2 * logs[0], 0)) - 1 / samples, 0))
    probability, _, unknown_probability, off_plane = np.exp(logs - math.log(samples)).tolist()
    lower, upper = 0.0, 1.0
    if probability > 0:
        margin = float(special.ndtri((1 + CONFIDENCE) / 2)) * cov * probability
        lower, upper = max(probability - margin, 0.0), min(probability + margin + unknown_probability, 1.0)
    return Estimate(
        samples=samples,
        failures=failures,
        undefined=undefined,
        of_survival=of_survival,
        rare=probability,
        cov=cov if probability > 0 else math.inf,
        interval=(1 - upper, 1 - lower) if of_survival else (lower, upper),
        undefined_probability=unknown_probability,
        off_plane=off_plane,
    )
