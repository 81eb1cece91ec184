"""Modular Gaussian-process calibration: test(x) = model(x, θ) + δ(x) + noise.

Source: Chandrasekaran (2016), section 1.5. Inputs x and parameters θ are scaled to [0, 1] over the model runs.
The discrepancy δ has a mean of zero, since a free mean could stand in for any parameter that shifts the response.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, special

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.statistics.calibration_posterior import Posterior, explore
from offshore_risk_gui.methods.statistics.kriging import Array, Kriging, correlation, squared_gaps

_DRAWS = 200
_NUMBERS_AT_ONCE = 500_000
_LEAST_NOISE = 1e-4
"""As a share of the spread of the model runs; it keeps the covariance positive definite."""
_LOG_ROUGHNESS = (math.log(0.3), math.log(30))


class Prior:
    """A law cut to [low, high], as a function of the share of the way from the one to the other."""

    def __init__(self, low: float, high: float, law: Any = None) -> None:
        self.low, self.high, self._law = low, high, law
        self._kept = float(law.cdf(high) - law.cdf(low)) if law else 1.0
        shares = (np.arange(2000) + 0.5) / 2000
        weights = np.exp((logs := self.log_density(shares)) - logs.max())
        self.mean = float(np.average(shares, weights=weights))
        self.std = max(math.sqrt(np.average((shares - self.mean) ** 2, weights=weights)), 1e-4)

    def value(self, share: Any) -> Any:
        return self.low + (self.high - self.low) * share

    def log_density(self, share: Array) -> Array:
        if self._law is None:
            return np.zeros_like(share)
        return np.maximum(self._law.logpdf(self.value(share)), -1e12) + math.log((self.high - self.low) / self._kept)


class Band(NamedTuple):
    mean: Array
    std: Array
    lower: Array
    upper: Array


@dataclass(frozen=True)
class Errors:
    discrepancy: float
    roughness: Array
    noise: float


class Calibration:
    """`to_runs` has a row for each parameter: where its prior's two ends lie on the emulator's scale."""

    def __init__(
        self,
        emulator: Kriging,
        tests: tuple[Array, Array],
        priors: Sequence[Prior],
        to_runs: Array,
        *,
        noise: float | None,
        discrepancy: bool,
        seed: int,
        progress: Progress = no_progress,
    ) -> None:
        self.emulator, (self.x, self.y), self.priors, self._to_runs = emulator, tests, priors, to_runs
        self._inputs, self._progress, self._scale = self.x.shape[1], progress, float(emulator.y.std())
        self._of_tests = self._input_correlations(self.x)
        self.prior_mean, self._prior_std = np.array([(prior.mean, prior.std) for prior in priors]).T
        rng = np.random.default_rng(seed)
        best = self._first_guess(rng)
        for _ in range(3):
            self.errors = self._fit_errors(best, noise, discrepancy)
            self._error_covariance = self._covariance(self.errors)
            best = self._mode(best)
        self.posterior: Posterior = explore(self.log_posterior, best, rng, progress)
        self._draws = self.posterior.draws(_DRAWS, rng)

    def model(self, x: Array, theta: Array) -> Array:
        """The emulator's mean, with a row for each θ and a column for each x."""
        to_runs = self._input_correlations(x)[0] * self.emulator.weights
        return self.emulator.trend + self._parameter_correlations(theta) @ to_runs.T

    def log_posterior(self, theta: Array) -> Array:
        """Up to a constant: the prior times a multinormal likelihood, with the emulator's own uncertainty in it."""
        logs = []
        for part in self._batches(theta, len(self.y)):
            mean, covariance = self._emulated(self._of_tests, part)
            factor = np.linalg.cholesky(covariance + self._error_covariance)
            white = np.linalg.solve(factor, (self.y - mean)[..., None])[..., 0]
            logs.append(-0.5 * (white**2).sum(axis=1) - np.log(np.diagonal(factor, axis1=1, axis2=2)).sum(axis=1))
        return np.concatenate(logs) + sum(prior.log_density(theta[:, at]) for at, prior in enumerate(self.priors))

    def predict(self, x: Array, level: float) -> tuple[Band, Band]:
        """The true response (model + δ, without noise) and δ, each averaged over the posterior of θ."""
        count, stacked = len(self.y), np.vstack([self.x, x])
        delta = self.errors.discrepancy**2 * correlation(stacked, stacked, self.errors.roughness)
        of_inputs, parts = self._input_correlations(stacked), []
        for part in self._batches(self._draws, len(stacked)):
            mean, covariance = self._emulated(of_inputs, part)
            inverse = np.linalg.inv(covariance[:, :count, :count] + self._error_covariance)
            misfit, moments = (self.y - mean[:, :count])[..., None], []
            for centre, joint in ((mean[:, count:], covariance + delta), (0, delta[None])):
                gain = joint[:, count:, :count] @ inverse
                own = np.diagonal(joint, axis1=1, axis2=2)[:, count:]
                moments += [centre + (gain @ misfit)[..., 0], own - (gain * joint[:, count:, :count]).sum(axis=2)]
            parts.append(moments)
        found, equal = np.concatenate(parts, axis=1), np.full((_DRAWS, 1), 1 / _DRAWS)
        return _mixture(found[0], found[1], equal, level), _mixture(found[2], found[3], equal, level)

    def left_out(self, level: float) -> Band:
        """Each test, with noise, predicted from the others. Weights of 1 / p(test | others, θ) take it out of θ too."""
        parts = []
        for part in self._batches(self._draws, len(self.y)):
            mean, covariance = self._emulated(self._of_tests, part)
            inverse = np.linalg.inv(covariance + self._error_covariance)
            variance = 1 / np.diagonal(inverse, axis1=1, axis2=2)
            parts.append((variance * (inverse @ (self.y - mean)[..., None])[..., 0], variance))
        error, variance = np.concatenate(parts, axis=1)
        weights = special.softmax(0.5 * (error**2 / variance + np.log(variance)), axis=0)
        return _mixture(self.y - error, variance, weights, level)

    def _batches(self, theta: Array, points: int) -> Any:
        size = max(_NUMBERS_AT_ONCE // (points * max(points, len(self.emulator.y))), 1)
        for start in range(0, len(theta), size):
            self._progress(None, "Calibrating")
            yield theta[start : start + size]

    def _input_correlations(self, x: Array) -> tuple[Array, Array]:
        omega = self.emulator.omega[: self._inputs]
        return correlation(x, self.emulator.x[:, : self._inputs], omega), correlation(x, x, omega)

    def _parameter_correlations(self, theta: Array) -> Array:
        scaled = self._to_runs[:, 0] + theta * (self._to_runs[:, 1] - self._to_runs[:, 0])
        return correlation(scaled, self.emulator.x[:, self._inputs :], self.emulator.omega[self._inputs :])

    def _emulated(self, of_inputs: tuple[Array, Array], theta: Array) -> tuple[Array, Array]:
        return self.emulator.given(of_inputs[0] * self._parameter_correlations(theta)[:, None, :], of_inputs[1])

    def _covariance(self, errors: Errors) -> Array:
        of_delta = errors.discrepancy**2 * np.exp(-squared_gaps(self.x, self.x) @ errors.roughness)
        rounding = 1e-12 * self.emulator.variance
        return of_delta + (max(errors.noise, _LEAST_NOISE * self._scale) ** 2 + rounding) * np.eye(len(self.y))

    def _first_guess(self, rng: np.random.Generator) -> Array:
        tried = np.clip(self.prior_mean + self._prior_std * rng.uniform(-1.8, 1.8, (500, len(self.priors))), 0, 1)
        return tried[((self.model(self.x, tried) - self.y) ** 2).sum(axis=1).argmin()]

    def _slopes(self, theta: Array) -> Array:
        steps = 1e-3 * np.eye(len(theta))
        return (self.model(self.x, theta + steps) - self.model(self.x, theta - steps)).T / 2e-3

    def _mode(self, start: Array) -> Array:
        covariance = self._emulated(self._of_tests, start[None])[1][0] + self._error_covariance
        whiten, pull = np.linalg.inv(np.linalg.cholesky(covariance)), np.diag(1 / self._prior_std)

        def misfit(theta: Array) -> Array:
            return np.append(whiten @ (self.model(self.x, theta[None])[0] - self.y), pull @ (theta - self.prior_mean))

        def slopes(theta: Array) -> Array:
            return np.vstack([whiten @ self._slopes(theta), pull])

        return optimize.least_squares(misfit, start, slopes, bounds=(0, 1), max_nfev=30).x

    def _fit_errors(self, theta: Array, noise: float | None, discrepancy: bool) -> Errors:
        """Maximum likelihood, averaged over the prior of θ: in closed form, with the model linear about `theta`.

        The roughness of δ is one number for all inputs, since tests are few. The misfit at `theta` itself counts
        as error where a bound keeps θ from removing it.
        """
        mean, covariance = (each[0] for each in self._emulated(self._of_tests, theta[None]))
        free = (theta > 1e-3) & (theta < 1 - 1e-3)
        slopes = self._slopes(theta) * free
        misfit = self.y - mean - slopes @ (self.prior_mean - theta)
        covariance = covariance + (slopes * self._prior_std**2) @ slopes.T
        size = max(float(np.sqrt(np.mean((self.y - mean) ** 2))), _LEAST_NOISE * self._scale)

        def errors(logs: Array) -> Errors:
            spread, roughness, scatter = np.exp(logs).tolist()
            return Errors(size * spread * discrepancy, np.full(self._inputs, roughness), noise or size * scatter)

        def deviance(logs: Array) -> float:
            total = covariance + self._covariance(errors(logs))
            return float(misfit @ np.linalg.solve(total, misfit) + np.linalg.slogdet(total)[1])

        self._progress(None, "Fitting the discrepancy")
        bounds, options = [(-7, 3), _LOG_ROUGHNESS, (-7, 3)], {"ftol": 1e-6, "eps": 1e-4}
        starts = ((0, 0, -1), (0, 2.5, -2), (-2, 1, 0))
        found = (optimize.minimize(deviance, start, bounds=bounds, options=options) for start in starts)
        return errors(min(found, key=lambda each: each.fun).x)


def _mixture(means: Array, variances: Array, weights: Array, level: float) -> Band:
    """Of normal laws, one in each row; the quantiles by bisection."""
    stds, mean = np.sqrt(np.maximum(variances, 0)), (weights * means).sum(axis=0)
    std = np.sqrt((weights * (stds**2 + (means - mean) ** 2)).sum(axis=0))
    shares = np.array([[(1 - level) / 2], [(1 + level) / 2]])
    low, high = (np.tile(end, (2, 1)) for end in ((means - 6 * stds).min(axis=0), (means + 6 * stds).max(axis=0)))
    for _ in range(30):
        middle = (low + high) / 2
        short = (weights * special.ndtr((middle[:, None] - means) / np.maximum(stds, 1e-150))).sum(axis=1) < shares
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return Band(mean, std, *((low + high) / 2))


def model_factor(measured: Array, predicted: Array, fitted: int = 0) -> tuple[float, float] | None:
    """The mean and COV of a lognormal law of measured / predicted; None unless every ratio is positive.

    λ and ζ are the mean and deviation of the logarithms, with the divisor n − 1 − `fitted` parameters;
    mean = exp(λ + ζ²/2) and COV = √(exp ζ² − 1).
    """
    if not (np.sign(measured) * np.sign(predicted) > 0).all():
        return None
    logs = np.log(measured / predicted)
    variance = float(logs.var(ddof=1 + fitted))
    return (math.exp(logs.mean() + variance / 2), math.sqrt(math.expm1(variance))) if variance < 100 else None
