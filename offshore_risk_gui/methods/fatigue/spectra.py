"""Wave spectra, one-sided and in Hz, and the grid on which responses to them are integrated."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from offshore_risk_gui.methods.fatigue.weibull import Floats

RELATIVE_STEP = 0.002
_LOWEST = 1e-4
_STEPS_IN_INTERVAL, _MOST_ADDED = 16, 20_000


def wave_spectrum(frequencies: ArrayLike, hs: float, tp: ArrayLike, gamma: float) -> Floats:
    """JONSWAP in m²/Hz, for γ from 1 (Pierson-Moskowitz) to 7. With fp = 1/Tp, and s = 0.07 up to fp and 0.09 above:

    (1 − 0.287 ln γ) · 5/16 Hs² fp⁴ f⁻⁵ exp(−1.25 (fp/f)⁴) · γ^exp(−(f − fp)²/(2 s² fp²))
    """
    x = np.maximum(np.asarray(frequencies) * np.asarray(tp), 0.05)
    peak = gamma ** np.exp(-((x - 1) ** 2) / (2 * np.where(x <= 1, 0.07, 0.09) ** 2))
    plain = 5 / 16 * hs**2 * np.asarray(tp) * x**-5 * np.exp(-1.25 * x**-4)
    return np.asarray((1 - 0.287 * math.log(gamma)) * plain * peak)


@lru_cache(maxsize=16)
def _whole_moments(gamma: float) -> tuple[float, float]:
    frequencies = np.geomspace(0.2, 2e4, 20_000)
    density = wave_spectrum(frequencies, 1.0, 1.0, gamma)
    return float(np.trapezoid(density, frequencies)), float(np.trapezoid(density * frequencies**2, frequencies))


def wave_variance(gamma: float) -> float:
    """m0 of the uncut spectrum for Hs = 1 m: close to 1/16."""
    return _whole_moments(gamma)[0]


def tz_over_tp(gamma: float) -> float:
    """Of the uncut spectrum: 0.7104 for γ = 1 and 0.7774 for γ = 3.3."""
    m0, m2 = _whole_moments(gamma)
    return math.sqrt(m0 / m2)


def grid_step(damping: float | None) -> float:
    """As a share of the frequency. A resonance is 2ζ wide, and gets 16 steps or more."""
    return min(RELATIVE_STEP, (damping or 1) / 8)


def frequency_grid(tabulated: Floats, highest: float, step: float) -> Floats:
    """From the first of the rising `tabulated` frequencies to `highest`, through each of them, in relative steps."""
    knots = np.append(tabulated[tabulated < highest], highest)
    between = max(1, min(_STEPS_IN_INTERVAL, _MOST_ADDED // len(knots)))
    divided = np.interp(np.arange((len(knots) - 1) * between + 1) / between, np.arange(len(knots)), knots)
    lowest = min(max(float(knots[0]), _LOWEST), highest)
    return np.union1d(divided, np.geomspace(lowest, highest, 2 + int(math.log(highest / lowest) / step)))


def moment_weights(grid: Floats) -> Floats:
    """A density on the grid times this gives m0, m1, m2 and m4, by the trapezoid rule."""
    widths = np.diff(grid, prepend=grid[0], append=grid[-1])
    return np.asarray(((widths[:-1] + widths[1:]) / 2)[:, None] * grid[:, None] ** np.array([0, 1, 2, 4]))
