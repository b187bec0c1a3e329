"""Section 4.2: the function whose global minimizer holds the decoded bits and their confidences.

The printed formula multiplies factors tanh(x/2), which round to ±1 from |x| = 38 on, and then divides
by zero. With φ(a) = −ln tanh(a/2), which is its own inverse, the product becomes a sum of small positive
numbers and loses nothing.
"""

import numpy as np

from ...core.types import Array
from .codes import Code


def objective(code: Code, x: Array, L: Array) -> tuple[Array, Array]:
    """f and its gradient at x, for the channel values L. Both may have a word in each row."""
    sign, check_sign = np.where(x < 0, -1.0, 1.0), code.check_signs(x)
    phi, slope = _phi(abs(x))
    size, check_slope = _phi(phi @ code.J.T)
    direct, indirect = x - L[..., : code.k], check_sign * size - L[..., code.k :]
    f = np.einsum("...j,...j", direct, direct) + np.einsum("...i,...i", indirect, indirect)
    return f, 2 * (direct + sign * slope * ((indirect * check_sign * check_slope) @ code.J))


def _phi(a: Array) -> tuple[Array, Array]:
    """φ(a) and −φ′(a) = 1 / sinh a. The limits keep both finite, far beyond any confidence that matters."""
    m = np.expm1(np.minimum(np.maximum(a, 1e-250), 660.0))
    inverse = 1 / m
    return np.log1p(2 * inverse), inverse + 1 / (m + 2)
