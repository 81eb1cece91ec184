"""Accident sequences: an initiator, then logic that is quantified jointly, times independent numbers."""

from collections.abc import Iterable, Mapping, Sequence
from math import fsum

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.logic import solver
from offshore_risk_gui.methods.logic.structure import FALSE, TRUE, Logic, Node, Operator


class Formulas:
    """Adds gates to a logic. A formula is an index, and the same gate is made only once."""

    def __init__(self, logic: Logic) -> None:
        self._first, self._gates = logic.event_count, list(logic.gates)
        self._made: dict[Node, int] = {}
        self._substituted: dict[frozenset[tuple[int, bool]], dict[int, int]] = {}
        self.true, self.false = self.add(TRUE), self.add(FALSE)

    @property
    def logic(self) -> Logic:
        return Logic(self._first, tuple(self._gates))

    def add(self, node: Node) -> int:
        if node not in self._made:
            self._made[node] = self._first + len(self._gates)
            self._gates.append(node)
        return self._made[node]

    def all_of(self, formulas: Iterable[int]) -> int:
        parts = tuple(dict.fromkeys(formula for formula in formulas if formula != self.true))
        return parts[0] if len(parts) == 1 else self.add(Node(Operator.AND, parts))

    def none_of(self, formulas: Iterable[int]) -> int:
        return self.all_of(map(self.negation, formulas))

    def negation(self, formula: int) -> int:
        node = self._gates[formula - self._first] if formula >= self._first else None
        return node.inputs[0] if node and node.operator is Operator.NOT else self.add(Node(Operator.NOT, (formula,)))

    def given(self, formula: int, states: Mapping[int, bool]) -> int:
        """The formula with some events or gates fixed. What does not depend on them is shared."""
        if not states:
            return formula
        fixed = {index: self.true if state else self.false for index, state in states.items()}
        done = self._substituted.setdefault(frozenset(states.items()), fixed)
        waiting = [formula]
        while waiting:
            index = waiting[-1]
            old = () if index in done else self._inputs(index)
            if missing := [child for child in old if child not in done]:
                waiting.extend(missing)
                continue
            waiting.pop()
            if (new := tuple(done[child] for child in old)) != old:
                node = self._gates[index - self._first]
                done[index] = self.add(Node(node.operator, new, node.k))
            done.setdefault(index, index)
        return done[formula]

    def events_under(self, formula: int) -> list[int]:
        seen, waiting = {formula}, [formula]
        while waiting:
            new = set(self._inputs(waiting.pop())) - seen
            seen |= new
            waiting.extend(new)
        return sorted(index for index in seen if index < self._first)

    def depending_on(self, events: Iterable[int]) -> set[int]:
        """The events and every formula above them. Needs gates that come after their inputs."""
        found = set(events)
        for index, node in enumerate(self._gates, self._first):
            if not found.isdisjoint(node.inputs):
                found.add(index)
        return found

    def solved(self, formulas: Iterable[int], progress: Progress = no_progress) -> dict[int, solver.Solution]:
        """Raises TooLarge."""
        tops = list(dict.fromkeys(formulas))
        return dict(zip(tops, solver.solve_many(self.logic, tops, progress), strict=True))

    def _inputs(self, index: int) -> tuple[int, ...]:
        return self._gates[index - self._first].inputs if index >= self._first else ()


def joint_probabilities(
    formulas: Formulas, paths: Iterable[int], q: Sequence[float], progress: Progress = no_progress
) -> dict[int, float]:
    """The exact probability of each formula, for independent events with probabilities `q`."""
    solved = formulas.solved((path for path in paths if path != formulas.true), progress)
    return {formulas.true: 1.0} | dict(zip(solved, solver.probabilities_of(list(solved.values()), q), strict=True))


def joint_frequencies(
    formulas: Formulas,
    initiator: int,
    paths: Iterable[int],
    q: Sequence[float],
    intensities: Mapping[int, float],
    progress: Progress = no_progress,
) -> dict[int, float]:
    """How often a coherent formula I becomes true and then finds each path S true, in the unit of `intensities`.

    f = Σ w_i [P(I and S | i failed) − P(I with i working, and S with i failed)], where w_i is the unconditional
    failure intensity of event i. The bracket is the Birnbaum measure of i in "I and (S with i failed)": the event that
    starts the sequence is failed for the barriers too.
    """
    sums: dict[int, dict[int, list[int]]] = {}
    for path in paths:
        sums[path] = {}
        for event in intensities:
            top = formulas.all_of((initiator, formulas.given(path, {event: True})))
            sums[path].setdefault(top, []).append(event)
    solved = formulas.solved((top for terms in sums.values() for top in terms), progress)

    def term(top: int, events: Iterable[int]) -> float:
        birnbaum = solved[top].conditional(q).birnbaum
        return fsum(intensities[event] * max(birnbaum[event], 0.0) for event in events)

    return {path: fsum(term(*part) for part in terms.items()) for path, terms in sums.items()}
