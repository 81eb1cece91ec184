"""A limit state in u-space, where the variables are independent standard normals."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from offshore_risk_gui.methods.reliability.distributions import Array, Law
from offshore_risk_gui.methods.reliability.nataf import Pair, correlation_matrix


class LimitState:
    """G(u) = g(x(u)), with z = Lu, LLᵀ the correlation matrix in normal space, and xᵢ = Fᵢ⁻¹(Φ(zᵢ)).

    Points are rows. Failure is G ≤ 0, and NaN means that g is undefined.
    """

    def __init__(
        self,
        g: Callable[[Mapping[str, Array]], Any],
        laws: Mapping[str, Law],
        normal_correlations: Mapping[Pair, float] | None = None,
    ) -> None:
        self._g, self._laws = g, laws
        self.size = len(laws)
        matrix = correlation_matrix(list(laws), normal_correlations or {})
        self._cholesky = np.linalg.cholesky(matrix)
        self.is_correlated = np.count_nonzero(matrix) > self.size

    def __call__(self, u: Array) -> Array:
        return np.broadcast_to(self._g(self.variables(u)), len(u))

    def variables(self, u: Array) -> dict[str, Array]:
        z = self._cholesky @ u.T if self.is_correlated else u.T
        with np.errstate(all="ignore"):
            return {name: law.from_normal(row) for (name, law), row in zip(self._laws.items(), z, strict=True)}

    def importance(self, alpha: Array) -> Array:
        """γ = L⁻ᵀα, normalised. Unlike α it does not depend on the variables' order; without correlation it is α."""
        gamma = np.linalg.solve(self._cholesky.T, alpha)
        return gamma / np.linalg.norm(gamma)
