"""The gradient and the Hessian of the objective: the user's own, or central differences (3.4)."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import issparse
from scipy.sparse.linalg import LinearOperator

from ..core import checks
from ..core.oracle import Oracle
from ..core.small import identity, max_norm
from ..core.types import Array, Objective

# The step for a difference of gradients, which may be differences themselves and so have few correct digits.
COARSE = 1e-4


class Derivatives:
    """Counts gradients in `njev` and Hessians in `nhev`, however they are obtained."""

    def __init__(self, oracle: Oracle, jac: Objective | None, hess: Objective | None, gamma: float) -> None:
        self.oracle, self.gamma = oracle, checks.number("gamma", gamma, above=0)
        self.jac = None if jac is None else checks.function("jac", jac)
        self.hess = None if hess is None else checks.function("hess", hess)
        self.njev = self.nhev = 0

    def gradient(self, x: Array) -> Array:
        self.njev += 1
        if self.jac is None:
            return self._central(x)
        return self._call("jac", self.jac, x, x.shape, "It gets one point, and gives ∂f/∂x_i for every i.")

    def hessian(self, x: Array) -> Array:
        self.nhev += 1
        if self.hess is None:
            return second_differences(self.gradient, x)
        return self._call("hess", self.hess, x, x.shape * 2, "It gets one point, and gives the whole matrix.")

    def _central(self, x: Array) -> Array:
        """Also for several objectives, whose gradients are then the columns."""
        gamma = self.gamma * np.maximum(1, abs(x))  # a fixed γ would vanish in the rounding of a large x
        steps = identity(len(x)) * gamma
        # One memory layout, vectorized or not, gives one rounding in the products that follow.
        values = np.ascontiguousarray(self.oracle.batch(np.concatenate([x + steps, x - steps])))
        ahead, behind = values[: len(x)], values[len(x) :]
        gamma = gamma if values.ndim == 1 else gamma[:, None]
        g = (ahead - behind) / (2 * gamma)
        if max_norm(g) < np.inf:
            return g
        # At the edge of the region where f has values, take the side that has them.
        here = self.oracle(x)
        for side in ((ahead - here) / gamma, (here - behind) / gamma, 0):
            g = np.where(np.isfinite(g), g, side)
        return g

    def _call(self, name: str, function: Objective, x: Array, shape: tuple[int, ...], remedy: str) -> Array:
        try:
            return as_array(name, function(x.copy(), *self.oracle.args), shape, remedy)
        except BaseException as error:
            self.oracle.annotate(error, x)
            raise


def as_array(name: str, value: Any, shape: tuple[int, ...], remedy: str = "") -> Array:
    """`checks.returned`, which also takes SciPy's sparse matrices and operators."""
    if not isinstance(value, np.ndarray) and (issparse(value) or isinstance(value, LinearOperator)):
        value = value @ np.eye(value.shape[1])
    return checks.returned(name, value, shape, remedy)


def differences(function: Callable[[Array], Array], x: Array, gamma: float = 1e-6) -> Array:
    """The Jacobian of a vector function by central differences, with a column for each variable."""
    steps = np.diag(gamma * np.maximum(1, abs(x)))
    return np.stack([(function(x + e) - function(x - e)) / (2 * e.max()) for e in steps], axis=-1)


def second_differences(gradient: Callable[[Array], Array], x: Array) -> Array:
    """The Hessian, from differences of the gradient."""
    H = differences(gradient, x, COARSE)
    return (H + H.T) / 2
