"""Limit states that defeat one method or another, each with an answer from a closed form or plain quadrature."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

from offshore_risk_gui.core.formula import parse_formula
from offshore_risk_gui.methods.reliability.distributions import (
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Uniform,
    Weibull,
)
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.nataf import normal_correlations

Q = stats.norm.sf
STANDARD = Normal(0, 1)
_BY_MOMENTS = {law.__name__.lower(): law for law in (Normal, Lognormal, Gumbel, Weibull, Gamma, Exponential)}


def state_of(formula, laws):
    """Takes the laws of x1, x2 and so on, or their number if they are standard normal."""
    laws = [STANDARD] * laws if isinstance(laws, int) else laws
    return LimitState(parse_formula(formula).evaluate, {f"x{at}": law for at, law in enumerate(laws, 1)})


def reference_model(problem):
    """g, the laws and Pearson's correlations of a problem in the reference file's form."""
    laws, constants = {}, {}
    for each in problem["variables"]:
        if each["distribution"] == "constant":
            constants[each["name"]] = each["value"]
        elif each["distribution"] == "uniform":
            laws[each["name"]] = Uniform.between(each["lower"], each["upper"])
        else:
            laws[each["name"]] = _BY_MOMENTS[each["distribution"]](each["mean"], each["std"])
    formula = parse_formula(problem["limit_state"])
    return lambda x: formula.evaluate({**constants, **x}), laws, {(a, b): rho for a, b, rho in problem["correlations"]}


def reference_state(problem):
    g, laws, pearson = reference_model(problem)
    return LimitState(g, laws, normal_correlations(laws, pearson))


def terms(first, last, pattern="x{}", joint="+"):
    return joint.join(pattern.format(number) for number in range(first, last + 1))


def expect(function):
    """E f(z) for a standard normal z, by the midpoint rule."""
    z = np.arange(-12 + 1e-4, 12, 2e-4)
    with np.errstate(all="ignore"):
        return float(stats.norm.pdf(z) @ function(z)) * 2e-4


def over_chi2(degrees, function):
    s = np.arange(0.005, 600, 0.01)
    return float(stats.chi2.pdf(s, degrees) @ function(s)) * 0.01


def on_grid(formula, first=stats.norm, second=stats.norm, reach=7.0):
    """The mass of the failing cells of a fine grid in two variables."""
    edges, g = np.linspace(-reach, reach, 2800), parse_formula(formula).evaluate
    z, mass = (edges[1:] + edges[:-1]) / 2, np.diff(stats.norm.cdf(edges))
    return float(mass @ (g({"x1": first.isf(Q(z))[:, None], "x2": second.isf(Q(z))}) <= 0) @ mass)


def _rp28():
    def below(z):
        return stats.norm.cdf(146.14 / (78064 + 11710 * z), 0.0104, 0.00156)

    return expect(lambda z: np.where(78064 + 11710 * z > 0, below(z), 1 - below(z)))


def _lognormal_tail(mean, std, x):
    variance = math.log1p((std / mean) ** 2)
    return Q((np.log(np.maximum(x, 1e-300) / mean) + variance / 2) / variance**0.5)


def _lognormal_pair(total):
    """P(X + Y > t) = 2 P(X < t/2, Y > t − X) + P(X > t/2)², for mean 1 and deviation 3."""
    zeta = math.log(10) ** 0.5

    def other(z):
        x = np.exp(zeta * z - zeta**2 / 2)
        return (x < total / 2) * _lognormal_tail(1, 3, total - x)

    return 2 * expect(other) + _lognormal_tail(1, 3, total / 2) ** 2


def _wavy():
    def tail(z):
        return Q(5 + 0.8 * np.sin(6 * z))

    return expect(tail)


def _cubic():
    return Q(optimize.brentq(lambda x: 200 - x**3 - x, 0, 10))


class Hard(NamedTuple):
    formula: str
    laws: object
    exact: Callable[[], float]


def _gridded(formula, laws=2, *marginals):
    return Hard(formula, laws, lambda: on_grid(formula, *marginals))


_WAVE = "0.2 + 0.6*(x1 - x2)^4"
HARD = {
    "rp28": Hard("x1*x2 - 146.14", [Normal(78064, 11710), Normal(0.0104, 0.00156)], _rp28),
    "rp31": Hard("2 - x2 + 256*x1^4", 2, lambda: expect(lambda z: Q(2 + 256 * z**4))),
    "rp35": _gridded("min(2 - x2 + exp(-0.1*x1^2) + (0.2*x1)^4, 4.5 - x1*x2)"),
    "rp55": _gridded(
        f"d = (x1 - x2)/sqrt(2)\nmin({_WAVE} - d, {_WAVE} + d, x1 - x2 + 5/sqrt(2) - 2.2, x2 - x1 + 5/sqrt(2) - 2.2)",
        [Uniform.between(-1, 1)] * 2,
        *[stats.uniform(-1, 2)] * 2,
    ),
    "rp57": _gridded("min(max(3 - x1^2 + x2^3, 2 - x1 - 8*x2), (x1 + 3)^2 + (x2 + 3)^2 - 4)"),
    "rp63": Hard(f"0.1*({terms(2, 100, 'x{}^2')}) - 4.5 - x1", 100, lambda: over_chi2(99, lambda s: Q(0.1 * s - 4.5))),
    "rp77": Hard(
        "if(x3 <= 5, x1 - x2 - x3, x3 - x2)",
        [Normal(10, 0.5), STANDARD, Normal(4, 1)],
        lambda: expect(lambda z: np.where(z <= 1, Q((6 - z) / 1.25**0.5), Q(4 + z))),
    ),
    "rp89": Hard("min(8 - x1^2 - x2, 6 - x1/5 - x2)", 2, lambda: expect(lambda z: Q(np.minimum(8 - z**2, 6 - z / 5)))),
    "rp110": Hard(
        "min(if(x1 <= 3.5, 0.85 - 0.1*x1, 4 - x1), if(x2 <= 2, 2.3 - x2, 0.5 - 0.1*x2))", 2, lambda: Q(4) + Q(5)
    ),
    "rp111": Hard("12.5 - abs(x1*x2)", 2, lambda: expect(lambda z: 2 * Q(12.5 / abs(z)))),
    "plane 100": Hard(f"70 - ({terms(1, 100)})", 100, lambda: Q(7)),
    "bowl 50": Hard(f"3 + 0.05*({terms(2, 50, 'x{}^2')}) - x1", 50, lambda: over_chi2(49, lambda s: Q(3 + 0.05 * s))),
    "dome 40": Hard(f"9 - 0.1*({terms(2, 40, 'x{}^2')}) - x1", 40, lambda: over_chi2(39, lambda s: Q(9 - 0.1 * s))),
    "outside ball 20": Hard(f"90 - ({terms(1, 20, 'x{}^2')})", 20, lambda: stats.chi2.sf(90, 20)),
    "outside ball 100": Hard(f"190 - ({terms(1, 100, 'x{}^2')})", 100, lambda: stats.chi2.sf(190, 100)),
    "inside ball 10": Hard(f"{terms(1, 10, 'x{}^2')} - 0.2", 10, lambda: stats.chi2.cdf(0.2, 10)),
    "island": Hard("(x1 - 4)^2 + (x2 - 4)^2 - 0.01", 2, lambda: stats.ncx2.cdf(0.01, 2, 32)),
    "island 6": Hard(f"{terms(1, 6, '(x{} - 2)^2')} - 0.5", 6, lambda: stats.ncx2.cdf(0.5, 6, 24)),
    "island and plane": Hard(
        "min(5 - x1, 50*((x1 + 3)^2 + (x2 - 2)^2 - 0.01))", 2, lambda: Q(5) + stats.ncx2.cdf(0.01, 2, 13)
    ),
    "blind island": Hard(
        "if((x1 + 3)^2 + (x2 - 3)^2 < 0.02, -1, 5 - x1)", 2, lambda: Q(5) + stats.ncx2.cdf(0.02, 2, 18)
    ),
    "island 5 and plane": Hard(
        f"min(5.5 - x1, 9*({terms(1, 5, '(x{} + 2)^2')} - 0.6))", 5, lambda: Q(5.5) + stats.ncx2.cdf(0.6, 5, 20)
    ),
    "thin slab": Hard("abs(x1 + x2 - 6) - 0.002", 2, lambda: Q(5.998 / 2**0.5) - Q(6.002 / 2**0.5)),
    "resonance": Hard("min(6 - x2, abs(x1 - 3) - 0.001)", 2, lambda: Q(6) + Q(2.999) - Q(3.001)),
    "hidden mode 30": Hard(f"if({terms(2, 30)} > 5*sqrt(29), -1, 5.2 - x1)", 30, lambda: Q(5) + Q(5.2)),
    "steep mode 30": Hard(f"min(5.2 - x1, 1000*(5 - ({terms(2, 30)})/sqrt(29)))", 30, lambda: Q(5) + Q(5.2)),
    "series 60": Hard(f"6 - max({terms(1, 60, joint=',')})", 60, lambda: 60 * Q(6)),
    "parallel 8": Hard(f"1.5 - min({terms(1, 8, joint=',')})", 8, lambda: Q(1.5) ** 8),
    "parallel 20": Hard(f"0.3 - min({terms(1, 20, joint=',')})", 20, lambda: Q(0.3) ** 20),
    "four of twelve": Hard(f"3.5 - ({terms(1, 12, '(x{} > 2.5)')})", 12, lambda: stats.binom.sf(3, 12, Q(2.5))),
    "narrow wedge": Hard("4 + 30*abs(x1) - x2", 2, lambda: expect(lambda z: Q(4 + 30 * abs(z)))),
    "wavy": Hard("5 + 0.8*sin(6*x1) - x2", 2, _wavy),
    "noisy": Hard("5 + 0.05*sin(3000*x1) - x2", 2, lambda: expect(lambda z: Q(5 + 0.05 * np.sin(3000 * z)))),
    "noisy 10": Hard(
        f"5 + 0.2*sin(1000*x1) - ({terms(2, 10)})/3", 10, lambda: expect(lambda z: Q(5 + 0.2 * np.sin(1000 * z)))
    ),
    "stairs": Hard("8.5 - floor(x1) - floor(x2)", 2, lambda: expect(lambda z: Q(9 - np.floor(z)))),
    "stepped 15": Hard(f"24 - floor({terms(1, 15)})", 15, lambda: Q(24 / 15**0.5)),
    "yes or no 5": Hard(f"if({terms(1, 5)} > 15, -1, 1)", 5, lambda: Q(15 / 5**0.5)),
    "saddle": Hard("6 - x2 - 0.3*x1^2", 2, lambda: expect(lambda z: Q(6 - 0.3 * z**2))),
    "cubic": Hard("200 - x1^3 - x1", 1, _cubic),
    "pole": Hard("x1/x2 + 1e-9", [Lognormal(5, 1), Normal(5.5, 1)], lambda: Q(5.5)),
    "heavy pair": Hard("5000 - x1 - x2", [Lognormal(1, 3)] * 2, lambda: _lognormal_pair(5000)),
    "exponential sum high": Hard(f"70 - ({terms(1, 25)})", [Exponential(1, 1)] * 25, lambda: stats.gamma.sf(70, 25)),
    "exponential sum low": Hard(f"{terms(1, 50)} - 20", [Exponential(1, 1)] * 50, lambda: stats.gamma.cdf(20, 50)),
    "gamma sum": Hard(f"32 - ({terms(1, 10)})", [Gamma(0.5, 0.5**0.5)] * 10, lambda: stats.gamma.sf(32, 5)),
    "uniform corner": Hard(f"{terms(1, 8)} - 0.3", [Uniform.between(0, 1)] * 8, lambda: 0.3**8 / math.factorial(8)),
    "two sides 50": Hard(f"6 - abs({terms(1, 50)})/sqrt(50)", 50, lambda: 2 * Q(6)),
    "hidden mode 12": Hard(f"if({terms(2, 12)} > 6.5*sqrt(11), -1, 6.6 - x1)", 12, lambda: Q(6.5) + Q(6.6)),
    "hidden mode 80": Hard(f"if({terms(2, 80)} > 6*sqrt(79), -1, 6.2 - x1)", 80, lambda: Q(6) + Q(6.2)),
    "hidden corner 12": Hard(
        f"min(5.5 - x1, 50*(1.6 - min({terms(7, 12, joint=',')})))", 12, lambda: Q(5.5) + Q(1.6) ** 6
    ),
    "hidden ball 30": Hard(f"min(5 - x1, 95 - ({terms(2, 30, 'x{}^2')}))", 30, lambda: Q(5) + stats.chi2.sf(95, 29)),
    "island 12 and plane": Hard(
        f"min(5.7 - x1, 9*({terms(1, 12, '(x{} + 1.2)^2')} - 1.5))", 12, lambda: Q(5.7) + stats.ncx2.cdf(1.5, 12, 17.28)
    ),
    "oblique slab 12": Hard(f"abs(({terms(1, 12)})/sqrt(12) - 4) - 0.01", 12, lambda: Q(3.99) - Q(4.01)),
    "hidden slab 12": Hard(
        f"min(5 - x1, 40*abs(({terms(2, 12)})/sqrt(11) - 4) - 0.1)", 12, lambda: Q(5) + Q(3.9975) - Q(4.0025)
    ),
    "ring": Hard("abs(x1^2 + x2^2 - 36) - 0.1", 2, lambda: math.exp(-17.95) - math.exp(-18.05)),
    "parallel pairs 10": Hard(
        f"3.5 - max({','.join(f'min(x{at}, x{at + 1})' for at in range(1, 10, 2))})", 10, lambda: 5 * Q(3.5) ** 2
    ),
    "weakest of 40": Hard(
        f"min({terms(1, 40, joint=',')}) - 1e-11", [Exponential(1, 1)] * 40, lambda: -math.expm1(-40e-11)
    ),
    "rastrigin": _gridded("10 - (x1^2 - 5*cos(2*pi*x1)) - (x2^2 - 5*cos(2*pi*x2)) + 20"),
}
