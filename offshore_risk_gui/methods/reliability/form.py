"""The first-order reliability method, by the improved Hasofer-Lind-Rackwitz-Fiessler (iHL-RF) iteration."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability.distributions import Array
from offshore_risk_gui.methods.reliability.limit_state import LimitState

_ITERATIONS = 200
_HALVINGS = 24
_DIFFERENCE = 1e-5
_SAME_POINT = 0.05
_RESTART_RADIUS = 3.0
_RANDOM_RESTARTS = 8
# With many variables the restarts would dominate the run, so past this many coordinates only the best go on.
_RESTART_BUDGET = 2e7


@dataclass(frozen=True, eq=False)
class DesignPoint:
    """A point of G = 0 whose normal passes through the origin. α is positive for a load, negative for a resistance."""

    u: Array
    alpha: Array

    @property
    def beta(self) -> float:
        """α·u: negative when the origin fails."""
        return float(self.alpha @ self.u)

    @property
    def pf(self) -> float:
        """Φ(−β), which is exact only if G = 0 is a plane."""
        return float(special.ndtr(-self.beta))

    def predicts_failure(self, u: Array) -> NDArray[np.bool_]:
        return u @ self.alpha >= self.beta


def standard_starts(size: int, rng: np.random.Generator) -> Array:
    """The origin, both ways along each axis, and a few random directions."""
    random = rng.standard_normal((_RANDOM_RESTARTS, size))
    random /= np.linalg.norm(random, axis=1, keepdims=True)
    return _RESTART_RADIUS * np.vstack([np.zeros(size), np.eye(size), -np.eye(size), random])


def design_points(state: LimitState, starts: Array, progress: Progress = no_progress) -> list[DesignPoint]:
    """The distinct points that converge, nearest first; all starts advance together, in vectorised calls.

    Converged means |G|/|∇G| < 1e-6 and |u − (α·u)α| < 1e-4, neither of which depends on units.
    """
    found: list[DesignPoint] = []
    u, spent = starts, 0
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            if not len(u):
                break
            progress(None, "Searching for design points")
            value, gradient = _value_and_gradient(state, u)
            slope = np.hypot.reduce(gradient, axis=1, initial=0)
            alpha, gap = -gradient / slope[:, None], value / slope
            along = np.sum(alpha * u, axis=1)
            converged = (np.abs(gap) < 1e-6) & (np.linalg.norm(u - along[:, None] * alpha, axis=1) < 1e-4)
            converged &= np.isfinite(slope)
            found += [DesignPoint(*pair) for pair in zip(u[converged], alpha[converged], strict=True)]
            going = ~converged & np.isfinite(gap) & np.isfinite(slope)
            spent += 2 * u.size * state.size
            target = (along + gap)[:, None] * alpha
            u = _line_search(state, u[going], target[going], value[going], slope[going])
            if spent > _RESTART_BUDGET:
                u = u[np.argsort(np.linalg.norm(u, axis=1))[:2]]
    # The far side of a failure region also meets the tests, but faces away from the origin.
    origin = state(np.zeros((1, state.size)))[0]
    return distinct(point for point in found if not point.beta * np.sign(origin) < -1e-6)


def distinct(points: Iterable[DesignPoint]) -> list[DesignPoint]:
    kept: list[DesignPoint] = []
    for point in sorted(points, key=lambda point: abs(point.beta)):
        if all(np.linalg.norm(point.u - other.u) > _SAME_POINT for other in kept):
            kept.append(point)
    return kept


def _value_and_gradient(state: LimitState, u: Array) -> tuple[Array, Array]:
    size = state.size
    offsets = _DIFFERENCE * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])
    values = state((u[:, None, :] + offsets).reshape(-1, size)).reshape(len(u), -1)
    return values[:, 0], (values[:, 1 : size + 1] - values[:, size + 1 :]) / (2 * _DIFFERENCE)


def _line_search(state: LimitState, u: Array, target: Array, value: Array, slope: Array) -> Array:
    """Halve each step until the merit |u|²/2 + c|G| falls enough (Armijo). Points that cannot advance are dropped."""
    step = target - u
    penalty = 2 * np.maximum(np.linalg.norm(u, axis=1), np.linalg.norm(target, axis=1)) / slope
    merit = np.sum(u**2, axis=1) / 2 + penalty * np.abs(value)
    descent = np.sum(u * step, axis=1) - penalty * np.abs(value)
    moved, waiting = u.copy(), np.ones(len(u), dtype=bool)
    for shares in 0.5 ** np.arange(_HALVINGS).reshape(-1, 6):
        rows = np.flatnonzero(waiting)
        if not len(rows):
            break
        trials = u[rows, None] + shares[:, None] * step[rows, None]
        values = state(trials.reshape(-1, state.size)).reshape(len(rows), -1)
        merits = np.sum(trials**2, axis=2) / 2 + penalty[rows, None] * np.abs(values)
        good = np.isfinite(merits) & (merits <= merit[rows, None] + 0.1 * shares * descent[rows, None])
        moved[rows] = trials[np.arange(len(rows)), good.argmax(axis=1)]
        waiting[rows] = ~good.any(axis=1)
    return moved[~waiting]
