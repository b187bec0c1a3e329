"""The three rates of the gradient method, from sections 2.2 to 2.4."""

import numpy as np
from numpy.typing import ArrayLike

from ..core import checks
from ..core.types import Array


class GradientBounds:
    """What a constant step h < 2/ν promises after k iterations, if ν is a Lipschitz constant of ∇f.

    `gap` is f(x₀) − f_low and `distance` is ‖x₀ − x_*‖.

    Examples
    --------
    >>> print(GradientBounds(nu=2, h=0.5).convex_error(k=12, distance=1))  # (2.16)
    0.25
    """

    def __init__(self, *, nu: float, h: float) -> None:
        self.nu = checks.number("nu", nu, above=0)
        self.h = checks.number("h", h, above=0, below=2 / self.nu)
        self.C = self.h * (1 - self.nu * self.h / 2)  # C(ν) of (2.15)

    def least_gradient(self, k: ArrayLike, gap: float) -> Array:
        """Any smooth f: the least of ‖∇f(x₀)‖, ..., ‖∇f(x_k)‖."""
        return np.sqrt(checks.number("gap", gap, least=0) / (self.C * (np.asarray(k) + 1)))

    def convex_error(self, k: ArrayLike, distance: float) -> Array:
        """Convex f: f(x_k) − f_*. At h = 1/ν this is (2.16)."""
        distance = checks.number("distance", distance, least=0)
        return self.nu * distance**2 / (2 + self.nu * self.C * np.asarray(k))

    def strongly_convex_distance(self, k: ArrayLike, mu: float, distance: float) -> Array:
        """Strongly convex f with constant μ: ‖x_k − x_*‖.

        Section 2.4 stops at h = 2/(μ + ν). Its proof, with ‖∇f‖ ≤ ν‖x − x_*‖, gives the factor hν − 1 beyond.
        """
        mu, h, nu = checks.number("mu", mu, above=0, most=self.nu), self.h, self.nu
        squared = 1 - 2 * h * mu * nu / (mu + nu) if h <= 2 / (mu + nu) else (h * nu - 1) ** 2
        return checks.number("distance", distance, least=0) * max(squared, 0) ** (np.asarray(k) / 2)

    @staticmethod
    def exact_search_error(k: ArrayLike, condition: float, gap: float) -> Array:
        """Theorem 2.4.1: f(x_k) − f_* with exact line search, on a quadratic with condition number ν/μ."""
        Q = checks.number("condition", condition, least=1)
        return checks.number("gap", gap, least=0) * ((Q - 1) / (Q + 1)) ** (2 * np.asarray(k))
