"""The first-order reliability method, by the improved Hasofer-Lind-Rackwitz-Fiessler (iHL-RF) iteration."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability.law import Array
from offshore_risk_gui.methods.reliability.limit_state import LimitState

_ITERATIONS = 200
_HALVINGS = 24
_DIFFERENCE = 1e-5
_SHARES = 0.5 ** np.arange(1, _HALVINGS)
_NEAR_SURFACE = 0.3
_ON_SURFACE = 1e-6
_ON_NORMAL = 1e-4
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
    smooth: bool = True
    """False at a corner or a jump, where the surface has no normal and α is the direction of the point itself."""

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


class Iterate(NamedTuple):
    beta: float
    """The signed distance from the origin."""
    g: float


@dataclass(frozen=True)
class FormRun:
    point: DesignPoint | None
    history: tuple[Iterate, ...]
    calls: int
    reason: str | None = None
    """Why there is no point, as a sentence for the user."""


def first_order(state: LimitState, start: Array | None = None) -> FormRun:
    """iHL-RF from one start, by default the origin. The point is a local one: others may be nearer.

    Each trial is evaluated together with its gradient, so a step that is accepted costs one vectorised call.
    """
    offsets = _offsets(state.size)
    u = np.zeros(state.size) if start is None else start
    history: list[Iterate] = []
    calls = 0
    last: tuple[Array, Array] | None = None

    def evaluate(points: Array) -> Array:
        nonlocal calls
        calls += len(points)
        return state(points)

    def ended(reason: str) -> FormRun:
        return FormRun(None, tuple(history), calls, reason)

    with np.errstate(all="ignore"):
        values = evaluate(u + offsets)
        origin = float(values[0] if start is None else evaluate(offsets[:1])[0])
        for _ in range(_ITERATIONS):
            value, gradient = float(values[0]), (values[1 : state.size + 1] - values[state.size + 1 :])
            rise, radius = math.hypot(*gradient.tolist()), math.sqrt(u @ u)
            if not math.isfinite(value + rise):
                return ended("The limit state has no finite value at a point that the search needs.")
            history.append(Iterate(-radius if origin < 0 else radius, value))
            if rise == 0:
                return ended("The limit state has no slope at the point reached, so the search has no direction.")
            slope, alpha = rise / (2 * _DIFFERENCE), gradient / -rise
            gap, along = value / slope, float(alpha @ u)
            if abs(gap) < _ON_SURFACE and radius**2 - along**2 < _ON_NORMAL**2:
                if along * np.sign(origin) < -_ON_SURFACE:
                    return ended("The search ended on the far side of a failure region.")
                return FormRun(DesignPoint(u, alpha), tuple(history), calls)
            sideways = along * alpha - u
            step = gap * alpha + (_damping(u - last[0], last[1] - sideways, alpha) if last else 1) * sideways
            last = (u, sideways) if abs(gap) < _NEAR_SURFACE else None
            penalty = 2 * max(radius, abs(along + gap)) / slope
            merit = radius * radius / 2 + penalty * abs(value)
            descent = 0.1 * (float(u @ step) - penalty * abs(value))
            moved = u + step
            values = evaluate(moved + offsets)
            if not moved @ moved / 2 + penalty * abs(values[0]) <= merit + descent:
                trials = u + _SHARES[:, None] * step
                merits = np.einsum("ij,ij->i", trials, trials) / 2 + penalty * np.abs(evaluate(trials))
                good = merits <= merit + _SHARES * descent
                if not good.any():
                    return ended("The search stalled, as it does at a corner or a jump, or if nothing can fail.")
                moved = trials[good.argmax()]
                values = evaluate(moved + offsets)
            u = moved
    return ended(f"The search did not settle in {_ITERATIONS} steps.")


def _damping(moved: Array, change: Array, alpha: Array) -> float:
    """A secant estimate of 1/(1 + βκ). A full step along a curved surface overshoots, and the search zigzags."""
    moved = moved - (moved @ alpha) * alpha
    length, bend = float(moved @ moved), float(moved @ change)
    return max(length / bend, 0.02) if bend > length else 1.0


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
            value, gradient = value_and_gradient(state, u)
            slope = np.hypot.reduce(gradient, axis=1, initial=0)
            alpha, gap = -gradient / slope[:, None], value / slope
            along = np.sum(alpha * u, axis=1)
            converged = (np.abs(gap) < _ON_SURFACE) & (np.linalg.norm(u - along[:, None] * alpha, axis=1) < _ON_NORMAL)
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


@lru_cache(maxsize=8)
def _offsets(size: int) -> Array:
    """The point itself, then the steps of the central differences."""
    return _DIFFERENCE * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])


def value_and_gradient(state: LimitState, u: Array) -> tuple[Array, Array]:
    size = state.size
    values = state((u[:, None, :] + _offsets(size)).reshape(-1, size)).reshape(len(u), -1)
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
