"""Root finding and maximisation for many samples at once, which is what makes a bootstrap quick."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Rows = NDArray[np.intp]
Objective = Callable[[Array, Rows], Array]
"""Parameters (k, r) and the r samples that they belong to → a value for each."""

_STEP = 2e-5
_ITERATIONS = 60
_HALVINGS = 20
_SETTLED, _NEARLY_SETTLED = 1e-10, 1e-4
"""Gains still to be had in a log-likelihood, as Newton's step predicts them."""


def rising_root(function: Callable[[Array], Array], target: Any, low: float, high: float) -> Array:
    """Where a rising function meets each target, by bisection; NaN where that is outside the bracket."""
    below, above = np.full(np.shape(target), low), np.full(np.shape(target), high)
    inside = (function(below) <= target) & (target <= function(above))
    for _ in range(56):
        middle = (below + above) / 2
        short = function(middle) < target
        below, above = np.where(short, middle, below), np.where(short, above, middle)
    return np.where(inside, (below + above) / 2, np.nan)


def derivatives(objective: Objective, theta: Array, rows: Rows, units: Array, value: Array) -> tuple[Array, Array]:
    """The gradient (r, k) and Hessian (r, k, k) by central differences, each parameter measured in its `units`."""
    size = len(theta)
    steps = [_STEP * units * axis[:, None] for axis in np.eye(size)]
    up = np.array([objective(theta + step, rows) for step in steps])
    down = np.array([objective(theta - step, rows) for step in steps])
    bends = up + down - 2 * value
    hessian = np.zeros((len(rows), size, size))
    hessian[:, range(size), range(size)] = bends.T
    for i, j in combinations(range(size), 2):
        both = objective(theta + steps[i] + steps[j], rows) + objective(theta - steps[i] - steps[j], rows) - 2 * value
        hessian[:, i, j] = hessian[:, j, i] = (both - bends[i] - bends[j]) / 2
    return (up - down).T / (2 * _STEP), hessian / _STEP**2


def maximise(objective: Objective, start: Array, units_of: Callable[[Array], Array]) -> tuple[Array, NDArray[np.bool_]]:
    """Damped Newton steps from `start` (k, r). Gives where each sample ended, and whether that is a maximum."""
    theta, rows = start.copy(), np.arange(start.shape[1])
    value, settled = objective(theta, rows), np.zeros(len(rows), dtype=bool)
    for _ in range(_ITERATIONS):
        units = units_of(theta[:, rows])
        gradient, hessian = derivatives(objective, theta[:, rows], rows, units, value[rows])
        sound = np.isfinite(hessian).all(axis=(1, 2))
        settled[rows[~sound]] = False
        rows, units, gradient = rows[sound], units[:, sound], gradient[sound]
        bends, axes = np.linalg.eigh(-hessian[sound])
        along = np.einsum("rij,ri->rj", axes, gradient) / np.maximum(np.abs(bends), 1e-6)
        step = np.einsum("rij,rj->ir", axes, along)
        gain = (step.T * gradient).sum(axis=1)
        # A likelihood that only flattens out has no maximum, however little there is to gain.
        settled[rows] = (bends[:, 0] > 1e-2) & (gain < _NEARLY_SETTLED)
        step *= units / np.maximum(1, np.abs(step).max(axis=0))
        going = gain > _SETTLED
        rows = _climb(objective, theta, value, rows[going], step[:, going])
        if not len(rows):
            break
    return theta, settled


def _climb(objective: Objective, theta: Array, value: Array, rows: Rows, step: Array) -> Rows:
    """Take each step, halved until it gains. Changes `theta` and `value`, and gives the samples that moved."""
    moved = [rows[:0]]
    for _ in range(_HALVINGS):
        if not len(rows):
            break
        trial = theta[:, rows] + step
        reached = objective(trial, rows)
        better = reached > value[rows]
        theta[:, rows[better]], value[rows[better]] = trial[:, better], reached[better]
        moved.append(rows[better])
        rows, step = rows[~better], step[:, ~better] / 2
    return np.concatenate(moved)
