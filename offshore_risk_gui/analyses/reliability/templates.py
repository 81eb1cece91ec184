"""Limit states to begin from. Their numbers are illustrative."""

from collections.abc import Callable, Mapping
from typing import Any

from offshore_risk_gui.analyses.reliability.spec import Reliability
from offshore_risk_gui.model.study import Study

Template = Callable[[str, Study], Reliability]

_CAUTION = "The numbers are illustrative: replace them with your own."


def _template(description: str, lines: list[str], *variables: dict[str, Any], period: float | None = None) -> Template:
    def create(name: str, study: Study) -> Reliability:
        fields = {"name": name, "description": f"{description} {_CAUTION}", "reference_period": period}
        return Reliability.model_validate({**fields, "variables": variables, "limit_state": "\n".join(lines)})

    return create


def _random(name: str, law: str, mean: float, cov: float, unit: str, description: str, **more: float) -> dict[str, Any]:
    return {
        "name": name,
        "distribution": law,
        "mean": mean,
        "cov": cov,
        "unit": unit,
        "description": description,
    } | more


def _constant(name: str, value: float, unit: str, description: str) -> dict[str, Any]:
    return {"name": name, "distribution": "constant", "value": value, "unit": unit, "description": description}


_YIELD = _random("fy", "lognormal", 400, 0.06, "MPa", "Yield strength", fractile=0.05)

TEMPLATES: Mapping[str, Template] = {
    "Resistance and load, R − S": _template(
        "A resistance against a load.",
        ["R - S"],
        _random("R", "normal", 300, 0.1, "kN", "Resistance", fractile=0.05),
        _random("S", "normal", 150, 0.2, "kN", "Load", fractile=0.98),
    ),
    "Cantilever": _template(
        "A plastic hinge at the root of a cantilever, under a tip load and a spread load.",
        ["Mp = fy * Z / 1000  # plastic moment, kN m", "M = P * L + w * L^2 / 2  # moment at the root, kN m", "Mp - M"],
        _YIELD,
        _random("Z", "normal", 1000, 0.04, "cm³", "Plastic section modulus"),
        _random("P", "gumbel", 35, 0.25, "kN", "Largest tip load in a year", fractile=0.98),
        _random("w", "normal", 5, 0.1, "kN/m", "Permanent load"),
        _constant("L", 4, "m", "Length"),
        period=1,
    ),
    "Perry-Robertson column": _template(
        "First yield of a pin-ended column with an initial bow, by the Perry-Robertson formula.",
        [
            "slenderness = L / r",
            "fe = pi^2 * E / slenderness^2  # Euler stress, MPa",
            "half = (fy + (1 + a * slenderness) * fe) / 2",
            "fc = half - sqrt(half^2 - fy * fe)  # stress at first yield, MPa",
            "fc * A / 1000 - P",
        ],
        _YIELD,
        _random("E", "lognormal", 210_000, 0.04, "MPa", "Young's modulus"),
        _random("a", "lognormal", 0.003, 0.3, "", "Imperfection per unit of slenderness"),
        _random("A", "normal", 10_000, 0.03, "mm²", "Area"),
        _random("P", "gumbel", 1000, 0.2, "kN", "Largest axial load in a year", fractile=0.98),
        _constant("L", 6000, "mm", "Effective length"),
        _constant("r", 75, "mm", "Radius of gyration"),
        period=1,
    ),
    "Tubular member": _template(
        "Full plasticity of a thin-walled tube under axial force and bending. Buckling is not checked.",
        [
            "Np = fy * pi * (D - t) * t / 1000  # squash load, kN",
            "Mp = fy * (D^3 - (D - 2 * t)^3) / 6e6  # plastic moment, kN m",
            "X * Mp * cos(pi / 2 * min(abs(N) / Np, 2)) - abs(M)",
        ],
        _YIELD,
        _random("t", "normal", 20, 0.03, "mm", "Wall thickness"),
        _random("N", "gumbel", 5000, 0.2, "kN", "Axial force in the year's worst storm", fractile=0.99),
        _random("M", "gumbel", 1800, 0.25, "kN m", "Bending moment in that storm", fractile=0.99),
        _random("X", "lognormal", 1, 0.08, "", "Model uncertainty"),
        _constant("D", 800, "mm", "Outer diameter"),
        period=1,
    ),
    "Tether": _template(
        "Yield of a tension-leg tether in the year's worst sea state, whose period depends on its wave height.",
        [
            "capacity = fy * A / 1e6  # MN",
            "dynamic = X * k * Hs * (14 / Tp)^0.5  # wave-induced tension, MN",
            "capacity - T0 - dynamic",
        ],
        _YIELD,
        _random("T0", "normal", 15, 0.05, "MN", "Pretension"),
        _random("Hs", "gumbel", 11, 0.12, "m", "Largest significant wave height in a year", fractile=0.99),
        {
            **{"name": "Tp", "distribution": "lognormal", "cov": 0.08, "unit": "s", "description": "Peak period"},
            "conditional": "mean = 4.2 * sqrt(Hs)",
        },
        _random("X", "lognormal", 1, 0.12, "", "Model uncertainty of the response"),
        _constant("k", 0.9, "MN/m", "Tension per metre of wave height, at a period of 14 s"),
        _constant("A", 90_000, "mm²", "Steel area"),
        period=1,
    ),
}
