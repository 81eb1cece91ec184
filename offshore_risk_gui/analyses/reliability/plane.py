"""The limit state seen in two variables: a plane through the design point in standard normal space."""

import math
from collections.abc import Sequence

import numpy as np
from contourpy import contour_generator

from offshore_risk_gui.analyses.reliability.result import Curve, PlaneFigures
from offshore_risk_gui.methods.reliability.distributions import Array
from offshore_risk_gui.methods.reliability.form import DesignPoint
from offshore_risk_gui.methods.reliability.limit_state import LimitState

_GRID = 101
_DOT_EVERY = 4
_PIECES = 30
_RINGS = 6
_MARGIN = 1.5


def plane_figures(state: LimitState, points: Sequence[DesignPoint], names: tuple[str, str]) -> PlaneFigures | None:
    """None if the two variables do not vary apart from each other."""
    basis = _basis(state, names)
    if basis is None:
        return None
    nearest = points[0].u if points else np.zeros(state.size)
    centre = nearest - (basis @ nearest) @ basis
    reach = max([3.5, *(float(np.linalg.norm(basis @ point.u)) for point in points)]) + _MARGIN

    def curve(u: Array) -> Curve:
        x = state.variables(u) if len(u) else dict.fromkeys(names, np.empty(0))
        return Curve(tuple(x[names[0]].tolist()), tuple(x[names[1]].tolist()))

    ticks = np.linspace(-reach, reach, _GRID)
    grid = np.stack(np.meshgrid(ticks, ticks), axis=-1)
    g = state(centre + grid.reshape(-1, 2) @ basis).reshape(_GRID, _GRID)
    g = np.where(np.linalg.norm(grid, axis=-1) <= reach, np.clip(g, -1e300, 1e300), np.nan)
    lines = sorted(map(np.asarray, contour_generator(ticks, ticks, g).lines(0.0)), key=len, reverse=True)
    sparse = np.s_[::_DOT_EVERY, ::_DOT_EVERY]
    angles = np.linspace(0, 2 * math.pi, 73)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    step = math.ceil((reach - 1) / _RINGS)
    return PlaneFigures(
        names=names,
        boundary=tuple(curve(centre + line @ basis) for line in lines[:_PIECES]),
        failing=curve(centre + grid[sparse][g[sparse] <= 0] @ basis),
        rings={radius: curve(centre + radius * circle @ basis) for radius in range(step, int(reach - 1) + 1, step)},
        design_points=curve(np.array([point.u for point in points])),
        others=state.size - 2,
    )


def _basis(state: LimitState, names: tuple[str, str]) -> Array | None:
    """Orthonormal rows that span the directions in which the two variables change."""
    steps = 0.1 * np.eye(state.size)
    up, down = state.variables(steps), state.variables(-steps)
    with np.errstate(all="ignore"):
        slopes = np.array([up[name] - down[name] for name in names])
        slopes /= np.abs(slopes).max(axis=1, keepdims=True)
    if not np.isfinite(slopes).all() or np.linalg.matrix_rank(slopes) < 2:
        return None
    return np.linalg.qr(slopes.T)[0].T
