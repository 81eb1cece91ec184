"""Exact probabilities of many gates of one logic, from diagrams that they share."""

from collections.abc import Sequence

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.logic.diagram import Diagram, Probabilities, build_diagram
from offshore_risk_gui.methods.logic.graph import gates_under
from offshore_risk_gui.methods.logic.structure import Logic, TooLarge

FAILURES_ALLOWED = 6
"""Each diagram that passes the limit costs seconds, so the search for the gates that do fit is cut short."""


class InnerGates:
    """Solves gates as they are asked for, and keeps their diagrams until these take much memory."""

    def __init__(self, logic: Logic, node_limit: int) -> None:
        self._logic, self._node_limit = logic, node_limit
        self._solved: list[tuple[Sequence[int], Diagram]] = []
        self._too_large: set[int] = set()

    def probabilities(self, gates: set[int], q: Probabilities, progress: Progress) -> dict[int, float]:
        if sum(diagram.size for _, diagram in self._solved) > self._node_limit // 8:
            self._solved = [(held, diagram) for held, diagram in self._solved if not gates.isdisjoint(held)]
        missing = gates.difference(self._too_large, *(held for held, _ in self._solved))
        if missing:
            self._solve(missing, progress)
        found: dict[int, float] = {}
        for held, diagram in self._solved:
            if not gates.isdisjoint(held):
                found.update(zip(held, diagram.root_probabilities(q), strict=True))
        return {gate: found[gate] for gate in sorted(gates) if gate in found}

    def _solve(self, gates: set[int], progress: Progress) -> None:
        """All at once if they fit; otherwise by halves under a lower limit, those over the fewest events first."""
        groups, failures = [self._smallest_first(gates)], 0
        while groups and failures < FAILURES_ALLOWED:
            group = groups.pop()
            limit = self._node_limit // (8 if failures else 1)
            try:
                self._solved.append((group, build_diagram(self._logic, group, limit, progress)))
            except TooLarge:
                failures += 1
                if len(group) == 1:
                    self._too_large.update(group)
                else:
                    groups += group[len(group) // 2 :], group[: len(group) // 2]
        self._too_large.update(*groups)

    def _smallest_first(self, gates: set[int]) -> list[int]:
        events = self._logic.event_count
        under: dict[int, int] = {}
        for index, node in gates_under(self._logic, sorted(gates)):
            bits = 0
            for child in node.inputs:
                bits |= 1 << child if child < events else under[child]
            under[index] = bits
        return sorted(gates, key=lambda gate: (under.get(gate, 1).bit_count(), gate))
