"""The models of `event_models` for arrays of times or of sampled data, which numpy broadcasts together."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def fixed(probability: Array, t: Array) -> Array:
    return probability + np.zeros_like(t)


def initiator(frequency: Array, t: Array) -> Array:
    """An initiator takes no time, so it is never found failed."""
    return np.zeros_like(frequency + t)


def exponential(rate: Array, t: Array) -> Array:
    return -np.expm1(-rate * t)


def repairable(initial: Array, rate: Array, repair_rate: Array, t: Array) -> Array:
    total = rate + repair_rate
    return np.minimum(1.0, initial * np.exp(-total * t) + rate * _mean_life(total, t))


def weibull(scale: Array, shape: Array, start: Array, t: Array) -> Array:
    return -np.expm1(-((np.maximum(t - start, 0) / scale) ** shape))


def weibull_density(scale: Array, shape: Array, start: Array, t: Array) -> Array:
    """w = (β / η) x^(β − 1) exp(−x^β), with x = (t − t0) / η, and 0 up to t0."""
    logarithm = np.log(np.where(t > start, (t - start) / scale, 1.0))
    return np.where(t > start, shape / scale * np.exp((shape - 1) * logarithm - np.exp(shape * logarithm)), 0.0)


def periodically_tested(rate: Array, interval: Array, first_test: Array, t: Array) -> Array:
    return exponential(rate, _tests_before(interval, first_test, t)[1])


def periodically_tested_with_repair(
    rate: Array, repair_rate: Array, interval: Array, first_test: Array, t: Array
) -> Array:
    tests, since = _tests_before(interval, first_test, t)
    fails, repeats = exponential(rate, interval), np.maximum(tests - 1, 0)
    renewal = fails + _restored(rate, repair_rate, interval)
    slowly = -np.expm1(repeats * np.log1p(-np.where(renewal < 1, renewal, 0.0)))
    forgotten = np.where(renewal < 1, slowly, 1 - (1 - renewal) ** repeats)
    settled = fails / np.where(renewal > 0, renewal, 1.0)
    at_test = np.where(tests > 0, exponential(rate, first_test) * (1 - forgotten) + settled * forgotten, 0.0)
    return np.minimum(
        1.0, (1 - at_test) * exponential(rate, since) + at_test * (1 - _restored(rate, repair_rate, since))
    )


def _mean_life(rate: Array, t: Array) -> Array:
    """(1 − exp(−λ t)) / λ, which is t at λ = 0."""
    return np.where(rate > 0, exponential(rate, t) / np.where(rate > 0, rate, 1.0), t)


def _restored(rate: Array, repair_rate: Array, s: Array) -> Array:
    return repair_rate * np.exp(-np.minimum(rate, repair_rate) * s) * _mean_life(np.abs(repair_rate - rate), s)


def _tests_before(interval: Array, first_test: Array, t: Array) -> tuple[Array, Array]:
    whole, since = np.divmod(np.maximum(t - first_test, 0), interval)
    at_test = since <= 1e-12 * t
    tests = np.where(at_test, whole, whole + 1)
    return tests, np.where(tests == 0, t, np.where(at_test, interval, since))
