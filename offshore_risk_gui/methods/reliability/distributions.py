"""Probability laws, each as the map x = F⁻¹(Φ(z)) from a standard normal z.

The maps go through ln Φ or through the nearer tail, since Φ(z) itself rounds to 1 above z = 8.3.
Means and deviations are those of the variable itself, in the user's units.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Law(ABC):
    mean: float
    std: float

    @property
    def cov(self) -> float:
        return self.std / abs(self.mean)

    @property
    def parameters(self) -> dict[str, float]:
        """The law's native parameters, by names that leave no doubt about the convention."""
        return {}

    @abstractmethod
    def from_normal(self, z: Array) -> Array: ...


class Normal(Law):
    def from_normal(self, z: Array) -> Array:
        return self.mean + self.std * z


class Lognormal(Law):
    """x = exp(λ + ζz), with ζ² = ln(1 + V²) and λ = ln m − ζ²/2. Needs m > 0."""

    @cached_property
    def parameters(self) -> dict[str, float]:
        variance = math.log1p(self.cov**2)
        return {"mean of ln x": math.log(self.mean) - variance / 2, "deviation of ln x": math.sqrt(variance)}

    def from_normal(self, z: Array) -> Array:
        centre, spread = self.parameters.values()
        return np.exp(centre + spread * z)


class Gumbel(Law):
    """Maxima: F = exp(−exp(−(x − a)/b)), with b = s√6/π and a = m − 0.5772 b."""

    @cached_property
    def parameters(self) -> dict[str, float]:
        scale = self.std * math.sqrt(6) / math.pi
        return {"location": self.mean - np.euler_gamma * scale, "scale": scale}

    def from_normal(self, z: Array) -> Array:
        location, scale = self.parameters.values()
        return location - scale * _log_minus_log_cdf(z)


class Weibull(Law):
    """F = 1 − exp(−(x/c)^k), with Γ(1 + 2/k)/Γ(1 + 1/k)² = 1 + V² and c = m/Γ(1 + 1/k). Needs m > 0, V ≤ 1000."""

    @cached_property
    def parameters(self) -> dict[str, float]:
        def excess(inverse_shape: float) -> float:
            return math.lgamma(1 + 2 * inverse_shape) - 2 * math.lgamma(1 + inverse_shape) - math.log1p(self.cov**2)

        # For a tiny V rounding swamps the equation, and its limit is the more accurate.
        inverse = self.cov * math.sqrt(6) / math.pi if self.cov < 1e-5 else optimize.brentq(excess, 1e-6, 20)
        return {"shape": 1 / inverse, "scale": self.mean / math.gamma(1 + inverse)}

    def from_normal(self, z: Array) -> Array:
        shape, scale = self.parameters.values()
        return scale * np.exp(_log_minus_log_cdf(-z) / shape)


class Exponential(Law):
    """F = 1 − exp(−(x − x₀)/s), starting at x₀ = m − s."""

    @property
    def parameters(self) -> dict[str, float]:
        return {"start": self.mean - self.std, "scale": self.std}

    def from_normal(self, z: Array) -> Array:
        return self.mean - self.std - self.std * special.log_ndtr(-z)


class Gamma(Law):
    """Shape 1/V² and scale mV², starting at 0. Needs m > 0."""

    @property
    def parameters(self) -> dict[str, float]:
        return {"shape": self.cov**-2, "scale": self.mean * self.cov**2}

    def from_normal(self, z: Array) -> Array:
        shape, scale = self.parameters.values()
        tail, low = special.ndtr(-np.abs(z)), z < 0
        x = np.empty_like(tail)
        x[low] = special.gammaincinv(shape, tail[low])
        x[~low] = special.gammainccinv(shape, tail[~low])
        return scale * x


@dataclass(frozen=True)
class Uniform(Law):
    lower: float
    upper: float

    @classmethod
    def between(cls, lower: float, upper: float) -> "Uniform":
        return cls((lower + upper) / 2, (upper - lower) / math.sqrt(12), lower, upper)

    def from_normal(self, z: Array) -> Array:
        inset = (self.upper - self.lower) * special.ndtr(-np.abs(z))
        return np.where(z < 0, self.lower + inset, self.upper - inset)


def _log_minus_log_cdf(z: Array) -> Array:
    """ln(−ln Φ(z)). Far out, −ln Φ(z) equals Φ(−z), whose logarithm does not underflow."""
    result = np.log(-special.log_ndtr(np.minimum(z, 30)))
    far = z > 30
    result[far] = special.log_ndtr(-z[far])
    return result
