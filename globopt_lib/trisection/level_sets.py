"""Chapter 1: the level sets A(f, δ), and the three examples of the class F(L, D, ϱ)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from ..core.types import Array, Objective
from ..problems import Problem
from ..problems.sampling import midpoint_grid, points_per_side


class Member(NamedTuple):
    """A function on the unit cube with parameters for which (1.1) and (1.3) hold."""

    problem: Problem
    L: float
    D: float
    rho: float


def level_set_measure(problem: Problem, delta: ArrayLike, samples: int = 250_000) -> Array:
    """λ(A(f, δ)) as a share of the box, by counting on a grid. An unknown minimum is taken from that grid."""
    values = problem.values(midpoint_grid(problem.box, points_per_side(samples, problem.box.d)))
    finite = np.sort(values[np.isfinite(values)])
    minimum = finite.min(initial=np.inf) if problem.minimum is None else problem.minimum
    return np.searchsorted(finite, minimum + np.asarray(delta), side="right") / len(values)


def g1(x: Array) -> Array:
    """Example 1.1.1: a polygon."""
    return np.interp(x[0], [0, 1 / 6, 1 / 3, 1 / 2, 5 / 6, 11 / 12, 1], [3 / 2, 0, 1, 0, 2 / 3, -1 / 3, 1])


def g2(x: Array) -> Array:
    """Example 1.1.2: three global minimizers."""
    return abs(np.cos(3 * np.pi * x[0]))


_SPLINE = CubicSpline([0, 0.4, 0.8, 1], [2, 0, 1, 0.6], bc_type="natural")
_SPLINE_MINIMIZER = 106 / 175 - 2 * np.sqrt(2846) / 525


def g3(x: Array) -> Array:
    """Example 1.1.3: a natural cubic spline."""
    return _SPLINE(x[0])


def _on_unit_interval(name: str, func: Objective, minimum: float, minimizers: ArrayLike) -> Problem:
    return Problem(func, [(0, 1)], name=name, minimum=minimum, minimizers=minimizers, vectorized=True)


EXAMPLES = {
    "g1": Member(_on_unit_interval("g₁", g1, -1 / 3, [11 / 12]), L=16, D=1, rho=11 / 6),
    "g2": Member(_on_unit_interval("g₂", g2, 0, [1 / 6, 1 / 2, 5 / 6]), L=3 * np.pi, D=1 / 2, rho=0.4),
    "g3": Member(
        _on_unit_interval("g₃", g3, float(_SPLINE(_SPLINE_MINIMIZER)), [_SPLINE_MINIMIZER]),
        L=float(abs(_SPLINE(0, 1))),  # the spline is steepest at 0
        D=2 * np.sqrt(2 / 15),
        rho=0.075,
    ),
}
