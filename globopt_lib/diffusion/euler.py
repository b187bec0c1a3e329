"""One Euler step of dX = −g(X) dt + ε dB, from one point or from many points given as columns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from scipy.linalg.lapack import dposv

from ..core.small import identity
from ..core.types import Array

# step(h, noise) is the point after time h, for noise = ε ΔB. It holds NaN if no such step can be taken.
Step: TypeAlias = Callable[[Any, Array], Array]
# scheme(x) evaluates the derivatives at x, once for all the step sizes that will be tried from there.
Scheme: TypeAlias = Callable[[Array], Step]


@dataclass(slots=True)
class Euler:
    """The step from x, where the gradient is g: semi-implicit (3.3) with a Hessian H, else explicit (3.4)."""

    x: Array
    g: Array
    H: Array | None = None

    def __call__(self, h: Any, noise: Array) -> Array:
        if self.H is None:
            return self.x - h * self.g + noise
        return self.x + damped(self.H, h, noise - h * self.g)

    def columns(self, chosen: Array) -> "Euler":
        """The steps from some of the points."""
        return Euler(self.x[:, chosen], self.g[:, chosen], None if self.H is None else self.H[..., chosen])


def euler(gradient: Callable[[Array], Array], hessian: Callable[[Array], Array] | None = None) -> Scheme:
    """The scheme for a field of gradients, or for any other drift −g."""
    return lambda x: Euler(x, gradient(x), None if hessian is None else hessian(x))


def damped(H: Array, h: Any, move: Array) -> Array:
    """(I + hH)⁻¹ move, or NaN where I + hH is not positive definite."""
    if move.ndim == 2:
        return _damped_columns(H, h, move)
    # LAPACK's Cholesky solver, called directly: SciPy's wrappers cost ten times as much in two dimensions.
    _, solution, failed = dposv(identity(len(move)) + h * H, move)
    return np.full_like(move, np.nan) if failed else solution


def _damped_columns(H: Array, h: Any, move: Array) -> Array:
    """The same for H of shape (d, d, S), by Gaussian elimination on all S systems at once."""
    d = len(move)
    A, b = np.eye(d)[..., None] + h * H, move.copy()
    for i in range(d):
        A[i, i] = np.where(A[i, i] > 0, A[i, i], np.nan)  # positive definite means positive pivots
        factors = A[i + 1 :, i] / A[i, i]
        A[i + 1 :] -= factors[:, None] * A[i]
        b[i + 1 :] -= factors * b[i]
    for i in reversed(range(d)):
        b[i] = (b[i] - (A[i, i + 1 :] * b[i + 1 :]).sum(axis=0)) / A[i, i]
    return b
