"""β against one parameter, and the value that meets a target: found by FORM, then confirmed by the chosen method."""

from collections.abc import Callable
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from offshore_risk_gui.analyses.reliability.assembly import Assembly
from offshore_risk_gui.analyses.reliability.crossing import Trace, nearest_to
from offshore_risk_gui.analyses.reliability.design_point import form_figures
from offshore_risk_gui.analyses.reliability.result import ReliabilityResult, SweepFigures, Trial
from offshore_risk_gui.analyses.reliability.spec import Sweep
from offshore_risk_gui.analyses.reliability.variables import Variable
from offshore_risk_gui.analyses.reliability.varying import varied_field
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.methods.reliability.form import DesignPoint, design_points, first_order, standard_starts
from offshore_risk_gui.methods.reliability.sampling import generator
from offshore_risk_gui.methods.reliability.search import global_design_points

_POINTS = 17
_TRIALS = 4
_CLOSE = 0.005
"""In β: about 2 % of pf."""

Answer = Callable[[Assembly], ReliabilityResult]


class Sweeper:
    def __init__(self, assembly: Assembly, sweep: Sweep, answer: Answer, progress: Progress) -> None:
        self._assembly, self._sweep, self._answer, self._progress = assembly, sweep, answer, progress
        self._variable = assembly.variables[sweep.name]
        self._field = varied_field(self._variable, sweep.parameter)
        self._entered = _entered(self._variable, self._field)
        self._trace = Trace(self._form_beta)
        self._has_corner = False

    def run(self, has_corner: bool) -> SweepFigures:
        """At a corner the search that follows the gradient is not enough, and the slower one is used."""
        self._has_corner, target = has_corner, self._sweep.target
        lower, upper = self._range()
        for value in np.linspace(lower, upper, _POINTS).tolist():
            self._trace(value)
        found = self._crossings(target) if target is not None else []
        value = nearest_to(self._entered, found)
        if value is not None and not lower <= value <= upper:
            lower, upper = min(lower, value - 0.1 * abs(value)), max(upper, value + 0.1 * abs(value))
        values = tuple(np.linspace(lower, upper, _POINTS).tolist())
        figures = SweepFigures(entered=self._entered, values=values, betas=tuple(map(self._trace, values)))
        if target is None:
            return figures
        if value is None:
            return replace(figures, remark=self._no_crossing(target))
        at_value = self._at(value)
        figures = replace(
            figures,
            form_value=value,
            form=form_figures(at_value, self._points(at_value)),
            other_form_values=tuple(sorted(other for other in found if other != value)),
        )
        return self._confirmed(figures, value, target)

    def _range(self) -> tuple[float, float]:
        if self._sweep.lower is not None and self._sweep.upper is not None:
            return self._sweep.lower, self._sweep.upper
        if self._field in ("std", "cov") and not self._entered:
            return 0.0, 0.3 * (abs(_entered(self._variable, "mean")) or 1) if self._field == "std" else 0.3
        half = abs(self._entered) / 2
        if self._field == "mean":
            half = half or 2 * _entered(self._variable, "std")
        return self._entered - (half or 1), self._entered + (half or 1)

    def _crossings(self, level: float) -> list[float]:
        lower, upper = self._range()
        if self._sweep.lower is not None:
            return self._trace.crossings(level, lower, upper)
        return self._trace.widen(level, self._entered, (upper - lower) / 2)

    def _at(self, value: float) -> Assembly:
        other = {"std": {"cov": None}, "cov": {"std": None}}.get(self._field, {})
        return self._assembly.with_variable(self._variable.replace(**{self._field: value}, **other))

    def _points(self, assembly: Assembly) -> list[DesignPoint]:
        state, seed = assembly.state, assembly.job.seed
        if not state.size:
            return []
        if self._has_corner:
            return global_design_points(state, seed=seed, modes=assembly.modes)
        # A steep mode shows only where it has failed, so the search also starts just beyond each mode's own point.
        own = (first_order(assembly.joint.limit_state(mode, state.names)).point for mode in assembly.modes)
        beyond = [1.001 * point.u for point in own if point]
        return design_points(state, np.vstack([standard_starts(state.size, generator(seed)), *beyond]))

    def _form_beta(self, value: float) -> float | None:
        self._progress(None, f"Varying {self._sweep.name}")
        try:
            points = self._points(self._at(value))
        except Refusal:
            return None
        return points[0].beta if points else None

    def _no_crossing(self, target: float) -> str:
        known = {x: beta for x, beta in self._trace.known.items() if beta is not None}
        if not known:
            return "FORM found no design point at any value that was tried."
        first, last, least, most = map(
            format_number, (min(known), max(known), min(known.values()), max(known.values()))
        )
        if min(known.values()) < target < max(known.values()):
            return f"Between {first} and {last}, FORM's β passes the target only at a jump or where FORM fails."
        side = "above" if min(known.values()) > target else "below"
        text = f"From {first} to {last}, FORM's β stays {side} the target: it runs from {least} to {most}."
        gaps = " At the other values tried, FORM had no answer or the variable was not valid."
        return text + (gaps if len(known) < len(self._trace.known) else "")

    def _confirmed(self, figures: SweepFigures, value: float, target: float) -> SweepFigures:
        """Where the method differs from FORM, FORM is aimed off by the difference, and the method is run again."""
        aim = target
        for _ in range(_TRIALS):
            result = self._answer(self._at(value))
            trial = Trial(value=value, pf=result.pf, beta=result.beta, interval=result.interval, basis=result.basis)
            figures = replace(figures, trials=(*figures.trials, trial))
            if result.beta is None or result.is_doubtful:
                cause = result.warnings[0].text if result.warnings else result.basis
                return replace(figures, remark=f"The chosen method cannot confirm FORM's value. {cause}")
            lower, upper = result.interval or (0, 0)
            if abs(result.beta - target) <= _CLOSE or lower <= NormalDist().cdf(-target) <= upper:
                return replace(figures, value=value)
            aim += target - result.beta
            corrected = nearest_to(value, self._crossings(aim))
            if corrected is None:
                break
            value = corrected
        remark = "The chosen method does not bear out FORM's value, and no correction in the range met the target."
        return replace(figures, remark=remark)


def _entered(variable: Variable, field: str) -> float:
    """A deviation and a COV are each found from the other."""
    numbers = {key: value for key, value in variable if isinstance(value, float)}
    size = abs(numbers.get("mean", 0))
    derived = {"std": numbers.get("cov", 0) * size, "cov": numbers.get("std", 0) / size if size else 0.0}
    return numbers.get(field, derived.get(field, 0.0))
