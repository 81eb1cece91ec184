"""From a variable's fields to its probability law, and back. Imported on first use, since it needs numpy."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import special

from offshore_risk_gui.analyses.reliability.variable_checks import variable_problems
from offshore_risk_gui.analyses.reliability.variables import NUMERIC_FIELDS, Distribution, Entry, Variable
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import resolved
from offshore_risk_gui.methods.reliability import distributions
from offshore_risk_gui.methods.reliability.law import Law, ScaledLaw, Truncated, Values

_LARGEST = 1e250
"""Leaves room for the tails before a number overflows."""
_LEAST_KEPT = 1e-100

_CLASSES: Mapping[Distribution, Any] = {
    Distribution.NORMAL: distributions.Normal,
    Distribution.LOGNORMAL: distributions.Lognormal,
    Distribution.GUMBEL: distributions.Gumbel,
    Distribution.GUMBEL_MINIMA: distributions.GumbelMinima,
    Distribution.FRECHET: distributions.Frechet,
    Distribution.WEIBULL: distributions.Weibull,
    Distribution.GEV: distributions.Gev,
    Distribution.GAMMA: distributions.Gamma,
    Distribution.EXPONENTIAL: distributions.Exponential,
    Distribution.RAYLEIGH: distributions.Rayleigh,
    Distribution.UNIFORM: distributions.Uniform,
    Distribution.TRIANGULAR: distributions.Triangular,
    Distribution.BETA: distributions.Beta,
}
_SHAPES = ("log_std", "shape", "second_shape", "xi")


def law_of(variable: Variable) -> Law | float:
    """The law of a variable whose links are resolved, or its value if it has no scatter. Raises Refusal."""
    parent = parent_of(variable)
    if not isinstance(parent, Law):
        lower, upper = _limits(numbers_of(variable))
        if lower <= parent <= upper:
            return parent
    elif not isinstance(law := truncated(parent, numbers_of(variable)), Truncated) or law.kept > _LEAST_KEPT:
        return law
    field = "truncate_above" if variable.truncate_below is None else "truncate_below"
    raise Refusal(f"Variable {variable.name}: the truncation leaves none of its values.", variable.id, field)


def parent_of(variable: Variable) -> ScaledLaw | float:
    """As `law_of`, before truncation."""
    for problem in variable_problems(variable):
        raise Refusal(problem.text, problem.record, problem.field)
    place = f"Variable {variable.name}"
    if variable.fit or variable.conditional.strip():
        source = "a fit" if variable.fit else "other variables"
        raise Refusal(f"{place} takes its parameters from {source}, which cannot be used here.", variable.id)
    given = numbers_of(variable)
    if variable.distribution is Distribution.CONSTANT:
        return given["value"]
    if 0 in (given.get("std"), given.get("cov")):
        return given["mean"] if "mean" in given else given["characteristic"]
    if "lower" in given and given["lower"] == given["upper"]:
        return given["lower"]
    law = build(variable.distribution, variable.entry, given)
    if math.isnan(law.scale) and variable.entry is Entry.CHARACTERISTIC:
        cause = "no mean gives this characteristic value at this fractile and COV."
        raise Refusal(f"{place}: {cause}", variable.id, "characteristic")
    lowest, highest = law.ppf([1e-3, 1 - 1e-3])
    if not all(abs(number) < _LARGEST for number in (lowest, highest, law.scale)):
        raise Refusal(f"{place}: its numbers are too large or too small to compute with.", variable.id)
    return law if lowest != highest else float(lowest)


def characteristic_value(variable: Variable) -> float | None:
    """The value at the variable's characteristic fractile, after any truncation; None if it states no fractile."""
    law, fractile = law_of(variable), resolved(variable.fractile)
    if not isinstance(law, Law):
        return law
    return None if fractile is None else float(law.ppf(fractile))


def numbers_of(variable: Variable) -> dict[str, float]:
    """The numbers that are entered and in force."""
    fields = (field for field in NUMERIC_FIELDS if not variable.is_overridden(field))
    return {field: value for field in fields if (value := resolved(getattr(variable, field))) is not None}


def build(distribution: Distribution, entry: Entry, given: Mapping[str, Values]) -> ScaledLaw:
    """The law of these fields, which may be arrays. Nothing is checked: where they are not valid it gives NaN."""
    with np.errstate(all="ignore"):
        given = {field: np.asarray(value, dtype=float)[()] for field, value in given.items()}
        if entry is Entry.PARAMETERS and distribution is not Distribution.NORMAL:
            return _by_parameters(distribution, given)
        family = _CLASSES[distribution]
        extra = {field: given[field] for field in ("xi", "lower", "upper", "start") if field in given}
        if entry is Entry.CHARACTERISTIC:
            # At a fixed COV every fractile is in proportion to the mean.
            value = given["characteristic"]
            z, *_ = np.broadcast_arrays(special.ndtri(given["fractile"]), *given.values(), np.empty(1))
            ratio = value / family(np.sign(value), given["cov"], **extra).from_normal(z)
            mean = np.where(ratio > 0, ratio * np.sign(value), np.nan).squeeze()[()]
        else:
            mean = given["mean"]
        return family(mean, given["std"] if "std" in given else given["cov"] * np.abs(mean), **extra)


def _by_parameters(distribution: Distribution, given: Mapping[str, Values]) -> ScaledLaw:
    family, shapes = _CLASSES[distribution], [given[field] for field in _SHAPES if field in given]
    if "mode" in given:
        return family(given["lower"], given["mode"], given["upper"])
    if "lower" in given:
        return family.between(given["lower"], given["upper"], *shapes)
    scale = np.exp(given["log_mean"]) if "log_mean" in given else given["scale"]
    return family.of(given.get("location", given.get("start", 0.0)), scale, *shapes)


def truncated(parent: Law, given: Mapping[str, Values]) -> Law:
    return Truncated(parent, *_limits(given)) if given.keys() & {"truncate_below", "truncate_above"} else parent


def _limits(given: Mapping[str, Values]) -> tuple[Values, Values]:
    return given.get("truncate_below", -math.inf), given.get("truncate_above", math.inf)


def native_parameters(distribution: Distribution, law: ScaledLaw) -> dict[str, float]:
    """By field. A start of 0 is left out."""
    fields = distribution.parameters
    found = {
        **dict.fromkeys(("mean", "location", "start", "lower"), law.location),
        **dict.fromkeys(("std", "scale"), law.scale),
        **dict(zip([field for field in _SHAPES if field in fields], law.shapes, strict=False)),
        "log_mean": math.log(law.scale),
        "upper": law.location + law.scale,
        "mode": law.location + law.scale * sum(law.shapes),
    }
    return {field: float(found[field]) for field in fields if field != "start" or abs(law.location) > 1e-11 * law.scale}
