"""The probability that a component is failed at time t. Times are in hours and rates per hour.

The models, and the order of their arguments, are those of the Open-PSA Model Exchange Format.
"""

import math


def exponential(rate: float, t: float) -> float:
    """q = 1 − exp(−λ t): a constant failure rate and no repair."""
    return -math.expm1(-rate * t)


def repairable(initial: float, rate: float, repair_rate: float, t: float) -> float:
    """q = γ e + λ (1 − e) / (λ + μ), with e = exp(−(λ + μ) t): a failure is seen at once and repaired; γ is q(0)."""
    total = rate + repair_rate
    if total == 0:
        return initial
    return min(1.0, initial * math.exp(-total * t) + rate / total * exponential(total, t))


def weibull(scale: float, shape: float, start: float, t: float) -> float:
    """q = 1 − exp(−((t − t0) / η)^β), and 0 up to t0: no repair."""
    if t <= start:
        return 0.0
    try:
        return -math.expm1(-(((t - start) / scale) ** shape))
    except OverflowError:
        return 1.0


def periodically_tested(rate: float, interval: float, first_test: float, t: float) -> float:
    """q = 1 − exp(−λ s), s hours after the last test, which finds every failure and mends it at once.

    At the instant of a test this is the value just before it.
    """
    return exponential(rate, _tests_before(interval, first_test, t)[1])


def periodically_tested_with_repair(
    rate: float, repair_rate: float, interval: float, first_test: float, t: float
) -> float:
    """As `periodically_tested`, but a failure that a test finds is repaired at rate μ, and counts until it is.

    This solves the chain working → failed → (at a test) in repair → working. If r is q at a test, then s hours
    later q = a + r (1 − a − g), where a = 1 − exp(−λ s) and g is the chance of going from repair to working.
    From test to test that is a geometric series.
    """
    tests, since = _tests_before(interval, first_test, t)
    if tests == 0:
        return exponential(rate, t)
    at_test = exponential(rate, first_test)
    fails = exponential(rate, interval)
    renewal = fails + _restored(rate, repair_rate, interval)
    if renewal > 0:
        forgotten = -math.expm1((tests - 1) * math.log1p(-renewal)) if renewal < 1 else 1 - (1 - renewal) ** (tests - 1)
        at_test = at_test * (1 - forgotten) + fails / renewal * forgotten
    return min(1.0, (1 - at_test) * exponential(rate, since) + at_test * (1 - _restored(rate, repair_rate, since)))


def _restored(rate: float, repair_rate: float, s: float) -> float:
    """g = μ (exp(−λ s) − exp(−μ s)) / (μ − λ), in a form that also holds at μ = λ."""
    gap = abs(repair_rate - rate)
    return repair_rate * math.exp(-min(rate, repair_rate) * s) * (exponential(gap, s) / gap if gap else s)


def _tests_before(interval: float, first_test: float, t: float) -> tuple[int, float]:
    """How many tests fall strictly before t, and the time since the last of them, or since 0."""
    if t <= first_test:
        return 0, t
    whole, since = divmod(t - first_test, interval)
    # Rounding must not put t just after a test that it coincides with: q would drop from its peak to nothing.
    if since <= 1e-12 * t:
        return (int(whole), interval) if whole else (0, t)
    return int(whole) + 1, since
