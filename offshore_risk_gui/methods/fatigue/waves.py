"""The discrete-wave method: stress against wave height, exceedance tables and dynamic amplification."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from offshore_risk_gui.methods.fatigue.weibull import Floats, RangeMix

_LOG_EXCEEDANCES = np.linspace(np.log(1e-12), np.log(120.0), 4000)


@dataclass(frozen=True)
class PowerLaw:
    """S = c H^g, the range in MPa for a height in m."""

    c: float
    g: float

    @classmethod
    def fitted(cls, heights: Floats, ranges: Floats) -> "PowerLaw":
        """Least squares of ln S on ln H."""
        g, log_c = np.polyfit(np.log(heights), np.log(ranges), 1)
        return cls(float(np.exp(log_c)), float(g))

    def __call__(self, heights: ArrayLike) -> Floats:
        return np.asarray(self.c * np.asarray(heights, dtype=float) ** self.g)

    def of_weibull_heights(self, waves: float, scale: float, shape: float, part: int) -> RangeMix:
        """Exactly Weibull again, with scale c d^g and shape k/g."""
        return RangeMix.of(waves, self(scale), shape / self.g, part)


@dataclass(frozen=True)
class QuadraticLaw:
    """S = a1 H + a2 H²."""

    a1: float
    a2: float

    @classmethod
    def fitted(cls, heights: Floats, ranges: Floats) -> "QuadraticLaw":
        """Least squares of S."""
        a1, a2 = np.linalg.lstsq(np.column_stack([heights, heights**2]), ranges, rcond=None)[0]
        return cls(float(a1), float(a2))

    def __call__(self, heights: ArrayLike) -> Floats:
        height = np.asarray(heights, dtype=float)
        return np.asarray(self.a1 * height + self.a2 * height**2)

    def of_weibull_heights(self, waves: float, scale: float, shape: float, part: int) -> RangeMix:
        """By the trapezoid rule in ln x, where x = (H/d)^k is exponential. A negative range counts as none."""
        x, step = np.exp(_LOG_EXCEEDANCES), _LOG_EXCEEDANCES[1] - _LOG_EXCEEDANCES[0]
        return RangeMix.of(waves * step * x * np.exp(-x), self(scale * x ** (1 / shape)).clip(0), parts=part)


HeightLaw = PowerLaw | QuadraticLaw


def differenced(levels: Floats, exceedances: Floats, midpoints: bool) -> tuple[Floats, Floats]:
    """For rising levels: the level that stands for the bin above each, and its count. The last bin is at its level."""
    upper = np.append(levels[1:], levels[-1])
    return (levels + upper) / 2 if midpoints else upper, exceedances - np.append(exceedances[1:], 0.0)


def amplification(natural_period: float, damping: float, frequencies: ArrayLike) -> Floats:
    """DAF = 1/√((1 − r²)² + (2ζr)²) of one degree of freedom, with r = natural period × frequency in Hz."""
    r = natural_period * np.asarray(frequencies, dtype=float)
    return np.asarray(1 / np.hypot(1 - r**2, 2 * damping * r))
