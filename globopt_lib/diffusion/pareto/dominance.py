"""Section 6.1: which points no other point dominates."""

import numpy as np
from numpy.typing import ArrayLike

from ...core.types import Array

SMALL = 128  # up to this many rows, comparing all pairs is fastest


def non_dominated(values: ArrayLike) -> Array:
    """The indices of the rows that no other row dominates, in order of the first objective.

    Of equal rows only the first counts, and a row with NaN or +inf never does. Halving the rows again and
    again (Kung, Luccio and Preparata) takes time n times a power of log n, where all pairs would take n².

    Examples
    --------
    >>> non_dominated([[3, 1], [2, 2], [3, 2], [1, 5]])
    array([3, 1, 0])
    """
    F = np.asarray(values, dtype=float)
    if F.ndim != 2 or F.shape[1] == 0:
        raise ValueError(f"values must have a row per point and a column per objective; got shape {F.shape}.")
    rows = np.flatnonzero((np.inf > F).all(axis=1))
    rows = rows[np.lexsort(F[rows].T[::-1])]  # now a row can be dominated only by an earlier one
    return rows[:1] if F.shape[1] == 1 else rows[_unbeaten(F[rows, 1:])]


def _unbeaten(F: Array) -> Array:
    """Marks the rows for which no earlier row is as low in every column."""
    if len(F) <= SMALL:
        return np.logical_not(np.tril(_pairs(F, F), -1).any(axis=1))
    first, second = np.array_split(F, 2)
    early, late = _unbeaten(first), _unbeaten(second)
    late[late] = ~_covered(first[early], second[late])
    return np.concatenate([early, late])


def _covered(A: Array, B: Array) -> Array:
    """Marks the rows of B for which some row of A is as low in every column."""
    if B.shape[1] == 1:
        return B[:, 0] >= A.min(initial=np.inf)
    if len(A) * len(B) <= SMALL**2:
        return np.asarray(_pairs(A, B).any(axis=1))
    ranks = np.argsort(np.concatenate([A[:, 0], B[:, 0]]), kind="stable").argsort()
    a, b = np.split(ranks < len(ranks) // 2, [len(A)])
    covered = np.empty(len(B), dtype=bool)
    covered[b] = _covered(A[a], B[b])
    # Between the low half of A and the high half of B, the first column is already decided.
    covered[~b] = _covered(A[a, 1:], B[~b, 1:]) | _covered(A[~a], B[~b])
    return covered


def _pairs(A: Array, B: Array) -> Array:
    return np.logical_and.reduce([a <= b[:, None] for a, b in zip(A.T, B.T, strict=True)])
