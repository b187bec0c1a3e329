"""What drives a path."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..core.types import Array
from .euler import Euler


class Field(NamedTuple):
    """The drift −g(x). With a `hessian` the steps are semi-implicit.

    For several objectives `gradient` returns their gradients as columns, and `combine` makes one vector of
    them. Constraints act on the columns first. `trapezoidal` chooses the predictor of section 5.3.
    """

    gradient: Callable[[Array], Array]
    hessian: Callable[[Array], Array] | None = None
    combine: Callable[[Array], Array] | None = None
    trapezoidal: bool = False

    def combined(self, G: Array) -> Array:
        return G if self.combine is None else self.combine(G)

    def scheme(self, x: Array) -> Euler:
        """The step from x without constraints."""
        g, H = self.combined(self.gradient(x)), None if self.hessian is None else self.hessian(x)
        # The trapezoidal rule takes half the drift at the far end, where the semi-implicit step takes all.
        return Euler(x, g, H / 2 if self.trapezoidal and H is not None else H)

    def stretched(self, stretch: Array) -> "Field":
        """The field in the variables u = x / stretch."""
        gradient, hessian, square = self.gradient, self.hessian, np.outer(stretch, stretch)
        return self._replace(
            gradient=lambda u: (gradient(u * stretch).T * stretch).T,
            hessian=None if hessian is None else lambda u: hessian(u * stretch) * square,
        )
