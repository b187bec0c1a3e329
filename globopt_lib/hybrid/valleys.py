"""Polish each valley once, and only while it may hold a record. The others are finished later."""

import heapq
import math

import numpy as np

from ..core.types import Array
from ..core.units import EPS
from .cover import Start
from .descent import Descent
from .ingredients import Setup
from .minima import Minima
from .points import Points
from .vectors import squares

PROMISING = 1 / 3  # a descent goes on while its hope exceeds this share of its height above the record
FINISHED = 1e-8  # and it has reached the bottom when its hope is below this share


class Valleys:
    """The starts that wait, the floors where descents have stopped, and the minima among these."""

    def __init__(self, points: Points, setup: Setup) -> None:
        self.points, self.setup = points, setup
        self.starts: list[Start] = []  # a heap
        self.floors: list[int] = []
        self.abandoned: list[tuple[float, int, Descent]] = []  # a heap
        self.minima = Minima(points)
        # Far out in a huge box a valley's floor can fall so slowly that it would pass for the bottom.
        self.finished = FINISHED * float(points.yardsticks.min(initial=1))
        self.polished = math.inf  # the lowest value that a descent has reached
        self.shape = np.eye(points.d)  # of the record's valley, with a longest axis of 1

    def add(self, starts: list[Start]) -> None:
        for start in starts:
            heapq.heappush(self.starts, start)

    def polish_next(self) -> None:
        """Take the lowest start. If a neighbour is lower still, it is on a slope that is known."""
        points, (value, row, radius) = self.points, heapq.heappop(self.starts)
        neighbours = points.nearest(points.U[row], 2 * points.d + 1)
        if "memory" in self.setup.without or points.F[neighbours].min() >= value:
            self.polish(row, radius)

    def polish(self, row: int, radius: float, shape: Array | None = None) -> None:
        if self.points.F[row] < math.inf:
            shape = np.eye(self.points.d) if shape is None else shape
            share = self.finished if "abandoning" in self.setup.without else PROMISING
            self._pursue(Descent(self.points, self.setup, row, radius, shape), share)

    def finish_next(self) -> None:
        """Take the lowest abandoned descent to its end. It gives a local minimum, and now and then more."""
        self._pursue(heapq.heappop(self.abandoned)[2], self.finished)

    def _pursue(self, descent: Descent, share: float) -> None:
        points, known = self.points, self._floors_below(descent)
        U, F, reach, row = points.U[known], points.F[known], descent.first_radius / 4, None
        while descent.hope > self._tolerance(descent, share):
            if known.size and descent.row != row:  # only a move can bring it nearer
                row = descent.row
                if (F[squares(U - points.U[row]) < reach**2] < descent.value).any():
                    return  # it has arrived in a valley that was polished before
            descent.step()
            points.oracle.iteration()
        self.floors.append(descent.row)
        self.polished = min(self.polished, descent.value)
        if descent.row == points.best:
            self.shape = descent.shape / np.linalg.norm(descent.shape, 2)
        if share > self.finished and descent.row != points.best:
            heapq.heappush(self.abandoned, (descent.value, len(self.floors), descent))
        else:
            self._conclude(descent)

    def _conclude(self, descent: Descent) -> None:
        points = self.points
        if (lower := self.minima.examine(descent.row, self._tolerance(descent, self.finished))) is not None:
            # It has stalled. A fresh descent waits its turn, lest stalls take the whole budget.
            self.polished = min(self.polished, float(points.F[lower]))
            self.add([Start(points.F[lower], lower, 1e-3 * points.yardsticks.min())])

    def _tolerance(self, descent: Descent, share: float) -> float:
        return share * (descent.value - self.points.record) + EPS * abs(descent.value)

    def _floors_below(self, descent: Descent) -> Array:
        """Only the nearest, so that a step costs no more when many valleys are known."""
        points, floors = self.points, np.array([] if "memory" in self.setup.without else self.floors, int)
        floors = floors[points.F[floors] < descent.value]
        return floors[squares(points.offsets(floors, points.U[descent.row])).argsort(kind="stable")[:50]]
