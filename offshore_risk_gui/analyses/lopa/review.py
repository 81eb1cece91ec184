"""Each scenario with what counts in it and what is wrong with it. One that has not changed is not looked at again."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from offshore_risk_gui.analyses.lopa.cases import Amount, Case, FromTree, Missing, Surroundings, surroundings_of
from offshore_risk_gui.analyses.lopa.credit import is_claimed, refusals
from offshore_risk_gui.analyses.lopa.spec import Lopa, Role, Scenario
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Id, Link
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.model.study import Study

_LOPAS_KEPT = 16


class Term(NamedTuple):
    """A factor that counts."""

    factor: Id
    amount: Amount
    is_enabling: bool
    is_control: bool


class Calculation(NamedTuple):
    """All that one scenario's figures depend on."""

    scenario: Id
    number: int
    initiating: Amount
    tolerable: Amount
    terms: tuple[Term, ...]
    in_doubt: bool


class Review(NamedTuple):
    case: Case
    refusals: tuple[str, ...]
    calculation: Calculation
    problems: tuple[Problem, ...]
    row_ids: tuple[Id, ...]
    """Its rows in the worksheet: one for each line, or its own if it has none."""
    safeguards: tuple[Id, ...]
    links: tuple[tuple[Link, Unit], ...]


_earlier: dict[Id, dict[Id, tuple[Review, object]]] = {}
"""By LOPA and scenario: the last review, and what it had looked up."""


def reviews_of(lopa: Lopa, study: Study) -> Sequence[Review]:
    known = _of_study(study)
    if lopa.id not in known or known[lopa.id][0] is not lopa:
        known[lopa.id] = lopa, _reviewed(lopa, surroundings_of(study))
    return known[lopa.id][1]


@by_identity(size=4)
def _of_study(study: Study) -> dict[Id, tuple[Lopa, Sequence[Review]]]:
    return {}


def _reviewed(lopa: Lopa, around: Surroundings) -> list[Review]:
    earlier, now = _earlier.pop(lopa.id, {}), {}
    for scenario in lopa.scenarios:
        entry = earlier.get(scenario.id)
        if entry is None or entry[0].case.scenario is not scenario or entry[1] != _looked_up(entry[0], around):
            fresh = review(scenario, around)
            entry = fresh, _looked_up(fresh, around)
        now[scenario.id] = entry
    if len(_earlier) >= _LOPAS_KEPT:
        _earlier.clear()
    _earlier[lopa.id] = now
    return [entry[0] for entry in now.values()]


def _looked_up(known: Review, around: Surroundings) -> object:
    return (
        around.rows.get(known.case.scenario.source),
        around.harms,
        [around.safeguards.get(each) for each in known.safeguards],
        [around.amount(link, unit) for link, unit in known.links],
    )


def review(scenario: Scenario, around: Surroundings) -> Review:
    case = around.case(scenario)
    refused = refusals(case)
    terms = tuple(
        Term(line.factor.id, line.amount, line.factor.role is Role.ENABLING, line.is_control)
        for line, reason in zip(case.lines, refused, strict=True)
        if is_claimed(line) and not reason
    )
    in_doubt = any(refused) or case.is_orphan
    entries = [(scenario.initiating_frequency, Unit.PER_YEAR), (scenario.tolerable_frequency, Unit.PER_YEAR)]
    entries += [(line.entry, Unit.PROBABILITY) for line in case.lines]
    listed = case.row.consequence.safeguards if case.row else ()
    return Review(
        case,
        refused,
        Calculation(scenario.id, scenario.number, case.initiating, case.tolerable, terms, in_doubt),
        tuple(_problems(case, refused)),
        tuple(line.factor.id for line in case.lines) or (scenario.id,),
        (*listed, *(factor.safeguard for factor in scenario.factors if factor.safeguard)),
        tuple((entry, unit) for entry, unit in entries if isinstance(entry, Link)),
    )


def _problems(case: Case, refused: Sequence[str]) -> Iterator[Problem]:
    """All are warnings, so that one scenario does not stop the others."""
    scenario, name = case.scenario, f"Scenario {case.scenario.number}"
    if case.is_orphan:
        text = f"{name}: its HAZOP row has been deleted, so its layers get no credit. Delete it, or unlink it."
        yield Problem.warning(text, scenario.id, "cause")
    for amount, which, lack in ((case.initiating, "initiating", "result"), (case.tolerable, "tolerable", "SIL")):
        if isinstance(amount, Missing):
            text = f"{name} has no {lack}: its {which} frequency {amount.why}."
            yield Problem.warning(text, scenario.id, f"{which}_frequency")
    unexplained = []
    for line, reason in zip(case.lines, refused, strict=True):
        factor = line.factor
        what = f"“{shorten(line.text, 40) or factor.role.label}”"
        if reason and not (case.is_orphan and factor.role.is_layer):
            verb, field = ("gets no credit", "credited") if factor.role.is_layer else ("is not applied", "probability")
            yield Problem.warning(f"{name}: {what} {verb}, since {reason}.", factor.id, field)
        elif line.lost and not case.is_orphan:
            yield Problem.warning(f"{name}: delete {what}, since {line.lost}.", factor.id, "text")
        elif not factor.role.is_layer and not factor.reason and line.amount != 1:
            unexplained.append((what, factor.id))
        if isinstance(line.amount, FromTree) and line.amount.warning and is_claimed(line) and not reason:
            text = f"{name}: the fault tree of {what} has a warning: {line.amount.warning}"
            yield Problem.warning(text, factor.id, "probability")
    if unexplained:
        text = f"{name}: no reason is given for {', '.join(what for what, _ in unexplained)}."
        yield Problem.warning(text, unexplained[0][1], "reason")
