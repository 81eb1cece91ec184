"""Failure over a service life, with one load that varies in time and a limit state that may change with it.

The other variables X keep their values for life, so the mean over them is taken last:
pf(T) = E[1 − exp(−H(X, T))], with H the cumulative hazard given X.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.reliability.law import Array
from offshore_risk_gui.methods.reliability.mixture import Mixture
from offshore_risk_gui.methods.reliability.systems_search import marginal, region_density

_LEVELS = np.arange(-16384, 16385) / 1024
"""The load's values in normal space at which it is tabulated; a barrier is interpolated between two."""
_CENTRE = len(_LEVELS) // 2
_BATCH = 1024
_LEAST_BATCHES = 8
_BUDGET = 1.2e7
"""Samples times moments."""
_GRID_REACH = 12.0

InTime = Callable[[Mapping[str, Array], Any], Any]
"""A function of the random variables and the time, which broadcast together."""


class Process(Enum):
    NONE = auto()
    EXTREMES = auto()
    PULSES = auto()
    GAUSSIAN = auto()


@dataclass(frozen=True)
class History:
    g: InTime
    variables: Callable[[Array], Mapping[str, Array]]
    """From points of u-space, a row each."""
    size: int
    steps: int
    ages: bool
    """Whether g depends on the time."""
    process: Process = Process.NONE
    load: str = ""
    rate: float = 0.0
    """Pulses, or up-crossings of the mean, in one step."""
    modes: Sequence[InTime] = ()
    """The branches of g."""


@dataclass(frozen=True)
class Curve:
    """An entry for the end of each step."""

    cumulative: Array
    cumulative_cov: Array
    conditional: Array
    """Failure within the step, given survival until it begins; NaN if nothing survives."""
    conditional_cov: Array
    crossings: float
    """pf at t = 0 plus the mean number of failing pulses or out-crossings, which bounds pf."""
    samples: int
    is_quadrature: bool


def life_curve(history: History, seed: int, *, target_cov: float, limit: int, progress: Progress) -> Curve:
    """Raises Refusal if the load is not independent, or if an undefined g would change the result."""
    given = _Conditional(history, undefined=-1.0)
    density = _density(given, np.random.default_rng(seed), progress)
    curve = _average(given, density, seed, target_cov, limit, progress)
    if given.met_undefined:
        other = _average(_Conditional(history, undefined=1.0), density, seed, 0, curve.samples, progress)
        if not np.allclose(other.cumulative, curve.cumulative, rtol=0.01, atol=1e-30):
            raise Refusal("The limit state has no value at some times or loads that matter. Guard it with if(…).")
    return curve


class _Conditional:
    """The hazard given X, exactly: the load's barrier is solved for on each side of its median."""

    def __init__(self, history: History, undefined: float) -> None:
        self.history, self._undefined, self.met_undefined = history, undefined, False
        self.axes = list(range(history.size))
        if history.process is not Process.NONE:
            axis = self.axes.pop(_own_axis(history))
            self._loads = history.variables(np.outer(_LEVELS, np.eye(history.size)[axis]))[history.load]
        count = max(2, math.ceil(48 / history.steps)) if history.ages else 1
        nodes, weights = np.polynomial.legendre.leggauss(count)
        within, self._weights = np.append((nodes + 1) / 2, 1), np.append(weights / 2, 0)
        if history.process is Process.EXTREMES:
            within, self._weights = np.ones(1), np.ones(1)
        times = np.append(0, np.arange(history.steps)[:, None] + within)
        self.times = (times[1:] if history.process is Process.EXTREMES else times) if history.ages else np.zeros(1)

    def values(self, x: Mapping[str, Array], times: Any, level: Any = None) -> Array:
        load = {} if level is None else {self.history.load: self._loads[level]}
        values = np.asarray(self.history.g({**x, **load}, times), dtype=float)
        self.met_undefined |= bool(np.isnan(values).any())
        return np.nan_to_num(values, nan=self._undefined, posinf=1e300, neginf=-1e300)

    def fixed(self, u: Array) -> dict[str, Array]:
        whole = np.zeros((len(u), self.history.size))
        whole[:, self.axes] = u
        return {name: values[:, None] for name, values in self.history.variables(whole).items()}

    def hazard(self, u: Array) -> tuple[Array, Array]:
        """H at the end of each step, a row a point; and the bound of `Curve.crossings`."""
        history, x, shape = self.history, self.fixed(u), (len(u), len(self.times))
        if history.process is Process.NONE:
            chance = rate = np.broadcast_to(self.values(x, self.times) <= 0, shape).astype(float)
        else:
            chance, rate = self._exposure(x, shape)
        with np.errstate(divide="ignore"):
            instant = np.minimum(-np.log1p(-chance), 1e3)
        if history.process is Process.EXTREMES:
            return np.cumsum(np.broadcast_to(instant, (len(u), history.steps)), axis=1), np.zeros(len(u))
        if history.process is Process.PULSES:
            # Between pulses it fails only if it would under any load.
            rate, instant, chance = chance, np.where(chance == 1, instant, 0), np.floor(chance)
        counts = history.rate * np.cumsum(self._by_step(rate) @ self._weights, axis=1)
        worst = self._by_step(np.maximum.accumulate(instant, axis=1))[:, :, -1]
        return np.maximum(instant[:, :1] + counts, worst), np.maximum(chance[:, 0] + counts[:, -1], chance.max(axis=1))

    def _by_step(self, values: Array) -> Array:
        shape = (len(values), self.history.steps, len(self._weights))
        return values[:, 1:].reshape(shape) if self.history.ages else np.broadcast_to(values[:, :, None], shape)

    def _exposure(self, x: Mapping[str, Array], shape: tuple[int, int]) -> tuple[Array, Array]:
        """The chance that one value of the load fails, and Rice's rate Σ exp(−b²/2) over the barriers b."""
        centre = np.broadcast_to(self.values(x, self.times, _CENTRE), shape)
        tails, rate = np.zeros(shape), np.zeros(shape)
        for side in (1, -1):
            barrier = self._barrier(x, centre, side)
            tails += special.ndtr(-barrier)
            rate += np.exp(-(barrier**2) / 2)
        return np.where(centre <= 0, 1 - tails, tails), rate

    def _barrier(self, x: Mapping[str, Array], centre: Array, side: int) -> Array:
        """How far from the median, in normal space, g first changes sign; infinite if it does not."""
        fails, stride = centre <= 0, _CENTRE // 4
        near, inner, outer = np.zeros(centre.shape, dtype=int), centre, np.full(centre.shape, np.nan)
        for level in range(stride, _CENTRE + 1, stride):
            values = self.values(x, self.times, _CENTRE + side * level)
            going, same = np.isnan(outer), (values <= 0) == fails
            near, inner = np.where(going & same, level, near), np.where(going & same, values, inner)
            outer = np.where(going & ~same, values, outer)
        found = ~np.isnan(outer)
        if not found.any():
            return np.full(centre.shape, np.inf)
        near = np.where(found, near, 0)
        while stride := stride // 2:
            values = self.values(x, self.times, _CENTRE + side * (near + stride))
            same = (values <= 0) == fails
            near, inner, outer = near + stride * same, np.where(same, values, inner), np.where(same, outer, values)
        with np.errstate(all="ignore"):
            return np.where(found, (near + inner / (inner - outer)) * _LEVELS[_CENTRE + 1], np.inf)

    def check_barriers(self, u: Array) -> None:
        """Refuse a limit state that fails within a band of loads, which the search for a barrier could step over."""
        x = self.fixed(u)
        for time in self.times[[0, len(self.times) // 2, -1]]:
            for side in (1, -1):
                levels = _CENTRE + side * np.arange(0, _CENTRE // 2, 32)
                fails = np.broadcast_to(self.values(x, time, levels) <= 0, (len(u), len(levels)))
                if (np.diff(fails, axis=1).sum(axis=1) > 1).mean() > 0.01:
                    raise Refusal(
                        f"The limit state changes sign more than once as {self.history.load} moves away from its "
                        "median, so there is no single barrier to cross."
                    )


def _own_axis(history: History) -> int:
    """The one axis of u-space that moves the load, and moves nothing else."""
    start = np.linspace(0.2, 0.7, history.size)
    x = history.variables(start + np.vstack([np.zeros(history.size), np.eye(history.size), -np.eye(history.size)]))
    moved = {name: (values[1:] != values[0]).reshape(2, -1).any(axis=0) for name, values in x.items()}
    if history.load not in moved:
        raise Refusal(f"The load {history.load} has no scatter, so it cannot vary in time.")
    axes = np.flatnonzero(moved.pop(history.load))
    if len(axes) != 1 or any(each[axes[0]] for each in moved.values()):
        raise Refusal(f"The load {history.load} must be independent of the variables that keep their values for life.")
    return int(axes[0])


def _density(given: _Conditional, rng: np.random.Generator, progress: Progress) -> Mixture | None:
    """Covers failure at one moment early, midway and late, and the way there. None where a grid will do."""
    history = given.history
    if len(given.axes) <= 1:
        return None

    def margin(g: InTime, time: float, u: Array) -> Array:
        return np.nan_to_num(np.broadcast_to(g(history.variables(u), time), len(u)), nan=-1.0)

    parts = []
    for time in sorted({0, 1, (history.steps + 1) // 2, history.steps}) if history.ages else [0]:
        whole, *modes = (partial(margin, g, time) for g in (history.g, *history.modes))
        parts.append(marginal(region_density(whole, history.size, rng, progress, modes), given.axes))
    if history.process is not Process.NONE:
        parts += [Mixture(0.6 * part.centres, part.shares, part.spreads) for part in parts]
    return Mixture(
        np.vstack([part.centres for part in parts]),
        np.hstack([part.shares for part in parts]) / len(parts),
        np.hstack([part.spreads for part in parts]),
    )


def _batch(given: _Conditional, density: Mixture | None, rng: np.random.Generator) -> tuple[Array, Array]:
    """Points, and weights whose sum with a function estimates its mean without bias."""
    if density:
        u = density.sample(_BATCH, rng)
        return u, np.exp(density.log_weight(u)) / _BATCH
    if not given.axes:
        return np.zeros((1, 0)), np.ones(1)
    step = 2 * _GRID_REACH / _BATCH
    u = step * (np.arange(_BATCH) + rng.random(_BATCH if given.history.process is Process.NONE else 1)) - _GRID_REACH
    return u[:, None], step * np.exp(-(u**2) / 2) / math.sqrt(2 * math.pi)


def _average(
    given: _Conditional, density: Mixture | None, seed: int, target_cov: float, limit: int, progress: Progress
) -> Curve:
    rng, steps = np.random.default_rng([seed, 1]), given.history.steps
    most = max(_LEAST_BATCHES, int(min(limit, _BUDGET / max(len(given.times), steps / 4)) // _BATCH))
    sums, squares = np.zeros(3 * steps + 1), np.zeros(3 * steps + 1)
    for count in range(1, most + 1):
        progress(count / most, "Service life")
        u, weights = _batch(given, density, rng)
        if count == 1 and given.history.process is not Process.NONE:
            given.check_barriers(u[np.argsort(-weights)[:: 4 if density else 1][:256]])
        hazard, bound = given.hazard(u)
        before = np.column_stack([np.zeros(len(u)), hazard[:, :-1]])
        alive = np.exp(-before)
        batch = weights @ np.column_stack([-np.expm1(-hazard), alive * -np.expm1(before - hazard), alive, bound])
        sums, squares = sums + batch, squares + batch**2
        with np.errstate(all="ignore"):
            cov = np.sqrt(np.maximum(count * squares / sums**2 - 1, 0) / (count - 1))
        if count >= _LEAST_BATCHES and not (cov[: 2 * steps] > target_cov).any():
            break
    cumulative, within, alive = (sums[:-1] / count).reshape(3, steps)
    covs = np.nan_to_num(cov[:-1], nan=np.inf).reshape(3, steps)
    # The weights do not add up to exactly 1, which matters once failure is likely.
    whole = np.where(cumulative > 0.5, alive[0], 1)
    with np.errstate(all="ignore"):
        return Curve(
            cumulative=np.maximum.accumulate(np.minimum(cumulative / whole, 1)),
            cumulative_cov=covs[0],
            conditional=np.minimum(within / np.where(cumulative > 0.5, alive, 1 - cumulative + within), 1),
            conditional_cov=np.where(cumulative > 0.5, np.hypot(covs[1], covs[2]), covs[1]),
            crossings=float(sums[-1] / count),
            samples=count * _BATCH,
            is_quadrature=density is None,
        )
