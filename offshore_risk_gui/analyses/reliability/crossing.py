"""Finding where a curve that has gaps, such as FORM's β against a parameter, takes a given value."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise

from scipy import optimize

_WIDENINGS = 14
_TOLERANCE = 1e-3


class _GapError(Exception):
    pass


class Trace:
    """A function that is None where it has no value, and all that has been learnt of it."""

    def __init__(self, function: Callable[[float], float | None]) -> None:
        self._function = function
        self.known: dict[float, float | None] = {}

    def __call__(self, x: float) -> float | None:
        if x not in self.known:
            self.known[x] = self._function(x)
        return self.known[x]

    def crossings(self, level: float, lower: float = -math.inf, upper: float = math.inf) -> list[float]:
        """Refines each change of side between known points. A jump across the level is no crossing."""
        points = sorted((x, y) for x, y in self.known.items() if y is not None and lower <= x <= upper)
        found = [x for x, y in points if y == level]
        for (a, at_a), (b, at_b) in pairwise(points):
            if (at_a - level) * (at_b - level) < 0 and (x := self._refined(level, a, b)) is not None:
                found.append(x)
        return found

    def widen(self, level: float, start: float, step: float) -> list[float]:
        """Looks ever further both ways from `start`, and ever closer to 0, until the level is crossed."""
        paths: list[Callable[[float], float]] = [lambda f: start + step * f, lambda f: start / f]
        paths.append(lambda f: start - step * f)
        for power in range(1, _WIDENINGS + 1):
            if found := self.crossings(level):
                return found
            paths = [path for path in paths if self(path(2.0**power)) is not None or power < 2]
        return self.crossings(level)

    def _refined(self, level: float, a: float, b: float) -> float | None:
        def excess(x: float) -> float:
            if (y := self(x)) is None:
                raise _GapError
            return 0.0 if abs(y - level) < 1e-6 else y - level

        try:
            x = float(optimize.brentq(excess, a, b, xtol=1e-9 * (b - a), disp=False))
            return x if abs(excess(x)) < _TOLERANCE else None
        except _GapError:
            return None


def nearest_to(value: float, candidates: Iterable[float]) -> float | None:
    return min(candidates, key=lambda each: abs(each - value), default=None)
