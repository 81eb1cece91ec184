"""Quantifying a bow-tie exactly, with f a threat's frequency per year:

    top event frequency   = Σ f × P(the threat's barriers all fail)
    consequence frequency = Σ f × P(the threat's barriers, the consequence's barriers and its condition all hold)

Each P is that of one Boolean formula. It holds for low demand, and for threats that do not themselves fail a barrier.
"""

import math
from collections.abc import Iterator, Sequence

from offshore_risk_gui.analyses.bow_tie.job import BowTieJob, Line
from offshore_risk_gui.analyses.bow_tie.result import BowTieResult, Passage, Worth
from offshore_risk_gui.analyses.fault_tree.gathering import event_probability, is_due_for_test
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import Id, resolved
from offshore_risk_gui.methods.logic import solver
from offshore_risk_gui.methods.logic.structure import Logic, Node, Operator, TooLarge
from offshore_risk_gui.model.events import Event

_OWN, _KEPT, _FORCED, _EVENTS_PER_TERM = range(4)


class _Formulas:
    """A term is true if (kept AND (its own failure OR an escalation)) OR forced.

    `kept` is certain and `forced` impossible, so they change nothing; but conditioning on them gives the frequency
    with the term perfect or removed, while whatever it shares with other terms stays as it is.
    """

    def __init__(self, job: BowTieJob, known: Sequence[float | None]) -> None:
        self.first = {term.id: _EVENTS_PER_TERM * position for position, term in enumerate(job.terms)}
        shift = _EVENTS_PER_TERM * len(job.terms)
        numbers = [*(value for term in job.terms for value in (resolved(term.probability), 1.0, 0.0)), *known]
        # The zeros reach only formulas that have no data, and those are not solved.
        self.q = [value or 0.0 for value in numbers]
        self.has_data = [value is not None for value in numbers]
        self.gates: list[Node] = []
        for gate in job.logic.logic.gates if job.logic else ():
            self.add(gate.operator, [child + shift for child in gate.inputs], gate.k)
        nodes = job.logic.indices() if job.logic else {}
        self.own: dict[Id, int] = {}
        self.whole: dict[Id, int] = {}
        for term in job.terms:
            first = self.first[term.id]
            self.own[term.id] = nodes[term.node] + shift if term.node else first + _OWN
            causes = self.add(Operator.OR, [self.own[term.id], *map(self.all_of, term.escalations)])
            kept = self.add(Operator.AND, [first + _KEPT, causes])
            self.whole[term.id] = self.add(Operator.OR, [kept, first + _FORCED])

    def add(self, operator: Operator, inputs: Sequence[int], k: int = 0) -> int:
        self.gates.append(Node(operator, tuple(inputs), k))
        self.has_data.append(all(self.has_data[child] for child in inputs))
        return len(self.has_data) - 1

    def all_of(self, terms: Sequence[Id]) -> int:
        return self.add(Operator.AND, [self.whole[term] for term in dict.fromkeys(terms)])

    def solved(self, tops: Sequence[int], progress: Progress) -> dict[int, solver.Solution]:
        wanted = [top for top in dict.fromkeys(tops) if self.has_data[top]]
        try:
            solutions = solver.solve_many(Logic(len(self.q), tuple(self.gates)), wanted, progress)
        except TooLarge:
            raise Refusal(
                "The logic of this bow-tie is too large to solve exactly. Simplify its fault trees."
            ) from None
        return dict(zip(wanted, solutions, strict=True))


def evaluate(job: BowTieJob, progress: Progress) -> BowTieResult:
    time, events = resolved(job.mission_time) or 0.0, job.logic.events if job.logic else ()
    formulas = _Formulas(job, [event_probability(event, time) for event in events])
    outcomes: dict[Id | None, Line | None] = {None: None, **{line.id: line for line in job.consequences}}
    ways = {
        (threat.id, outcome): formulas.all_of((*threat.terms, *(line.terms if line else ())))
        for threat in job.threats
        for outcome, line in outcomes.items()
    }
    solutions = formulas.solved([*ways.values(), *formulas.whole.values(), *formulas.own.values()], progress)
    chances = {top: solution.probability(formulas.q) for top, solution in solutions.items()}

    rates = {threat.id: rate for threat in job.threats if (rate := resolved(threat.frequency)) is not None}
    passages = {
        way: Passage(chances[top], rates[way[0]] * chances[top] if way[0] in rates else None)
        for way, top in ways.items()
        if top in chances
    }
    totals: dict[Id | None, float] = {}
    worths: dict[tuple[Id, Id | None], Worth] = {}
    for done, (outcome, line) in enumerate(outcomes.items()):
        progress(done / len(outcomes), "Weighing the barriers")
        if not job.threats or any(each.id not in rates or (each.id, outcome) not in passages for each in job.threats):
            continue
        given = [(rates[each.id], solutions[ways[each.id, outcome]].conditional(formulas.q)) for each in job.threats]
        totals[outcome] = sum(rate * chances[ways[threat, outcome]] for threat, rate in rates.items())
        if math.isinf(totals[outcome]):
            raise Refusal("The threats' frequencies are too large to add.", job.threats[0].id, "frequency")
        for term in dict.fromkeys(term for each in ([line] if line else job.threats) for term in each.defences):
            first = formulas.first[term]
            worths[term, outcome] = Worth(
                sum(rate * each.failed[first + _FORCED] for rate, each in given),
                sum(rate * each.working[first + _KEPT] for rate, each in given),
            )
    return BowTieResult(
        top_frequency=totals.get(None),
        frequencies=rates | {outcome: total for outcome, total in totals.items() if outcome is not None},
        own_probabilities={term: chances[top] for term, top in formulas.own.items() if top in chances},
        probabilities={term: chances[top] for term, top in formulas.whole.items() if top in chances},
        passages=passages,
        worths=worths,
        mission_time=time if any(event.follows_mission_time for event in events) else None,
        warnings=tuple(_between_tests(events, time)),
    )


def _between_tests(events: Sequence[Event], mission_time: float) -> Iterator[Problem]:
    """A tested event is at its worst just before a test; at any other time it may be below its average."""
    for event in (each for each in events if each.applies("test_interval") and not each.missing_fields):
        if not is_due_for_test(event, mission_time):
            text = (
                f"{event.caption} is taken between two of its tests, so the frequencies may be too low. Choose a "
                "mission time that ends a whole test interval."
            )
            yield Problem.warning(text, field="mission_time")
            return
