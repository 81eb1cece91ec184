"""The nearest point of a region that has no gradient there: a corner of max, a jump, a step or a noisy surface."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.reliability.form import value_and_gradient
from offshore_risk_gui.methods.reliability.law import Array
from offshore_risk_gui.methods.reliability.limit_state import LimitState

MOST_VARIABLES = 20
_CUTS = 60
_RESTARTS = 8
_JITTER = 3e-4
_GENERATIONS = 1500
_SETTLED = 1e-7
_CONFIRMED = 5e-4


def nearest_corner(state: LimitState, start: Array, sign: float, rng: np.random.Generator) -> Array | None:
    """Minimises |u| subject to sign·G ≤ 0 by cutting planes. None unless a fresh start from the end stays there.

    Gradients taken just around a corner belong to its several faces, which so need not be known one by one.
    """
    u = start
    for _ in range(_RESTARTS):
        end = _cut(state, u, sign, rng)
        if end is None or np.linalg.norm(end - u) < _CONFIRMED:
            return end
        u = end
    return None


def _cut(state: LimitState, u: Array, sign: float, rng: np.random.Generator) -> Array | None:
    """Adds the tangent planes a·u ≥ b met around each trial point, and goes to the nearest point beyond them all."""
    planes = np.empty((0, state.size + 1))
    for _ in range(_CUTS):
        around = u + _JITTER * rng.standard_normal((8, state.size))
        with np.errstate(all="ignore"):
            value, gradient = value_and_gradient(state, around)
            slope = sign * np.hypot.reduce(gradient, axis=1, initial=0)
            normals = -gradient / slope[:, None]
            new = np.column_stack([normals, np.sum(normals * around, axis=1) + value / slope])
        if not np.isfinite(new).all():
            return None
        # Least-distance programming by non-negative least squares.
        planes, target = np.vstack([planes, new]), np.eye(state.size + 1)[-1]
        try:
            multipliers, miss = optimize.nnls(planes.T, target)
        except RuntimeError:
            return None
        if miss < 0.02:
            return None
        residual = multipliers @ planes - target
        previous, u, planes = u, -residual[:-1] / residual[-1], planes[multipliers > 0]
        if np.linalg.norm(u - previous) < _JITTER:
            return u if abs(state(u[None])[0] / slope[0]) < _JITTER / 3 else None
    return None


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
    # Copies of a point would have no differences to step by.
    for scale in np.geomspace(1e-3, 0.5, 12):
        trials = u + scale * rng.standard_normal(u.shape)
        u = np.where(inside(trials)[:, None], trials, u)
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
