"""Subset simulation: a small probability as a product of larger conditional ones, each sampled by Markov chains."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability.exploration import Margin, markov_step, mostly_fails, rare_margin
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.sampling import Estimate, Tally, call_budget, generator

_CHAINS = 500
_LINKS = 10
_LEVELS = 40
_FEWEST_RUNS = 10


class _Run(NamedTuple):
    log_level: float
    """ln of the probability of the last level reached."""
    rare: int
    undefined: int
    calls: int


def subset_simulation(
    state: LimitState, *, seed: int, target_cov: float, limit: int, progress: Progress = no_progress
) -> Estimate:
    """The mean of independent runs, at least ten, whose scatter gives the COV.

    The usual formula for the COV of one run ignores the correlation within the chains, and is too small. The samples
    counted are those of one level of each run. It suits many variables, but needs g to fall towards failure.
    """
    rng = generator(seed)
    of_survival = mostly_fails(state, rng)
    chains = max(min(_CHAINS, 20_000 // state.size, limit // (_FEWEST_RUNS * _LINKS)), 10)
    count, budget = chains * _LINKS, call_budget(limit, state.size)
    tally, stalled = Tally(of_survival, count), 0
    margin = partial(rare_margin, state, of_survival)
    while (spent := max(tally.scores * count / limit, tally.calls / budget)) < 1 or tally.scores < _FEWEST_RUNS:
        if tally.scores >= _FEWEST_RUNS and (stalled == tally.scores or _is_precise(tally, target_cov)):
            break
        run = _run(margin, state.size, chains, rng, partial(progress, min(spent, 1), "Subset simulation"))
        with np.errstate(divide="ignore"):
            tally.add(*(run.log_level + np.log(np.array([[run.rare], [run.undefined]]) / count)))
        tally.calls += run.calls
        tally.failures += count - run.rare - run.undefined if of_survival else run.rare
        tally.undefined += run.undefined
        stalled += run.rare + run.undefined == 0
    doubt = None
    if stalled > tally.scores / 2:
        doubt = f"In {stalled} of {tally.scores} runs the levels stalled: g stops falling before it reaches 0."
    elif tally.largest_share > max(0.1, 4 / tally.scores):
        doubt = "A few runs carry most of the probability, so the COV is itself unreliable."
    return tally.estimate(doubt)


def _is_precise(tally: Tally, target_cov: float) -> bool:
    """A COV from few runs can be small by luck, so it must meet the target with a margin of its own error."""
    return tally.cov * (1 + 1 / math.sqrt(tally.scores)) <= target_cov


def _run(margin: Margin, size: int, chains: int, rng: np.random.Generator, report: Callable[[], None]) -> _Run:
    u = rng.standard_normal((chains * _LINKS, size))
    values, calls = margin(u), len(u)
    log_level, stride = 0.0, 0.6
    for _ in range(_LEVELS):
        report()
        # Strictly below the next value, which takes out the bias of a threshold that the samples chose themselves.
        threshold = np.partition(values, chains)[chains]
        if threshold <= 0:
            break
        if values.min() < threshold:
            threshold = np.nextafter(threshold, 0)
        elif values.max() == threshold:
            break
        # The share is counted, since ties and plateaus make it differ from a tenth.
        seeds = np.flatnonzero(values <= threshold)
        log_level += math.log(len(seeds) / len(values))
        seeds = np.resize(rng.permutation(seeds), chains)
        links = [(u[seeds], values[seeds])]
        for _ in range(_LINKS):
            *link, accepted = markov_step(margin, *links[-1], threshold, np.full(chains, stride), rng)
            links.append((link[0], link[1]))
            stride = min(stride * math.exp(0.3 * (accepted.mean() - 0.44)), 1)
        u, values = (np.concatenate(part) for part in zip(*links[1:], strict=True))
        calls += len(u)
    undefined = int(np.count_nonzero(np.isneginf(values)))
    return _Run(log_level, int(np.count_nonzero(values <= 0)) - undefined, undefined, calls)
