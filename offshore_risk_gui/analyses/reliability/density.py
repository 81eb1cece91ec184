"""The density of the selected variable, as a chart."""

import math
from typing import TYPE_CHECKING

from offshore_risk_gui.analyses.reliability.shown import model_of, native_text, with_numbers
from offshore_risk_gui.analyses.reliability.variables import Variable
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id, resolved
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.model.subject import AnySubject
from offshore_risk_gui.report.blocks import Axis, Chart, Series

if TYPE_CHECKING:
    from offshore_risk_gui.methods.reliability.law import Law
    from offshore_risk_gui.methods.reliability.limit_state import LimitState

_POINTS = 200
_PARENT_FRACTILES = (0.05, 0.5, 0.95)


def density_chart(subject: AnySubject, selected: Id | None) -> Chart:
    """Of the first variable if none is selected. Raises Refusal with what to show instead."""
    variables = [each for each in subject.analysis.variables if not each.is_blank]
    if not variables:
        raise Refusal("The density of the selected variable shows here.")
    variable = next((each for each in variables if each.id == selected), variables[0])
    model = model_of(subject, variable)
    from offshore_risk_gui.methods.reliability.law import Law

    if variable.name in model.constants:
        raise Refusal(f"{variable.name} is constant, at {format_number(model.constants[variable.name], 6)}.")
    law = model.laws[variable.name]
    variable = with_numbers(subject, variable)
    series, note = _own(variable, law) if isinstance(law, Law) else _given(variable, model.limit_state(lambda _: 0))
    name, unit = variable.name or "Variable", variable.unit
    x, y = Axis(f"{name} ({unit})" if unit else name), Axis(f"Density (per {unit})" if unit else "Density")
    return Chart(f"Density of {name}", x, y, series, note=note)


def _curve(label: str, law: "Law", reach: float = 0.002) -> Series:
    import numpy as np

    # A heavy tail would squeeze the body of the curve into a line.
    low, lower, upper, high = law.ppf(np.clip([reach, 0.25, 0.75, 1 - reach], 1e-9, 1 - 1e-9))
    x = np.linspace(low, min(high, upper + 12 * (upper - lower)) if reach >= 0.002 else high, _POINTS)
    y = np.minimum(law.pdf(x), 5 * law.pdf(law.ppf(np.linspace(0.1, 0.9, 9))).max())
    # Where it ends at a bound, it drops to the axis.
    left, right = ([0.0] if end > 0.1 * y.max() else [end] for end in (y[0], y[-1]))
    return Series(label, [x[0], *x.tolist(), x[-1]], [*left, *y.tolist(), *right])


def _own(variable: Variable, law: "Law") -> tuple[list[Series], str]:
    fractile = resolved(variable.fractile)
    curve = _curve(variable.distribution.label, law, min(0.002, fractile, 1 - fractile) if fractile else 0.002)
    marks = {"Mean": law.mean}
    if fractile:
        marks[f"Characteristic ({100 * fractile:g} %)"] = float(law.ppf(fractile))
    top = max(curve.y)
    lines = [Series(f"{text} {format_number(x)}", [x, x], [0.0, top]) for text, x in marks.items() if math.isfinite(x)]
    low, high = (format_number(each) for each in law.ppf([0.05, 0.95]).tolist())
    cov = f", COV {format_number(law.cov, 3)}" if law.mean and math.isfinite(law.std) else ""
    moments = f"ean {format_number(law.mean)}, deviation {format_number(law.std)}{cov}; 5 % {low}, 95 % {high}."
    native = f"{variable.distribution.definition}, with {native_text(variable, law)}."
    if (variable.truncate_below, variable.truncate_above) == (None, None):
        return [curve, *lines], f"M{moments} {native}"
    return [curve, *lines], f"After truncation: m{moments} The entered numbers are those before it: {native}"


def _given(variable: Variable, state: "LimitState") -> tuple[list[Series], str]:
    """A curve for low, middling and high values of the variables that it depends on."""
    import numpy as np
    from scipy import special

    from offshore_risk_gui.methods.reliability.limit_state import Conditional

    conditional, series, undefined = state.laws[variable.name], [], []
    assert isinstance(conditional, Conditional)
    for fractile in _PARENT_FRACTILES:
        point = state.variables(np.full((1, state.size), special.ndtri(fractile)))
        values = {name: each[0] for name, each in point.items()}
        label = ", ".join(f"{name} = {format_number(float(values[name]), 3)}" for name in conditional.parents)
        if math.isfinite(values[variable.name]):
            with np.errstate(all="ignore"):
                series.append(_curve(label, conditional.law(values)))
        else:
            undefined.append(label)
    fault = f"The parameters of {variable.name} are not valid at {'; '.join(undefined)}."
    if not series:
        raise Refusal(fault)
    note = f"Given low, median and high values of {', '.join(conditional.parents)}. {variable.distribution.definition}."
    return series, f"{note} {fault}" if undefined else note
