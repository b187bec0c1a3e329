"""One history for all parts of the method, so that each learns from the others' evaluations."""

import math

import numpy as np
from scipy.spatial import KDTree

from ..core.box import Box
from ..core.history import History
from ..core.oracle import Oracle
from ..core.types import Array
from .huge import yardsticks
from .vectors import least, squares

LARGEST = np.finfo(float).max / 4  # so that the difference of two values cannot overflow


class Points:
    """The points `U` of the unit cube and their values `F`. A point is named by its row.

    `parts` says which part of the method chose each, and `best` is the row of the record.
    Cut-offs are shares of the `yardsticks`, which are 1 unless a side is huge.
    """

    def __init__(self, oracle: Oracle, box: Box) -> None:
        self.oracle, self.box, self.d = oracle, box, box.d
        self.resolution, self.yardsticks = box.resolution, yardsticks(box)
        self.parts: list[str] = []
        self.best = 0
        self._history = History(oracle.maxfun)
        self.U, self.F = np.empty((0, box.d)), np.empty(0)
        self._tree = KDTree(np.empty((0, 1)))

    def __len__(self) -> int:
        return len(self.F)

    @property
    def record(self) -> float:
        return self.F.item(self.best)

    def evaluate(self, u: Array, part: str) -> int:
        """Evaluate f at the point of the cube that is nearest to u, and return its row."""
        u = np.minimum(np.maximum(u, 0.0), 1.0)
        self.parts.append(part)
        return self._add(u, self.oracle(self.box.from_unit(u)))

    def evaluate_all(self, U: Array, part: str) -> list[int]:
        """The same for several points, which a vectorized f gets in one call."""
        U = np.minimum(np.maximum(U, 0.0), 1.0)
        self.parts += [part] * len(U)
        values, first = self.oracle.batch(self.box.from_unit(U)), len(self.F)
        self._history.extend(U, np.where(values < LARGEST, np.maximum(values, -LARGEST), math.inf))
        self.U, self.F = self._history.xs, self._history.fs
        rows = list(range(first, len(self.F)))
        self.best = self.lowest([self.best, *rows])
        return rows

    def evaluate_guess(self, x: Array) -> int:
        """The same for a point in the user's units, which f gets without rounding."""
        self.parts.append("guess")
        return self._add((x - self.box.lower)[self.box.free] / self.box.widths, self.oracle(x))

    def lowest(self, rows: list[int]) -> int:
        return min(rows, key=self.F.item)

    def nearest(self, u: Array, count: int) -> Array:
        """The rows of the `count` points nearest to u, oldest first.

        A k-d tree holds the older points and only the newest are scanned, so a long run does not slow down.
        """
        if len(self) - self._tree.n > 500 + 5 * math.sqrt(len(self)):
            self._tree = KDTree(self.U, balanced_tree=False)
        rows = np.arange(self._tree.n, len(self))
        if self._tree.n:
            rows = np.concatenate([self._tree.query(u, min(count, self._tree.n))[1], rows])
        return np.sort(rows[least(squares(self.offsets(rows, u)), count)])

    def offsets(self, rows: Array, u: Array) -> Array:
        """U[rows] − u; `take` is quicker than indexing."""
        return self.U.take(rows, axis=0) - u

    def _add(self, u: Array, f: float) -> int:
        row = len(self.F)
        self._history.append(u, max(f, -LARGEST) if f < LARGEST else math.inf)
        self.U, self.F = self._history.xs, self._history.fs
        if self.F[row] < self.F[self.best]:
            self.best = row
        return row
