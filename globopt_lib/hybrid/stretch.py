"""Stretch the steps to the valley's shape: long where it curves little, short where it curves much.

Direct search slows down with a valley's condition number. In stretched coordinates the valley is round.
"""

import numpy as np

from ..core.types import Array
from .vectors import largest

MOST = 0.3  # the logarithm of the most that one step stretches


def stretch(w: Array, V: Array) -> Array:
    """A change of coordinates that keeps volumes, and brings a Hessian's eigenvalues w closer together."""
    # A rate of 1/2 would make the model round at once. But one model is not to be trusted so far, and
    # the more variables it has, the more steps it takes to renew its points.
    rate = 0.375 / max(len(w), 5)
    logs = np.log(abs(w) + (1e-6 * largest(w) + 1e-300))
    t = np.minimum(np.maximum(rate * (logs.sum() / len(w) - logs), -MOST), MOST)
    return V * np.exp(t - t.sum() / len(w)) @ V.T


def flatten(z: Array, ratio: float) -> Array:
    """A change of coordinates that keeps volumes, and makes z shorter than other directions by `ratio`."""
    d = len(z)
    return (np.eye(d) - (1 - ratio) * np.outer(z, z) / (z @ z + 1e-300)) / ratio ** (1 / d)


def is_regular(shape: Array, inverse: Array) -> bool:
    """Along a variable that f ignores, stretching would go on until the shape is singular."""
    return bool(np.vdot(shape, shape) * np.vdot(inverse, inverse) < 1e18)
