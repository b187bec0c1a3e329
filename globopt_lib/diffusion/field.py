"""What drives a path."""

from collections.abc import Callable
from typing import NamedTuple

from ..core.types import Array
from .euler import Euler


class Field(NamedTuple):
    """The drift −g(x). With a `hessian` the steps are semi-implicit.

    For several objectives `gradient` returns their gradients as columns, and `combine` makes one vector of
    them. Constraints act on the columns first.
    """

    gradient: Callable[[Array], Array]
    hessian: Callable[[Array], Array] | None = None
    combine: Callable[[Array], Array] | None = None

    def combined(self, G: Array) -> Array:
        return G if self.combine is None else self.combine(G)

    def scheme(self, x: Array) -> Euler:
        """The step from x without constraints."""
        return Euler(x, self.combined(self.gradient(x)), None if self.hessian is None else self.hessian(x))
