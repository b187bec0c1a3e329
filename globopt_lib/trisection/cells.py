"""The sets N of Horn's chapter 2, and the offsets Y(j) that trisect a cell."""

import itertools
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from ..core.box import Box
from ..core.types import Array

Part = Literal["all", "axes", "rest"]  # Y(j), and feature F1's Y(j,1) and Y(j,2)
BLOCK = 7  # offsets come 3^7 at a time, since all 3^d may not fit in memory


class Cells(NamedTuple):
    """N_{L,j}: cubes of side 3^(1−j) in the unit cube, with the values of f at their centres."""

    j: int
    centres: Array
    values: Array

    @property
    def side(self) -> float:
        return 3.0 ** (1 - self.j)

    def can_split(self, box: Box) -> bool:
        """Whether floating point can still tell the children apart."""
        return self.side / 3 > box.resolution

    def best_first(self, q: int) -> "Cells":
        """Feature F2: the q best move to the front, and the others keep their order."""
        best = np.argsort(self.values, kind="stable")[:q]
        order = np.concatenate([best, np.delete(np.arange(len(self.values)), best)])
        return Cells(self.j, self.centres[order], self.values[order])

    def heights(self, f_star: float) -> Array:
        """The values for test (*). A cell without one counts as the worst, so a large L splits it too."""
        finite = np.isfinite(self.values)
        return np.where(finite, self.values, self.values[finite].max(initial=f_star))


def offsets(d: int, part: Part) -> Iterable[Array]:
    """Blocks of the nonzero vectors of {−1, 0, 1}^d, in lexicographic order."""
    return _listed(d, part) if d <= BLOCK or part == "axes" else _generated(d, part)


@lru_cache(maxsize=32)
def _listed(d: int, part: Part) -> list[Array]:
    if part == "axes":
        return [np.vstack([-np.eye(d), np.eye(d)[::-1]])]
    return list(_generated(d, part))


def _generated(d: int, part: Part) -> Iterator[Array]:
    tails = np.array(list(itertools.product((-1.0, 0.0, 1.0), repeat=min(d, BLOCK))))
    for head in itertools.product((-1.0, 0.0, 1.0), repeat=max(d - BLOCK, 0)):
        block = np.hstack([np.tile(head, (len(tails), 1)), tails])
        yield block[np.count_nonzero(block, axis=1) > (1 if part == "rest" else 0)]
