"""For the inner loops of paths, where arrays are so small that NumPy's cost per call is all that counts.

For the same reason those loops write ``A.dot(x)`` and ``A.take(rows, 0)``, at half the cost of ``A @ x``
and ``A[rows]``.
"""

from functools import lru_cache

import numpy as np

from .types import Array


def max_norm(v: Array) -> float:
    """The largest |v_i|, or NaN if there is one. Twice as fast as ``abs(v).max()``."""
    sizes = abs(v)
    return sizes.item(sizes.argmax())


@lru_cache(maxsize=8)
def identity(d: int) -> Array:
    """One shared, read-only identity matrix for each size."""
    matrix = np.eye(d)
    matrix.flags.writeable = False
    return matrix
