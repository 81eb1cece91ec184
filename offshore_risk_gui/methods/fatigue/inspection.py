"""What an inspection says about a crack. Depths are in mm, and times in years from the start of service."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Detection:
    """PoD(a) = 1 − 1/(1 + (a/depth)^exponent), or with no exponent 1 − exp(−a/depth). No false calls."""

    depth: float
    exponent: float | None = None

    def missed(self, depths: Floats) -> Floats:
        ratio = depths / self.depth
        return np.exp(-ratio) if self.exponent is None else 1 / (1 + ratio**self.exponent)

    def found(self, depths: Floats) -> Floats:
        ratio = depths / self.depth
        return -np.expm1(-ratio) if self.exponent is None else 1 / (1 + ratio**-self.exponent)


@dataclass(frozen=True)
class Evidence:
    """One inspection of a joint that had not failed. Inspections err independently of each other."""

    time: float
    detection: Detection
    found: bool = False
    measured: tuple[float, float] | None = None
    """The depth read, and the standard deviation of an unbiased normal sizing error."""
    repaired: bool = False
    """Growth starts again from a new initial depth, with the same C and stresses."""

    def likelihood(self, depths: Floats) -> Floats:
        """Up to a constant factor."""
        if not self.found:
            return self.detection.missed(depths)
        if self.measured is None:
            return self.detection.found(depths)
        return self.detection.found(depths) * np.exp(-0.5 * ((depths - self.measured[0]) / self.measured[1]) ** 2)
