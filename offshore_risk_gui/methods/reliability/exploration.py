"""Finding a rare region without gradients, so that corners, jumps and far-off failure modes are not missed."""

from collections.abc import Callable, Sequence

import numpy as np

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.reliability.law import Array
from offshore_risk_gui.methods.reliability.limit_state import LimitState

Margin = Callable[[Array], Array]

_SEEDS = 100
_GUIDED_SEEDS = 40
_CHAIN = 10
_LEVELS = 30
_SCAN_SPREADS = (1.5, 2.0, 3.0, 5.0)
_SCAN_SAMPLES = 4000
_SETTLING_STEPS = 120


def rare_margin(state: LimitState, of_survival: bool, u: Array) -> Array:
    """At most 0 at the rarer outcome, and also where g is undefined, so that this region is measured too.

    It is −∞ there and nowhere else.
    """
    values = state(u)
    if of_survival:
        values = np.where(values == 0, np.finfo(float).tiny, -values)
    return np.where(np.isnan(values), -np.inf, np.maximum(values, np.finfo(float).min))


def mostly_fails(state: LimitState, rng: np.random.Generator) -> bool:
    """Whether survival is the rarer outcome. With many variables, the sign of g at the origin does not tell."""
    values = state(rng.standard_normal((2000, state.size)))
    return bool(np.count_nonzero(values <= 0) > np.count_nonzero(values > 0))


def explore(
    margin: Margin, size: int, rng: np.random.Generator, progress: Progress, guides: Sequence[Margin] = ()
) -> Array:
    """Points with margin ≤ 0, drawn towards the likeliest parts of that region; none if it was not found.

    One search follows the margin downhill. The other ignores its value, and so is not misled by it. Each of the
    `guides` is followed downhill too, and where that leads into the region, the points are kept.
    """
    progress(None, "Searching for failure regions")
    parts = [_descend(margin, size, rng), _scan(margin, size, rng)]
    for guide in guides:
        progress(None, "Searching for failure regions")
        u = _descend(guide, size, rng, _GUIDED_SEEDS)
        parts.append(u[margin(u) <= 0][: 4 * _SEEDS // len(guides)] if len(u) else u)
    u = np.vstack(parts)
    if not len(u):
        return u
    progress(None, "Searching for failure regions")
    values, stride = margin(u), np.full(len(u), 0.5)
    kept = []
    for step in range(_SETTLING_STEPS, 0, -1):
        u, values, accepted = markov_step(margin, u, values, 0.0, stride, rng)
        stride = np.minimum(stride * np.exp(0.3 * (accepted - 0.4)), 1)
        if step <= 40 and step % 10 == 1:
            kept.append(u)
    return np.vstack(kept)


def _descend(margin: Margin, size: int, rng: np.random.Generator, seeds: int = _SEEDS) -> Array:
    """The levels of subset simulation: the lowest tenth of the points seed Markov chains that stay as low."""
    u = rng.standard_normal((seeds * _CHAIN, size))
    values, stride, previous = margin(u), 0.6, np.inf
    for _ in range(_LEVELS):
        lowest = np.argsort(values)[:seeds]
        threshold = values[lowest[-1]]
        if not 0 < threshold < previous:
            break
        links = [(u[lowest], values[lowest], np.empty(0))]
        for _ in range(_CHAIN):
            links.append(markov_step(margin, *links[-1][:2], threshold, np.full(seeds, stride), rng))
        u, values, accepted = (np.concatenate(part) for part in zip(*links[1:], strict=True))
        stride, previous = min(stride * np.exp(accepted.mean() - 0.44), 1), threshold
    return rng.permutation(u[values <= 0])[:seeds]


def _scan(margin: Margin, size: int, rng: np.random.Generator) -> Array:
    """Ever wider normal samples, until enough of them fall in the region."""
    found = np.empty((0, size))
    for spread in _SCAN_SPREADS:
        u = spread * rng.standard_normal((_SCAN_SAMPLES, size))
        found = np.vstack([found, u[margin(u) <= 0]])
        if len(found) >= 2 * _SEEDS:
            break
    return found[: 2 * _SEEDS]


def markov_step(
    margin: Margin, u: Array, values: Array, threshold: float, stride: Array, rng: np.random.Generator
) -> tuple[Array, Array, Array]:
    """Propose v = √(1 − s²) u + s z, which leaves φ unchanged, and accept it if its margin is low enough."""
    proposed = np.sqrt(1 - stride**2)[:, None] * u + stride[:, None] * rng.standard_normal(u.shape)
    new = margin(proposed)
    accepted = new <= threshold
    return np.where(accepted[:, None], proposed, u), np.where(accepted, new, values), accepted.astype(float)
