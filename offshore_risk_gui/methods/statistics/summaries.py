"""A sample's moments, and what normal theory says of them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from offshore_risk_gui.methods.statistics.samples import Sample


@dataclass(frozen=True)
class Summary:
    n: int
    mean: float
    std: float
    """With the divisor n − 1."""
    std_n: float
    cov: float | None
    skewness: float | None
    """g1 = m3/m2^1.5."""
    adjusted_skewness: float | None
    """G1 = g1 √(n(n − 1))/(n − 2)."""
    kurtosis: float | None
    """b2 = m4/m2², which is 3 for a normal law."""
    excess_kurtosis: float | None
    """G2 = ((n + 1)(b2 − 3) + 6)(n − 1)/((n − 2)(n − 3))."""
    mean_interval: tuple[float, float]
    std_interval: tuple[float, float]


@dataclass(frozen=True)
class MeanTest:
    """Student's test, with the p-value for each alternative."""

    t: float
    p_differs: float
    p_below: float
    p_above: float


def summarise(sample: Sample, confidence: float) -> Summary:
    """Of two or more values that differ. The intervals hold for normal data."""
    n, tail = sample.size, (1 - confidence) / 2
    mean, second, third, fourth = (float(each[0]) for each in sample.central_moments(2, 3, 4))
    std, skewness, kurtosis = math.sqrt(second * n / (n - 1)), third / second**1.5, fourth / second**2
    reach = float(special.stdtrit(n - 1, 1 - tail)) * std / math.sqrt(n)
    low, high = std * np.sqrt((n - 1) / special.chdtri(n - 1, [tail, 1 - tail]))
    return Summary(
        n=n,
        mean=mean,
        std=std,
        std_n=math.sqrt(second),
        cov=std / abs(mean) if abs(mean) > 1e-12 * std else None,
        skewness=skewness if n > 2 else None,
        adjusted_skewness=skewness * math.sqrt(n * (n - 1)) / (n - 2) if n > 2 else None,
        kurtosis=kurtosis if n > 3 else None,
        excess_kurtosis=((n + 1) * (kurtosis - 3) + 6) * (n - 1) / ((n - 2) * (n - 3)) if n > 3 else None,
        mean_interval=(mean - reach, mean + reach),
        std_interval=(float(low), float(high)),
    )


def compare_mean(summary: Summary, specified: float) -> MeanTest:
    t = (summary.mean - specified) / summary.std * math.sqrt(summary.n)
    below, above = (float(special.stdtr(summary.n - 1, side)) for side in (t, -t))
    return MeanTest(t, 2 * min(below, above), below, above)


def predictive_fractile(mean: float, std: float, n: int, share: float) -> float:
    """Of a further value from the normal law that gave n values: m + t(p; n − 1) s √(1 + 1/n)."""
    return mean + float(special.stdtrit(n - 1, share)) * std * math.sqrt(1 + 1 / n)
