"""Section 3.3: functions of the class F(L, D, ϱ) that hide their minimum from a method's points."""

from typing import NamedTuple

import numpy as np

from ..core.types import Array


class Pit(NamedTuple):
    """A plateau, a cube with walls of slope L around it, and in it a pit of the same slope down to 0."""

    L: float
    middle: Array  # of the plateau
    reach: float  # half the plateau's side
    minimizer: Array
    radius: float  # of the pit

    @property
    def depth(self) -> float:
        return self.L * self.radius

    def plateau(self, x: Array) -> Array:
        """The function without its pit: all that a method sees unless it hits the pit."""
        return self.depth + self.L * np.maximum(_distance(x, self.middle) - self.reach, 0)

    def __call__(self, x: Array) -> Array:
        distance = _distance(x, self.minimizer)
        return np.where(distance < self.radius, self.L * distance, self.plateau(x))


def adaptive_pit(index: Array, m: int, *, L: float, D: float) -> Pit:
    """f_i of (3.10), with i counted from 0: the plateau [0, l]^d has room for m^d pits."""
    d = len(index)
    l = D ** (2 / d) * L / (2 * m)  # (3.9)
    if l > 1:
        raise ValueError(f"m must be at least {l * m:g} for the plateau to fit in the unit cube; got {m}.")
    return Pit(L, np.full(d, l / 2), l / 2, (index + 0.5) * l / m, l / (2 * m))


def nonadaptive_pits(index: Array, m: int, *, L: float) -> tuple[Pit, Pit]:
    """f_{i,1} and f_{i,2} of Lemma 3.3.3, which differ only inside cell i of the m^d grid.

    Our copy centres the plateau on the first pit, which would make both functions jump.
    We centre it on the cell.
    """
    middle = (index + 0.5) / m
    shift = np.eye(len(index))[0] / (4 * m)
    left, right = (Pit(L, middle, 1 / (2 * m), middle + sign * shift, 1 / (4 * m)) for sign in (-1, 1))
    return left, right


def empty_cells(points: Array, m: int, side: float = 1.0) -> Array:
    """The indices of those cells of the m^d grid on [0, side]^d that hold none of the points."""
    counts, _ = np.histogramdd(points, bins=m, range=[(0, side)] * points.shape[1])
    return np.argwhere(counts == 0)


def _distance(x: Array, centre: Array) -> Array:
    return abs(x.T - centre).max(axis=-1)
