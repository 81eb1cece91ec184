"""The models that need only arithmetic: two events, and a table of states."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import cast

from offshore_risk_gui.analyses.bayes.result import BayesResult, number, working
from offshore_risk_gui.analyses.bayes.spec import EVENT_OUTPUTS, Bayes, Relation
from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.methods.statistics.bayes_rules import Belief, exact, two_events
from offshore_risk_gui.report.blocks import Axis, Chart, Column, Fact, Facts, Mark, Series, Table

_RULES = {
    "either": "P(A) + P(B) − P(A and B)",
    "neither": "1 − P(A or B)",
    "exactly_one": "P(A or B) − P(A and B)",
    "a_given_b": "P(A and B) / P(B)",
    "b_given_a": "P(A and B) / P(A)",
    "a_given_not_b": "(P(A) − P(A and B)) / (1 − P(B))",
    "b_given_not_a": "(P(B) − P(A and B)) / (1 − P(A))",
}
_STATE = Column("state", "State", width=20)
_ROUNDING = 0.0011
_CHARTED_STATES = 30


def solve_two_events(job: Bayes) -> BayesResult:
    a, b = exact(number(job, "p_a")), exact(number(job, "p_b"))
    known = Fraction(0) if job.p_known is None else exact(number(job, "p_known"))
    both, how = {
        Relation.BOTH: (known, "As given"),
        Relation.EITHER: (a + b - known, "P(A) + P(B) − P(A or B)"),
        Relation.A_GIVEN_B: (known * b, "P(A given B) P(B)"),
        Relation.B_GIVEN_A: (known * a, "P(B given A) P(A)"),
        Relation.INDEPENDENT: (a * b, "P(A) P(B)"),
        Relation.EXCLUSIVE: (Fraction(0), "They exclude each other"),
    }[job.relation]
    try:
        found = two_events(a, b, both)
    except Refusal as refusal:
        raise Refusal(str(refusal), job.id, "relation" if job.p_known is None else "p_known") from None
    independent = math.isclose(both, a * b, rel_tol=1e-9)
    facts = [
        Fact(label, "undefined", method="Its condition has probability 0")
        if found[key] is None
        else Fact(label, found[key], method=_RULES.get(key, how))
        for key, label in EVENT_OUTPUTS.items()
    ]
    facts.append(Fact("Independent", independent, method=f"Only if P(A and B) = {format_number(float(a * b), 6)}"))
    return BayesResult(figures={**found, "independent": independent}, blocks=(Facts("Two events", facts),))


def solve_states(job: Bayes) -> BayesResult:
    weights = [cast(float, state.prior) for state in job.states]
    if not any(weights):
        raise Refusal("Every prior is 0. Give at least one state a prior above 0.", job.states[0].id, "prior")
    table = cast(list[Sequence[float]], list(zip(*(state.likelihoods for state in job.states), strict=True)))
    beliefs = _chain(job, weights, table)
    names, last = [state.caption for state in job.states], beliefs[-1]
    prior, posterior, evidence = beliefs[0].probabilities, last.probabilities, math.exp(last.log_evidence) or None
    steps = [_real(f"after{at}", f"After “{each.caption}”") for at, each in enumerate(job.observations[:-1])]
    best = max(range(len(names)), key=posterior.__getitem__)
    facts = [
        Fact("Most probable state", names[best], method=f"Posterior probability {format_number(posterior[best])}"),
        Fact(
            "Probability of the observations", evidence or "below 1e-300", method="Total probability of this sequence"
        ),
    ]
    shown = sorted(sorted(range(len(names)), key=lambda at: -posterior[at])[:_CHARTED_STATES])
    bars = [
        Series(label, [names[at] for at in shown], [values[at] for at in shown], Mark.BARS)
        for label, values in (("Prior", prior), ("Posterior", posterior))
    ]
    blocks = (
        Facts("Bayes’ theorem", facts),
        Table(
            "States",
            [_STATE, _real("prior", "Prior"), *steps, _real("posterior", "Posterior")],
            list(zip(names, *(belief.probabilities for belief in beliefs), strict=True)),
            note="Priors are scaled to add up to 1. Observations are taken as independent, given the state.",
        ),
        Chart(
            "Prior and posterior",
            Axis("State"),
            Axis("Probability"),
            bars,
            note=f"The {len(shown)} most probable states." if len(shown) < len(names) else "",
        ),
        Table(
            "The next look",
            [Column("name", "Observation", width=24), _real("chance", "Probability of seeing it")],
            [
                (each.caption, min(math.fsum(p * chance for p, chance in zip(posterior, row, strict=True)), 1.0))
                for each, row in zip(job.observations, table, strict=True)
            ],
            note="Predictive: the sum over the states of posterior × likelihood.",
        ),
        working(*_steps(job, beliefs, table)),
    )
    figures = {state.output_key: value for state, value in zip(job.states, posterior, strict=True)}
    figures_by_order = {"states": names, "prior": prior, "posterior": posterior, "evidence": evidence}
    return BayesResult(
        figures=figures | figures_by_order, blocks=blocks, warnings=(*_doubts(job, weights), *_outcome_doubts(job))
    )


def _chain(job: Bayes, weights: Sequence[float], table: Sequence[Sequence[float]]) -> list[Belief]:
    beliefs = [Belief.of(weights)]
    for observation, likelihoods in zip(job.observations, table, strict=True):
        belief = beliefs[-1].after(likelihoods, observation.seen, observation.missed)
        if belief is None:
            raise Refusal(
                f"What is entered for “{observation.caption}” is impossible under this model: its probability is 0 "
                "in every state that is still possible. Check the likelihoods, or add the missing state.",
                observation.id,
                "seen",
            )
        beliefs.append(belief)
    return beliefs


def _steps(job: Bayes, beliefs: Sequence[Belief], table: Sequence[Sequence[float]]) -> Iterator[tuple[str, str]]:
    yield "Rule", "posterior = prior × L / Σ (prior × L), where L = P^(times seen) × (1 − P)^(times not seen)"
    for each, row, before, after in zip(job.observations, table, beliefs, beliefs[1:], strict=False):
        terms = [
            f"{format_number(prior)} × {format_number(chance**each.seen * (1 - chance) ** each.missed)}"
            for prior, chance in zip(before.probabilities, row, strict=True)
        ]
        total = format_number(math.exp(after.log_evidence - before.log_evidence))
        yield each.caption, f"Σ = {' + '.join(terms[:8])}{' + …' if terms[8:] else ''} = {total}"


def _doubts(job: Bayes, weights: Sequence[float]) -> Iterator[Problem]:
    if max(weights) < 1 and not math.isclose(total := sum(weights), 1, abs_tol=1e-6):
        text = f"The priors add up to {format_number(total, 6)}, and were scaled to 1. Is a state missing or mistyped?"
        yield Problem.warning(text, job.states[0].id, "prior")
    if not any(each.seen or each.missed for each in job.observations):
        yield Problem.warning("Nothing has been observed, so the posterior is the prior.", job.observations[0].id)


def _outcome_doubts(job: Bayes) -> Iterator[Problem]:
    """Observations whose probabilities add up to 1 in half of the states or more are taken for one test's outcomes."""
    totals = [math.fsum(cast(Sequence[float], state.likelihoods)) for state in job.states]
    odd = [(state, total) for state, total in zip(job.states, totals, strict=True) if abs(total - 1) > _ROUNDING]
    if len(job.observations) < 2 or 2 * len(odd) > len(totals):
        return
    premise = "If the observations are the outcomes of one test,"
    for state, total in odd[:10]:
        text = f"{premise} their probabilities must add up to 1, but in “{state.caption}” they give {total:.6g}."
        yield Problem.warning(text, state.id, job.observations[0].id)
    if twice := next((each for each in job.observations if each.missed), None):
        text = f"{premise} count only the times seen: a look that did not show “{twice.caption}” is counted twice."
        yield Problem.warning(text, twice.id, "missed")


def _real(key: str, title: str) -> Column:
    return Column(key, title, ValueType.REAL, width=14)
