"""Directional simulation: along each random direction the radial probability is integrated exactly."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import special

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability.exploration import mostly_fails
from offshore_risk_gui.methods.reliability.law import Array
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.sampling import Estimate, Tally, call_budget, generator

_STEP = 0.2
_BISECTIONS = 18
_DIP_ROUNDS = 8
_FURTHEST = 38.0
_PILOT = 200
_BLOCK_NUMBERS = 2000
_FEWEST_DIRECTIONS = 1000


def directional_simulation(
    state: LimitState, *, seed: int, target_cov: float, limit: int, progress: Progress = no_progress
) -> Estimate:
    """p = mean q, with q = Σ [P(χ²ₙ > r²in) − P(χ²ₙ > r²out)] over every failing stretch of a ray.

    A sample is a direction. It needs no gradient, and suits up to about ten variables. Rays are scanned in steps of
    0.2, and each dip of g between steps is followed; a thin region that g gives no sign of can be stepped over.
    """
    rng = generator(seed)
    of_survival = mostly_fails(state, rng)
    tally = Tally(of_survival)
    rays = _Rays(state, of_survival, rng)
    # The scan ends where all that lies beyond is negligible beside a first, low estimate.
    pilot = float(rays.cast(_PILOT, _FURTHEST)[0].mean())
    reach = min(float(np.sqrt(special.chdtri(state.size, 1e-5 * pilot or 1e-25))), _FURTHEST)
    block, budget = max(_BLOCK_NUMBERS // state.size, 50), rays.calls + call_budget(limit, state.size)
    while (
        tally.scores < limit and rays.calls < budget and (tally.cov > target_cov or tally.scores < _FEWEST_DIRECTIONS)
    ):
        progress(max(tally.scores / limit, rays.calls / budget), "Directional simulation")
        rare, unknown = rays.cast(min(block, limit - tally.scores), reach)
        with np.errstate(divide="ignore"):
            tally.add(np.log(rare), np.log(unknown))
        tally.failures += int(np.count_nonzero(rare + unknown < 1 if of_survival else rare))
        tally.undefined += int(np.count_nonzero(unknown))
    tally.calls = rays.calls
    few = "A few directions carry most of the probability, so the COV is itself unreliable."
    return tally.estimate(few if tally.largest_share > 0.1 else None)


class _Rays:
    def __init__(self, state: LimitState, of_survival: bool, rng: np.random.Generator) -> None:
        self._state, self._of_survival, self._rng = state, of_survival, rng
        self.calls = 0

    def cast(self, count: int, reach: float) -> tuple[Array, Array]:
        """For each of `count` new directions, the probabilities of the rarer outcome and of an undefined g."""
        directions = self._rng.standard_normal((count, self._state.size))
        directions /= np.linalg.norm(directions, axis=1, keepdims=True)
        # Each ray has its own offset, so that no shell lies between the steps of them all.
        radii = np.maximum(np.arange(0, reach + 2 * _STEP, _STEP) - _STEP * self._rng.random((count, 1)), 0)
        values = self._along(directions, radii)
        self._follow_dips(directions, radii, values)
        return self._mass(directions, radii, values, self._is_rare), self._mass(directions, radii, values, np.isnan)

    def _is_rare(self, values: Array) -> NDArray[np.bool_]:
        return values > 0 if self._of_survival else values <= 0

    def _along(self, directions: Array, radii: Array) -> Array:
        self.calls += radii.size
        u = directions.T[:, :, None] * radii
        return self._state(u.reshape(self._state.size, -1).T).reshape(radii.shape).copy()

    def _follow_dips(self, directions: Array, radii: Array, values: Array) -> None:
        """Where g turns back towards 0 between two steps, move the step to the turning point if it crosses 0."""
        height = np.abs(values)
        before, here, after = height[:, :-2], height[:, 1:-1], height[:, 2:]
        fails = values <= 0
        level = (fails[:, :-2] == fails[:, 1:-1]) & (fails[:, 2:] == fails[:, 1:-1])
        ray, node = np.nonzero(level & (here < before) & (here <= after) & (here < 0.9 * np.maximum(before, after)))
        if not len(ray):
            return
        node += 1
        sign, rows = np.where(fails[ray, node], -1.0, 1.0)[:, None], np.arange(len(ray))
        centre, width = radii[ray, node], _STEP / 2
        for _ in range(_DIP_ROUNDS):
            trials = np.maximum(centre[:, None] + width * np.array([-1.0, 0, 1]), 0)
            found = self._along(directions[ray], trials)
            best = np.argmin(np.nan_to_num(sign * found, nan=np.inf), axis=1)
            centre, lowest, width = trials[rows, best], found[rows, best], width / 2
        crossed = (lowest <= 0) != fails[ray, node]
        radii[ray[crossed], node[crossed]], values[ray[crossed], node[crossed]] = centre[crossed], lowest[crossed]

    def _mass(
        self, directions: Array, radii: Array, values: Array, holds: Callable[[Array], NDArray[np.bool_]]
    ) -> Array:
        inside = holds(values)
        mass = inside[:, 0].astype(float)
        ray, node = np.nonzero(inside[:, 1:] != inside[:, :-1])
        if not len(ray):
            return mass
        near, far, entering = radii[ray, node], radii[ray, node + 1], inside[ray, node + 1]
        for _ in range(_BISECTIONS):
            middle = (near + far) / 2
            past = holds(self._along(directions[ray], middle[:, None])[:, 0]) == entering
            near, far = np.where(past, near, middle), np.where(past, middle, far)
        tails = special.chdtrc(self._state.size, ((near + far) / 2) ** 2)
        return np.maximum(mass + np.bincount(ray, np.where(entering, tails, -tails), len(mass)), 0)
