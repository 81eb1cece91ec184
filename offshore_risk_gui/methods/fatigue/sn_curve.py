"""An S-N curve of one or two slopes, Miner's sum, and the closed form for Weibull ranges."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    Floats = NDArray[np.float64]

FEWEST_CYCLES = 1e4
"""Below this endurance a range is low-cycle fatigue, which the curves do not cover. The limit is unconfirmed."""


@dataclass(frozen=True)
class SNCurve:
    """N = 10^log_a1 S^−m1, or 10^log_a2 S^−m2 where the first gives more than `knee_cycles`. There is no cut-off.

    S is the effective range in MPa: callers multiply by the SCF and by `thickness_factor` first.
    """

    log_a1: float
    m1: float
    log_a2: float | None = None
    m2: float | None = None
    knee_cycles: float | None = None
    thickness_exponent: float = 0.0
    reference_thickness: float = 25.0

    @property
    def second(self) -> tuple[float, float] | None:
        """log a and m of the small ranges, if there is a knee."""
        if self.log_a2 is None or self.m2 is None or self.knee_cycles is None:
            return None
        return self.log_a2, self.m2

    @property
    def knee_range(self) -> float:
        """Ranges below this are on the second slope; 0 if there is none."""
        return self._first_range(self.knee_cycles) if self.second and self.knee_cycles else 0.0

    def _first_range(self, cycles: float) -> float:
        return math.pow(10, (self.log_a1 - math.log10(cycles)) / self.m1)

    def range_at(self, cycles: float) -> float:
        """The constant range that is endured for so many cycles."""
        if self.second and self.knee_cycles and cycles > self.knee_cycles:
            return math.pow(10, (self.second[0] - math.log10(cycles)) / self.second[1])
        return self._first_range(cycles)

    def thickness_factor(self, thickness: float | None) -> float:
        """(max(t, t_ref)/t_ref)^k, with t in mm: a thin wall earns no credit."""
        return math.pow(max((thickness or 0.0) / self.reference_thickness, 1.0), self.thickness_exponent)

    def damage_per_cycle(self, ranges: "ArrayLike") -> "Floats":
        """1/N for each range."""
        import numpy as np

        stress = np.asarray(ranges, dtype=np.float64)
        with np.errstate(over="ignore"):
            first = stress**self.m1 * 10.0**-self.log_a1
            if self.second is None:
                return np.asarray(first)
            return np.where(stress < self.knee_range, stress ** self.second[1] * 10.0 ** -self.second[0], first)

    def cycles(self, ranges: "ArrayLike") -> "Floats":
        """The endurance N of each range; infinite for a range of 0."""
        import numpy as np

        with np.errstate(divide="ignore", over="ignore"):
            return np.asarray(1.0 / self.damage_per_cycle(ranges))

    def damage(self, ranges: "ArrayLike", counts: "ArrayLike" = 1.0) -> float:
        """Miner's sum of n/N."""
        import numpy as np

        return float(np.sum(self.damage_per_cycle(ranges) * np.asarray(counts)))

    def weibull_damage(self, cycles: "ArrayLike", scale: "ArrayLike", shape: "ArrayLike") -> "Floats":
        """W(n, q, h): the damage of n cycles whose ranges exceed s with probability exp(−(s/q)^h). Broadcasts.

        W = n q^m1/a1 Γ(1 + m1/h, z) + n q^m2/a2 γ(1 + m2/h, z), with z = (knee range/q)^h, and Γ and γ the upper
        and lower incomplete gamma functions. A scale of 0 does no damage.
        """
        import numpy as np
        from scipy.special import gammainc, gammaincc, gammaln

        q, h = np.asarray(scale, dtype=np.float64), np.asarray(shape, dtype=np.float64)

        def part(log_a: float, m: float, share: "ArrayLike") -> "Floats":
            # In logarithms, since the gamma function overflows for a small shape.
            return np.exp(m * np.log(q) + gammaln(1 + m / h) + np.log(share) - log_a * math.log(10))

        with np.errstate(divide="ignore", over="ignore"):
            if self.second is None:
                each = part(self.log_a1, self.m1, 1.0)
            else:
                z = (self.knee_range / q) ** h
                each = part(self.log_a1, self.m1, gammaincc(1 + self.m1 / h, z))
                each = each + part(*self.second, gammainc(1 + self.second[1] / h, z))
        return np.asarray(np.asarray(cycles) * each)


def equivalent_range(ranges: "ArrayLike", counts: "ArrayLike", slope: float, cycles: float) -> float:
    """(Σ n S^m / cycles)^(1/m): the constant range that does the same damage on a curve of one slope."""
    import numpy as np

    stress = np.asarray(ranges, dtype=np.float64)
    largest = float(stress.max(initial=0.0))
    if largest == 0:
        return 0.0
    return largest * math.pow(float(np.sum((stress / largest) ** slope * np.asarray(counts))) / cycles, 1 / slope)


def life_of(damage_per_year: float) -> float:
    """In years; unlimited if there is no damage."""
    return 1 / damage_per_year if damage_per_year else math.inf
