"""The gradients of all the objectives: the user's own, or central differences."""

from ...core.types import Array
from ...core.vector_oracle import VectorOracle
from ..derivatives import Derivatives

_ROWS = "It gets one point, and gives a row for each objective and a column for each variable."


class Gradients(Derivatives):
    """`gradient(x)` has shape (d, l), with one gradient to a column. func must have been called before."""

    oracle: VectorOracle

    def gradient(self, x: Array) -> Array:
        self.njev += 1
        if self.jac is None:
            return self._central(x)
        return self._call("jac", self.jac, x, (self.oracle.l or 1, len(x)), _ROWS).T
