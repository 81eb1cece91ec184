"""Two small BDDs that enclose a function whose own BDD is too large: one true less often, the other more often.

Every AND is made twice, from the lower and from the upper diagrams of its operands; a negation swaps the two.
Each result then loses the nodes that matter less than a cut-off. Where the function only rises with its variables,
reading a variable as false cannot make it true, so a node may give way to its low child; likewise where it only falls.
"""

import numpy as np

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.logic.kernels import Floats, Ints
from offshore_risk_gui.methods.logic.race import Attempt
from offshore_risk_gui.methods.logic.table import LONGEST_SLICE, Table
from offshore_risk_gui.methods.logic.table_kernels import conjoin, list_edges, prune

BOUNDING = "Bounding the probability"
FIRST_COLLECTION = 1 << 21
_RISES, _FALLS = 1, 2
_NEGATED = (0, _FALLS, _RISES, _RISES | _FALLS)
_SIDE = (0, 1, 2, 0)


class Enclosure:
    """The program of an attempt, rewritten so that results 2 i and 2 i + 1 are the lower and upper of its result i."""

    def __init__(self, attempt: Attempt, chances: Floats, sign: int) -> None:
        """`chances` holds P(true) and P(false) for each level. `sign` is 1 to enclose the wanted vertex negated."""
        self.order, self._chances = attempt.order, chances
        self._start = start = len(self.order) + 1
        pairs = attempt.program.reshape(-1, 2)
        self._program = np.stack([self._signed(pairs, 0), self._signed(pairs, 1)], axis=1)[start:].ravel()
        self._program = np.concatenate([np.zeros(2 * start, np.int32), self._program])
        self._wanted = np.concatenate([self._signed(attempt.wanted ^ sign, upper) for upper in (0, 1)])
        self._trends = trends = [0, *[_RISES] * len(self.order)]
        for a, b in pairs[start:].tolist():
            trends.append(self._trend(a) | self._trend(b))

    def build(self, cut_off: float, node_limit: int, step_limit: int, progress: Progress) -> tuple[Table, Ints | None]:
        """A table and, unless a limit was passed, the lower and the upper edge in it of the wanted vertex."""
        start, program = self._start, self._program
        table = Table(start - 1, progress, BOUNDING)
        table.add_variables(start - 1)
        results = np.arange(0, len(program), 2, dtype=np.int32)
        chances, stack = np.append(self._chances, cut_off), np.empty(start + 1, np.int32)
        places = listed = np.empty(0, np.int32)
        collect_at, reported = min(FIRST_COLLECTION, node_limit // 2) + start, 0
        for task in range(start, len(results)):
            while table.position == task:
                if table.steps > step_limit or table.size - start > node_limit:
                    return table, None
                if table.steps - reported > LONGEST_SLICE // 2 or task % 500 == 0:
                    progress(None, BOUNDING)
                    reported = table.steps
                table.advance(conjoin, max(1000, table.steps // 8), program, results[: task + 1])
            if results[task] > 1:
                if len(places) < 2 * table.size:
                    places, listed = np.zeros(4 * table.size, np.int32), np.empty(4 * table.size, np.int32)
                # An upper diagram is the negation of a lower one of the negation.
                upper = (task - start) & 1
                side = _SIDE[self._trend(2 * (start + (task - start) // 2) + upper)]
                count = table.read(list_edges, int(results[task]) ^ upper, places, listed, stack)
                arguments = places, listed[:count], chances, np.empty(3 * count), side
                results[task] = table.rewrite(prune, count, *arguments) ^ upper
            if table.size > collect_at:
                needed = np.concatenate([program[2 * task + 2 :], self._wanted]) >> 1
                needed = needed[needed <= task]
                results[needed] = table.keep_only(results[needed])
                collect_at = max(collect_at, 2 * table.size)
        return table, results[self._wanted >> 1] ^ (self._wanted & 1)

    def _signed(self, slots: Ints, upper: int) -> Ints:
        index, sign = slots >> 1, slots & 1
        doubled = np.where(index < self._start, index, 2 * index - self._start + (sign ^ upper))
        return (2 * doubled + sign).astype(np.int32)

    def _trend(self, slot: int) -> int:
        trend = self._trends[slot >> 1]
        return _NEGATED[trend] if slot & 1 else trend
