"""The HAZOP rows that scenarios follow."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from offshore_risk_gui.analyses.hazop.spec import Cause, Consequence, Hazop, Node
from offshore_risk_gui.core.memo import by_identity
from offshore_risk_gui.core.spec import Id


class HazopRow(NamedTuple):
    place: str
    """The analysis and the row's number in it."""
    node: Id
    cause: Cause
    consequence: Consequence


class HazopRows:
    """By the id of the consequence."""

    def __init__(self, hazops: Sequence[Hazop]) -> None:
        self._hazops = hazops

    @cached_property
    def _nodes(self) -> dict[Id, tuple[str, Node]]:
        found: dict[Id, tuple[str, Node]] = {}
        for hazop in self._hazops:
            for number, node in enumerate(hazop.nodes, 1):
                found.update(dict.fromkeys(_rows_in(node), (f"{hazop.caption} {number}", node)))
        return found

    def get(self, consequence_id: Id | None) -> HazopRow | None:
        if consequence_id is None or consequence_id not in self._nodes:
            return None
        start, node = self._nodes[consequence_id]
        rest, cause, consequence = _rows_in(node)[consequence_id]
        return HazopRow(start + rest, node.id, cause, consequence)


@by_identity(size=2000)
def _rows_in(node: Node) -> dict[Id, tuple[str, Cause, Consequence]]:
    return {
        consequence.id: (f".{d}.{c}.{q}", cause, consequence)
        for d, deviation in enumerate(node.deviations, 1)
        for c, cause in enumerate(deviation.causes, 1)
        for q, consequence in enumerate(cause.consequences, 1)
    }
