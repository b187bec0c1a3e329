"""The list of local minima: no step along an axis leads down from one, and a hill parts it from others."""

import math

import numpy as np

from ..core.types import Array
from ..core.units import EPS
from .huge import sizes_at
from .points import Points
from .vectors import squares

STEP = 1e-7  # as a share of each side, or of x along a huge one
WAY = (0.001, 0.03, 0.2, 0.5, 0.8)  # where a hill is looked for, as shares of the way to a lower minimum


class Minima:
    """`brims` maps each minimum's row to the value above which a hill is more than noise or rounding."""

    def __init__(self, points: Points) -> None:
        self.points = points
        self.brims: dict[int, float] = {}

    def examine(self, row: int, tolerance: float) -> int | None:
        """Poll all 2d axis directions from a descent's end. List it, or return a point that is lower."""
        points, value = self.points, float(self.points.F[row])
        U = points.U[row] + self._steps(row) * np.vstack([np.eye(points.d), -np.eye(points.d)])
        polled = points.evaluate_all(U[abs(U - 0.5).max(axis=1) <= 0.5], "check")
        rises = points.F[polled] - value
        if rises.min(initial=0.0) < -4 * tolerance:
            return points.lowest(polled)
        rises = abs(rises[rises < math.inf])
        noise = float(np.median(rises)) if rises.size else 0.0  # so short a step shows little else
        self._admit(row, value + 4 * (noise + EPS * abs(value)))
        return None

    def rows(self) -> list[int]:
        """Best first. A record that only rounding or noise tells from the best minimum stands for it."""
        points, rows = self.points, sorted(self.brims, key=lambda row: (self.points.F[row], row))
        if rows and points.F[rows[0]] - points.record <= self.brims[rows[0]] - points.F[rows[0]]:
            twin = self._nearest(points.best, rows)
            if twin == rows[0] or self._coincide(twin, points.best):
                rows = [points.best, *(row for row in rows if row != twin)]
        return rows

    def _admit(self, row: int, brim: float) -> None:
        """Of two minima without a hill between them, the lower stays."""
        F, listed = self.points.F, np.array(list(self.brims), int)
        lower, higher = listed[F[listed] <= F[row]].tolist(), listed[F[listed] > F[row]].tolist()
        if lower and not self._parted(row, self._nearest(row, lower), brim):
            return
        while higher and not self._parted(other := self._nearest(row, higher), row, self.brims[other]):
            higher.remove(other)
            del self.brims[other]
        self.brims[row] = brim

    def _parted(self, high: int, low: int, brim: float) -> bool:
        points, (a, b) = self.points, self.points.U[[high, low]]
        rows = (points.evaluate(a + t * (b - a), "check") for t in WAY)
        return not self._coincide(high, low) and any(points.F[row] > brim for row in rows)

    def _coincide(self, row: int, other: int) -> bool:
        return bool((abs(self.points.U[row] - self.points.U[other]) <= 10 * self._steps(row)).all())

    def _steps(self, row: int) -> Array:
        box = self.points.box
        return np.maximum(STEP * sizes_at(box.from_unit(self.points.U[row]), box), 4 * self.points.resolution)

    def _nearest(self, row: int, others: list[int]) -> int:
        return others[squares(self.points.U[others] - self.points.U[row]).argmin()]
