"""Design points and sampling densities for any function of u, as modes, observations and the service life need."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.reliability.distributions import Normal
from offshore_risk_gui.methods.reliability.exploration import explore
from offshore_risk_gui.methods.reliability.form import DesignPoint, design_points, first_order, standard_starts
from offshore_risk_gui.methods.reliability.law import Array
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.mixture import Mixture, sampling_density
from offshore_risk_gui.methods.reliability.search import global_design_points

Margin = Callable[[Array], Array]


def _as_state(margin: Margin, size: int) -> LimitState:
    laws = {str(axis): Normal(0.0, 1.0) for axis in range(size)}
    return LimitState(lambda u: margin(np.column_stack([u[axis] for axis in laws])), laws)


def nearest_points(margin: Margin, size: int, rng: np.random.Generator) -> list[DesignPoint]:
    """The design points, nearest first; none if the nearest has no tangent plane, or if FORM does not converge."""
    points = global_design_points(_as_state(margin, size), seed=int(rng.integers(2**32)))
    return points if points and points[0].smooth else []


def region_density(
    margin: Margin, size: int, rng: np.random.Generator, progress: Progress, modes: Sequence[Margin] = ()
) -> Mixture:
    """A density for sampling the region margin ≤ 0; φ and a wider law if the region is not found.

    The `modes` lead the search to parts of the region that the margin itself hides.
    """
    own = (first_order(_as_state(mode, size)).point for mode in modes)
    starts = np.vstack([standard_starts(size, rng), *(1.001 * point.u for point in own if point)])
    points = [point for point in design_points(_as_state(margin, size), starts) if point.beta > 0]
    found = explore(margin, size, rng, progress, modes)
    if points or len(found):
        return sampling_density(margin, points, found, rng, progress)
    return Mixture(np.zeros((2, size)), np.array([0.5, 0.5]), np.array([1.0, 2.0]))


def marginal(density: Mixture, axes: Iterable[int]) -> Mixture:
    return Mixture(density.centres[:, list(axes)], density.shares, density.spreads)
