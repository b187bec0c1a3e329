"""Section 6.4: the accepted points of the randomized curve, with all their values."""

import numpy as np

from ...core.result import Status
from ...core.types import Array
from ...core.vector_oracle import VectorOracle
from ..feasible import restore
from ..stepper import StepFailure
from ..walks import Walk
from .dominance import non_dominated


class Path:
    """`xs`, `fs` and `hs` grow with every step. `points` and `values` are those that may be answers."""

    def __init__(self, oracle: VectorOracle, walk: Walk) -> None:
        self.oracle, self.walk = oracle, walk
        self.xs, self.fs, self.hs = list[Array](), list[Array](), list[float]()
        self.points, self.values, self.outside = list[Array](), list[Array](), list[int]()

    def follow(self, maxiter: int, reserve: int) -> tuple[Status, str] | None:
        """Take the steps. Returns why they ended, or None if only `reserve` evaluations are left."""
        self._f = self.oracle(self.walk.x)
        self._record()
        for _ in range(maxiter):
            if self.oracle.remaining <= reserve:
                return None
            try:
                self.walk.advance(self._admissible)
            except StepFailure as failure:
                return Status.FAILED, f"The path ended at step {self.oracle.nit}. {failure}"
            self._record()
            self.hs.append(self.walk.stepper.h)
            self.oracle.iteration(x=self.walk.x.copy(), fun=self._f.copy())
        return Status.FINISHED, f"Completed {maxiter} steps. For a longer path, raise maxiter."

    def move_inside(self) -> None:
        """A penalty path runs just outside R, so its best points there are replaced by feasible ones."""
        if self.outside:
            merits = [self.fs[j] + self.walk.surcharge(self.xs[j]) for j in self.outside]
            for i in non_dominated(merits):
                x = restore(self.walk.region, self.xs[self.outside[i]])
                if self.walk.region.contains(x):
                    self._offer(x, self.oracle(x))

    def _admissible(self, x: Array) -> bool:
        """A path does not enter a region without values, but one that starts there may wander out."""
        f = self.oracle(x)
        allowed = bool(f[0] < np.inf or self._f[0] == np.inf)
        self._f = f if allowed else self._f
        return allowed

    def _record(self) -> None:
        x, region = self.walk.x, self.walk.region
        if region.empty or (region.contains(x) and region.box.contains(x)):
            self._offer(x, self._f)
        else:
            self.outside.append(len(self.xs))
        self.xs.append(x)
        self.fs.append(self._f)

    def _offer(self, x: Array, f: Array) -> None:
        if f[0] < np.inf:
            self.points.append(x)
            self.values.append(f)
