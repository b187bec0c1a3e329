"""Boxes such as ±10⁹, which stand for "no bound". Their sides tell nothing of the size of f's detail."""

import numpy as np

from ..core.box import Box
from ..core.result import Result
from ..core.types import Array
from ..core.units import EPS, units

ORDINARY = 2000.0  # the longest side that is not huge


def is_huge(box: Box) -> bool:
    return box.side > ORDINARY


def yardsticks(box: Box) -> Array:
    """The lengths in the cube of which cut-offs are shares: a whole side, but of a huge one a unit of x."""
    return 1 / units(box.widths, 0, ORDINARY)


def sizes_at(x: Array, box: Box) -> Array:
    """The same near the point x, where a huge side counts as long as that coordinate is large."""
    return np.minimum(np.maximum(abs(x[box.free]), 1) * yardsticks(box), 1)


def modest_guess(box: Box) -> Array:
    """The centre, but along a huge side the point nearest to 0 that is not on a wall."""
    sides = box.upper - box.lower
    return np.where(sides > ORDINARY, np.clip(0, box.lower + 1, box.upper - 1), box.lower + sides / 2)


def admit_huge_box(result: Result, box: Box) -> None:
    """Points of the cube are floats, so along each side they form a grid of about EPS times its length."""
    grid = EPS * box.widths
    if (grid > 1e-6 * np.maximum(abs(result.x[box.free]), 1)).any():
        result.success = False
        result.message += f" The box is so wide that x is rounded to {grid.max():.0e}. Narrow the bounds."
    elif is_huge(box) and not result.success:
        result.message += " The box is very wide. Narrow the bounds, or give a first guess x0."
