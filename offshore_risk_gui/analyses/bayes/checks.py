"""What a Bayes analysis still lacks."""

from collections.abc import Iterator

from offshore_risk_gui.analyses.bayes.spec import Bayes, Model
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Problem

MOST_STATES = 500
MOST_OBSERVATIONS = 50


def problems(analysis: Bayes) -> Iterator[Problem]:
    if analysis.model is Model.DISCRETE:
        yield from _table_problems(analysis)
    for name in analysis.used_fields:
        if getattr(analysis, name) is None and not name.startswith(("ahead_", "limit_")):
            title = analysis.relation.label if name == "p_known" else fields_of(Bayes)[name].title
            yield Problem.error(f"“{title}” needs a number.", analysis.id, name)


def _table_problems(analysis: Bayes) -> Iterator[Problem]:
    states, observations = [state for state in analysis.states if not state.is_blank], analysis.observations
    if len(states) > MOST_STATES or len(observations) > MOST_OBSERVATIONS:
        yield Problem.error(f"The limits are {MOST_STATES} states and {MOST_OBSERVATIONS} observations.")
        return
    if len(states) < 2:
        yield Problem.error("List at least two states, of which exactly one is true.")
    if not observations:
        yield Problem.error("Add an observation, and give its probability in each state.")
    for state in states:
        if state.prior is None:
            yield Problem.error(f"“{state.caption}” needs a prior.", state.id, "prior")
        if len(state.likelihoods) > len(observations):
            yield Problem.error(f"“{state.caption}” has more likelihoods than there are observations.", state.id)
        for position, observation in enumerate(observations):
            if state.likelihood(position) is None:
                text = f"“{state.caption}” needs the probability of “{observation.caption}” in that state."
                yield Problem.error(text, state.id, observation.id)
