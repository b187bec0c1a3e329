"""Equidistant grids in a box."""

import numpy as np

from ..core.box import Box
from ..core.types import Array


def points_per_side(n: int, d: int) -> int:
    """The largest m with m^d <= n."""
    if d == 0:
        return 1
    m = round(n ** (1 / d))
    return m if m**d <= n else m - 1


def midpoint_grid(box: Box, m: int) -> Array:
    """The centres of m^d equal cells, as rows. The last coordinate runs fastest."""
    digits = np.arange(m**box.d)[:, None] // m ** np.arange(box.d)[::-1] % m
    return box.from_unit((digits + 0.5) / m)
