"""What stops a system, an updating or a service life from being computed."""

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from offshore_risk_gui.analyses.reliability.systems.lines import assessed, line
from offshore_risk_gui.analyses.reliability.systems.spec import (
    MOST_CUT_SETS,
    MOST_MODES,
    MOST_OBSERVATIONS,
    TIME,
    Arrangement,
    Finding,
    Loading,
    System,
)
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.formula import Formula, FormulaError, parse_formula
from offshore_risk_gui.core.formula.program import suggestion
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.text import shorten

if TYPE_CHECKING:
    from offshore_risk_gui.analyses.reliability.spec import Reliability


def problems(analysis: "Reliability") -> Iterator[Problem]:
    """Nothing while the formula cannot be read, which is an error already."""
    try:
        formula = parse_formula(analysis.limit_state)
    except FormulaError:
        return
    known = [*formula.definitions, *(variable.name for variable in analysis.variables if variable.name)]
    found = list(_system_problems(analysis, formula, known))
    yield from found
    yield from _observation_problems(analysis, formula, known)
    if analysis.life.loading is not Loading.OFF and not any(problem.is_error for problem in found):
        yield from _life_problems(analysis, assessed(formula, analysis.system))
    if (analysis.equal_members.count is None) != (analysis.equal_members.beta is None):
        field = "count" if analysis.equal_members.count is None else "beta"
        yield Problem.warning("Equal members: enter both their number and their β.", analysis.id, field)


def _unknown(name: str, known: Collection[str]) -> str:
    return f"no line of the limit state, and no variable, is called “{shorten(name)}”.{suggestion(name, known)}"


def _system_problems(analysis: "Reliability", formula: Formula, known: Collection[str]) -> Iterator[Problem]:
    system, names = analysis.system, analysis.system.names
    for count, most, noun in ((len(names), MOST_MODES, "modes"), (len(system.cut_sets), MOST_CUT_SETS, "cut sets")):
        if count > most:
            yield Problem.error(f"There are {count} {noun}; the limit is {most}.", analysis.id)
            return
    for row, mode in enumerate(system.modes, 1):
        name = mode.name.strip()
        if not name and mode.description:
            yield Problem.error(f"Mode {row}: enter the name of its line in the limit state.", mode.id, "name")
        elif name and name not in known:
            yield Problem.error(f"Mode {row}: {_unknown(name, known)}", mode.id, "name")
        elif names.count(name) > 1:
            yield Problem.error(f"Mode {row}: “{name}” is listed more than once.", mode.id, "name")
        elif name and line(formula, name).is_comparison:
            yield Problem.error(f"Mode {row}: “{name}” is a comparison. Write a margin that fails at 0.", mode.id)
    filled = [each for each in system.cut_sets if each.names]
    if system.arrangement is Arrangement.CUT_SETS:
        yield from _cut_set_problems(system, analysis.id)
    elif filled:
        yield Problem.warning("The cut sets are not used unless the arrangement is “Cut sets”.", filled[0].id)
    if not names:
        if system.arrangement in (Arrangement.PARALLEL, Arrangement.K_OF_N):
            yield Problem.warning("No modes are listed, so the arrangement has no effect.", analysis.id, "arrangement")
        return
    if system.arrangement is Arrangement.K_OF_N and not 0 < (system.must_survive or 0) <= len(names):
        text = f"System: enter how many modes must survive, from 1 to {len(names)}."
        yield Problem.error(text, analysis.id, "must_survive")
    if not formula.result_name:
        text = "The system of modes takes the place of the limit state's last line, which is not used."
        yield Problem.warning(text, analysis.id, "limit_state")


def _cut_set_problems(system: System, analysis_id: str) -> Iterator[Problem]:
    used = {name for each in system.cut_sets for name in each.names}
    if system.names and not used:
        yield Problem.error("System: enter at least one cut set.", analysis_id, "arrangement")
    for row, each in enumerate(system.cut_sets, 1):
        for name in [name for name in each.names if name not in system.names][:3]:
            text = f"Cut set {row}: “{shorten(name)}” is not among the modes.{suggestion(name, system.names)}"
            yield Problem.error(text, each.id, "modes")
    for mode in system.modes:
        if used and (name := mode.name.strip()) and name not in used:
            yield Problem.warning(f"Mode {shorten(name)} is in no cut set, so it has no effect.", mode.id, "name")


def _observation_problems(analysis: "Reliability", formula: Formula, known: Collection[str]) -> Iterator[Problem]:
    rows = [(row, each) for row, each in enumerate(analysis.updating.observations, 1) if not each.is_blank]
    if len(rows) > MOST_OBSERVATIONS:
        yield Problem.error(f"There are {len(rows)} observations; the limit is {MOST_OBSERVATIONS}.", analysis.id)
        return
    for row, each in rows:
        name, faults = each.name.strip(), []
        if name not in known:
            faults.append(("name", _unknown(name, known) if name else "name the quantity that was observed."))
        elif name == formula.result_name and not analysis.system.names:
            faults.append(("name", f"“{name}” is the last line, and so is g itself. Put the observed line above g."))
        if each.value is None:
            faults.append(("value", "enter the value."))
        if each.finding is Finding.MEASURED and each.error is None:
            faults.append(("error", "enter the standard deviation of the measurement's error."))
        for field, cause in faults:
            yield Problem.error(f"Observation {row}: {cause}", each.id, field)


def _life_problems(analysis: "Reliability", g: Formula) -> Iterator[Problem]:
    life = analysis.life
    laws = {variable.name: None if variable.fit else variable.distribution.value for variable in analysis.variables}
    faults = [
        (field, f"enter the {fields_of(type(life))[field].title.lower()}.")
        for field in ("duration", "load", "pulse_rate", "crossing_period")
        if life.applies(field) and getattr(life, field) in (None, "")
    ]
    if life.applies("load") and life.load:
        load = life.load.strip()
        if load not in laws:
            faults.append(("load", f"there is no variable “{shorten(load)}”. Name one.{suggestion(load, laws)}"))
        elif load not in g.inputs:
            faults.append(("load", f"the limit state does not use the load {load}."))
        elif laws[load] == "constant":
            faults.append(("load", f"the load {load} is a constant, so it cannot vary in time."))
        elif life.loading is Loading.GAUSSIAN and laws[load] not in ("normal", None):
            faults.append(("load", f"{load} must be normal to be a Gaussian process."))
    for variable in analysis.variables:
        if variable.formula and TIME in variable.formula.inputs:
            faults.append(("loading", f"the law of {variable.name} cannot change with {TIME}. Put {TIME} in g."))
    if TIME in g.inputs and laws.get(TIME) != "constant":
        faults.append(("loading", f"{TIME} is the time. Make it a constant, and give any other {TIME} a new name."))
    elif life.loading is Loading.CONSTANT and TIME not in g.inputs:
        faults.append(("loading", f"nothing changes. Add a constant {TIME} and use it in the limit state."))
    for field, cause in faults:
        yield Problem.error(f"Service life: {cause}", analysis.id, field)
