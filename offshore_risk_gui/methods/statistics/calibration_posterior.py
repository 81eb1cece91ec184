"""A density on the unit box as weighted points: on a grid for one or two parameters, otherwise by MCMC."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.statistics.kriging import Array

LogDensity = Callable[[Array], Array]

CHAINS = 32
LARGEST_R_HAT = 1.05
LEAST_EFFECTIVE = 400
_CELLS = {1: (300,), 2: (48, 200)}
"""Along each side of the grids that are tried, by the number of parameters."""
_NEGLIGIBLE = 14
"""A density this many powers of e below the peak is left outside the grid."""
_BURN_IN, _ROUND, _MOST_ROUNDS = 400, 400, 12


@dataclass(frozen=True)
class Posterior:
    points: Array
    weights: Array
    cell: Array | None = None
    """The sides of a grid's cells; None for MCMC."""
    r_hat: Array | None = None
    effective: Array | None = None

    @property
    def mean(self) -> Array:
        return self.weights @ self.points

    @property
    def covariance(self) -> Array:
        centred = self.points - self.mean
        return (centred * self.weights[:, None]).T @ centred

    def cumulative(self, axis: int) -> tuple[Array, Array]:
        """The corners of one parameter's distribution function."""
        values, places = np.unique(self.points[:, axis], return_inverse=True)
        shares = np.append(0, np.cumsum(np.bincount(places, self.weights)))
        half = 0 if self.cell is None else self.cell[axis] / 2
        return np.append(values[0] - half, values + half), shares

    def draws(self, count: int, rng: np.random.Generator) -> Array:
        """Equally likely points, one from each stratum of the weight."""
        shares = (np.arange(count) + (rng.random(count) if self.cell is None else 0.5)) / count
        return self.points[np.minimum(np.searchsorted(np.cumsum(self.weights), shares), len(self.weights) - 1)]


def explore(log_density: LogDensity, best: Array, rng: np.random.Generator, progress: Progress) -> Posterior:
    """`best` is a point near the mode."""
    grids = (on_grid(log_density, best, cells) for cells in _CELLS.get(len(best), ()))
    return next(filter(None, grids), None) or by_mcmc(log_density, best, rng, progress)


def on_grid(log_density: LogDensity, best: Array, cells: int) -> Posterior | None:
    """Closes in on where the density is. None if that is a ridge or a spike too narrow for the cells."""
    size = len(best)
    low, high = np.zeros(size), np.ones(size)
    for _ in range(8):
        cell = (high - low) / cells
        axes = low + cell * (np.arange(cells)[:, None] + 0.5)
        points = np.stack(np.meshgrid(*axes.T, indexing="ij"), axis=-1).reshape(-1, size)
        logs = log_density(points)
        kept = np.vstack([points[logs > logs.max() - _NEGLIGIBLE], best])
        inner = np.maximum(kept.min(axis=0) - 1.5 * cell, low), np.minimum(kept.max(axis=0) + 1.5 * cell, high)
        if (inner[1] - inner[0] > 0.6 * (high - low)).all():
            break
        low, high = inner
    weights = np.exp(logs - logs.max())
    table = weights.reshape((cells,) * size)
    for axis in range(size):
        along = np.moveaxis(table, axis, 0)
        if (along[1:] * along[:-1]).sum() < 0.55 * (table**2).sum():
            return None
    return Posterior(points, weights / weights.sum(), cell)


def by_mcmc(log_density: LogDensity, best: Array, rng: np.random.Generator, progress: Progress) -> Posterior:
    """Metropolis chains that step by differences of points from the burn-in, and so learn the density's shape.

    Those points are fixed after the burn-in, so the chains are independent. Refuses if they do not come to agree.
    """
    scattered = rng.random((1000, len(best)))
    points = scattered[np.argsort(-log_density(scattered))[:CHAINS]]
    points[0] = best
    logs, history = log_density(points), [points]

    def step(archive: Array) -> Array:
        nonlocal points, logs
        ends = archive[rng.integers(len(archive), size=(2, CHAINS))]
        reach = np.minimum(np.exp(rng.uniform(-2.5, 0.3, (CHAINS, 1))), 1)
        tried = points + reach * (ends[0] - ends[1]) + 1e-7 * rng.standard_normal(points.shape)
        inside, new = ((tried >= 0) & (tried <= 1)).all(axis=1), np.full(CHAINS, -np.inf)
        if inside.any():
            new[inside] = log_density(tried[inside])
        taken = np.log(rng.random(CHAINS)) < new - logs
        points, logs = np.where(taken[:, None], tried, points), np.where(taken, new, logs)
        return points

    for done in range(_BURN_IN):
        progress(None, "MCMC: burn-in")
        history.append(step(archive := np.vstack(history[done * 2 // 3 :])))
        if done % 50 == 49 and done < _BURN_IN - 100:
            # A chain that is stranded where there is no probability joins the best one.
            stranded, top = logs < logs.max() - 2 * _NEGLIGIBLE, logs.argmax()
            points, logs = np.where(stranded[:, None], points[top], points), np.where(stranded, logs[top], logs)
    kept = []
    for _ in range(_MOST_ROUNDS):
        for _ in range(_ROUND):
            progress(None, "MCMC: sampling")
            kept.append(step(archive))
        r_hat, effective = diagnostics(np.array(kept))
        if r_hat.max() <= LARGEST_R_HAT and effective.min() >= LEAST_EFFECTIVE:
            samples = np.vstack(kept)
            return Posterior(samples, np.full(len(samples), 1 / len(samples)), None, r_hat, effective)
    raise Refusal(
        f"The MCMC chains did not converge: R-hat is {r_hat.max():.2f}, where {LARGEST_R_HAT} is allowed, and there "
        f"are {effective.min():.0f} effective samples of the {LEAST_EFFECTIVE} needed. The parameters are probably not "
        "identified: many sets of them fit the tests equally well. Narrow the priors, or calibrate fewer parameters."
    )


def diagnostics(chains: Array) -> tuple[Array, Array]:
    """Split R-hat, and the effective sample size from the scatter of the half-chains' means. By step, chain, axis."""
    halves = np.concatenate(np.split(chains, 2), axis=1)
    within, between = halves.var(axis=0, ddof=1).mean(axis=0), halves.mean(axis=0).var(axis=0, ddof=1)
    total = within * (1 - 1 / len(halves)) + between
    return np.sqrt(total / within), halves.shape[1] * total / between
