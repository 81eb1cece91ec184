"""Exact quantification of fault trees by binary decision diagram.

Everywhere `q` holds one probability for each event of the logic, by index.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.logic.structure import Logic, TooLarge

__all__ = ["Conditional", "CutSet", "CutSets", "Solution", "TooLarge", "gate_probabilities", "solve", "warm_up"]

NODE_LIMIT = 24_000_000


@dataclass(frozen=True, slots=True)
class CutSet:
    """A minimal cut set: event indices in rising order, and the product of their probabilities."""

    events: tuple[int, ...]
    probability: float


@dataclass(frozen=True, slots=True)
class Conditional:
    """The top probability, and by event index Q1 (`failed`), Q0 (`working`) and Q1 - Q0 (`birnbaum`)."""

    probability: float
    birnbaum: tuple[float, ...]
    failed: tuple[float, ...]
    working: tuple[float, ...]


class CutSets(Protocol):
    """All minimal cut sets of a top event."""

    count: int
    count_by_order: dict[int, int]
    """Order to count, rising, without empty orders. Order 0 is a top that is true with nothing failed."""

    def rare_event_sum(self, q: Sequence[float]) -> float:
        """The sum of the probabilities of all sets."""

    def most_probable(self, q: Sequence[float] | None, n: int) -> list[CutSet]:
        """The first `n` sets by falling probability, then order, then event index. With q None: probability NaN."""


class Solution(Protocol):
    """A solved top event, ready to be quantified any number of times."""

    coherent: bool

    def probability(self, q: Sequence[float]) -> float:
        """The exact probability of the top event."""

    def probabilities(self, rows: Sequence[Sequence[float]], progress: Progress = no_progress) -> list[float]:
        """The top probability for each row of event probabilities (a 2-D array will do)."""

    def conditional(self, q: Sequence[float]) -> Conditional:
        """Birnbaum, Q1 and Q0 of every event."""

    def cut_sets(self, progress: Progress = no_progress) -> CutSets:
        """The minimal cut sets; may raise TooLarge."""


def solve(logic: Logic, top: int, progress: Progress = no_progress, node_limit: int = NODE_LIMIT) -> Solution:
    """Solve the gate or event with index `top`. Raises TooLarge, or ValueError for a cycle or a bad index."""
    raise NotImplementedError


def gate_probabilities(
    logic: Logic, gates: Iterable[int], q: Sequence[float], progress: Progress = no_progress
) -> dict[int, float]:
    """Exact probabilities by index (`event_count` + j). A gate too large to solve is left out."""
    raise NotImplementedError


def warm_up() -> None:
    """Load or compile the kernels."""
    raise NotImplementedError
