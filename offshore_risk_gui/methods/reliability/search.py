"""The search for every design point that matters, and for the regions that the gradient does not lead to."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability import corners
from offshore_risk_gui.methods.reliability.exploration import explore, mostly_fails, rare_margin
from offshore_risk_gui.methods.reliability.form import DesignPoint, design_points, distinct, standard_starts
from offshore_risk_gui.methods.reliability.law import Array
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.modes import Mode
from offshore_risk_gui.methods.reliability.sampling import generator
from offshore_risk_gui.methods.reliability.sorm import principal_curvatures

_EXTRA_STARTS = 24
_NEAREST_STARTS = 3
_SADDLES_EXAMINED = 12
_SADDLE_ROUNDS = 3
_ALWAYS_SEEK_CORNERS = 6


@dataclass(frozen=True, eq=False)
class Survey:
    points: list[DesignPoint]
    """Nearest first; empty if no search converged."""
    found: Array
    """Points at which the outcome is the rarer one, or g is undefined."""


def global_design_points(
    state: LimitState, *, seed: int, progress: Progress = no_progress, modes: Sequence[Mode] = ()
) -> list[DesignPoint]:
    """The design points, nearest first, from many starts; saddles are left behind, and corners are included."""
    rng = generator(seed)
    return survey(state, mostly_fails(state, rng), rng, progress, modes).points


def survey(
    state: LimitState, of_survival: bool, rng: np.random.Generator, progress: Progress, modes: Sequence[Mode] = ()
) -> Survey:
    origin = np.zeros((1, state.size))
    guides = [partial(_branch, state, mode, -1 if _branch(state, mode, 1, origin)[0] <= 0 else 1) for mode in modes]
    found = explore(partial(rare_margin, state, of_survival), state.size, rng, progress, guides)
    found = found[np.argsort(np.linalg.norm(found, axis=1))]
    starts = np.vstack(
        [standard_starts(state.size, rng), found[:_NEAREST_STARTS], rng.permutation(found)[:_EXTRA_STARTS]]
    )
    points = _past_saddles(state, design_points(state, starts, progress), progress)
    return Survey(_with_corner(state, points, found, rng, progress), found)


def _branch(state: LimitState, mode: Mode, sign: int, u: Array) -> Array:
    values = np.broadcast_to(mode(state.variables(u)), len(u))
    return np.where(np.isnan(values), np.inf, sign * values)


def _past_saddles(state: LimitState, points: list[DesignPoint], progress: Progress) -> list[DesignPoint]:
    """Where 1 + βκ < 0 the surface comes nearer on both sides, so the search starts again from there."""
    kept: list[DesignPoint] = []
    for _ in range(_SADDLE_ROUNDS):
        beside: list[DesignPoint] = []
        for point in points[:_SADDLES_EXAMINED]:
            progress(None, "Searching for design points")
            curvatures, directions = principal_curvatures(state, point)
            downhill = directions[1 + point.beta * curvatures < -1e-3][:2]
            again = design_points(state, point.u + 0.5 * np.vstack([downhill, -downhill])) if len(downhill) else []
            nearer = [other for other in again if abs(other.beta) < abs(point.beta) - 1e-6]
            beside += nearer
            kept += [] if nearer else [point]
        kept += points[_SADDLES_EXAMINED:]
        points = distinct(beside)
    return distinct([*kept, *points])


def _with_corner(
    state: LimitState, points: list[DesignPoint], found: Array, rng: np.random.Generator, progress: Progress
) -> list[DesignPoint]:
    origin = state(np.zeros((1, state.size)))[0]
    if np.isnan(origin) or not len(found):
        return points

    def beyond(u: Array) -> NDArray[np.bool_]:
        return state(u) > 0 if origin <= 0 else state(u) <= 0

    found = found[beyond(found)]
    if not len(found):
        return points
    sign = -1.0 if origin <= 0 else 1.0
    for start in found[:: len(found) // _NEAREST_STARTS + 1]:
        progress(None, "Searching for a corner")
        points = _with(state, points, corners.nearest_corner(state, start, sign, rng), sign)
    nearer = found[np.linalg.norm(found, axis=1) < _to_beat(points)]
    if state.size <= (corners.MOST_VARIABLES if len(nearer) else _ALWAYS_SEEK_CORNERS):
        end = corners.nearest_point(beyond, nearer if len(nearer) else found, rng, progress)
        points = _with(state, points, end, sign)
    return points


def _to_beat(points: list[DesignPoint]) -> float:
    return abs(points[0].beta) - 5e-4 if points else np.inf


def _with(state: LimitState, points: list[DesignPoint], u: Array | None, sign: float) -> list[DesignPoint]:
    """The points and `u`, if that is nearer than them all. It is a corner unless FORM converges there."""
    if u is None or not 1e-5 < (radius := float(np.linalg.norm(u))) < _to_beat(points):
        return points
    smooth = [point for point in design_points(state, u[None]) if abs(point.beta) < radius + 1e-4]
    return distinct([*(smooth or [DesignPoint(u, sign * u / radius, smooth=False)]), *points])
