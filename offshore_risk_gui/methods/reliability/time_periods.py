"""A reliability index for one reference period, restated for another."""

from scipy import optimize, special

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.methods.reliability.systems import equal_series


def converted_pf(beta: float, given: float, wanted: float, rho: float = 0.0) -> float:
    """pf in `wanted` years, from β in `given` years, with years as members of a series system of correlation ρ.

    For ρ = 0 this is 1 − Φ(β)^(wanted/given). It holds for a structure and a climate that do not change.
    """
    if rho == 0:
        return float(-special.expm1(wanted / given * special.log_ndtr(beta)))
    if min(given, wanted) < 1:
        raise Refusal("With a correlation between years, both periods must be at least 1 year.")
    pf = float(special.ndtr(-beta))
    if pf > 1 - 1e-9:
        raise Refusal("Failure is all but certain at this β, so it cannot be converted.")
    annual = optimize.brentq(lambda index: equal_series(given, index, rho) / pf - 1, beta - 1, abs(beta) + 8)
    return equal_series(wanted, annual, rho)
