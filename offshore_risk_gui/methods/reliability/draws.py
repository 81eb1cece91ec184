"""Random values of g for Monte Carlo, drawn without the detour through Φ where a law has a quicker way."""

from collections.abc import Callable
from typing import Any

import numpy as np

from offshore_risk_gui.methods.reliability import distributions
from offshore_risk_gui.methods.reliability.law import Array, Law, ScaledLaw
from offshore_risk_gui.methods.reliability.limit_state import LimitState

# Each gives the law's standard form, from the generator, the number wanted and the law's shapes.
_STANDARD_FORMS: dict[type[Law], Callable[..., Any]] = {
    distributions.Uniform: lambda rng, count: rng.random(count),
    distributions.Exponential: lambda rng, count: rng.standard_exponential(count),
    distributions.Rayleigh: lambda rng, count: np.sqrt(2 * rng.standard_exponential(count)),
    distributions.Gumbel: lambda rng, count: -np.log(rng.standard_exponential(count)),
    distributions.Weibull: lambda rng, count, k: rng.standard_exponential(count) ** (1 / k),
    distributions.Frechet: lambda rng, count, k: rng.standard_exponential(count) ** (-1 / k),
    distributions.Gamma: lambda rng, count, k: rng.standard_gamma(k, count),
}


def random_values(state: LimitState, count: int, rng: np.random.Generator) -> Array:
    laws = [law for law in state.laws.values() if isinstance(law, Law)]
    if state.is_correlated or len(laws) < state.size or not any(type(law) in _STANDARD_FORMS for law in laws):
        return state(rng.standard_normal((state.size, count)).T)
    x = np.empty((state.size, count))
    with np.errstate(all="ignore"):
        for row, law in zip(x, laws, strict=True):
            if isinstance(law, ScaledLaw) and (form := _STANDARD_FORMS.get(type(law))):
                np.multiply(form(rng, count, *law.shapes), law.scale, out=row)
                row += law.location
            else:
                row[:] = law.from_normal(rng.standard_normal(count))
    return state.physical(x.T)
