"""A crack model fitted to an S-N model, which has test data behind it but no crack to inspect."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import least_squares
from scipy.special import ndtri

from offshore_risk_gui.methods.fatigue.crack_growth import CrackModel
from offshore_risk_gui.methods.fatigue.inspection_sampling import uninspected_pf
from offshore_risk_gui.methods.fatigue.life_reliability import Floats, Probabilities

_LARGEST_BETA = 5.0
_SAMPLES = 2048


def fitted_years(wanted: Probabilities) -> list[int]:
    """Those whose β lies within ±5, or else the three nearest to that: the far tails would otherwise rule the fit."""
    sizes = np.abs(wanted.beta)
    count = max(int(np.sum(sizes <= _LARGEST_BETA)), 3)
    return sorted((np.argsort(sizes, kind="stable")[:count] + 1).tolist())


def calibrate(
    model_of: Callable[[Floats], CrackModel],
    start: Sequence[float],
    bounds: tuple[Sequence[float], Sequence[float]],
    wanted: Probabilities,
    seed: int,
) -> CrackModel:
    """Least squares on the cumulative β with no inspection, over `fitted_years`."""
    years = fitted_years(wanted)
    ages, betas = np.array(years, dtype=float), np.array([wanted.beta[year - 1] for year in years])

    def misfit(parameters: Floats) -> Floats:
        pf = uninspected_pf(model_of(parameters), ages, _SAMPLES, seed)
        return -ndtri(np.clip(pf, 1e-300, math.nextafter(1, 0))) - betas

    # Far from the fit, pf is flat at 0 or 1, so the first parameter is scanned for a start.
    given = np.clip(start, *bounds)
    starts = [given, *(np.array([first, *given[1:]]) for first in np.linspace(bounds[0][0], bounds[1][0], 21))]
    best = min(starts, key=lambda parameters: float(np.sum(misfit(parameters) ** 2)))
    return model_of(least_squares(misfit, best, bounds=bounds, max_nfev=60).x)
