"""A log of points and values whose memory is proportional to its length."""

import numpy as np

from .types import Array


class History:
    """Rows are copied in, so later changes to the caller's arrays do no harm."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._xs, self._fs = np.empty((0, 0)), np.empty(0)
        self._n = 0

    @property
    def xs(self) -> Array:
        return self._xs[: self._n]

    @property
    def fs(self) -> Array:
        return self._fs[: self._n]

    def append(self, x: Array, f: float) -> None:
        if self._n == len(self._fs):
            self._grow(self._n + 1, len(x))
        self._xs[self._n], self._fs[self._n] = x, f
        self._n += 1

    def extend(self, xs: Array, fs: Array) -> None:
        end = self._n + len(fs)
        if end > len(self._fs):
            self._grow(end, xs.shape[1])
        self._xs[self._n : end], self._fs[self._n : end] = xs, fs
        self._n = end

    def _grow(self, needed: int, d: int) -> None:
        """Doubling keeps the cost per row constant."""
        size = max(needed, min(2 * needed, self._capacity))
        xs, fs = np.empty((size, d)), np.empty(size)
        if self._n:
            xs[: self._n], fs[: self._n] = self.xs, self.fs
        self._xs, self._fs = xs, fs
