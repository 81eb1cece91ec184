"""Systems of failure modes that share one set of variables."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice

import numpy as np
from scipy import special

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability.law import Array
from offshore_risk_gui.methods.reliability.multinormal import Integral, Region, bivariate, total_probability

MOST_TERMS = 500
Sets = list[frozenset[int]]
_Term = tuple[tuple[int, ...], tuple[int, ...]]
"""The modes that fail, and those that survive."""


@dataclass(frozen=True)
class Structure:
    """Fails when `failures` of its modes fail or, if it has cut sets, when all the modes of one do."""

    size: int
    failures: int = 1
    cut_sets: Sequence[frozenset[int]] = ()

    @property
    def is_series(self) -> bool:
        return not self.cut_sets and self.failures == 1

    def disjoint_terms(self, order: Sequence[int]) -> Iterator[_Term]:
        """Mutually exclusive events whose union is failure, from deciding the modes in the order given."""
        if self.cut_sets:
            yield from _expand(list(self.cut_sets), order, (), ())
            return
        for places in combinations(range(self.size), self.failures):
            yield tuple(order[i] for i in places), tuple(order[i] for i in range(places[-1]) if i not in places)


def _expand(sets: Sets, order: Sequence[int], failed: tuple[int, ...], safe: tuple[int, ...]) -> Iterator[_Term]:
    if frozenset() in sets:
        yield failed, safe
    elif sets:
        mode = next(mode for mode in order if any(mode in each for each in sets))
        yield from _expand(minimal(each - {mode} for each in sets), order, (*failed, mode), safe)
        yield from _expand([each for each in sets if mode not in each], order, failed, (*safe, mode))


def minimal(sets: Iterable[Collection[int]]) -> Sets:
    """Those that contain no other, smallest first."""
    kept: Sets = []
    for each in sorted(set(map(frozenset, sets)), key=lambda each: (len(each), sorted(each))):
        if not any(other <= each for other in kept):
            kept.append(each)
    return kept


def path_sets(cut_sets: Sequence[frozenset[int]], most: int = 100) -> Sets | None:
    """The least sets of modes whose survival saves the system; None once there are more than `most`."""
    paths: Sets = [frozenset()]
    for cut in cut_sets:
        paths = minimal(path if path & cut else path | {mode} for path in paths for mode in cut)
        if len(paths) > most:
            return None
    return paths


def first_order(structure: Structure, beta: Array, alpha: Array, progress: Progress = no_progress) -> Integral | None:
    """pf of the system of planes αᵢ·u ≥ βᵢ, as a sum of positive terms; None if it has more than MOST_TERMS."""
    terms = list(islice(structure.disjoint_terms(np.argsort(beta).tolist()), MOST_TERMS + 1))
    if len(terms) > MOST_TERMS:
        return None
    regions = []
    for failed, safe in terms:
        rows, signs = [*failed, *safe], np.repeat([1.0, -1.0], [len(failed), len(safe)])
        regions.append(Region(signs[:, None] * alpha[rows], signs * beta[rows]))
    return total_probability(regions, progress)


def simple_bounds(structure: Structure, beta: Array, rho: Array) -> tuple[float, float]:
    """Bounds from the modes' own Pᵢ. Products are used only if no correlation is negative.

    Series: max Pᵢ to 1 − Π(1 − Pᵢ), else ΣPᵢ. Parallel: ΠPᵢ, else Fréchet's bound, to min Pᵢ. Cut sets combine the
    two. For f failures of n: the f likeliest in parallel, to the least of (ΣPᵢ without the j largest)/(f − j).
    """
    p, associated = special.ndtr(-beta), bool((rho >= -1e-9).all())

    def all_fail(part: Array) -> float:
        return float(part.prod() if associated else max(part.min() - (np.sort(1 - part)[:-1]).sum(), 0))

    def any_fails(part: Array) -> float:
        with np.errstate(divide="ignore"):
            return float(-np.expm1(np.log1p(-part).sum()) if associated else min(part.sum(), 1))

    if structure.cut_sets:
        parts = [p[sorted(each)] for each in structure.cut_sets]
        return max(map(all_fail, parts)), any_fails(np.array([part.min() for part in parts]))
    falling, count = np.sort(p)[::-1], structure.failures
    return all_fail(falling[:count]), min(any_fails(p), *(float(falling[j:].sum()) / (count - j) for j in range(count)))


def ditlevsen_bounds(beta: Array, rho: Array) -> tuple[float, float]:
    """For a series system in order of falling Pᵢ: Σ max(0, Pᵢ − Σⱼ Pᵢⱼ) to Σ (Pᵢ − maxⱼ Pᵢⱼ), over j < i."""
    order = np.argsort(beta)
    lower = upper = 0.0
    for place, i in enumerate(order):
        own = float(special.ndtr(-beta[i]))
        joint = [bivariate(-beta[i], -beta[j], rho[i, j]) for j in order[:place]]
        lower += max(own - sum(joint), 0)
        upper += own - max(joint, default=0)
    return lower, min(upper, 1.0)


def equal_series(count: float, beta: float, rho: float) -> float:
    """∫ φ(t) [1 − Φ((β + t√ρ)/√(1 − ρ))ⁿ] dt: any of n members with equal β and correlation 0 ≤ ρ ≤ 1 fails."""
    if rho >= 1:
        return float(special.ndtr(-beta))
    weights, index = _given_common_part(beta, rho)
    return min(float(weights @ -np.expm1(count * special.log_ndtr(index))), 1.0)


def equal_parallel(count: float, beta: float, rho: float) -> float:
    """∫ φ(t) Φ(−(β + t√ρ)/√(1 − ρ))ⁿ dt: all of them fail, with no load passed from one to another."""
    if rho >= 1:
        return float(special.ndtr(-beta))
    weights, index = _given_common_part(beta, rho)
    return min(float(weights @ np.exp(count * special.log_ndtr(-index))), 1.0)


def _given_common_part(beta: float, rho: float) -> tuple[Array, Array]:
    """Gauss weights for the part t that members share, and a member's β given t. Panels crowd where that is near 0."""
    edges = np.linspace(-38, 38, 305)
    if rho > 0:
        steep = (np.linspace(-12, 12, 193) * math.sqrt(1 - rho) - beta) / math.sqrt(rho)
        edges = np.union1d(edges, steep[np.abs(steep) < 38])
    nodes, weights = np.polynomial.legendre.leggauss(8)
    half = np.diff(edges)[:, None] / 2
    t = (edges[:-1, None] + half * (nodes + 1)).ravel()
    density = np.exp(-(t**2) / 2) / math.sqrt(2 * math.pi)
    return (half * weights).ravel() * density, (beta + t * math.sqrt(rho)) / math.sqrt(1 - rho)


def ductile_beta(count: int, beta: float, mean_rho: float) -> float:
    """β √(n/(1 + (n − 1)ρ)), for equal normal members whose strengths add, under a fixed load. Unsafe if brittle."""
    return beta * math.sqrt(count / (1 + (count - 1) * mean_rho))
