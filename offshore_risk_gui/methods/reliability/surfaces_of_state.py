"""Polynomials that stand in for a limit state. They are fitted in u-space, so that every point is a possible one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from numpy.polynomial import chebyshev

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability.distributions import Array, Normal
from offshore_risk_gui.methods.reliability.form import DesignPoint, design_points, standard_starts
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.surfaces import Polynomial, Term, fit_polynomial, polynomial_terms

MOST_TERMS = 500
_ROUNDS = 25
_SETTLED = 1e-3
_NODES = 8
_SIGNIFICANT = 1e-3
_POINTS_A_TERM = 3


@dataclass(frozen=True, eq=False)
class Surface:
    polynomial: Polynomial
    calls: int
    """Of the true limit state."""
    point: DesignPoint | None = None
    settled: bool = True

    @property
    def state(self) -> LimitState:
        laws = {str(axis): Normal(0, 1) for axis in range(len(self.polynomial.centre))}
        return LimitState(lambda u: self.polynomial(list(u.values())), laws)

    def gradient(self, u: Array) -> Array:
        step = 1e-4 * np.eye(len(u))
        return (self.polynomial((u + step).T) - self.polynomial((u - step).T)) / 2e-4

    def miss(self, true: LimitState, u: Array) -> float:
        """G(u)/|∇Ĝ(u)| at a point of the surface: to first order, how much further on the true limit state lies."""
        with np.errstate(all="ignore"):
            return float(true(u[None])[0] / np.linalg.norm(self.gradient(u)))


def quadratic_surface(state: LimitState, spread: float, rng: np.random.Generator, *, cross: bool) -> Surface:
    """Through the origin and ±spread on each axis; with cross terms, fitted also to four points in each plane."""
    return _with_point(_quadratic(state, np.zeros(state.size), spread, cross), rng)


def adaptive_surface(
    state: LimitState, spread: float, rng: np.random.Generator, progress: Progress = no_progress
) -> Surface:
    """Bucher and Bourgund's scheme, repeated until β moves by less than 0.001 and the true G is 0 within the same.

    Each round fits a quadratic without cross terms about u_D G(0)/(G(0) − G(u_D)), where u_D is the last design
    point. The spread is 1 in the second round, and then halves down to 0.1. It follows one design point only.
    """
    origin = _values(state, np.zeros((1, state.size)))[0]
    surface = quadratic_surface(state, spread, rng, cross=False)
    calls, before, step = surface.calls, np.inf, min(spread, 1.0)
    centre = move = np.zeros(state.size)
    for _ in range(_ROUNDS):
        progress(None, "Adaptive response surface")
        point, calls = surface.point, calls + 1
        if point and abs(point.beta - before) < _SETTLED and abs(surface.miss(state, point.u)) < _SETTLED:
            return replace(surface, calls=calls)
        target, before = (point.u, point.beta) if point else (_root_of_tangent(surface), np.inf)
        if not np.isfinite(target).all():
            break
        fall = origin - _values(state, target[None])[0]
        # Where G hardly falls along the ray, the interpolation would leap away.
        wanted = target * (np.clip(origin / fall, 0.5, 2) if origin * fall > 0 else 1) - centre
        # Without cross terms the centre can swing to and fro, so a move that turns back is halved.
        move = wanted / 2 if wanted @ move < 0 else wanted
        centre = centre + move
        surface = _quadratic(state, centre, step, cross=False)
        surface = replace(surface, point=next(iter(design_points(surface.state, centre[None])), None))
        calls, step = calls + surface.calls, max(step / 2, 0.1)
    return replace(surface, calls=calls, settled=False)


def chebyshev_nodes(count: int) -> Array:
    """tₘ = cos(π(m − ½)/M), for m from 1 to M."""
    return np.cos(np.pi * (np.arange(count) + 0.5) / count)


def chebyshev_coefficients(values: Array) -> Array:
    """dⱼ = (2/M) Σ gₘ Tⱼ(tₘ), with d₀ halved, from the values at the M nodes along the last axis."""
    count = values.shape[-1]
    coefficients = values @ chebyshev.chebvander(chebyshev_nodes(count), count - 1) * 2 / count
    coefficients[..., 0] /= 2
    return coefficients


def significant_orders(coefficients: Array) -> list[int]:
    """For each row, the highest j whose |dⱼ| exceeds 0.001 of the largest after d₀ in any row; at least 1."""
    sizes = np.abs(coefficients[:, 1:])
    return [int(np.flatnonzero(row > _SIGNIFICANT * sizes.max()).max(initial=0)) + 1 for row in sizes]


def chebyshev_surface(state: LimitState, spread: float, rng: np.random.Generator) -> Surface:
    """The high-order surface of Gavin and Yau, within ±spread of the origin.

    Each variable's order, up to 7, comes from 8 Chebyshev nodes on its axis. The terms are then fitted to those
    points and to three random ones for each term.
    """
    size = state.size
    axes = (spread * chebyshev_nodes(_NODES)[None, :, None] * np.eye(size)[:, None, :]).reshape(-1, size)
    on_axes = _values(state, axes)
    terms = _high_order_terms(significant_orders(chebyshev_coefficients(on_axes.reshape(size, _NODES))))
    inside = rng.uniform(-spread, spread, (_POINTS_A_TERM * len(terms), size))
    u, values = np.vstack([axes, inside]), np.concatenate([on_axes, _values(state, inside)])
    fit = fit_polynomial(u, values, terms, np.zeros(size), np.full(size, spread))
    return _with_point(Surface(fit.polynomial, len(u)), rng)


def _high_order_terms(orders: Sequence[int]) -> list[Term]:
    """Powers up to each order, and mixed terms up to the highest order (2 at least), for as many degrees as fit."""
    terms: list[Term] = [(), *((axis,) * power for axis, order in enumerate(orders) for power in range(1, order + 1))]
    level: list[Term] = [(axis,) for axis in range(len(orders))]
    for _ in range(max(*orders, 2) - 1):
        level = [(*term, i) for term in level for i in range(term[-1], len(orders)) if term.count(i) < orders[i]]
        mixed = [term for term in level if term[0] != term[-1]]
        if len(terms) + len(mixed) > MOST_TERMS:
            break
        terms += mixed
    return terms


def _quadratic(state: LimitState, centre: Array, spread: float, cross: bool) -> Surface:
    terms, axes = polynomial_terms(state.size, cross=cross), np.eye(state.size)
    if len(terms) > MOST_TERMS:
        raise Refusal(f"it would have {len(terms)} terms, and the limit is {MOST_TERMS}")
    pairs = combinations(axes, 2) if cross else ()
    outward = np.vstack([axes, *((one + sign * two) / np.sqrt(2) for one, two in pairs for sign in (1, -1))])
    u = centre + spread * np.vstack([np.zeros(state.size), outward, -outward])
    return Surface(fit_polynomial(u, _values(state, u), terms, centre, np.full(state.size, spread)).polynomial, len(u))


def _with_point(surface: Surface, rng: np.random.Generator) -> Surface:
    state = surface.state
    return replace(surface, point=next(iter(design_points(state, standard_starts(state.size, rng))), None))


def _root_of_tangent(surface: Surface) -> Array:
    """Where to go on from a quadratic that never reaches 0: the design point of its tangent plane at the centre."""
    centre = surface.polynomial.centre
    gradient = surface.gradient(centre)
    with np.errstate(all="ignore"):
        return np.asarray((gradient @ centre - surface.polynomial(centre)) * gradient / (gradient @ gradient))


def _values(state: LimitState, u: Array) -> Array:
    values = state(u)
    if not (np.abs(values) < 1e150).all():
        raise Refusal("the limit state has no finite value at one of its fitting points")
    return values
