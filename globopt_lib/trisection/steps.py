"""step(L, j) of Horn's Figure 2.1, with the features of section 4.1."""

import math
from collections.abc import Collection

import numpy as np

from ..core.box import Box
from ..core.oracle import Oracle
from ..core.types import Array
from .cells import Cells, Part, offsets

FEATURES = ("F1", "F2", "F3")


def first_step(oracle: Oracle, box: Box) -> Cells:
    """step(L, 1): the midpoint."""
    midpoint = np.full((1, box.d), 0.5)
    return Cells(1, midpoint, oracle.batch(box.from_unit(midpoint)))


def step(
    oracle: Oracle, box: Box, N: Cells, L: float, alpha: float = 1.0, features: Collection[str] = ()
) -> Cells:
    """step(L, j): trisect each cell of N that may still hold a value below f_*."""
    if "F2" in features:
        N = N.best_first(2 * box.d)
    parts: list[Part] = ["axes", "rest"] if "F1" in features else ["all"]
    margin = L * (box.side * N.side / 2) ** alpha  # how far f can fall from a centre within its cell
    f_start = oracle.best_f
    heights = N.heights(f_start)
    candidates = np.flatnonzero(heights <= f_start + margin).tolist()  # f_* only falls, so no other can pass
    families: dict[int, list[tuple[Array, Array]]] = {}
    for part in parts:
        for c in candidates:
            f_star = f_start if "F3" in features else oracle.best_f
            if heights[c] <= f_star + margin or f_start == np.inf:  # test (*); with no value yet, split all
                family = families.setdefault(c, [(N.centres[c : c + 1], N.values[c : c + 1])])
                for Y in offsets(box.d, part):
                    children = N.centres[c] + Y * (N.side / 3)
                    family.append((children, oracle.batch(box.from_unit(children))))
    return _next_cells(N, [member for family in families.values() for member in family])


def lost_in_rounding(oracle: Oracle, box: Box, N: Cells, L: float, alpha: float = 1.0) -> bool:
    """Whether f can fall by less than its last digit within the cells, so that ties would all be split."""
    tied = np.count_nonzero(N.values == oracle.best_f) >= 3**box.d
    return bool(tied and L * (box.side * N.side / 2) ** alpha < math.ulp(oracle.best_f) / 2 < math.inf)


def _next_cells(N: Cells, members: list[tuple[Array, Array]]) -> Cells:
    if not members:
        return Cells(N.j + 1, N.centres[:0], N.values[:0])
    centres, values = zip(*members, strict=True)
    return Cells(N.j + 1, np.concatenate(centres), np.concatenate(values))
