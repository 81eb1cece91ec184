"""One top of any gathered logic, solved, with its events' data: cut sets, path sets, importance and frequency."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from offshore_risk_gui.analyses.fault_tree.gathering import GatheredLogic, event_probability
from offshore_risk_gui.analyses.fault_tree.results import CutSetSummary, ListedCutSet, MoreSets, Ranking, SetPage
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import resolved
from offshore_risk_gui.methods.logic import solver
from offshore_risk_gui.methods.logic.importance_measures import Importance
from offshore_risk_gui.model.events import Event

PAGE = 500
MOMENT = 2.0**-100
"""Years. An initiator occurs in so short a time with probability f × MOMENT, and two never do, so whatever is found
for that probability holds, over MOMENT, for the frequency."""


def momentary(events: Sequence[Event], q: Sequence[float]) -> list[float]:
    """`q` with each initiator's 0 replaced by its probability in a MOMENT."""
    pairs = zip(events, q, strict=True)
    return [(resolved(event.frequency) or 0.0) * MOMENT if event.is_initiator else own for event, own in pairs]


class Quantified:
    """At `time`, in hours. The methods that need the minimal sets may raise TooLarge."""

    def __init__(self, gathered: GatheredLogic, solution: solver.Solution, time: float, progress: Progress) -> None:
        self.events, self.solution, self._progress = gathered.events, solution, progress
        self.known = [event_probability(event, time) for event in self.events]
        self.q = None if None in self.known else [value or 0.0 for value in self.known]
        self.initiators = [index for index, event in enumerate(self.events) if event.is_initiator]

    @cached_property
    def needs_initiator(self) -> bool:
        """Whether there are initiators, and the top cannot occur without one."""
        return bool(self.initiators) and not self.solution.probability(self._with_initiators((), 0.5))

    @cached_property
    def _weights(self) -> list[float] | None:
        """What sets and events are ranked by. Frequencies and probabilities cannot be ranked together."""
        if self.q is None or not self.initiators:
            return self.q
        return momentary(self.events, self.q) if self.needs_initiator else None

    @property
    def _unit(self) -> float:
        return MOMENT if self.initiators else 1.0

    @cached_property
    def value(self) -> float | None:
        """The probability, or if it needs an initiator the frequency per year."""
        return None if self._weights is None else self.solution.probability(self._weights) / self._unit

    def check_initiators(self) -> None:
        """Raises Refusal if a minimal cut set holds two."""
        if len(self.initiators) < 2:
            return
        sets = self.solution.cut_sets(self._progress)

        def count(*allowed: int) -> float:
            self._progress(None, "Checking the initiators")
            return sets.rare_event_sum(self._with_initiators(allowed, 1.0))

        none = count()
        alone = {index: count(index) - none for index in self.initiators}
        if math.isclose(count(*self.initiators), none + sum(alone.values()), rel_tol=1e-13):
            return
        for index in self.initiators:
            for other in self.initiators:
                if other > index and (page := sets.page(None, 0, 1, (index, other), progress=self._progress)).sets:
                    first, second = self.events[index], self.events[other]
                    tags = ", ".join(self.events[event].caption for event in page.sets[0].events)
                    raise Refusal(
                        f"The initiators {first.caption} and {second.caption} are in one cut set ({tags}), but two "
                        "instants never coincide. Give one of them a probability, such as by the Repairable model.",
                        second.study_events[0],
                        "model",
                    )

    def cut_sets(self, listed: int) -> CutSetSummary:
        sets, weights = self.solution.cut_sets(self._progress), self._weights
        singles = [solver.CutSet((index,), weights[index] if weights else math.nan) for index in sets.single_points]
        return CutSetSummary(
            sets.count,
            dict(sets.count_by_order),
            None if weights is None else sets.rare_event_sum(weights) / self._unit,
            self._listed(sets.most_probable(weights, listed, self._progress)),
            self._listed(sorted(singles, key=lambda single: -single.probability) if weights else singles),
            # With negation a set's probability is not a part of the top's.
            whole=self.value if self.solution.coherent else None,
            per_year=bool(self.initiators),
            ranked=weights is not None,
        )

    def path_sets(self, listed: int) -> CutSetSummary:
        """Of a coherent top."""
        sets, q = self.solution.path_sets(self._progress), None if self.initiators else self.q
        head = self._listed(sets.most_probable(q, listed, self._progress))
        return CutSetSummary(sets.count, dict(sets.count_by_order), None, head, ranked=q is not None)

    def more_sets(self, question: MoreSets) -> SetPage:
        find = self.solution.path_sets if question.paths else self.solution.cut_sets
        weights = None if question.paths and self.initiators else self._weights
        held = [index for index, event in enumerate(self.events) if event.id in question.events]
        low, high = question.orders
        orders = None if question.orders == (0, None) else (low, len(self.events) if high is None else high)
        count = min(PAGE, solver.DEEPEST_PAGE - question.start)
        try:
            page = find(self._progress).page(weights, question.start, count, held, (), orders, self._progress)
        except solver.TooLarge:
            raise Refusal("The sets that pass this filter do not fit in memory. Try another filter.") from None
        return SetPage(question.start, page.matching, self._listed(page.sets))

    def importance(self, *, fussell_vesely: bool) -> Ranking:
        """Empty while an event has no data. Fussell-Vesely needs the cut sets, and is left out under negation."""
        weights = self._weights
        if not weights:
            return Ranking()
        given, shares = self.solution.conditional(weights), None
        if fussell_vesely and given.probability and self.solution.coherent:
            shares = self.solution.cut_sets(self._progress).fussell_vesely(weights, self._progress)
        measures, values = {}, {}
        for i, event in enumerate(self.events):
            found = Importance.of(weights[i], given.probability, given.birnbaum[i], given.failed[i], given.working[i])
            if event.is_initiator:
                found = replace(found, raw=None)
            else:
                found, values[event.id] = replace(found, birnbaum=found.birnbaum / self._unit), weights[i]
            measures[event.id] = replace(found, fussell_vesely=shares.values[i]) if shares else found
        # Rounded, so that events that are alike stay in the order of their tags.
        ranked = dict(sorted(measures.items(), key=lambda item: -float(f"{item[1].criticality or 0:.9e}")))
        return Ranking(ranked, values, shares is None or shares.exact, bool(self.initiators))

    def _with_initiators(self, allowed: Iterable[int], others: float) -> list[float]:
        q = [0.0 if event.is_initiator else others for event in self.events]
        for index in allowed:
            q[index] = 1.0
        return q

    def _listed(self, sets: Iterable[solver.CutSet]) -> tuple[ListedCutSet, ...]:
        return tuple(
            ListedCutSet(
                tuple(self.events[index].id for index in found.events),
                None if math.isnan(found.probability) else found.probability / self._unit,
            )
            for found in sets
        )
