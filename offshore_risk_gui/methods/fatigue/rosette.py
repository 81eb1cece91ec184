"""Plane stress from a rectangular strain rosette on an isotropic, elastic surface."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


class PlaneStress(NamedTuple):
    """Mohr's circle in MPa: its centre, and the point of the 0° gauge as measured from the centre."""

    centre: Floats
    along: Floats
    shear: Floats

    def principal(self) -> tuple[Floats, Floats]:
        """σ1 ≥ σ2."""
        radius = np.hypot(self.along, self.shear)
        return self.centre + radius, self.centre - radius

    def angle(self) -> Floats:
        """Of σ1, in degrees from the 0° gauge towards the 45° one."""
        return np.degrees(np.arctan2(self.shear, self.along)) / 2

    def normal(self, degrees: float) -> Floats:
        """The direct stress in one direction."""
        twice = math.radians(2 * degrees)
        return self.centre + self.along * math.cos(twice) + self.shear * math.sin(twice)


def rosette_stress(at_0: ArrayLike, at_45: ArrayLike, at_90: ArrayLike, modulus: float, poisson: float) -> PlaneStress:
    """σ1,2 = E ((ε0 + ε90)/(2(1 − ν)) ± √((ε0 − ε90)² + (2ε45 − ε0 − ε90)²)/(2(1 + ν))), with plain strains."""
    a, b, c = (np.asarray(strain, dtype=np.float64) for strain in (at_0, at_45, at_90))
    shear_modulus = modulus / (2 * (1 + poisson))
    return PlaneStress(
        modulus * (a + c) / (2 * (1 - poisson)), shear_modulus * (a - c), shear_modulus * (2 * b - a - c)
    )
