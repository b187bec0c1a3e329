"""The user's units: how long each variable is, how far the values spread, and how much of that is rounding.

The sources state their constants for problems whose lengths and values are near 1. A solver multiplies each
such default by a `unit`, which is exactly 1 on those problems and follows the scale on all others.
"""

import math
import reprlib

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .box import Box
from .types import Array

EPS = float(np.finfo(float).eps)


def variable_scales(x0: Array, box: Box | None = None, x_scale: ArrayLike | None = None) -> Array:
    """A typical length for each variable: `x_scale`, else its side of the box, else |x0|, else 1.

    From a start it is only a guess: 1e9 + 5 may lie 5 from the minimum, and 1e-9 may stand for 0.
    """
    if x_scale is not None:
        return _given(x_scale, len(x0))
    scales = np.where(x0 != 0, abs(x0), 1.0)
    if box is None:
        return scales
    sides = box.upper - box.lower
    return np.where(box.free & np.isfinite(sides), sides, scales)


def unit(scale: float, least: float = 0.1, most: float = 100.0) -> float:
    """1 for an ordinary scale, from `least` to `most`, and for one that tells nothing (0, inf or NaN).

    Otherwise the power of two just below it, so that a change of units rounds nothing.
    """
    if least <= scale <= most or not 0 < scale < math.inf:
        return 1.0
    return math.ldexp(0.5, math.frexp(scale)[1])


def units(scales: Array, least: float = 0.1, most: float = 100.0) -> Array:
    """The `unit` of each scale."""
    return np.array([unit(scale, least, most) for scale in scales.tolist()])


def spread(values: ArrayLike) -> float:
    """How far a typical finite value lies above the least, or 0 if none does.

    It is a median, so that neither a huge penalty nor a plateau at the bottom decides it.
    """
    finite = _finite(values)
    with np.errstate(over="ignore"):
        rises = np.sort(finite - finite.min(initial=math.inf))
    rises = rises[(rises > 0) & (rises < math.inf)]
    return float(rises[(len(rises) - 1) // 2]) if len(rises) else 0.0


def rounding(values: ArrayLike) -> float:
    """The difference that rounding alone may put between values of this size: a few last places."""
    return 4 * EPS * float(abs(_finite(values)).max(initial=0.0))


def _finite(values: ArrayLike) -> Array:
    array = np.asarray(values, dtype=float)
    return array[np.isfinite(array)]


def _given(x_scale: ArrayLike, size: int) -> Array:
    scales = checks.point("x_scale", x_scale)
    if len(scales) not in (1, size) or (scales <= 0).any():
        raise ValueError(
            f"x_scale must be one positive length, or one for each of the {size} variables; "
            f"got {reprlib.repr(x_scale)}."
        )
    return np.broadcast_to(scales, size).copy()
