"""Horn's bounds for the class F(L, D, ϱ) on [0,1]^d. For a box of side w, pass L·w for L."""

import math


def error_bound_S(L: float, k: int) -> float:
    """ε_{L,k} of (2.2): the error of S(L, k) is at most this (Theorem 2.1.2)."""
    return L * 3.0 ** (1 - k) / 2


def steps_for_error(L: float, eps: float) -> int:
    """The least k with ε_{L,k} <= eps."""
    k = 1
    while error_bound_S(L, k) > eps:
        k += 1
    return k


def cost_bound_S(L: float, k: int, *, D: float, rho: float, d: int) -> float:
    """The best of those cost bounds (a), (b) and (c) of Theorem 2.1.2 that apply at k."""
    bounds = [3.0 ** (d * (k - 1))]
    if k >= math.ceil(math.log(L / (2 * rho), 3)) + 3:  # (2.3)
        growth = 3 ** ((k - 1) * d / 2) - (1.5 * L / rho) ** (d / 2)
        bounds.append((13.5 * L / rho) ** d + _c(d) * (3**d - 1) * D * (L / 2) ** (d / 2) * growth)
        if k >= math.ceil(math.log(L / (2 * rho**2 * D ** (2 / d)), 3)) + 6:  # (2.4)
            bounds.append(D * (L / 2) ** (d / 2) * 3 ** ((k + 1) * d / 2 + 1))
    return min(bounds)


def error_bound_Z(L: float, h: int, k: int) -> float:
    """ε_{L(m),h,k} of (2.10), for the first L(m) >= L; inf until that constant has joined (Theorem 2.2.2)."""
    m = _first_valid(L)
    return error_bound_S(3.0 ** (m - 1), k - h * (m - 1)) if k > h * (m - 1) else math.inf


def cost_bound_Z(L: float, h: int, k: int, *, D: float, rho: float, d: int) -> float:
    """The cost bound of Theorem 2.2.2; inf where it does not apply (h < 3, or before L(m) has joined).

    The last term keeps the factor 3^d − 1 that the proof carries until its final line.
    """
    m = _first_valid(L)
    if h < 3 or k <= h * (m - 1):
        return math.inf
    Lm = 3.0 ** (m - 1)
    C = _c(d) * (_c(d * h) * 3 ** (-d / 2) + Lm ** (-h * d / 2) / (1 - 3 ** ((1 - h / 2) * d)))  # (2.12)
    small_constants = (3 * Lm ** (h + 1) / rho) ** d * _c(2 * d * h)
    large_constants = _c(2 * d) * 3.0 ** (d * (math.ceil(k / h) - m)) * (13.5 * Lm / rho) ** d
    near_minimizers = (3**d - 1) * C * D * (Lm ** (h + 1) * 3.0 ** (k - 1) / 2) ** (d / 2)
    return small_constants + large_constants + near_minimizers


def lower_bound_adaptive(n: int, *, L: float, D: float, d: int) -> float:
    """Theorem 3.3.1: every method with n = m^d − 2 points errs this much on some f, for large m."""
    return L**2 * D ** (2 / d) / (4 * (n + 2) ** (2 / d))


def lower_bound_nonadaptive(n: int, *, L: float, d: int) -> float:
    """Lemma 3.3.3: the same for n = m^d − 1 points that are fixed in advance."""
    return L / (4 * (n + 1) ** (1 / d))


def lower_bound_randomized(n: int, *, L: float, D: float, d: int) -> float:
    """Lemma 3.3.5: the same for the mean error of a randomized method with n = m^d / 2 points."""
    return (n - 1) / n * L**2 * D ** (2 / d) / (8 * (2 * n) ** (2 / d))


def _c(d: float) -> float:
    """c(d) of (2.5). The c(d, h) of (2.11) is c(d·h)."""
    return 1 / (1 - 3 ** (-d / 2))


def _first_valid(L: float) -> int:
    """The least m with L(m) = 3^(m−1) >= L."""
    m = 1
    while 3 ** (m - 1) < L:
        m += 1
    return m
