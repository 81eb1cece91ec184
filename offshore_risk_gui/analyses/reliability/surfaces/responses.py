"""Responses fitted to the table of runs, and how far the failures lie outside it. Needs numpy."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from offshore_risk_gui.analyses.reliability.surfaces.columns import Named, split
from offshore_risk_gui.analyses.reliability.surfaces.result import InputFigures, ResponseFigures, SurfaceResult
from offshore_risk_gui.analyses.reliability.surfaces.spec import Surfaces, Terms
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.methods.reliability.distributions import Array
from offshore_risk_gui.methods.reliability.exploration import explore
from offshore_risk_gui.methods.reliability.form import DesignPoint, design_points, standard_starts
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.mixture import sampling_density
from offshore_risk_gui.methods.reliability.surfaces import Fit, Term, Undetermined, fit_polynomial, polynomial_terms

_POOR_Q2 = 0.95
_TOLERATED_OUTSIDE = 0.05
_SAMPLES = 20_000
_INVENTED = "There the fitted polynomial is a guess, and can invent or hide failures. Add runs that reach further."


@dataclass(frozen=True, eq=False)
class Responses:
    inputs: Mapping[str, InputFigures]
    fits: Mapping[str, Fit]
    observed: Mapping[str, Array]


def fit_responses(surfaces: Surfaces, variables: Collection[str], wanted: Collection[str]) -> Responses:
    """Of a table that has no errors among its `problems`. Raises Refusal if the runs cannot determine the terms."""
    inputs, responses = split(surfaces, variables, wanted)
    if not responses:
        return Responses({}, {}, {})
    x = np.column_stack([each.column.values.array() for each in inputs])
    lowest, highest = x.min(axis=0), x.max(axis=0)
    centre, scale = (lowest + highest) / 2, (highest - lowest) / 2
    squares, cross = surfaces.terms is not Terms.LINEAR, surfaces.terms is Terms.CROSS
    terms = polynomial_terms(len(inputs), squares=squares, cross=cross)
    observed = {each.name: each.column.values.array() for each in responses}
    try:
        fits = {name: fit_polynomial(x, y, terms, centre, scale) for name, y in observed.items()}
    except Undetermined as fault:
        raise Refusal(_undetermined(fault.terms, inputs, surfaces.terms), responses[0].record) from None
    ranges = {
        each.name: InputFigures(centre=middle, scale=half, lowest=low, highest=high)
        for each, (middle, half, low, high) in zip(inputs, np.c_[centre, scale, lowest, highest].tolist(), strict=True)
    }
    return Responses(ranges, fits, observed)


def _undetermined(lost: Sequence[Term], inputs: Sequence[Named], terms: Terms) -> str:
    names = [each.name for each in inputs]
    listed = ", ".join(_term_text(term, names) for term in lost[:10] if term) + (", …" if len(lost) > 10 else "")
    return (
        f"The runs cannot determine the fit “{terms.label}”: they do not separate the terms in {listed}. A square "
        "needs three values of its input, a cross term needs runs that vary both inputs at once, and no input may "
        "follow from the others. Add runs or choose a simpler fit."
    )


def _term_text(term: Term, names: Sequence[str]) -> str:
    if len(term) == 2 and term[0] == term[1]:
        return f"{names[term[0]]}²"
    return " × ".join(names[axis] for axis in term) or "1"


def examine_responses(
    responses: Responses, state: LimitState | None, constants: Mapping[str, float], seed: int, progress: Progress
) -> SurfaceResult:
    if not responses.fits:
        return SurfaceResult()
    at: Mapping[str, Any] = constants
    share = None
    if state is not None:
        rng = np.random.default_rng(seed)
        points = design_points(state, standard_starts(state.size, rng), progress)
        if points:
            at = {**constants, **{name: float(x[0]) for name, x in state.variables(points[0].u[None]).items()}}
        share = _share_outside(responses, state, points, rng, progress)
        if any(name in constants and _is_outside(constants[name], span) for name, span in responses.inputs.items()):
            share = 1.0
    result = SurfaceResult(
        responses={name: _figures(responses, name) for name in responses.fits},
        inputs={name: replace(span, design_value=at.get(name)) for name, span in responses.inputs.items()},
        share_outside=share,
    )
    return replace(result, warnings=tuple(map(Problem.warning, _warnings(result))))


def _figures(responses: Responses, name: str) -> ResponseFigures:
    fit, names = responses.fits[name], list(responses.inputs)
    terms = (_term_text(term, names) for term in fit.polynomial.terms)
    return ResponseFigures(
        coefficients=dict(zip(terms, fit.polynomial.coefficients.tolist(), strict=True)),
        r2=fit.r2,
        q2=fit.q2,
        prediction_error=fit.prediction_error,
        fitted=(responses.observed[name] - fit.residuals).tolist(),
        residuals=fit.residuals.tolist(),
    )


def _is_outside(x: Any, span: InputFigures) -> Any:
    return (x < span.lowest) | (x > span.highest)


def _share_outside(
    responses: Responses, state: LimitState, points: list[DesignPoint], rng: np.random.Generator, progress: Progress
) -> float | None:
    """By importance sampling; None if no failure is found."""

    def margin(u: Array) -> Array:
        return np.nan_to_num(state(u), nan=np.inf, posinf=np.inf, neginf=-np.inf)

    found = explore(margin, state.size, rng, progress)
    if not points and not len(found):
        return None
    density = sampling_density(margin, points, found, rng, progress)
    u = density.sample(_SAMPLES, rng)
    u = u[state(u) <= 0]
    if not len(u):
        return None
    logs, outside = density.log_weight(u), np.zeros(len(u), dtype=bool)
    for name, x in state.variables(u).items():
        if name in responses.inputs:
            outside |= _is_outside(x, responses.inputs[name])
    return float(np.average(outside, weights=np.exp(logs - logs.max())))


def _warnings(result: SurfaceResult) -> Iterator[str]:
    for name, fit in result.responses.items():
        if fit.q2 is None:
            yield (
                f"The fit of {name} cannot be checked: it needs every one of certain runs, and so passes through "
                "them whatever the response is. Add runs or choose a simpler fit."
            )
        elif fit.q2 < _POOR_Q2:
            yield (
                f"The fit of {name} predicts a run that is left out poorly: Q² is {format_number(fit.q2, 3)}. Its "
                "error is not in pf. Look for a missing input or a faulty run, or choose another fit."
            )
    beyond = [
        f"{name} is {format_number(x)} and the runs cover {format_number(span.lowest)} to {format_number(span.highest)}"
        for name, span in result.inputs.items()
        if (x := span.design_value) is not None and _is_outside(x, span)
    ]
    if beyond:
        yield f"The design point lies outside the table of runs: {'; '.join(beyond)}. {_INVENTED}"
    elif result.share_outside and result.share_outside > _TOLERATED_OUTSIDE:
        share = round(100 * result.share_outside)
        yield f"About {share} % of the failure probability comes from outside the range of the runs. {_INVENTED}"
