"""The failure probability given what inspections, proof loads and measurements found."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.reliability.form import DesignPoint
from offshore_risk_gui.methods.reliability.law import Array
from offshore_risk_gui.methods.reliability.mixture import Mixture
from offshore_risk_gui.methods.reliability.multinormal import Region, total_probability
from offshore_risk_gui.methods.reliability.systems_search import Margin, marginal, nearest_points, region_density

_BLOCK = 20_000


@dataclass(frozen=True)
class Evidence:
    """h(u) + e ≤ 0, or h(u) + e = 0 for an equality, where e is normal with deviation `error` and independent."""

    h: Margin
    error: float = 0.0
    is_equality: bool = False
    is_strict: bool = False
    """h < 0, which differs from h ≤ 0 where h can rest at 0."""

    def log_likelihood(self, h: Array) -> Array:
        """At most 0. The constant of an equality's density cancels, and is left out."""
        if self.is_equality:
            return -((h / self.error) ** 2) / 2
        if self.error:
            return np.asarray(special.log_ndtr(-h / self.error))
        return np.where(h < 0 if self.is_strict else h <= 0, 0.0, -np.inf)


@dataclass(frozen=True)
class Weighted:
    """An importance-sampling estimate of one integral."""

    log_mean: float
    cov: float
    samples: int
    effective: float
    """(Σw)²/Σw²."""
    undefined: float
    """The weight of the samples at which something had no value, as a share of the integral."""


@dataclass(frozen=True)
class Posterior:
    observed: Weighted
    """E[L], with L the likelihood of all the evidence."""
    failed: Weighted
    """E[L; g ≤ 0]."""

    @property
    def pf(self) -> float:
        return math.exp(min(self.failed.log_mean - self.observed.log_mean, 0))

    @property
    def cov(self) -> float:
        return math.hypot(self.failed.cov, self.observed.cov)


@dataclass(frozen=True)
class Linearised:
    pf: float
    is_exact: bool
    """Whether g and every h are linear in u."""


def first_order(g: Margin, evidence: Sequence[Evidence], size: int, rng: np.random.Generator) -> Linearised | None:
    """Each of g and the h + e is replaced by the plane at its own design point; None if one has no such point.

    Equalities condition the normal law, which for one gives β' = (βg − ρβh)/√(1 − ρ²). Inequalities then give
    P(g ≤ 0 and all h ≤ 0)/P(all h ≤ 0).
    """
    whole = size + len(evidence)
    margins: list[Margin] = [lambda u: g(u[:, :size])]
    margins += [_with_error(each, size, size + index) for index, each in enumerate(evidence)]
    points: list[DesignPoint] = []
    for margin in margins:
        if not (found := nearest_points(margin, whole, rng)):
            return None
        points.append(found[0])
    alpha, beta = np.array([point.alpha for point in points]), np.array([point.beta for point in points])
    equal = np.array([False, *(each.is_equality for each in evidence)])
    inverse = np.linalg.pinv(alpha[equal])
    normals, offsets = alpha[~equal], beta[~equal]
    offsets = offsets - normals @ inverse @ beta[equal]
    normals = normals - normals @ inverse @ alpha[equal]
    lengths = np.linalg.norm(normals, axis=1)
    if lengths.min() < 1e-9:
        return None
    normals, offsets = normals / lengths[:, None], offsets / lengths
    joint = total_probability([Region(normals, offsets)])
    given = total_probability([Region(normals[1:], offsets[1:])]) if len(offsets) > 1 else None
    if given and not given.value:
        return None
    precise = all(part.error <= 1e-3 * part.value for part in (joint, given) if part)
    linear = all(_is_linear(margin, point, rng) for margin, point in zip(margins, points, strict=True))
    return Linearised(min(joint.value / (given.value if given else 1), 1.0), precise and linear)


def _with_error(evidence: Evidence, size: int, column: int) -> Margin:
    return lambda u: evidence.h(u[:, :size]) + evidence.error * u[:, column]


def _is_linear(margin: Margin, point: DesignPoint, rng: np.random.Generator) -> bool:
    u = point.u + 4 * rng.standard_normal((4000, len(point.u)))
    slope = margin((point.u - point.alpha)[None])[0]
    return bool(np.allclose(margin(u) / slope, point.beta - u @ point.alpha, rtol=0, atol=1e-4))


def simulate(
    g: Margin,
    evidence: Sequence[Evidence],
    size: int,
    rng: np.random.Generator,
    *,
    target_cov: float,
    limit: int,
    progress: Progress,
    modes: Sequence[Margin] = (),
) -> Posterior:
    """pf' = E[L; g ≤ 0]/E[L], each by importance sampling with a density of its own. `modes` are g's branches."""
    runs = []
    for parts, branches in ((evidence, ()), ([*evidence, Evidence(g)], modes)):
        guides = [_acceptance([*evidence, Evidence(branch)], size, rng) for branch in branches]
        density = region_density(_acceptance(parts, size, rng), size + len(parts), rng, progress, guides)
        runs.append(_integrate(parts, marginal(density, range(size)), rng, target_cov / 2**0.5, limit, progress))
    return Posterior(*runs)


def _acceptance(evidence: Sequence[Evidence], size: int, rng: np.random.Generator) -> Margin:
    """A region, with one more variable for each observation, whose probability given u is the likelihood."""
    prior = rng.standard_normal((500, size))
    scales = [math.hypot(_spread(each.h(prior)), each.error) or 1.0 for each in evidence]

    def margin(u: Array) -> Array:
        parts = []
        for each, scale, extra in zip(evidence, scales, u.T[size:], strict=True):
            h = each.h(u[:, :size])
            if each.is_equality:
                h, extra = np.abs(h), -np.sqrt(-2 * special.log_ndtr(extra))
            parts.append((h + each.error * extra) / scale)
        return np.nan_to_num(np.max(parts, axis=0), nan=np.inf)

    return margin


def _spread(values: Array) -> float:
    finite = values[np.isfinite(values)]
    return float(np.ptp(np.quantile(finite, [0.16, 0.84]))) / 2 if len(finite) else 0.0


def _integrate(
    evidence: Sequence[Evidence],
    density: Mixture,
    rng: np.random.Generator,
    target_cov: float,
    limit: int,
    progress: Progress,
) -> Weighted:
    add: Callable[[Array], float] = np.logaddexp.reduce
    logs, samples, cov, effective = np.full(3, -np.inf), 0, math.inf, 0.0
    while samples < limit and (cov > target_cov or samples < 2 * _BLOCK):
        progress(samples / limit, "Updating on the observations")
        u = density.sample(min(_BLOCK, limit - samples), rng)
        weight, unknown = density.log_weight(u), np.zeros(len(u), dtype=bool)
        for each in evidence:
            h = each.h(u)
            unknown |= np.isnan(h)
            with np.errstate(over="ignore"):
                weight = weight + np.where(np.isnan(h), 0, each.log_likelihood(h))
        logs = np.logaddexp(logs, [add(weight[~unknown]), add(2 * weight[~unknown]), add(weight[unknown])])
        samples += len(u)
        if np.isfinite(logs[1]):
            effective = math.exp(2 * logs[0] - logs[1])
            cov = math.sqrt(max(1 / effective - 1 / samples, 0))
    undefined = math.exp(min(logs[2] - logs[0], 0)) if effective else float(np.isfinite(logs[2]))
    return Weighted(float(logs[0]) - math.log(samples), cov, samples, effective, undefined)
