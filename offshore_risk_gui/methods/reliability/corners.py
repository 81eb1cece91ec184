"""The nearest point of a region that has no gradient there: a corner of max, a jump, a step or a noisy surface."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.reliability.distributions import Array

MOST_VARIABLES = 25
_GENERATIONS = 2500
_SETTLED = 1e-7
_CONFIRMED = 5e-4


def nearest_point(
    inside: Callable[[Array], NDArray[np.bool_]], found: Array, rng: np.random.Generator, progress: Progress
) -> Array | None:
    """Minimises |u| subject to `inside`, from points `found` in the region. None unless two searches agree.

    Only the outcome at each point is used, so the form of the limit state does not matter.
    """
    ends = [end for _ in range(2) if (end := _evolve(inside, found, rng, progress)) is not None]
    radii = [float(np.linalg.norm(end)) for end in ends]
    if len(ends) < 2 or abs(radii[0] - radii[1]) > _CONFIRMED:
        return None
    return ends[int(np.argmin(radii))]


def _evolve(
    inside: Callable[[Array], NDArray[np.bool_]], found: Array, rng: np.random.Generator, progress: Progress
) -> Array | None:
    """Differential evolution. Its steps are differences between members, so they take the shape of a narrow corner."""
    count = 100 + 12 * found.shape[1]
    u = found[np.resize(rng.permutation(len(found)), count)]
    squares = np.einsum("ij,ij->i", u, u)
    for generation in range(_GENERATIONS):
        if generation % 100 == 0:
            progress(None, "Searching for a corner")
        order = np.argsort(squares)
        if generation > 20 and np.sqrt(squares[order[count // 3]]) - np.sqrt(squares[order[0]]) < _SETTLED:
            return np.array(u[order[0]])
        first, second, leader = rng.integers(count, size=(3, count))
        pull, stride = rng.random((2, count, 1))
        trials = u + pull * (u[order[leader // 3]] - u) + (0.1 + 0.8 * stride) * (u[first] - u[second])
        new = np.einsum("ij,ij->i", trials, trials)
        better = (new < squares) & inside(trials)
        u[better], squares[better] = trials[better], new[better]
    return None
