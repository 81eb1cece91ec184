"""A fast stand-in for a quantile function that is found by iteration."""

from collections.abc import Callable

import numpy as np

from offshore_risk_gui.methods.reliability.law import Array

WORTH_A_TABLE = 30
"""Fewer values than this are quicker to find directly."""

_REACH, _CELLS, _TOLERANCE = 8.0, 8192, 1e-10


class QuantileTable:
    """Piecewise cubics through a smooth function of z, for |z| < 8.

    Each is checked at its middle, where its error peaks. Beyond the table, and in a cell that is wrong by more than
    1e-10, the function itself is used. Given the logarithm of a quantile, that tolerance is a relative one.
    """

    def __init__(self, exact: Callable[[Array], Array]) -> None:
        self._exact = exact
        self._step = 2 * _REACH / _CELLS
        nodes = -_REACH + self._step * np.arange(-1, _CELLS + 2)
        with np.errstate(all="ignore"):
            before, left, right, after = np.lib.stride_tricks.sliding_window_view(exact(nodes), 4).T
            cubic = (after - before) / 6 + (left - right) / 2
            square = (before + right) / 2 - left
            terms = np.array([cubic, square, right - left - square - cubic, left])
            error = np.polyval(terms, 0.5) - exact(nodes[1:-2] + self._step / 2)
        terms[:, ~(np.abs(error) < _TOLERANCE)] = np.nan
        self._terms = np.pad(terms, ((0, 0), (1, 1)), constant_values=np.nan)

    def __call__(self, z: Array) -> Array:
        place = np.fmin(np.fmax((z + _REACH) / self._step + 1, 0), _CELLS + 1)
        cell = place.astype(np.intp)
        place -= cell
        values = self._terms[0].take(cell)
        for terms in self._terms[1:]:
            values *= place
            values += terms.take(cell)
        if (missed := np.isnan(values)).any():
            values[missed] = self._exact(z[missed])
        return values
