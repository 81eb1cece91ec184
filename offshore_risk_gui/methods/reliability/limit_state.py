"""A limit state in u-space, where the variables are independent standard normals."""

from collections.abc import Callable, Mapping
from functools import cached_property
from graphlib import TopologicalSorter
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from offshore_risk_gui.methods.reliability.law import Array, Law
from offshore_risk_gui.methods.reliability.nataf import Pair, correlation_matrix, pearson_correlation

_MOMENT_SAMPLES = 2**16


class Conditional(NamedTuple):
    """A variable whose law depends on the values of others."""

    parents: tuple[str, ...]
    law: Callable[[Mapping[str, Array]], Law]


class LimitState:
    """G(u) = g(x(u)), with z = Lu, LLᵀ the correlation matrix in normal space, and xᵢ = Fᵢ⁻¹(Φ(zᵢ)).

    For a conditional variable, which must be in no correlation, Fᵢ is its law given its parents (Rosenblatt).
    Points are rows. Failure is G ≤ 0, and NaN means that g or a conditional law is undefined.
    """

    def __init__(
        self,
        g: Callable[[Mapping[str, Array]], Any],
        laws: Mapping[str, Law | Conditional],
        normal_correlations: Mapping[Pair, float] | None = None,
    ) -> None:
        self._g, self.laws = g, laws
        self.names = tuple(laws)
        self.size = len(laws)
        self._normal = correlation_matrix(self.names, normal_correlations or {})
        self._cholesky = np.linalg.cholesky(self._normal)
        self.is_correlated = np.count_nonzero(self._normal) > self.size
        parents = {name: law.parents for name, law in laws.items() if isinstance(law, Conditional)}
        self.conditional = tuple(name for name in TopologicalSorter(parents).static_order() if name in parents)
        """The conditional variables, parents first."""

    def __call__(self, u: Array) -> Array:
        x = self.variables(u)
        values = np.broadcast_to(self._g(x), len(u))
        for name in self.conditional:
            values = np.where(np.isnan(x[name]), np.nan, values)
        return values

    def variables(self, u: Array) -> dict[str, Array]:
        x = dict(zip(self.names, self._cholesky @ u.T if self.is_correlated else u.T, strict=True))
        with np.errstate(all="ignore"):
            for name, law in self.laws.items():
                if isinstance(law, Law):
                    x[name] = law.from_normal(x[name])
            for name in self.conditional:
                given = self.laws[name]
                assert isinstance(given, Conditional)
                x[name] = given.law(x).from_normal(x[name])
        return x

    def importance(self, alpha: Array) -> Array:
        """γ = L⁻ᵀα, normalised. Unlike α it does not depend on the variables' order; without correlation it is α."""
        gamma = np.linalg.solve(self._cholesky.T, alpha)
        return gamma / np.linalg.norm(gamma)

    def physical(self, x: Array) -> Array:
        """g at rows of the variables' own values, in the order of `names`."""
        return np.broadcast_to(self._g(dict(zip(self.names, x.T, strict=True))), len(x))

    @cached_property
    def means(self) -> Array:
        """Infinite where a law has none. Moments of conditional variables come from 65 536 Sobol points."""
        laws = enumerate(self.laws.values())
        return np.array([law.mean if isinstance(law, Law) else self._sample[i].mean() for i, law in laws])

    @cached_property
    def deviations(self) -> Array:
        laws = enumerate(self.laws.values())
        return np.array([law.std if isinstance(law, Law) else self._sample[i].std() for i, law in laws])

    @cached_property
    def correlations(self) -> Array:
        """The matrix of Pearson's coefficients of the variables themselves."""
        laws, matrix = list(self.laws.values()), np.eye(self.size)
        with np.errstate(all="ignore"):
            for i, j in zip(*np.triu_indices(self.size, 1), strict=True):
                first, second = laws[i], laws[j]
                if not (isinstance(first, Law) and isinstance(second, Law)):
                    matrix[i, j] = matrix[j, i] = np.corrcoef(self._sample[i], self._sample[j])[0, 1]
                elif self._normal[i, j]:
                    matrix[i, j] = matrix[j, i] = pearson_correlation(first, second, self._normal[i, j])
        return matrix

    @cached_property
    def _sample(self) -> list[Array]:
        from scipy.stats import qmc

        points = qmc.Sobol(self.size, scramble=False).random(_MOMENT_SAMPLES) + 0.5 / _MOMENT_SAMPLES
        return list(self.variables(special.ndtri(points)).values())
