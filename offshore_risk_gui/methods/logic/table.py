"""The growing store in which a decision diagram is built."""

from collections.abc import Callable, Sequence

import numpy as np

from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.methods.logic import table_kernels as loops
from offshore_risk_gui.methods.logic.kernels import Ints, run

LONGEST_SLICE = 500_000
"""Steps between two progress reports: about a tenth of a second."""
CACHE_ENTRIES = 1 << 20
STEPS_PER_NODE = 4
"""Work is limited along with memory, since an operation can run long and make few nodes."""


class Table:
    """Unique nodes, a lossy cache of results, and the state of one paused building loop."""

    def __init__(self, levels: int, progress: Progress) -> None:
        self.steps = 0
        self._progress = progress
        self._stack = np.empty(loops.FRAME * (levels + 2), np.int32)
        self._state = np.array([1, 0, 0, loops.IDLE, loops.IDLE], np.int32)
        self._rows = np.array([loops.TERMINAL_LEVEL, 0, 0, 0], np.int32)
        self._resize(1 << (4 * levels + 1024).bit_length())

    @property
    def size(self) -> int:
        return int(self._state[loops.ROWS])

    @property
    def position(self) -> int:
        """The index of the task in hand."""
        return int(self._state[loops.POSITION])

    def add_variables(self, levels: int, position: int) -> None:
        """Make row i + 1 the variable of level i, and start work at task `position`."""
        variables = self._rows[4 : 4 * levels + 4].reshape(levels, 4)
        variables[:] = 0, 0, 1, 0
        variables[:, 0] = np.arange(levels)
        self._state[loops.ROWS], self._state[loops.POSITION] = levels + 1, position
        self._rehash()

    def advance(self, loop: Callable[..., int], steps: int, *tasks: Ints) -> None:
        """Run a building loop for at most `steps`; it stops sooner when done or when the table must grow."""
        capacity = len(self._rows) // 4
        if self.size + len(self._stack) // 4 >= capacity:
            self._resize(capacity * (4 if capacity < 1 << 20 else 2))
        steps = min(steps, LONGEST_SLICE)
        arrays = self._rows, self._buckets, self._cache, self._stack, self._state
        self.steps += steps - run(loop, *arrays, steps, *tasks, work=self.steps + steps, progress=self._progress)

    def extract(self, roots: Sequence[int], first: int, first_level: int) -> tuple[Ints, list[int]]:
        """The nodes under `roots` as flat (level, low, high), numbered from `first`, and the roots' new edges.

        This uses the table up.
        """
        del self._buckets, self._cache
        moved = np.zeros(self.size, np.int32)
        moved[[root >> 1 for root in roots]] = 1
        kept = run(loops.compact, self._rows, moved, first, first_level, work=self.size, progress=self._progress)
        return self._rows[: 3 * kept], [int(moved[root >> 1]) | (root & 1) for root in roots]

    def _resize(self, capacity: int) -> None:
        self._buckets = np.zeros(capacity, np.int32)
        self._cache = np.zeros(min(2 * capacity, 4 * CACHE_ENTRIES), np.int32)
        rows = np.empty(4 * capacity, np.int32)
        rows[: 4 * self.size] = self._rows[: 4 * self.size]
        self._rows = rows
        self._rehash()

    def _rehash(self) -> None:
        run(loops.rehash, self._rows, self._buckets, self.size, work=self.size, progress=self._progress)
