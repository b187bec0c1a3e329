"""Section 5.1: the Banach–Mazur distance between the cube and the octahedron in three dimensions."""

import numpy as np

from ..core.types import Array
from ..problems import Problem

CORNERS = ((1, 1, 1), (1, 1, -1), (1, -1, 1), (-1, 1, 1))  # (5.4); the other four are their negatives


def matrix(x: Array) -> Array:
    """T(x) of (5.3), whose columns span the octahedron."""
    return np.array([[1, x[2], x[4]], [x[0], 1, x[5]], [x[1], x[3], 1]])


def distortion(x: Array) -> Array:
    """‖T‖·‖T⁻¹‖: how far the octahedron must be blown up to hold the cube; inf where T is singular."""
    t21, t31, t12, t32, t13, t23 = x
    adjugate = [
        (1 - t23 * t32, t13 * t32 - t12, t12 * t23 - t13),
        (t23 * t31 - t21, 1 - t13 * t31, t13 * t21 - t23),
        (t21 * t32 - t31, t12 * t31 - t32, 1 - t12 * t21),
    ]
    det = adjugate[0][0] + t12 * adjugate[1][0] + t13 * adjugate[2][0]
    # Σ|λ_i(v)| by Cramer's rule. The source's last display drops the absolute values.
    norms = [sum(abs(a * u + b * v + c * w) for a, b, c in adjugate) for u, v, w in CORNERS]
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(det == 0, np.inf, np.max(norms, axis=0) / abs(det))


# 9/5 is the value that Horn's run supports, attained by this matrix.
BANACH_MAZUR = Problem(
    distortion,
    [(-1, 1)] * 6,
    name="Banach–Mazur",
    minimum=9 / 5,
    minimizers=[[1, -1 / 3, -1 / 3, 1, 1, -1 / 3]],
    vectorized=True,
)
