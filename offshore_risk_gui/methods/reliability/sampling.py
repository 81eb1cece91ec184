"""Monte Carlo and importance sampling, in blocks, so that memory does not grow with the number of samples."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np
from scipy import special

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability.draws import random_values
from offshore_risk_gui.methods.reliability.form import DesignPoint
from offshore_risk_gui.methods.reliability.law import Array
from offshore_risk_gui.methods.reliability.limit_state import LimitState

CONFIDENCE = 0.95
_BLOCK = 20_000
_BLOCK_NUMBERS = 400_000
_FEWEST_OUTCOMES = 10
_HISTORY_GROWTH = 1.15
_FIRST_CHECKPOINT = 100


class Checkpoint(NamedTuple):
    """A simulation's figures part of the way through. The COV is that of the rarer outcome."""

    samples: int
    pf: float
    cov: float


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
    off_plane: float = 1.0
    """The probability of the samples whose outcome FORM's plane gets wrong; 1 if that was not measured."""
    calls: int = 0
    """Evaluations of g, of which a direction or a run of subset simulation takes many."""
    history: tuple[Checkpoint, ...] = ()
    doubt: str | None = None
    """Why the figure cannot be trusted, whatever its COV, as a sentence for the user."""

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


class Density(Protocol):
    """A law h in u-space to draw from in place of the standard normal law φ."""

    def sample(self, count: int, rng: np.random.Generator) -> Array: ...

    def log_weight(self, u: Array) -> Array:
        """ln(φ(u)/h(u)), infinite where h is 0."""


def generator(seed: int) -> np.random.Generator:
    """SFC64, the quickest of numpy's generators: drawing is most of the cost of Monte Carlo."""
    return np.random.Generator(np.random.SFC64(seed))


def call_budget(limit: int, size: int) -> float:
    """The evaluations of g allowed to a method that needs many for each sample; fewer with many variables."""
    return limit * min(16, max(100 / size, 1))


class MonteCarlo:
    """p = n/N, with COV = √((1 − p)/n). A run can be carried on to a higher limit."""

    def __init__(self, state: LimitState, rng: np.random.Generator, plane: DesignPoint | None = None) -> None:
        self._state, self._rng, self._plane = state, rng, plane
        self._samples = self._failures = self._undefined = self._off_plane = 0
        self._history: list[Checkpoint] = []
        self._due = _FIRST_CHECKPOINT

    def run(self, target_cov: float, limit: int, progress: Progress) -> Estimate:
        block = min(_BLOCK, _BLOCK_NUMBERS // self._state.size)
        while self._samples < limit and ((cov := self._cov()) > target_cov or self._rare_count() < _FEWEST_OUTCOMES):
            progress(min(max(self._samples / limit, (target_cov / cov) ** 2), 1), "Monte Carlo")
            self._draw(min(block, limit - self._samples))
        samples, failures, cov = self._samples, self._failures, self._cov()
        history = [point for point in self._history if point.samples < samples]
        return Estimate(
            samples=samples,
            failures=failures,
            undefined=self._undefined,
            of_survival=self._rare_count() < failures,
            rare=self._rare_count() / samples,
            cov=cov,
            interval=(clopper_pearson(failures, samples)[0], clopper_pearson(failures + self._undefined, samples)[1]),
            undefined_probability=self._undefined / samples,
            off_plane=self._off_plane / samples if self._plane else 1.0,
            calls=samples,
            history=(*history, Checkpoint(samples, failures / samples, cov)) if math.isfinite(cov) else (),
        )

    def _draw(self, count: int) -> None:
        if self._plane:
            u = self._rng.standard_normal((self._state.size, count)).T
            values = self._state(u)
            self._off_plane += int(np.count_nonzero((values <= 0) != self._plane.predicts_failure(u)))
        else:
            values = random_values(self._state, count, self._rng)
        fails = values <= 0
        while self._due <= self._samples + count:
            failures = self._failures + int(np.count_nonzero(fails[: self._due - self._samples]))
            if rare := min(failures, self._due - failures):
                self._history.append(Checkpoint(self._due, failures / self._due, math.sqrt(1 / rare - 1 / self._due)))
            self._due = math.ceil(self._due * _HISTORY_GROWTH)
        self._samples += count
        self._failures += int(np.count_nonzero(fails))
        self._undefined += int(np.count_nonzero(np.isnan(values)))

    def _rare_count(self) -> int:
        return min(self._failures, self._samples - self._failures - self._undefined)

    def _cov(self) -> float:
        count = self._rare_count()
        return math.sqrt((1 - count / self._samples) / count) if count else math.inf


def monte_carlo(
    state: LimitState, *, seed: int, target_cov: float, limit: int, progress: Progress = no_progress
) -> Estimate:
    """Plain sampling, until the target COV is met with ten failures and ten survivals, or the limit is reached."""
    return MonteCarlo(state, generator(seed)).run(target_cov, limit, progress)


class Tally:
    """The mean and COV of independent scores q, each an unbiased estimate of the rarer outcome's probability.

    Sums are kept as logarithms, since the square of a small probability underflows.
    """

    def __init__(self, of_survival: bool, samples_per_score: int = 1) -> None:
        self.scores = self.failures = self.undefined = self.calls = 0
        self._of_survival, self._samples_per_score = of_survival, samples_per_score
        self._sum = self._squares = self._largest = self._undefined_sum = -math.inf
        self._history: list[Checkpoint] = []
        self._due = max(_FIRST_CHECKPOINT // samples_per_score, 2)

    def add(self, log_scores: Array, log_undefined: Array) -> None:
        """Takes ln q of each sample, and the same for the probability that g is undefined."""
        self._undefined_sum = _log_sum(log_undefined, self._undefined_sum)
        while len(log_scores):
            part, log_scores = np.split(log_scores, [self._due - self.scores])
            self.scores += len(part)
            self._sum, self._squares = _log_sum(part, self._sum), _log_sum(2 * part, self._squares)
            self._largest = max(self._largest, float(part.max()))
            if self.scores == self._due:
                self._due = math.ceil(self._due * _HISTORY_GROWTH)
                self._history += self._checkpoint()

    @property
    def mean(self) -> float:
        return math.exp(self._sum - math.log(self.scores)) if self.scores else 0.0

    @property
    def cov(self) -> float:
        if self.scores < 2 or self.mean == 0:
            return math.inf
        return math.sqrt(max(self.scores * math.exp(self._squares - 2 * self._sum) - 1, 0) / (self.scores - 1))

    @property
    def largest_share(self) -> float:
        """The part of the estimate that is owed to one score. If it is large, the COV is itself unreliable."""
        return math.exp(self._largest - self._sum) if self.mean else 0.0

    def estimate(self, doubt: str | None = None) -> Estimate:
        """The interval is Student's."""
        unknown, samples = math.exp(self._undefined_sum) / self.scores, self.scores * self._samples_per_score
        lower, upper = 0.0, 1.0
        if math.isfinite(self.cov):
            margin = float(special.stdtrit(self.scores - 1, (1 + CONFIDENCE) / 2)) * self.cov * self.mean
            lower, upper = min(max(self.mean - margin, 0.0), 1.0), min(self.mean + margin + unknown, 1.0)
        return Estimate(
            samples=samples,
            failures=self.failures,
            undefined=self.undefined,
            of_survival=self._of_survival,
            rare=self.mean,
            cov=self.cov,
            interval=(1 - upper, 1 - lower) if self._of_survival else (lower, upper),
            undefined_probability=unknown,
            calls=self.calls,
            history=(*(point for point in self._history if point.samples < samples), *self._checkpoint()),
            doubt=doubt,
        )

    def _checkpoint(self) -> list[Checkpoint]:
        rare = min(self.mean, 1.0)
        point = Checkpoint(self.scores * self._samples_per_score, 1 - rare if self._of_survival else rare, self.cov)
        return [point] if math.isfinite(point.cov) else []


def _log_sum(logs: Array, start: float) -> float:
    """ln(exp(start) + Σ exp(logs))."""
    top = float(logs.max(initial=start))
    return top + math.log(math.exp(start - top) + np.exp(logs - top).sum()) if math.isfinite(top) else top


def importance_sampling(
    state: LimitState,
    density: Density,
    rng: np.random.Generator,
    *,
    of_survival: bool,
    plane: DesignPoint | None,
    target_cov: float,
    limit: int,
    progress: Progress,
) -> Estimate:
    """p = mean q and COV = std(q)/(p√N), with q = I(u) φ(u)/h(u) and u drawn from the density h.

    A region that h does not reach is missed, and the COV does not show it.
    """
    tally, off_plane = Tally(of_survival), -math.inf
    block = min(_BLOCK // 2, _BLOCK_NUMBERS // state.size)
    # A COV from few samples can be small by luck.
    while tally.scores < limit and (tally.cov > target_cov or tally.scores < 2 * _BLOCK):
        progress(tally.scores / limit, "Importance sampling")
        u = density.sample(min(block, limit - tally.scores), rng)
        values, weight = state(u), density.log_weight(u)
        fails, unknown = values <= 0, np.isnan(values)
        tally.add(np.where(values > 0 if of_survival else fails, weight, -np.inf), weight[unknown])
        tally.calls += len(u)
        tally.failures += int(np.count_nonzero(fails))
        tally.undefined += int(np.count_nonzero(unknown))
        if plane:
            off_plane = _log_sum(weight[fails != plane.predicts_failure(u)], off_plane)
    return replace(tally.estimate(), off_plane=math.exp(off_plane) / tally.scores if plane else 1.0)
