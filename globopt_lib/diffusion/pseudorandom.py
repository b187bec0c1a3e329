"""Appendix B: uniform numbers from a linear congruence, and Gaussians from those."""

import numpy as np

from ..core import checks
from ..core.types import Array


def congruential(a: int, b: int, m: int, n: int, seed: int = 0) -> Array:
    """The first n numbers x_k / (m − 1) of [0, 1], where x_1 = seed and x_{k+1} = (a x_k + b) mod m.

    Examples
    --------
    >>> (15 * congruential(9, 1, 16, 6)).round()
    array([ 0.,  1., 10., 11.,  4.,  5.])
    """
    a, b, m = checks.integer("a", a, 0), checks.integer("b", b, 0), checks.integer("m", m, 2)
    x, numbers = checks.integer("seed", seed, 0, m - 1), []
    for _ in range(checks.integer("n", n, 0)):
        numbers.append(x / (m - 1))
        x = (a * x + b) % m
    return np.array(numbers)


def cycle_length(a: int, b: int, m: int, seed: int = 0) -> int:
    """The period into which that sequence falls; at best m."""
    numbers = congruential(a, b, checks.integer("m", m, 2, 10**7), m + 1, seed)
    return m - int(np.flatnonzero(numbers[:-1] == numbers[-1])[-1])  # among m + 1 numbers, the last repeats


def polar(u: Array) -> Array:
    """Marsaglia and Bray's method: two Gaussians from each pair of uniform numbers that lies in the disc."""
    v = 2 * np.reshape(u[: len(u) // 2 * 2], (-1, 2)) - 1
    s = (v**2).sum(axis=1)
    inside = (s > 0) & (s <= 1)
    return (v[inside] * np.sqrt(-2 * np.log(s[inside]) / s[inside])[:, None]).ravel()
