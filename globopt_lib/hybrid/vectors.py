"""Small operations that every step needs, in their quickest forms."""

import numpy as np

from ..core.types import Array


def squares(vectors: Array) -> Array:
    """The squared length of each row."""
    return np.einsum("ij,ij->i", vectors, vectors)


def least(values: Array, count: int) -> Array:
    """The indices of the `count` least values, least first and ties in order. Only those are sorted."""
    last = min(count, len(values)) - 1
    indices = (values <= np.partition(values, last)[last]).nonzero()[0]
    return indices[values[indices].argsort(kind="stable")[:count]]


def largest(vector: Array) -> float:
    """The largest absolute entry, or 0. On so few numbers, Python's max is quicker than NumPy's."""
    return max(map(abs, vector.tolist()), default=0.0)


def is_inside(u: Array) -> bool:
    """Whether u lies in the unit cube."""
    return largest(u - 0.5) <= 0.5
