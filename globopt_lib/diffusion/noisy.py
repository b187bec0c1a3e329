"""Appendix C: gradients that come with white noise."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ..core import checks
from ..core.types import Array, Seed


def noisy_gradient(jac: Callable[..., Array], *, h: float, sigma: float = 1.0, rng: Seed = None) -> Callable:
    """∇f + σN, where the white noise N is averaged over a time h and so has the variance 1/h.

    Use it with control="fixed" and h_max=h: the δ test would take fresh noise for an error of the scheme.
    The path then behaves as if ε were √(ε² + σ²).
    """
    scale = checks.number("sigma", sigma, least=0) / math.sqrt(checks.number("h", h, above=0))
    jac, rng = checks.function("jac", jac), checks.generator(rng)
    return lambda x, *args: jac(x, *args) + scale * rng.standard_normal(x.shape)


def noisy_difference(noisy_jac: Callable[[Array], Array], x1: ArrayLike, x2: ArrayLike, *, h: float) -> float:
    """f(x2) − f(x1), as the integral of such a gradient along the segment in unit time and steps of h."""
    x1, x2 = checks.point("x1", x1), checks.point("x2", x2)
    steps = round(1 / checks.number("h", h, above=0, most=1))
    return float(
        np.mean([noisy_jac(x1 + (k + 0.5) / steps * (x2 - x1)) for k in range(steps)], axis=0) @ (x2 - x1)
    )


def comparison_error(difference: float, distance: float, sigma: float = 1.0) -> float:
    """The probability that this estimate has the wrong sign, for points at that distance."""
    spread = checks.number("distance", distance, above=0) * checks.number("sigma", sigma, above=0)
    return float(ndtr(-abs(difference) / spread))
