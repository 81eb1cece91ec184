"""Hot-spot stress at eight points round one side of a brace's weld."""

from math import sqrt
from typing import NamedTuple

_HALF = sqrt(0.5)
_COSINES = (1.0, _HALF, 0.0, -_HALF, -1.0, -_HALF, 0.0, _HALF)
_SINES = (0.0, _HALF, 1.0, _HALF, 0.0, -_HALF, -1.0, -_HALF)
ANGLES = tuple(45.0 * point for point in range(8))
"""φ in degrees. Points 1 and 5 are the crowns, and 3 and 7 the saddles."""


class SideFactors(NamedTuple):
    """The SCFs of the chord side or of the brace side."""

    axial_crown: float
    axial_saddle: float
    ipb: float
    opb: float


class Terms(NamedTuple):
    """What each load adds at one point."""

    axial: float
    ipb: float
    opb: float


def hot_spot_terms(scf: SideFactors, axial: float, ipb: float, opb: float, *, signed: bool) -> tuple[Terms, ...]:
    """σ = (crown cos²φ + saddle sin²φ) σ_axial + SCF_ipb cos φ σ_ipb − SCF_opb sin φ σ_opb, in the stresses' unit.

    Signed nominal stresses must act at the same instant. Bare ranges have no phase, so each term is taken as positive.
    """
    terms = (
        Terms((scf.axial_crown * c**2 + scf.axial_saddle * s**2) * axial, scf.ipb * c * ipb, -scf.opb * s * opb)
        for c, s in zip(_COSINES, _SINES, strict=True)
    )
    return tuple(each if signed else Terms(*map(abs, each)) for each in terms)
