"""Conjugate priors and their updates. Source: Chandrasekaran (2016), chapter 1."""

import math
from typing import NamedTuple

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import format_number


class Beta(NamedTuple):
    """The law of a probability."""

    a: float
    b: float

    @classmethod
    def of_moments(cls, mean: float, cov: float) -> "Beta":
        """a + b = (1 − mean) / (mean COV²) − 1, which must be positive."""
        total = (1 - mean) / mean / cov / cov - 1
        if total <= 0:
            most = format_number(math.sqrt((1 - mean) / mean))
            raise Refusal(f"A probability with a mean of {format_number(mean)} must have a COV below {most}.")
        return cls(mean * total, (1 - mean) * total)

    def after(self, failures: int, trials: int) -> "Beta":
        return Beta(self.a + failures, self.b + (trials - failures))

    @property
    def mode(self) -> float | None:
        """None if the density is flat, or highest at both ends."""
        if self.a > 1 and self.b > 1:
            return (self.a - 1) / (self.a + self.b - 2)
        return None if self.a == self.b or max(self) < 1 else float(self.a > self.b)


class Gamma(NamedTuple):
    """The law of a rate, per unit of `time`. A time of 0 is an improper prior."""

    shape: float
    time: float

    @classmethod
    def of_moments(cls, mean: float, cov: float) -> "Gamma":
        return cls(1 / cov / cov, 1 / cov / cov / mean)

    def after(self, events: int, exposure: float) -> "Gamma":
        return Gamma(self.shape + events, self.time + exposure)

    @property
    def mode(self) -> float:
        return max(self.shape - 1, 0) / self.time

    def log_no_event(self, period: float) -> float:
        """P(no event in the period t) = (b / (b + t))^a, averaged over the rate."""
        return -self.shape * math.log1p(period / self.time)


class Normal(NamedTuple):
    """The law of a mean."""

    mean: float
    std: float

    def after(self, count: int, sample_mean: float, scatter: float) -> "Normal":
        """v = 1 / (1/s0² + n/s²) and mean = v (m0/s0² + n m/s²), for a known scatter s of single values."""
        error = scatter / math.sqrt(count)
        spread = math.hypot(self.std, error)
        mean = (error / spread) ** 2 * self.mean + (self.std / spread) ** 2 * sample_mean
        return Normal(mean, self.std / spread * error)
