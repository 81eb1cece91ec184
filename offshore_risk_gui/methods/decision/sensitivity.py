"""Where, along one variable, the best policy changes."""

from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_PARTS = 16
_RESOLUTION = 1e-13
_SLIVER = 1e-9
_ROUNDS = 14


class Probe(NamedTuple):
    policies: Sequence[Hashable | None]
    """The best at each point; None where the model is invalid."""
    shortfalls: Array
    """A row for each option and a column for each point: how far it is behind the best at its decision."""


class Window(NamedTuple):
    start: float
    end: float
    policy: Hashable | None


class Windows(NamedTuple):
    windows: list[Window]
    complete: bool
    """False if the search ran out of points, so that the ends are approximate and windows may be missing."""


def policy_windows(probe: Callable[[Array], Probe], scan: Array, limit: int) -> Windows:
    """The stretches of the ascending `scan` over which one policy is best, using about `limit` more points at most.

    An interval is cut into 16, again and again, if its ends differ in policy, or if an option's shortfall dips there
    steeply enough to reach 0. That finds every window where values are linear in the variable, and any other that
    shows as a dip. Ends are located to 1e-13 of the range. A window under 1e-9 of the range is a tie, and is dropped.
    """
    span = float(scan[-1] - scan[0])
    known: dict[float, Hashable | None] = {}
    grids, complete = [scan], True
    for _ in range(_ROUNDS):
        found, first, wanted = probe(np.concatenate(grids)), 0, []
        for grid in grids:
            policies = found.policies[first : first + len(grid)]
            known.update(zip(grid.tolist(), policies, strict=True))
            changes = np.array([left != right for left, right in pairwise(policies)])
            steps = np.diff(grid)
            dips = _dips(found.shortfalls[:, first : first + len(grid)]) & (steps > _SLIVER * span)
            for index in np.flatnonzero((changes & (steps > _RESOLUTION * span)) | dips):
                wanted.append(np.linspace(grid[index], grid[index + 1], _PARTS + 1))
            first += len(grid)
        limit -= len(wanted) * _PARTS
        if not wanted or limit < 0:
            complete = not wanted
            break
        grids = wanted
    return Windows(_joined(sorted(known.items(), key=lambda entry: entry[0]), _SLIVER * span), complete)


def _dips(shortfalls: Array) -> NDArray[np.bool_]:
    """The intervals beside a point at which an option that is behind comes closest, and might overtake."""
    # Mirrored, so that a dip in the first or the last interval is seen too.
    padded = np.pad(shortfalls, ((0, 0), (1, 1)), mode="reflect")
    before, after = padded[:, :-2] - shortfalls, padded[:, 2:] - shortfalls
    at = np.asarray(((shortfalls > 0) & (before >= 0) & (after >= 0) & (shortfalls <= before + after)).any(axis=0))
    return np.logical_or(at[:-1], at[1:])


def _joined(points: Sequence[tuple[float, Hashable | None]], sliver: float) -> list[Window]:
    starts = [points[0], *(((x + y) / 2, right) for (x, left), (y, right) in pairwise(points) if left != right)]
    ends = [*(start for start, _ in starts[1:]), points[-1][0]]
    windows: list[Window] = []
    for (start, policy), end in zip(starts, ends, strict=True):
        if windows and (end - start <= sliver or windows[-1].policy == policy):
            windows[-1] = windows[-1]._replace(end=end)
        elif end - start > sliver:
            windows.append(Window(start if windows else points[0][0], end, policy))
    return windows
