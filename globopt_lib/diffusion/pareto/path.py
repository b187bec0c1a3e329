"""Section 6.4: the accepted points of the randomized curve, with all their values."""

from typing import Any

import numpy as np

from ...core.types import Array
from ...core.vector_oracle import VectorOracle
from ..feasible import restore
from ..path import Path
from ..walks import Walk
from .dominance import non_dominated


class VectorPath(Path):
    """`xs`, `fs` and `hs` grow with every step. `points` and `values` are those that may be answers."""

    oracle: VectorOracle

    def __init__(self, oracle: VectorOracle, walk: Walk) -> None:
        super().__init__(oracle, walk)
        self.xs, self.fs = list[Array](), list[Array]()
        self.points, self.values, self.outside = list[Array](), list[Array](), list[int]()

    def move_inside(self) -> None:
        """A penalty path runs just outside R, so its best points there are replaced by feasible ones."""
        if self.outside:
            merits = [self.fs[j] + self.walk.surcharge(self.xs[j]) for j in self.outside]
            for i in non_dominated(merits):
                x = restore(self.walk.region, self.xs[self.outside[i]])
                if self.walk.region.contains(x):
                    self._offer(x, self.oracle(x))

    def _record(self, x: Array, f: Array) -> None:
        region = self.walk.region
        if region.empty or (region.contains(x) and region.box.contains(x)):
            self._offer(x, f)
        else:
            self.outside.append(len(self.xs))
        self.xs.append(x)
        self.fs.append(f)

    def _for_callback(self) -> dict[str, Any]:
        return {"x": self.xs[-1].copy(), "fun": self.fs[-1].copy()}

    def _offer(self, x: Array, f: Array) -> None:
        if f[0] < np.inf:
            self.points.append(x)
            self.values.append(f)
