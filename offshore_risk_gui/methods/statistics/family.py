"""What fitting needs of a family of laws.

Parameters `theta` are unbounded: a location, the logarithm of a scale, and so on, along the first axis. Further axes
hold many laws at once, and broadcast against x. Probabilities are passed as ln F, which is precise in both tails.
Callers silence numpy's warnings: NaN and infinity are answers here.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from offshore_risk_gui.methods.statistics.solvers import Array


class Native(NamedTuple):
    """A customary parameter, as a monotonic function of one entry of `theta`."""

    name: str
    entry: int
    of: Callable[[Any], Any] = float


class Moments(NamedTuple):
    mean: Array
    std: Array
    skewness: Array


def log_complement(log_p: Any) -> Array:
    """ln(1 − p) from ln p."""
    return np.where(log_p < -1, np.log1p(-np.exp(log_p)), np.log(-np.expm1(log_p)))


class Family(ABC):
    natives: tuple[Native, ...]
    positive = False
    """Whether the law starts at 0."""
    logarithmic = False
    """Whether its probability paper has ln x for an axis."""
    located = True
    """Whether `theta` begins with a location and the logarithm of a scale on that axis."""
    regular = True
    """False if its bounds are parameters, so that the likelihood has a corner at its maximum."""
    shapes: Array | None = None
    """The values of theta's last entry that least squares tries, if the paper depends on it."""
    variate_name: str

    @property
    def size(self) -> int:
        return len(self.natives)

    def parameters(self, theta: Array) -> dict[str, float]:
        return {native.name: float(native.of(theta[native.entry])) for native in self.natives}

    def units(self, theta: Array) -> Array:
        """A change in each entry of `theta` that matters."""
        units = np.ones_like(theta)
        if self.located:
            units[0] = np.exp(theta[1])
        return units

    def on_paper(self, x: Any) -> Array:
        return np.log(np.maximum(x, 0)) if self.logarithmic else np.asarray(x, dtype=float)

    def log_sf(self, x: Any, theta: Array) -> Array:
        return log_complement(self.log_cdf(x, theta))

    def draw(self, theta: Array, shape: tuple[int, int], random: np.random.Generator) -> Array:
        return self.level(-random.standard_exponential(shape), theta)

    def variate(self, log_f: Any, shape: Any) -> Array:
        """The reduced variate, against which the law is a straight line on its paper."""
        theta = np.zeros((self.size, *np.shape(shape)))
        if self.shapes is not None:
            theta[-1] = shape
        return self.on_paper(self.level(log_f, theta))

    def from_line(self, intercept: Array, slope: Array, shape: Array) -> Array:
        entries = [intercept] * self.located + [np.log(slope), shape]
        return np.array(entries[: self.size])

    def likeliest(self, x: Array) -> Array | None:
        """The maximum-likelihood fit to each row of exact values, or None if it takes a search."""
        return None

    def start(self, x: Array) -> Array:
        """Where a search of the likelihood may begin."""
        theta = self.likeliest(x)
        assert theta is not None
        return theta

    def is_unbounded(self, theta: Array) -> Any:
        """Whether a search has run to where the likelihood grows without limit."""
        return np.zeros(theta.shape[1:], dtype=bool)

    @abstractmethod
    def log_pdf(self, x: Any, theta: Array) -> Array: ...

    @abstractmethod
    def log_cdf(self, x: Any, theta: Array) -> Array: ...

    @abstractmethod
    def level(self, log_f: Any, theta: Array) -> Array:
        """The x at which ln F(x) is `log_f`."""

    @abstractmethod
    def moments(self, theta: Array) -> tuple[Array, Array]:
        """The mean and the standard deviation; infinite where the tail is too heavy."""

    @abstractmethod
    def matching(self, moments: Moments) -> Array:
        """The law with these moments, as many as it has parameters; NaN if there is none."""
