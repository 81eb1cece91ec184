"""Polynomials fitted by least squares, in standardised inputs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from offshore_risk_gui.methods.reliability.distributions import Array

Term = tuple[int, ...]
"""The inputs that are multiplied: () is the constant, and (0, 0, 1) is u₀²u₁."""

_SINGULAR = 1e-7
"""Below this share of the largest singular value, the rounding of typed data would decide a coefficient."""


class Undetermined(ValueError):
    """The points cannot tell these terms from one another."""

    def __init__(self, terms: Sequence[Term]) -> None:
        super().__init__(terms)
        self.terms = terms


@dataclass(frozen=True, eq=False)
class Polynomial:
    """Σ cₖ Π uᵢ over the terms, with uᵢ = (xᵢ − centreᵢ)/scaleᵢ."""

    terms: Sequence[Term]
    coefficients: Array
    centre: Array
    scale: Array

    def __call__(self, inputs: Sequence[Any] | Array) -> Array:
        """One number or array for each input."""
        with np.errstate(all="ignore"):
            u = [(x - centre) / scale for x, centre, scale in zip(inputs, self.centre, self.scale, strict=True)]
            parts = zip(self.terms, self.coefficients, strict=True)
            return np.asarray(sum(math.prod((u[i] for i in term), start=factor) for term, factor in parts))


@dataclass(frozen=True, eq=False)
class Fit:
    polynomial: Polynomial
    residuals: Array
    r2: float | None
    """1 − Σr²/Σ(y − ȳ)²; None if y does not vary."""
    q2: float | None
    """The same of the leave-one-out residuals, r/(1 − hᵢᵢ); None if some point cannot be left out."""
    prediction_error: float | None
    """Their root mean square."""


def polynomial_terms(size: int, *, squares: bool = True, cross: bool = False) -> list[Term]:
    """The constant, the linear terms, then the squares and the products of pairs."""
    terms: list[Term] = [(), *((i,) for i in range(size))]
    terms += [(i, i) for i in range(size) if squares]
    return [*terms, *(combinations(range(size), 2) if cross else ())]


def fit_polynomial(x: Array, y: Array, terms: Sequence[Term], centre: Array, scale: Array) -> Fit:
    """Least squares by SVD; points are the rows of x, and no fewer than the terms. Raises Undetermined."""
    u = (x - centre) / scale
    design = np.column_stack([u[:, list(term)].prod(axis=1) for term in terms])
    left, singular, right = np.linalg.svd(design, full_matrices=False)
    if (lost := singular <= _SINGULAR * singular[0]).any():
        involved = np.linalg.norm(right[lost], axis=0) > 1e-3
        raise Undetermined([term for term, is_lost in zip(terms, involved, strict=True) if is_lost])
    coefficients = right.T @ (left.T @ y / singular)
    residuals, freedom = y - design @ coefficients, 1 - np.sum(left**2, axis=1)
    error = math.sqrt(np.mean((residuals / freedom) ** 2)) if freedom.min() > 1e-8 else None
    variance = float(np.var(y)) if np.ptp(y) else 0.0
    return Fit(
        Polynomial(terms, coefficients, centre, scale),
        residuals,
        r2=1 - float(np.mean(residuals**2)) / variance if variance else None,
        q2=1 - error**2 / variance if variance and error is not None else None,
        prediction_error=error,
    )
