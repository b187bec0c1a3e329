"""Three classic constrained problems, in their own uneven units, with their published optima.

Hock and Schittkowski's Problem 71; the tension spring of Belegundu and Arora; and Sandgren's pressure vessel,
here with thicknesses that are not held to multiples of 1/16 inch.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import NonlinearConstraint

from ..core.types import Array, Objective

__all__ = ["DESIGNS", "Design"]


class Design(NamedTuple):
    """Minimize `func` within `bounds` and `constraints`."""

    func: Objective
    bounds: list[tuple[float, float]]
    constraints: Any
    minimum: float


def _spring_limits(x: Array) -> list[float]:
    """Deflection, shear stress, surge frequency and outer diameter, for wire d, coil D and N turns."""
    d, D, N = x
    with np.errstate(divide="ignore"):
        shear = (4 * D**2 - d * D) / (12566 * (D * d**3 - d**4)) + 1 / (5108 * d**2)
    return [1 - D**3 * N / (71785 * d**4), shear - 1, 1 - 140.45 * d / (D**2 * N), (d + D) / 1.5 - 1]


def _vessel_cost(x: Array) -> float:
    shell, head, R, L = x
    return 0.6224 * shell * R * L + 1.7781 * head * R**2 + 3.1661 * shell**2 * L + 19.84 * shell**2 * R


def _vessel_limits(x: Array) -> list[float]:
    """Both walls must bear the pressure, and the vessel must hold 750 cubic feet."""
    shell, head, R, L = x
    return [0.0193 * R - shell, 0.00954 * R - head, 1_296_000 - np.pi * R**2 * (L + 4 / 3 * R)]


DESIGNS = {
    "Hock–Schittkowski 71": Design(
        lambda x: x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2],
        [(1, 5)] * 4,
        NonlinearConstraint(lambda x: [x.prod(), x @ x], [25, 40], [np.inf, 40]),
        17.0140173,
    ),
    "spring": Design(
        lambda x: (x[2] + 2) * x[1] * x[0] ** 2,
        [(0.05, 2), (0.25, 1.3), (2, 15)],
        NonlinearConstraint(_spring_limits, -np.inf, 0),
        0.0126652,
    ),
    "pressure vessel": Design(
        _vessel_cost,
        [(0, 99), (0, 99), (10, 200), (10, 200)],
        NonlinearConstraint(_vessel_limits, -np.inf, 0),
        5885.33,
    ),
}
